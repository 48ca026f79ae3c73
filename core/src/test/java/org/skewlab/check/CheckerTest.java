package org.skewlab.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.netlist.Netlist;
import org.skewlab.schedule.ScheduleMethod;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PairOracle;
import org.skewlab.testing.RandomDesigns;

class CheckerTest {
  /** a reaches b through three gates, and b reaches a through one: the minimum period is 2. */
  private static final Design LOOP =
      Circuits.design(
          Circuits.bench("a = DFF(w); b = DFF(z); x = NOT(a); y = NOT(x); z = NOT(y); w = NOT(b)"));

  private static final Schedule TIGHT = Schedule.of(Rational.of(2), 1, new long[] {0, 1});

  private static Optional<String> fault(Schedule schedule) {
    return Checker.fault(LOOP.withSchedule(schedule));
  }

  private static Cycle.Step step(Cycle.Check check, int launch, int capture, String... nets) {
    Netlist netlist = (Netlist) LOOP.circuit();
    List<String> names = IntStream.range(0, netlist.netCount()).mapToObj(netlist::netName).toList();
    return new Cycle.Step(check, launch, capture, Arrays.stream(nets).map(names::indexOf).toList());
  }

  @Test
  void acceptsAScheduleWithNoSlackToSpare() {
    assertThat(fault(TIGHT)).isEmpty();
  }

  @Test
  void namesTheCheckThatFails() {
    assertThat(fault(Schedule.of(Rational.of(2), 1000, new long[] {0, 999})))
        .hasValue("setup from a to b fails by 0.001");
    assertThat(fault(Schedule.of(Rational.of(10), 1, new long[] {0, 4})))
        .hasValue("hold from a to b fails by 1");
  }

  @Test
  void refusesClaimsThatTheScheduleCannotKeep() {
    assertThat(fault(TIGHT.withTolerance(new Tolerance(Rational.of(1, 100), Rational.ZERO))))
        .isPresent();
    assertThat(fault(TIGHT.withSafeRanges(new long[] {0, 1}, new long[] {0, 2})))
        .hasValue("setup from b to a fails by 1");
    assertThat(fault(TIGHT.withSafeRanges(new long[] {1, 2}, new long[] {1, 2})).orElseThrow())
        .contains("outside its safe range");
    assertThat(fault(Schedule.of(Rational.of(9), 1, new long[3])).orElseThrow())
        .contains("3 timings");
    assertThat(Checker.fault(LOOP)).hasValue("the design has no schedule");
  }

  @Test
  void refusesTiedPortsThatMove() {
    Design design = Circuits.design(Circuits.bench("INPUT(a); OUTPUT(a)"));
    assertThat(Checker.fault(design.withSchedule(Schedule.of(Rational.ONE, 1, new long[] {1}))))
        .hasValue("the tied ports are not at timing 0");
  }

  @Test
  void acceptsOnlyARealClosedAndTightCycleAsProof() {
    Cycle.Step out = step(Cycle.Check.SETUP, 0, 1, "a", "x", "y", "z");
    Cycle.Step back = step(Cycle.Check.SETUP, 1, 0, "b", "w");
    Cycle proof = new Cycle(List.of(out, back));

    assertThat(fault(TIGHT.withLimit(proof))).isEmpty();
    assertThat(fault(Schedule.of(Rational.of(3), 1, new long[2]).withLimit(proof)).orElseThrow())
        .contains("slack 2");
    assertThat(fault(TIGHT.withLimit(new Cycle(List.of(out)))).orElseThrow())
        .contains("not closed");
    assertThat(fault(TIGHT.withLimit(new Cycle(List.of()))).orElseThrow()).contains("0 periods");
    Cycle shortcut = new Cycle(List.of(step(Cycle.Check.SETUP, 0, 1, "a", "z"), back));
    assertThat(fault(TIGHT.withLimit(shortcut)).orElseThrow()).contains("no path");
  }

  @Property(tries = 2000, seed = "7")
  void judgesSpoiltSchedulesAsThePairConstraintsDo(@ForAll Random random) {
    Design design = RandomDesigns.any(random);
    Tolerance tolerance = RandomDesigns.tolerance(random);
    Map<String, String> parameters =
        Map.of(
            "period",
            "1.2*minimum",
            "deviation",
            tolerance.deviation().toString(),
            "period_range",
            tolerance.periodRange().toString());
    Optional<Schedule> solved =
        new ScheduleMethod()
            .run(design, parameters, Budget.unlimited(0))
            .design()
            .flatMap(Design::schedule);
    if (solved.isEmpty()) {
      return;
    }
    Schedule good = solved.get();
    long[] earliest = IntStream.range(0, good.pointCount()).mapToLong(good::earliest).toArray();
    long[] latest = IntStream.range(0, good.pointCount()).mapToLong(good::latest).toArray();
    int victim = random.nextInt(design.circuit().registerCount());
    earliest[victim] -= random.nextInt(3);
    latest[victim] += random.nextInt(3);
    Schedule spoilt = good.withSafeRanges(earliest, latest);

    boolean works =
        new PairOracle(design)
            .constraints().stream()
                .allMatch(
                    constraint -> {
                      long skew =
                          constraint.from() == constraint.to()
                              ? 0
                              : latest[constraint.to()] - earliest[constraint.from()];
                      return Rational.of(skew, good.scale())
                              .compareTo(constraint.allowed(good.period(), tolerance))
                          <= 0;
                    });
    assertThat(Checker.fault(design.withSchedule(spoilt)).isEmpty()).isEqualTo(works);
  }
}
