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

  /** Each round finds the path that misses the period by most, and moves to that path's own. */
  private static Rational zeroSkew(TimingGraph graph) {
    Digraph shape = graph.shape;
    long[] delay = new long[shape.nodeCount()];
    long[] cycles = new long[shape.nodeCount()];
    long worstDelay = 0;
    long worstCycles = 1;
    for (boolean missed = true; missed; ) {
      missed = false;
      for (int node = shape.nodeCount() - 1; node >= graph.points; node--) {
        long latest = Long.MIN_VALUE;
        for (int edge = shape.first[node]; edge < shape.first[node + 1]; edge++) {
          long pathDelay = delay[shape.head[edge]] - graph.delay[edge];
          long pathCycles = cycles[shape.head[edge]] + graph.cycles[edge];
          long excess = excess(pathDelay, pathCycles, worstDelay, worstCycles);
          if (excess > latest) {
            latest = excess;
            delay[node] = pathDelay;
            cycles[node] = pathCycles;
          }
        }
      }
      for (int check = 0; check < shape.first[graph.points]; check++) {
        long pathDelay = delay[shape.head[check]] - graph.delay[check];
        long pathCycles = cycles[shape.head[check]] + graph.cycles[check];
        if (!graph.rigid.get(check) && excess(pathDelay, pathCycles, worstDelay, worstCycles) > 0) {
          worstDelay = pathDelay;
          worstCycles = pathCycles;
          missed = true;
        }
      }
    }
    return Rational.of(
        Math.multiplyExact(worstDelay, graph.phases),
        Math.multiplyExact(worstCycles, graph.ticksPerUnit));
  }

  /** Positive if a path's ratio of delay to cycles exceeds the other's. */
  private static long excess(long delay, long cycles, long otherDelay, long otherCycles) {
    return Math.subtractExact(
        Math.multiplyExact(delay, otherCycles), Math.multiplyExact(otherDelay, cycles));
  }
}
