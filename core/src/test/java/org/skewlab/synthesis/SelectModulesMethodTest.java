package org.skewlab.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.skewlab.testing.Graphs.BUDGET;
import static org.skewlab.testing.Graphs.checked;
import static org.skewlab.testing.Graphs.type;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Steering;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Graphs;

class SelectModulesMethodTest {
  private static final DataPath EXAMPLE =
      Graphs.example(
          "power-gating",
          Graphs.library(
              type("add", 1, 8, 10, 80, 10, 12, 40), type("mul", 1, 16, 40, 100, 20, 42, 50)));

  static Result run(DataPath path, String period, Solver solver) {
    return new SelectModulesMethod()
        .run(
            Circuits.design(path),
            new SelectModulesMethod.Parameters(TargetPeriod.parse(period), solver, 2),
            BUDGET);
  }

  @ParameterizedTest
  @CsvSource({"BASELINE, 240, false", "BEST, 140, true", "EXACT, 140, true"})
  void thePapersExampleLeaks240InTwoStepsAnd140Jointly(
      Solver solver, double leakage, boolean optimal) {
    Result result = run(EXAMPLE, "minimum", solver);

    checked(result);
    assertThat(Graphs.period(result)).isEqualTo(Rational.of(32));
    assertThat(result.metrics())
        .containsEntry("leakage", leakage)
        .containsEntry("two_step_leakage", 240.0);
    assertThat(result.isOptimal()).isEqualTo(optimal);
  }

  @ParameterizedTest
  @CsvSource({"BEST", "HEURISTIC", "EXACT"})
  void anImpossiblePeriodIsInfeasible(Solver solver) {
    assertThat(run(EXAMPLE, "20", solver).conflict())
        .contains("period 20 is too short for any choice of modules; the fastest modules need 32");
  }

  /** R must tick at least 16 - T late for a, and at most an adder's min delay late for c. */
  @Test
  void aPeriodThatOnlySlowerModulesMeetIsNotCalledInfeasible() {
    DataPath path =
        Graphs.path(
            """
            node [label=add]
            a [label=mul, step=1, register=R]; b [step=2]; c [step=2, register=R]; d [step=3]
            a -> b; c -> d
            """,
            Graphs.library(type("add", 1, 3, 4, 9, 6, 7, 1), type("mul", 1, 12, 16, 1)));
    Result best = run(path, "12", Solver.BEST);

    checked(best);
    assertThat(best.metrics()).containsEntry("leakage", 3.0);
    assertThat(run(path, "12", Solver.BASELINE).conflict())
        .contains("period 12 is too short for the two-step flow; the fastest modules need 13");
    assertThat(run(path, "12", Solver.HEURISTIC).conflict().orElseThrow())
        .startsWith("no design was found, but it is not proven that period 12 is too short");
  }

  @Test
  void afterCutLatencyTheResultIsStillCheckedInStep() {
    DataPath rescheduled =
        checked(
            CutLatencyMethodTest.run(
                EXAMPLE, CutLatencyMethod.Objective.MAX, "32", 0, Optional.empty(), Solver.BEST));
    Result result = run(rescheduled, "32", Solver.BEST);

    assertThat(checked(result).steering()).isEqualTo(Steering.Implicit.IN_STEP);
    assertThat(result.metrics()).containsEntry("leakage", 140.0);
  }

  @Test
  void aLibraryWithoutLeakageIsRefused() {
    DataPath path = Graphs.path("a [label=add]", Graphs.library(type("add", 1, 1, 2, 0)));
    assertThatThrownBy(() -> run(path, "minimum", Solver.BEST))
        .hasMessageContaining("needs leakage figures");
  }

  @Property(tries = 150, seed = "16")
  void findsTheLeakageThatTryingEverySelectionGives(@ForAll Random random) {
    DataPath path =
        Choices.smallPath(
            random, 9, random.nextInt(2), each -> each.units().resources().size() <= 6);
    Rational period =
        PairTiming.minimumPeriod(path, BUDGET).times(Rational.of(9 + random.nextInt(5), 10));
    List<DataPath.Unit> units = path.units().resources();
    TreeSet<Double> leakages = new TreeSet<>();
    Choices.each(
        units.stream().mapToInt(unit -> unit.type().variants().size()).toArray(),
        choice -> {
          List<DataPath.Unit> built =
              IntStream.range(0, choice.length)
                  .mapToObj(
                      i ->
                          new DataPath.Unit(
                              "u" + i,
                              units.get(i).type(),
                              units.get(i).type().variants().get(choice[i])))
                  .toList();
          DataPath selected = path.withUnits(new DataPath.Binding<>(built, path.units().chosen()));
          if (PairTiming.minimumPeriod(selected, BUDGET).compareTo(period) <= 0) {
            leakages.add(
                built.stream().mapToDouble(unit -> unit.variant().leakage().toDouble()).sum());
          }
        });

    for (Solver solver : new Solver[] {Solver.BEST, Solver.EXACT}) {
      Result result = run(path, period.toString(), solver);
      assertThat(result.metrics().get("leakage")).isEqualTo(leakages.ceiling(0.0));
      if (!leakages.isEmpty()) {
        checked(result);
        assertThat(result.isOptimal()).isTrue();
      }
    }
  }
}
