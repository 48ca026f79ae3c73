package org.skewlab.synthesis;

import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Robustness;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;

/** One run of {@link BindRobustMethod}: counts left edge's hazards, and then binds without any. */
final class RobustBinding {
  private static final ValuePairs NO_ORDER = (first, second) -> false;

  private final DataPath path;
  private final BindRobustMethod.Parameters parameters;
  private final Budget budget;
  private final Figures figures;
  private final Lifetimes lifetimes;
  private final Hazards hazards;

  RobustBinding(
      Design design, DataPath path, BindRobustMethod.Parameters parameters, Budget budget) {
    this.path = path;
    this.parameters = parameters;
    this.budget = budget;
    figures = new Figures(design);
    lifetimes = new Lifetimes(path);
    hazards = new Hazards(path, lifetimes, parameters);
  }

  Result run() {
    int[] leftEdge = LeftEdge.pack(lifetimes.held);
    int setup = hazards.setupViolations(leftEdge, NO_ORDER);
    int hold = hazards.holdViolations(leftEdge, NO_ORDER);
    figures.put("left_edge_registers", LeftEdge.count(leftEdge));
    figures.put("left_edge_setup_violations", setup);
    figures.put("left_edge_hold_violations", hold);
    figures.put("left_edge_violations", (long) setup + hold);
    if (parameters.solver() == Solver.BASELINE) {
      figures.put("violations", (long) setup + hold);
      DataPath plain = path.withRegisters(lifetimes.binding(leftEdge));
      return figures.unranked(plain, PairTiming.zeroSkew(plain));
    }
    for (int value = 0; value < lifetimes.count; value++) {
      if (lifetimes.handsOver(value, value) && hazards.barsHandOver(value, value)) {
        return figures.failed(
            true,
            "no binding is safe: "
                + lifetimes.name(value)
                + " lives for a whole iteration, so its next value overwrites it at the edge at"
                + " which it is last read");
      }
    }
    return hazards.isOrdered() ? ordered() : structural();
  }

  private Result structural() {
    ExtendedLifetimes extended = new ExtendedLifetimes(hazards);
    boolean packed = parameters.solver() != Solver.EXACT;
    Colouring colouring =
        new Colouring(
            lifetimes,
            hazards::conflict,
            packed ? extended.pack() : IntStream.range(0, lifetimes.count).toArray(),
            extended.load());
    colouring.reduce(0, parameters.solver(), parameters.effort(), budget);
    Robustness claim =
        parameters.type() == 1 ? Robustness.Structural.TYPE_I : Robustness.Structural.TYPE_II;
    return solved(colouring.registers(), claim, NO_ORDER, colouring.bound());
  }

  private Result ordered() {
    OrderedBinding search = new OrderedBinding(hazards, parameters, budget);
    int[] registers = search.run().orElse(null);
    if (registers == null) {
      return figures.failed(
          search.bound() > lifetimes.count,
          "no clocking order guards every tight check round the loop"
              + (parameters.tight() == BindRobustMethod.Tight.OPERATIONS
                  ? " (bind-robust.tight=operands orders fewer)"
                  : ""));
    }
    List<Integer> order = IntStream.range(0, LeftEdge.count(registers)).boxed().toList();
    return solved(
        registers,
        new Robustness.Ordered(order),
        (first, second) -> first < second,
        search.bound());
  }

  private Result solved(int[] registers, Robustness claim, ValuePairs ticksBefore, int bound) {
    figures.put(
        "violations",
        (long) hazards.setupViolations(registers, ticksBefore)
            + hazards.holdViolations(registers, ticksBefore));
    DataPath done = path.withRegisters(lifetimes.binding(registers)).withRobustness(claim);
    return figures.solved(
        done, PairTiming.zeroSkew(done), Rational.of(done.registerCount()), Rational.of(bound));
  }
}
