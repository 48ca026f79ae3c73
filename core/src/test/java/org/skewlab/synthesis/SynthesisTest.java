package org.skewlab.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.skewlab.testing.Graphs.BUDGET;
import static org.skewlab.testing.Graphs.PLAIN;
import static org.skewlab.testing.Graphs.checked;
import static org.skewlab.testing.Graphs.graph;
import static org.skewlab.testing.Graphs.path;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.check.Checker;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.exact.Rational;
import org.skewlab.generate.SignalGraphs;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Graphs;
import org.skewlab.testing.PublicSuites;

class SynthesisTest {
  private static List<String> units(DataPath path) {
    return path.units().resources().stream().map(DataPath.Unit::name).toList();
  }

  /** De Micheli's textbook schedules this graph in 4 steps on two of each, and in 7 on one. */
  @ParameterizedTest
  @CsvSource({"'', 4, 4", "'add=2, mul=2', 4, 4", "1, 7, 2"})
  void halTakesTheTextbooksSteps(String counts, int steps, int units) {
    DataFlowGraph hal = (DataFlowGraph) Circuits.read(PublicSuites.file("dfg/hal.dot"));
    DataPath path = Synthesis.of(hal, PLAIN, Optional.of(counts));

    assertThat(path.steps().count()).isEqualTo(steps);
    assertThat(units(path)).hasSize(units);
  }

  @Test
  void typesWithoutACountGetTheFewestUnitsThatCostNoStep() {
    String statements = "node [label=add]; a -> b -> c; d; e; f; node [label=mul]; m; n; o";

    assertThat(units(path(statements, PLAIN))).containsExactly("add1", "add2", "mul1");
    assertThat(Synthesis.of(graph(statements), PLAIN, Optional.of("ADD: 1")).steps().count())
        .isEqualTo(6);
  }

  @Test
  void loadsPortsAndOtherOperationsHaveDefaults() {
    DataPath path =
        path(
            "a [label=imp]; b [label=LOD]; c [label=ASR]; d [label=DIV]; e [label=MemW]; a -> b ->"
                + " c -> d -> e",
            PLAIN);

    assertThat(IntStream.range(0, 5).mapToObj(each -> path.unit(each).name()))
        .containsExactly("port1", "mem1", "add1", "mul1", "mem1");
  }

