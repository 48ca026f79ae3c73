package org.skewlab.sizing;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.skewlab.exact.Rational;
import org.skewlab.sta.Stage;

/**
 * Finds the buffers that a period does not need. It gives each in turn no delay, and its driver the
 * delay of the load behind it, and has the {@link Timings} follow. That is an estimate, so the
 * netlist without them must still be timed and repaired.
 */
final class Pruning {
  /** The part of a buffer's delay that a hold path must have to spare, for the estimate's error. */
  private static final double HOLD_MARGIN = 0.1;

  private final Timer timer;
  private final long[] ticks;
  private final BitSet changed = new BitSet();
  private final Timings timings;

  /** The stages that the present attempt has changed, with their weights before. */
  private final Map<Integer, Long> before = new LinkedHashMap<>();

  /** Whether the present cells have a schedule to begin with. */
  private final boolean met;

  Pruning(Swapping swapping, Rational step) {
    timer = swapping.timer;
    ticks = timer.ticks.clone();
    timings =
        new Timings(
            swapping.graph,
            step,
            new double[swapping.graph.points],
            ticks,
            changed,
            swapping.budget);
    met = timings.violatedCycle().isEmpty();
  }

  /**
   * Whether a buffer can go, with all that could before it.
   *
   * @param from the net before the buffer
   * @param slower how many ns later that net would switch
   */
  boolean drops(int buffer, int from, double slower) {
    if (!met) {
      return false;
    }
    before.clear();
    for (int group : timer.groupsOfInstance[buffer]) {
      change(group, weight -> weight > 0 ? 0 : (long) (-HOLD_MARGIN * weight));
    }
    for (int signal = from * timer.lanes; signal < (from + 1) * timer.lanes; signal++) {
      int group = timer.drivers[signal];
      if (group != Stage.NONE) {
        change(
            group,
            weight ->
                weight
                    + timer.stages[timer.starts[group]].sign()
                        * Math.round(slower / CheckGraph.TICK));
      }
    }
    if (timings.attempt() == Timings.Verdict.MET) {
      return true;
    }
    before.forEach((stage, weight) -> ticks[stage] = weight);
    timings.undo();
    return false;
  }

  private void change(int group, LongUnaryOperator change) {
    for (int stage = timer.starts[group]; stage < timer.starts[group + 1]; stage++) {
      before.put(stage, ticks[stage]);
      ticks[stage] = change.applyAsLong(ticks[stage]);
      changed.set(stage);
    }
  }
}
