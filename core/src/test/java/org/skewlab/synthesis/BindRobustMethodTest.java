package org.skewlab.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.skewlab.testing.Graphs.BUDGET;
import static org.skewlab.testing.Graphs.checked;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.skewlab.check.Checker;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.Robustness;
import org.skewlab.method.Result;
import org.skewlab.synthesis.BindRobustMethod.Mode;
import org.skewlab.synthesis.BindRobustMethod.Tight;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Graphs;

class BindRobustMethodTest {
  private static final DataPath CHAIN =
      Graphs.path("node [label=add]; a -> b -> c -> d", Graphs.PLAIN);

  static Result run(DataPath path, Mode mode, int type, Tight tight, Solver solver) {
    return new BindRobustMethod()
        .run(
            Circuits.design(path),
            new BindRobustMethod.Parameters(mode, type, tight, solver, 2),
            BUDGET);
  }

  private static Result structural(DataPath path, int type, Solver solver) {
    return run(path, Mode.STRUCTURAL, type, Tight.OPERATIONS, solver);
  }

  @Test
  void onlyTypeTwoLetsAResultOverwriteItsOperand() {
    assertThat(checked(structural(CHAIN, 2, Solver.BEST)).registerCount()).isEqualTo(1);
    Result strict = structural(CHAIN, 1, Solver.BEST);
    assertThat(checked(strict).registerCount()).isEqualTo(2);
    assertThat(strict.metrics())
        .containsEntry("left_edge_violations", 2.0)
        .containsEntry("violations", 0.0);
  }

  @Test
  void aCircularValueIsSafeOnlyIfNothingElseReadsItAsItIsOverwritten() {
    String sum = "node [label=add]; a [step=1]; a -> a [distance=1];";

    checked(structural(Graphs.path(sum + "b [step=2]; a -> b", Graphs.PLAIN), 2, Solver.BEST));
    assertThat(
            structural(
                    Graphs.path(sum + "b [step=1]; a -> b [distance=1]", Graphs.PLAIN),
                    2,
                    Solver.BEST)
                .conflict()
                .orElseThrow())
        .startsWith("no binding is safe: a lives for a whole iteration");
  }

  @Test
  void leftEdgesPotentialViolationsAreCountedForEachOperand() {
    // Left edge gives a and c one register, and b and d another: c and d each read the other's.
    DataPath path =
        Graphs.path("node [label=add]; a; b; c; d; b -> c; a -> d; {c d} -> e", Graphs.PLAIN);
    Result baseline = run(path, Mode.ORDERED, 2, Tight.OPERATIONS, Solver.BASELINE);
    Result ordered = run(path, Mode.ORDERED, 2, Tight.OPERATIONS, Solver.BEST);

    assertThat(checked(baseline).robustness()).isEmpty();
    assertThat(baseline.isOptimal()).isFalse();
    assertThat(baseline.metrics()).containsEntry("violations", 4.0);
    assertThat(checked(ordered).registerCount()).isEqualTo(2);
    assertThat(ordered.metrics())
        .containsEntry("left_edge_setup_violations", 2.0)
        .containsEntry("left_edge_hold_violations", 2.0)
        .containsEntry("violations", 0.0);
  }

  @Test
  void anAcyclicGraphGetsASafeOrderEvenIfTheModelIsSkipped() {
    Result result =
        new BindRobustMethod()
            .run(
                Circuits.design(CHAIN),
                new BindRobustMethod.Parameters(Mode.ORDERED, 2, Tight.OPERATIONS, Solver.EXACT, 0),
                BUDGET);

    assertThat(checked(result).registerCount()).isEqualTo(3);
    assertThat(result.metrics()).containsEntry("violations", 0.0).containsEntry("bound", 1.0);
  }

  /** On add1, c follows nothing. On add2 it follows b, and so is tight against its operand a. */
  @Test
  void movingAnOperationToAnotherUnitEndsAClockingOrder() {
    DataPath path =
        Graphs.path(
            """
            node [label=add, unit=add1]
            a [step=1]; b [step=2, unit=add2]; c [step=3]; d [step=4]
            a -> c; {a c} -> d
            """,
            Graphs.PLAIN);
    DataPath ordered =
        path.withRegisters(
                new DataPath.Binding<>(
                    List.of("P", "Q"), List.of(1, DataPath.PORTS, 0, DataPath.PORTS)))
            .withRobustness(new Robustness.Ordered(List.of(0, 1)));
    DataPath moved =
        ordered.withUnits(new DataPath.Binding<>(path.units().resources(), List.of(0, 1, 1, 0)));

    assertThat(ordersTightOperations(ordered)).isTrue();
    assertThat(ordered.withUnits(path.units()).robustness()).isPresent();
    assertThat(ordersTightOperations(moved)).isFalse();
    assertThat(moved.robustness()).isEmpty();
  }

