package org.skewlab.clustering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.LevelOracle;
import org.skewlab.testing.RandomDesigns;
import org.skewlab.testing.Schedules;
import org.skewlab.testing.Settings;

class QuantizeMethodTest {
  /** With b later than a by s, the period is the larger of 10 - s and 4 + s: 7 at best. */
  private static final Design LOOP = table("a,b,10,10\nb,a,4,4");

  private static Design table(String pairs) {
    return Circuits.design(Circuits.table("from,to,min,max\n" + pairs + "\n"));
  }

  private static Result quantize(Design design, String... settings) {
    return Settings.run(new QuantizeMethod(), design, 1, settings);
  }

  private static Optional<Rational> periodOf(Result result) {
    return result.design().flatMap(Design::schedule).map(Schedule::period);
  }

  private static Design small(Random random) {
    Design design =
        random.nextBoolean()
            ? RandomDesigns.table(random, 3)
            : RandomDesigns.netlist(random, 3, 12);
    return design.clockPoints().count() <= 4 ? design : small(random);
  }

  @Test
  void theExactSolverHasThePeriodAndTheSkewOfBruteForce() {
    Random random = new Random(1);
    int infeasible = 0;
    int rounded = 0;
    for (int round = 0; round < 600; round++) {
      Design design = small(random);
      Rational unit = Rational.of(1 + random.nextInt(7), 1 + random.nextInt(3));
      int early = random.nextInt(3);
      int late = random.nextInt(3);
      LevelOracle oracle = new LevelOracle(design, unit);
      Optional<Rational> best =
          oracle
              .all(early, late)
              .flatMap(levels -> oracle.leastPeriod(levels).stream())
              .min(Comparator.naturalOrder());
      Result result = quantize(design, "unit=" + unit, "max_early=" + early, "max_late=" + late);
      assertThat(periodOf(result)).isEqualTo(best);
      if (best.isEmpty()) {
        infeasible++;
        continue;
      }
      long skew =
          oracle
              .all(early, late)
              .filter(levels -> oracle.works(levels, best.get()))
              .mapToLong(levels -> Arrays.stream(levels).map(Math::abs).sum())
              .min()
              .orElseThrow();
      assertThat(result.metrics().get("total_skew"))
          .isEqualTo(unit.times(Rational.of(skew)).toDouble());
      assertThat(result.isOptimal()).isTrue();
      assertThat(Schedules.of(result).unit()).hasValue(unit);
      rounded += best.get().toDouble() > result.metrics().get("min_period") ? 1 : 0;
    }
    assertThat(infeasible).isGreaterThan(30);
    assertThat(rounded).isGreaterThan(30);
  }

  @Test
  void withoutARangeNoLevelsInAWideOneAreBetter() {
    Random random = new Random(2);
    int compared = 0;
    for (int round = 0; round < 250; round++) {
      Design design = RandomDesigns.table(random, 2);
      Rational unit = Rational.of(4 + random.nextInt(9), design.ticksPerUnit());
      LevelOracle oracle = new LevelOracle(design, unit);
      Optional<Rational> best =
          oracle
              .all(12, 12)
              .flatMap(levels -> oracle.leastPeriod(levels).stream())
              .min(Comparator.naturalOrder());
      assertThat(periodOf(quantize(design, "unit=" + unit))).isEqualTo(best);
      compared += best.isPresent() ? 1 : 0;
    }
    assertThat(compared).isGreaterThan(50);
  }

  @Test
  void annealingNeverBeatsTheExactSolverAndMostlyMeetsIt() {
    Random random = new Random(3);
    int met = 0;
    for (int round = 0; round < 40; round++) {
      Design design = RandomDesigns.netlist(random, 5, 30);
      Rational exact = periodOf(quantize(design, "unit=3/2")).orElseThrow();
      Result annealed = quantize(design, "unit=3/2", "solver=annealing", "effort=0.3");
      assertThat(periodOf(annealed).orElseThrow()).isGreaterThanOrEqualTo(exact);
      assertThat(annealed.isOptimal()).isEqualTo(periodOf(annealed).equals(Optional.of(exact)));
      met += annealed.isOptimal() ? 1 : 0;
    }
    assertThat(met).isGreaterThanOrEqualTo(36);
  }

