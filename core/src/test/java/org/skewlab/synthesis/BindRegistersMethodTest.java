package org.skewlab.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.skewlab.testing.Graphs.BUDGET;
import static org.skewlab.testing.Graphs.checked;
import static org.skewlab.testing.Graphs.metric;
import static org.skewlab.testing.Graphs.period;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.check.Checker;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;
import org.skewlab.netlist.PairTable;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Graphs;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.TimingConstraints;

class BindRegistersMethodTest {
  private static final DataPath EXAMPLE = Graphs.example("register-binding", Graphs.PLAIN);

  static Result run(DataPath path, int registers, Solver solver) {
    return new BindRegistersMethod()
        .run(
            Circuits.design(path),
            new BindRegistersMethod.Parameters(Optional.of(registers), 0, solver, 2),
            BUDGET);
  }

  @ParameterizedTest
  @EnumSource(names = {"BEST", "HEURISTIC", "EXACT"})
  void thePapersExampleFallsFrom16To12WithTheSameThreeRegisters(Solver solver) {
    Result result = run(EXAMPLE, 3, solver);

    assertThat(checked(result).registerCount()).isEqualTo(3);
    assertThat(period(result)).isEqualTo(Rational.of(12));
    assertThat(result.isOptimal()).isTrue();
    assertThat(result.metrics()).containsEntry("left_edge_period", 16.0).containsEntry("gap", 0.0);
  }

  @Test
  void theBaselineIsLeftEdgeAndOwnsUpToItsGap() {
    Result result = run(EXAMPLE, 3, Solver.BASELINE);

    checked(result);
    assertThat(period(result)).isEqualTo(Rational.of(16));
    assertThat(result.isOptimal()).isFalse();
    assertThat(result.metrics()).containsEntry("gap", 0.25);
  }

  @Test
  void theWindowsOfTheExampleAreThoseThatThePaperLists() {
    PairTable pairs = EXAMPLE.unshared().pairs();
    SkewWindows windows = new SkewWindows(pairs, Rational.of(12), BUDGET);
    Map<String, String> found = new TreeMap<>();
    for (int value = 0; value < pairs.registerCount(); value++) {
      found.put(pairs.registerName(value), windows.earliest(value) + ".." + windows.latest(value));
    }

    assertThat(found)
        .hasToString("{a=4..12, b=-7..3, c=-8..3, d=4..4, e=-4..4, f=-4..-4, g=-12..-4}");
  }

  @Test
  void tooFewRegistersAreInfeasible() {
    assertThat(run(EXAMPLE, 2, Solver.BEST).conflict())
        .contains("2 registers are too few: the schedule needs at least 3");
  }

  /** Round the loop, each of three values overlaps both others, though no step has all three. */
  @Test
  void inALoopTheBaselineSaysThatLeftEdgeNeedsMoreRegisters() {
    DataPath path =
        Graphs.path(
            """
            node [label=add]
            a [step=1]; b [step=2]; c [step=3]
            a -> c; b -> a [distance=1]; c -> b [distance=1]
            """,
            Graphs.PLAIN);

    assertThat(run(path, 2, Solver.BASELINE).conflict())
        .contains("2 registers are too few for left edge, which needs 3");
    assertThat(run(path, 2, Solver.BEST).conflict())
        .contains("2 registers are too few: the schedule needs at least 3");
  }

  @Test
  void aNetlistIsRefused() {
    assertThatThrownBy(
            () ->
                new BindRegistersMethod()
                    .run(
                        Circuits.design(Circuits.bench("a = DFF(a)\n")),
                        new BindRegistersMethod.Parameters(Optional.empty(), 0, Solver.BEST, 1),
                        BUDGET))
        .hasMessage("bind-registers works on data-flow graphs; give it a .dot file");
  }

  @Property(tries = 150, seed = "18")
  void findsThePeriodThatTryingEveryBindingGives(@ForAll Random random) {
    DataPath path = Choices.withFewValues(random, 7, 6);
    int registers =
        Math.max(0, path.registerCount() + random.nextInt(4) / 3 - random.nextInt(6) / 5);
    Optional<Rational> least =
        IntStream.rangeClosed(0, registers)
            .boxed()
            .flatMap(count -> Choices.bindings(path, count, false).stream())
            .filter(each -> Checker.fault(Graphs.relaxed(each)).isEmpty())
            .map(each -> TimingConstraints.of(Circuits.design(each.pairs()), Tolerance.NONE))
            .map(
                constraints ->
                    ((MinimumPeriod.Found) MinimumPeriod.of(constraints, BUDGET)).period())
            .min(Comparator.naturalOrder());

    for (Solver solver : new Solver[] {Solver.BEST, Solver.EXACT}) {
      Result result = run(path, registers, solver);
      assertThat(result.design().map(design -> period(result))).isEqualTo(least);
      if (least.isPresent()) {
        assertThat(checked(result).registerCount()).isLessThanOrEqualTo(registers);
        assertThat(result.isOptimal()).isTrue();
      }
    }
  }

  @Property(tries = 40, seed = "19")
  void onLargerGraphsTheBoundsAndHeuristicsAgreeWithTheExactModel(@ForAll Random random) {
    DataPath path = Graphs.randomPath(random, 20, random.nextInt(2));
    Result exact = run(path, path.registerCount(), Solver.EXACT);
    Result best = run(path, path.registerCount(), Solver.BEST);
    Result heuristic = run(path, path.registerCount(), Solver.HEURISTIC);

    checked(best);
    checked(heuristic);
    assertThat(best.isOptimal()).isTrue();
    assertThat(period(best)).isEqualTo(period(exact));
    assertThat(period(heuristic).toDouble())
        .isBetween(period(exact).toDouble(), metric(heuristic, "left_edge_period"));
  }
}