  @Property(tries = 200, seed = "22")
  void structuralFindsTheFewestRegistersThatTheCheckerPasses(@ForAll Random random) {
    DataPath path = Choices.withFewValues(random, 7, 6);
    int type = 1 + random.nextInt(2);
    Robustness claim = type == 1 ? Robustness.Structural.TYPE_I : Robustness.Structural.TYPE_II;
    Optional<Integer> fewest = fewest(path, false, each -> survives(each, claim));

    expect(structural(path, type, Solver.BEST), fewest);
    expect(structural(path, type, Solver.EXACT), fewest);
  }

  @Property(tries = 100, seed = "23")
  void thePapersAlgorithmAloneProvesTheMinimumOnAcyclicGraphs(@ForAll Random random) {
    Result result =
        structural(Graphs.randomPath(random, 60, 0), 1 + random.nextInt(2), Solver.HEURISTIC);

    checked(result);
    assertThat(result.isOptimal()).isTrue();
  }

  @Property(tries = 200, seed = "21")
  void orderedFindsTheFewestRegistersThatTheCheckerPasses(@ForAll Random random) {
    DataPath path = Choices.withFewValues(random, 6, 5);
    Tight tight = random.nextBoolean() ? Tight.OPERATIONS : Tight.OPERANDS;
    Optional<Integer> fewest =
        fewest(
            path,
            true,
            each ->
                (tight == Tight.OPERANDS || ordersTightOperations(each))
                    && survives(
                        each,
                        new Robustness.Ordered(
                            IntStream.range(0, each.registerCount()).boxed().toList())));

    expect(run(path, Mode.ORDERED, 2, tight, Solver.BEST), fewest);
    expect(run(path, Mode.ORDERED, 2, tight, Solver.EXACT), fewest);
  }

  @Property(tries = 40, seed = "24")
  void onLargerGraphsAndLoopsTheHeuristicsAgreeWithTheExactModels(@ForAll Random random) {
    DataPath path = Graphs.randomPath(random, 14, random.nextInt(3));
    for (Mode mode : Mode.values()) {
      Result exact = run(path, mode, 2, Tight.OPERANDS, Solver.EXACT);
      expect(
          run(path, mode, 2, Tight.OPERANDS, Solver.BEST),
          exact.design().map(design -> design.circuit().registerCount()));
    }
  }

  private static void expect(Result result, Optional<Integer> fewest) {
    assertThat(result.design().map(design -> checked(result).registerCount())).isEqualTo(fewest);
    assertThat(result.isOptimal()).as("%s", result.metrics()).isEqualTo(fewest.isPresent());
    assertThat(result.metrics().getOrDefault("violations", 0.0)).isZero();
  }

  private static Optional<Integer> fewest(
      DataPath path, boolean ordered, Predicate<DataPath> safe) {
    return IntStream.rangeClosed(0, Choices.values(path))
        .boxed()
        .filter(count -> Choices.bindings(path, count, ordered).stream().anyMatch(safe))
        .findFirst();
  }

  private static boolean survives(DataPath path, Robustness claim) {
    return Checker.fault(Graphs.relaxed(path.withRobustness(claim))).isEmpty();
  }

  /** Condition C3 for every operand of an operation that starts as an operand or its unit ends. */
  private static boolean ordersTightOperations(DataPath path) {
    int cycle = path.steps().cycle();
    for (int j = 0; j < path.graph().size(); j++) {
      int start = path.firstStep(j) - 1;
      int own = path.capturingPoint(j);
      DataPath.Unit unit = path.unit(j);
      List<Operation.Operand> operands = path.graph().operation(j).operands();
      boolean tight =
          operands.stream()
                  .anyMatch(each -> path.lastStep(each.source()) == start + each.distance() * cycle)
              || IntStream.range(0, path.graph().size())
                  .anyMatch(k -> path.unit(k).equals(unit) && path.lastStep(k) % cycle == start);
      if (tight && operands.stream().anyMatch(each -> path.capturingPoint(each.source()) > own)) {
        return false;
      }
    }
    return true;
  }
}