  @Test
  void aPartialBindingIsKeptAndCompleted() {
    DataPath path =
        path(
            "node [label=add, step=1]; a; b [unit=add1, register=R1]; c [step=2]; {a b} -> c",
            PLAIN);

    assertThat(List.of(path.unit(0).name(), path.unit(1).name())).containsExactly("add2", "add1");
    assertThat(path.registerName(path.capturingPoint(0))).isEqualTo("R2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a [label=fma]                                           | | test.dot:2: unknown operation "fma"
          a [step=1]; b                                           | | test.dot:2: b has no step
          a [unit=U]                                              | | a has no step
          interval=2; a                                           | | interval needs a given schedule
          a [step=2]; b [step=2]; a -> b                          | | b starts in step 2, but its operand a is not ready before step 3
          node [step=1, unit=U]; a; b                             | | b and a need U in the same step
          node [unit=U]; a [step=1]; b [step=2, label=mul]        | | b needs a unit of type mul, which U is not
          c [step=2]; node [step=1, register=R]; {a b} -> c       | | b and a need R in the same step
          a [step=1, register=R]                                  | | nothing reads a
          a [module=tiny]                                         | | unknown add module "tiny"
          node [step=1]; a; b                                     | add=1 | need 2 units of type add, but units allows 1
          a                                                       | mull=1 | unknown unit type "mull"; did you mean "mul"?
          a                                                       | add=0 | "add=0" is not a count of at least 1
          a                                                       | add=1,sub=2 | counts a type for the second time
          """)
  void whatCannotBeBuiltIsNamed(String statements, String counts, String message) {
    assertThatThrownBy(
            () ->
                Synthesis.of(
                    graph("node [label=add]; " + statements), PLAIN, Optional.ofNullable(counts)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Property(tries = 400, seed = "8")
  void theDefaultDataPathComputesItsGraph(@ForAll Random random) {
    DataPath path = Graphs.randomPath(random, 1 + random.nextInt(15), random.nextInt(5));

    assertThat(Checker.fault(Graphs.relaxed(path))).isEmpty();
  }

  @Property(tries = 60, seed = "9")
  void aScheduleWhoseIterationsOverlapWorksInEveryMethodThatTakesIt(@ForAll Random random) {
    String statements = Graphs.randomStatements(random, 7, 0);
    DataPath plain = path(statements, Graphs.randomLibrary(random));
    StringBuilder given =
        new StringBuilder(statements + "interval=" + (2 + random.nextInt(2)) + ";");
    for (int node = 0; node < 7; node++) {
      given.append("n%d [step=%d];".formatted(node, plain.firstStep(node)));
    }
    DataPath path = path(given.toString(), plain.library());

    checked(BindRegistersMethodTest.run(path, path.registerCount(), Solver.BEST));
    checked(
        CutLatencyMethodTest.run(
            path,
            CutLatencyMethod.Objective.SUM,
            "minimum",
            random.nextInt(2),
            Optional.empty(),
            Solver.BEST));
    checked(
        GateClockMethodTest.run(
            path,
            GateClockMethod.Objective.POWER,
            GateClockMethod.Binding.FREE,
            Optional.empty(),
            Solver.HEURISTIC));
    BindRobustMethodTest.run(
            path, BindRobustMethod.Mode.STRUCTURAL, 2, BindRobustMethod.Tight.OPERANDS, Solver.BEST)
        .design()
        .ifPresent(design -> assertThat(Checker.fault(design)).isEmpty());
  }

  @Property(tries = 100, seed = "10")
  void aLoopWhoseIntervalOutlastsItsScheduleComputesItsGraph(@ForAll Random random) {
    String statements = Graphs.randomStatements(random, 7, 3);
    DataPath plain = path(statements, Graphs.randomLibrary(random));
    int interval = plain.steps().count() + 1 + random.nextInt(4);
    StringBuilder given = new StringBuilder(statements + "interval=" + interval + ";");
    for (int node = 0; node < 7; node++) {
      given.append("n%d [step=%d];".formatted(node, plain.firstStep(node)));
    }
    DataPath path = path(given.toString(), plain.library());

    assertThat(path.steps().cycle()).isEqualTo(interval);
    assertThat(Checker.fault(Graphs.relaxed(path))).isEmpty();
  }

  @Test
  void theDeadlineStopsTheSolver() {
    DataPath path = Synthesis.of(SignalGraphs.dct("dct", 16), PLAIN, Optional.empty());
    GateClockMethod.Parameters endless =
        new GateClockMethod.Parameters(
            GateClockMethod.Objective.POWER,
            GateClockMethod.Binding.FREE,
            Optional.empty(),
            Rational.ZERO,
            Solver.EXACT,
            1e6);

    assertThatThrownBy(
            () ->
                new GateClockMethod()
                    .run(Circuits.design(path), endless, Budget.of(Duration.ofSeconds(1), 1)))
        .isInstanceOf(Budget.Expired.class);
  }

  @Test
  void anUnfinishedSearchGivesTheSameResultEveryTimeAndReportsItsGap() {
    DataPath path = Synthesis.of(SignalGraphs.dct("dct", 8), PLAIN, Optional.empty());
    GateClockMethod.Parameters brief =
        new GateClockMethod.Parameters(
            GateClockMethod.Objective.POWER,
            GateClockMethod.Binding.FIXED,
            Optional.empty(),
            Rational.ZERO,
            Solver.EXACT,
            0.05);
    Result first = new GateClockMethod().run(Circuits.design(path), brief, BUDGET);
    Result second = new GateClockMethod().run(Circuits.design(path), brief, BUDGET);

    assertThat(checked(second).gatedClock()).isEqualTo(checked(first).gatedClock());
    assertThat(second.metrics()).isEqualTo(first.metrics());
    assertThat(first.isOptimal()).isFalse();
    assertThat(Graphs.metric(first, "gap")).isPositive();
  }
}
