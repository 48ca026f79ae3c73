package org.skewlab.retiming;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Shortens the period by cone relocations that break negative cycles. Neither way ever returns to
 * lags that it has left.
 */
final class PeriodReduction {
  private static final int LEAST_PATIENCE = 64;

  private final Problem problem;
  private final Timing timing;
  private final Retiming retiming;
  private final LongOpenHashSet visited = LongOpenHashSet.of(0);
  private long hash;

  private PeriodReduction(Problem problem, int[] start) {
    this.problem = problem;
    timing = new Timing(problem, start);
    retiming = timing.retiming;
  }

  /**
   * Kohira and Takahashi's P-CR: of the relocations that break the critical cycle, make the one
   * that costs least, until the period is met.
   *
   * @return the lags with the shortest period that it passed
   */
  static int[] byCriticalCycles(Problem problem, int[] start) {
    return new PeriodReduction(problem, start).breakCriticalCycles();
  }

  /**
   * Breaks whichever negative cycle turns up, which spares the search for the critical one.
   *
   * @param forwardFirst whether forward moves, which always have initial values, beat cheaper ones
   */
  static Optional<int[]> byAnyCycles(Problem problem, int[] start, boolean forwardFirst) {
    return new PeriodReduction(problem, start).breakAnyCycles(forwardFirst);
  }

  private int[] breakCriticalCycles() {
    int[] best = retiming.lag.clone();
    long shortest = Long.MAX_VALUE;
    int patience = LEAST_PATIENCE + 2 * retiming.registers();
    for (int idle = 0; idle < patience; idle++) {
      Optional<Conflict> critical = timing.findPeriod(problem.period());
      if (timing.period() < shortest) {
        shortest = timing.period();
        best = retiming.lag.clone();
        idle = 0;
      }
      Optional<ConeMove> move = critical.flatMap(cycle -> choose(cycle, false));
      if (move.isEmpty()) {
        break;
      }
      // The next search for the period starts afresh, so the schedule need not follow.
      retiming.shift(move.get().cone(), move.get().steps());
    }
    return best;
  }

  private Optional<int[]> breakAnyCycles(boolean forwardFirst) {
    for (int left = LEAST_PATIENCE + 2 * retiming.graph.nodes; left > 0; left--) {
      problem.budget().checkDeadline();
      Optional<Conflict> conflict = timing.conflict();
      if (conflict.isEmpty()) {
        return Optional.of(retiming.lag);
      }
      Optional<ConeMove> move = choose(conflict.get(), forwardFirst);
      if (move.isEmpty()) {
        break;
      }
      timing.shift(move.get().cone(), move.get().steps());
      timing.commit();
    }
    return Optional.empty();
  }

  private Optional<ConeMove> choose(Conflict conflict, boolean forwardFirst) {
    List<ConeMove> moves =
        ConeMove.breaking(conflict, retiming, problem.ceiling(), Integer.MAX_VALUE);
    if (forwardFirst) {
      moves.sort(Comparator.comparingInt(ConeMove::direction));
    }
    for (ConeMove move : moves) {
      long next =
          hash
              + move.direction()
                  * move.cone().intStream().mapToLong(n -> HashCommon.murmurHash3(n + 1L)).sum();
      if (visited.add(next)) {
        hash = next;
        return Optional.of(move);
      }
    }
    return Optional.empty();
  }
}