  @Test
  void theWeightsSteerTheAnnealing() {
    assertThat(periodOf(quantize(LOOP, "unit=1", "solver=annealing"))).hasValue(Rational.of(7));
    assertThat(periodOf(quantize(LOOP, "unit=1", "solver=annealing", "skew_weight=100")))
        .hasValue(Rational.of(10));
    assertThat(periodOf(quantize(LOOP, "unit=1", "solver=annealing", "max_early=0", "max_late=1")))
        .hasValue(Rational.of(9));
    assertThat(
            quantize(LOOP, "unit=1", "solver=annealing", "skew_weight=100", "period=8").conflict())
        .hasValue("annealing reached only the period 10; quantize.solver=exact reaches 8");
  }

  @Test
  void aTargetIsMetWithTheLeastSkewOrRefusedWithItsBound() {
    Result relaxed = quantize(LOOP, "unit=1", "period=9.5");
    assertThat(periodOf(relaxed)).hasValue(Rational.of(19, 2));
    assertThat(relaxed.metrics())
        .containsEntry("total_skew", 1.0)
        .containsEntry("least_period", 7.0);
    assertThat(relaxed.isOptimal()).isFalse();
    assertThat(quantize(LOOP, "unit=2", "period=minimum").conflict().orElseThrow())
        .contains("period 7 does not work on multiples of 2", "the shortest is 8");
    assertThat(quantize(LOOP, "period=6").conflict())
        .hasValue("period 6 is below the minimum of any schedule, 7");
  }

  @Test
  void holdCanLeaveNoMultipleOfTheUnit() {
    // b must tick from 1 to 2 before a.
    Design narrow = table("a,b,-1,5\nb,a,2,5");
    assertThat(quantize(narrow, "unit=3").conflict().orElseThrow())
        .contains("no period works on multiples of 3", "a", "b");
    assertThat(periodOf(quantize(narrow, "unit=2"))).hasValue(Rational.of(7));
  }

  @Test
  void theUsualUnitFollowsTheDelays() {
    assertThat(quantize(LOOP).metrics()).containsEntry("unit_delay", 0.5);
    assertThat(quantize(RandomDesigns.netlist(new Random(1), 3, 9)).metrics())
        .containsEntry("unit_delay", 1.0);
    Design ring =
        Cells.design(
            "module m (input clk); DFF r (.CK(clk), .D(d), .Q(q)); D9 g (.A(q), .Y(d)); endmodule",
            "",
            Cells.WHOLE);
    // The fastest buffer is D1.
    assertThat(quantize(ring).metrics())
        .containsEntry("unit_delay", 1.0)
        .containsEntry("levels", 1.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "annealing"})
  void clockGatesAndBothEdgesAreScheduledOnTheUnit(String solver) {
    Design gated =
        Cells.design(
            Cells.file(Cells.DATA.resolve("designs/gated.v")),
            Cells.text("none.sdc", ""),
            Cells.SVT,
            new ArrayList<>());
    Schedule schedule = Schedules.of(quantize(gated, "unit=0.02", "solver=" + solver));
    assertThat(IntStream.range(0, schedule.pointCount()).mapToLong(schedule::latency))
        .allMatch(latency -> latency * 50 % schedule.scale() == 0);
    assertThat(schedule.period().toDouble())
        .isBetween(Cells.period(gated), Cells.bounds(gated).zeroSkew().toDouble());
    assertThatThrownBy(() -> schedule.withUnit(Rational.of(7)))
        .hasMessageContaining("is no multiple of 7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "annealing"})
  void aCircuitWithoutRegistersKeepsItsPeriod(String solver) {
    Design logic = Circuits.design(Circuits.bench("INPUT(a)\nOUTPUT(y)\nb = NOT(a)\ny = NOT(b)\n"));
    assertThat(periodOf(quantize(logic, "solver=" + solver))).hasValue(Rational.of(2));
  }
}
