package org.skewlab.timing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.generate.Generators;
import org.skewlab.method.Budget;
import org.skewlab.netlist.PairTable;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PairOracle;
import org.skewlab.testing.RandomDesigns;

class MinimumPeriodTest {
  private static final Budget BUDGET = Budget.unlimited(0);

  @Property(tries = 1500, seed = "1")
  void findsTheIntervalThatListingEveryCycleGives(@ForAll Random random) {
    Design design = RandomDesigns.any(random);
    Tolerance tolerance = RandomDesigns.tolerance(random);
    TimingConstraints constraints = TimingConstraints.of(design, tolerance);

    Optional<PairOracle.Interval> found = Optional.empty();
    if (MinimumPeriod.of(constraints, BUDGET) instanceof MinimumPeriod.Found minimum) {
      found =
          Optional.of(
              new PairOracle.Interval(
                  minimum.period(),
                  Headroom.period(constraints, BUDGET).map(Headroom.Limit::value)));
    }

    assertThat(found).isEqualTo(new PairOracle(design).periodsByBruteForce(tolerance, any -> true));
  }

  @Test
  void theRandomDesignsCoverEveryKindOfOutcome() {
    Random random = new Random(1);
    Map<String, Long> kinds =
        Stream.generate(
                () ->
                    new PairOracle(RandomDesigns.table(random, 5))
                        .periodsByBruteForce(Tolerance.NONE, any -> true))
            .limit(300)
            .collect(
                Collectors.groupingBy(
                    periods ->
                        periods
                            .map(some -> some.high().isPresent() ? "bounded" : "open")
                            .orElse("none"),
                    Collectors.counting()));
    assertThat(kinds).hasSize(3).allSatisfy((kind, count) -> assertThat(count).isGreaterThan(20));
  }

  @Property(tries = 200, seed = "2")
  void agreesWithALinearProgramOnLargerDesigns(@ForAll Random random) {
    Design design =
        random.nextBoolean()
            ? RandomDesigns.table(random, 25)
            : RandomDesigns.netlist(random, 20, 150);
    Tolerance tolerance = RandomDesigns.tolerance(random);
    OptionalDouble expected =
        new PairOracle(design).solve(PairOracle.Goal.LEAST_PERIOD, 0, tolerance, 0);

    if (MinimumPeriod.of(TimingConstraints.of(design, tolerance), BUDGET)
        instanceof MinimumPeriod.Found found) {
      assertThat(expected).hasValueCloseTo(found.period().toDouble(), within(1e-6));
    } else {
      assertThat(expected).isEmpty();
    }
  }

  @Property(tries = 500, seed = "3")
  void boundsComeFromTheSetupConstraintsAlone(@ForAll Random random) {
    Design design = RandomDesigns.any(random);
    PairOracle oracle = new PairOracle(design);
    Rational zeroSkew =
        oracle.constraints().stream()
            .filter(constraint -> constraint.periods() > 0)
            .map(setup -> setup.delay().dividedBy(Rational.of(-setup.periods())))
            .reduce(Rational.ZERO, Rational::max);
    Rational bound =
        oracle
            .periodsByBruteForce(Tolerance.NONE, constraint -> constraint.periods() > 0)
            .orElseThrow()
            .low();

    assertThat(PeriodBounds.of(design, BUDGET)).isEqualTo(new PeriodBounds(zeroSkew, bound));
  }

  @Test
  void stopsAtTheDeadline() {
    TimingConstraints constraints =
        TimingConstraints.of(Circuits.design(Generators.adder("adder", 8, 2)), Tolerance.NONE);
    assertThatThrownBy(() -> MinimumPeriod.of(constraints, Budget.of(Duration.ZERO, 0)))
        .isInstanceOf(Budget.Expired.class);
  }

  @Test
  void overflowIsAnErrorAndNeverAnAnswer() {
    long huge = Long.MAX_VALUE / 2;
    List<PairTable.Pair> ring =
        IntStream.range(0, 3)
            .mapToObj(i -> new PairTable.Pair(i, (i + 1) % 3, huge, huge, 1, 0))
            .toList();
    Design design = Circuits.design(new PairTable(List.of("a", "b", "c"), ring, 1));
    assertThatThrownBy(() -> MinimumPeriod.of(TimingConstraints.of(design, Tolerance.NONE), BUDGET))
        .isInstanceOf(ArithmeticException.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {25, 40})
  void aDeepPipelineAgreesWithALinearProgram(int stages) {
    Design design = Circuits.design(Generators.adder("adder", 2 * stages, stages));
    MinimumPeriod.Found found =
        (MinimumPeriod.Found)
            MinimumPeriod.of(TimingConstraints.of(design, Tolerance.NONE), BUDGET);
    assertThat(new PairOracle(design).solve(PairOracle.Goal.LEAST_PERIOD, 0, Tolerance.NONE, 0))
        .hasValueCloseTo(found.period().toDouble(), within(1e-6));
  }
}
