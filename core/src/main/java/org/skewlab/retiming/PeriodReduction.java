package org.skewlab.retiming;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * Shortens the period by cone relocations that break negative cycles. No move leads to lags that
 * have been tried.
 */
final class PeriodReduction {
  private static final int LEAST_PATIENCE = 64;
  private static final int MOST_RETREATS = 32;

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
   * that costs least, until the period is met. A register that is shared can undo an earlier gain,
   * so at a dead end the last move is taken back.
   *
   * @return the lags with the shortest period that it passed
   */
  static int[] byCriticalCycles(Problem problem, int[] start) {
    return new PeriodReduction(problem, start).breakCriticalCycles();
  }

  /**
   * Breaks whichever negative cycle turns up, which spares the search for the critical one.
   *
   * @param forwardFirst whether to prefer forward moves, which always have initial values
   */
  static Optional<int[]> byAnyCycles(Problem problem, int[] start, boolean forwardFirst) {
    return new PeriodReduction(problem, start).breakAnyCycles(forwardFirst);
  }

  private int[] breakCriticalCycles() {
    int[] best = retiming.lag.clone();
    long shortest = Long.MAX_VALUE;
    Deque<ConeMove> made = new ArrayDeque<>();
    int retreats = 0;
    int patience = LEAST_PATIENCE + 2 * retiming.registers();
    for (int idle = 0; idle < patience; idle++) {
      Optional<Conflict> critical = timing.findPeriod(problem.period());
      if (timing.period() < shortest) {
        shortest = timing.period();
        best = retiming.lag.clone();
        idle = 0;
      }
      Optional<ConeMove> move = critical.flatMap(cycle -> choose(cycle, false));
      // The next search for the period starts afresh, so the schedule need not follow the moves.
      if (move.isPresent()) {
        made.push(move.get());
        retiming.shift(move.get().cone(), move.get().steps());
      } else if (critical.isPresent() && !made.isEmpty() && retreats++ < MOST_RETREATS) {
        ConeMove last = made.pop();
        retiming.shift(last.cone(), node -> -last.direction());
        hash -= hashOf(last);
      } else {
        break;
      }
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

  private static long hashOf(ConeMove move) {
    return move.direction()
        * move.cone().intStream().mapToLong(node -> HashCommon.murmurHash3(node + 1L)).sum();
  }

  private Optional<ConeMove> choose(Conflict conflict, boolean forwardFirst) {
    for (ConeMove move : ConeMove.breaking(conflict, retiming, problem.ceiling(), forwardFirst)) {
      long next = hash + hashOf(move);
      if (visited.add(next)) {
        hash = next;
        return Optional.of(move);
      }
    }
    return Optional.empty();
  }
}
