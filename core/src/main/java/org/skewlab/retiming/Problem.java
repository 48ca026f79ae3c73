package org.skewlab.retiming;

import org.skewlab.method.Budget;

/**
 * What every algorithm works on.
 *
 * @param period the target, in the ticks of the delays
 * @param effort multiplies the work that a search may do
 */
record Problem(
    RetimingGraph graph,
    Delays delays,
    long period,
    InitialState state,
    double effort,
    Budget budget) {

  /** The greatest lag of each node that is not known to lack initial values. */
  int[] ceiling() {
    return state.ceiling;
  }

  Problem at(long otherPeriod) {
    return new Problem(graph, delays, otherPeriod, state, effort, budget);
  }

  int registers(int[] lags) {
    return new Retiming(graph, lags).registers();
  }

  /** Whether some clock schedule makes these lags work at the period. */
  boolean works(int[] lags) {
    return new Timing(this, lags).conflict().isEmpty();
  }
}
