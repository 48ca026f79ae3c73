package org.skewlab.timing;

import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;

/**
 * Finds the schedule whose timings have the least sum of distances from 0.
 *
 * <p>That linear program is the dual of a minimum-cost circulation. The phases are: keep only the
 * constraints that can bind ({@link BindingConstraints}); solve the circulation, whose potentials
 * are the timings ({@link NetworkSimplex}); and widen them into {@link SafeRanges}.
 */
public final class LeastSkew {
  private LeastSkew() {}

  /**
   * The least-skew schedule at a period, with its safe ranges.
   *
   * @param slack what every setup and hold check must keep; the period must allow it
   */
  public static Schedule of(
      TimingConstraints constraints, Rational period, Rational slack, Budget budget) {
    TimingConstraints.Lengths lengths = constraints.at(period, slack);
    long[] latencies = new BindingConstraints(constraints, lengths.values, budget).solve(budget);
    return SafeRanges.around(latencies, constraints, lengths, period, slack);
  }
}
