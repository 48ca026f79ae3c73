package org.skewlab.timing;

import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.TargetPeriod;

/**
 * The two periods that a schedule is judged against. Both come from the setup constraints alone,
 * under nominal delays.
 *
 * @param zeroSkew the shortest period with every register ticking at once
 * @param lowerBound the largest ratio of delay to periods over the circuit's loops, or 0 with no
 *     loop; neither skew nor padding can beat it
 */
public record PeriodBounds(Rational zeroSkew, Rational lowerBound) {
  public static PeriodBounds of(Design design, Budget budget) {
    // Sharing registers makes loops that another binding may not have.
    TimingConstraints setup =
        TimingConstraints.setupOnly(
            design.circuit() instanceof DataPath path
                ? design.withCircuit(path.unshared())
                : design);
    // Every cycle of setup constraints gains with the period, so some period works.
    MinimumPeriod.Found bound = (MinimumPeriod.Found) MinimumPeriod.of(setup, budget);
    return new PeriodBounds(zeroSkew(setup.graph), bound.period());
  }

  /** A target as a number, for a netlist or a pair table under nominal delays. */
  public Rational resolve(TargetPeriod target, Design design, Budget budget) {
    return target.at(
        switch (target.basis()) {
          case ABSOLUTE -> Rational.ONE;
          case ZERO_SKEW -> zeroSkew;
          case LOWER_BOUND -> lowerBound;
          case MINIMUM -> minimum(design, budget);
        });
  }

  private static Rational minimum(Design design, Budget budget) {
    MinimumPeriod.Outcome outcome =
        MinimumPeriod.of(TimingConstraints.of(design, Tolerance.NONE), budget);
    if (outcome instanceof MinimumPeriod.Infeasible none) {
      throw new InputException(
          "the circuit has no minimum period, so name another target: " + none.reason());
    }
    return ((MinimumPeriod.Found) outcome).period();
  }

  private static Rational zeroSkew(TimingGraph graph) {
    Digraph shape = graph.shape;
    long[] arrival = new long[shape.nodeCount()];
    for (int node = shape.nodeCount() - 1; node >= graph.points; node--) {
      arrival[node] = Long.MIN_VALUE;
      for (int edge = shape.first[node]; edge < shape.first[node + 1]; edge++) {
        arrival[node] = Math.max(arrival[node], arrival[shape.head[edge]] - graph.delay[edge]);
      }
    }
    long worstDelay = 0;
    long worstCycles = 1;
    for (int check = 0; check < shape.first[graph.points]; check++) {
      long delay = arrival[shape.head[check]] - graph.delay[check];
      long cycles = graph.cycles[check];
      if (!graph.rigid.get(check)
          && Math.multiplyExact(delay, worstCycles) > Math.multiplyExact(worstDelay, cycles)) {
        worstDelay = delay;
        worstCycles = cycles;
      }
    }
    return Rational.of(
        Math.multiplyExact(worstDelay, graph.phases),
        Math.multiplyExact(worstCycles, graph.ticksPerUnit));
  }
}
