package org.skewlab.retiming;

import java.util.Arrays;
import java.util.Optional;

/**
 * The two phases of each algorithm on one model of the delays: reach the period, save registers.
 */
final class Search {
  /** In the unit of {@link LinearModel#work}. */
  private static final double WORK_OF_BEST = 4e8;

  private static final double WORK_OF_EXACT = 2e9;

  /** The first linear program for so many gates takes a second or two. */
  private static final int WINDOW = 6000;

  private final RelocateMethod.Algorithm algorithm;
  private final Problem problem;
  private final InitialState state;
  private final long work;

  /** The most gates that one program may cover. */
  private final int window;

  private boolean proven;

  Search(RelocateMethod.Algorithm algorithm, Problem problem) {
    this.algorithm = algorithm;
    this.problem = problem;
    state = problem.state();
    boolean exact = algorithm == RelocateMethod.Algorithm.EXACT;
    work = Math.round(problem.effort() * (exact ? WORK_OF_EXACT : WORK_OF_BEST));
    window = exact ? Integer.MAX_VALUE : WINDOW;
  }

  /** Lags that meet the period or, failing that, come as near as the algorithm can. */
  int[] shorten(int[] start) {
    state.forget();
    return switch (algorithm) {
      case ZERO_SKEW -> new ZeroSkewRetiming(problem).shorten(start);
      case P_CR, PS_CR -> byCriticalCycles(start);
      case EXACT, BEST -> reach(start).orElseGet(() -> approach(start));
    };
  }

  /** Lags with no more registers than these, at the period or at their own if that is longer. */
  int[] reduce(int[] start) {
    state.forget();
    if (algorithm == RelocateMethod.Algorithm.ZERO_SKEW) {
      proven = LiveLogic.covers(problem.graph(), Arrays.stream(problem.graph().head));
      return new ZeroSkewRetiming(problem).reduce(start);
    }
    long period = periodOf(start);
    if (algorithm == RelocateMethod.Algorithm.P_CR || period == Long.MAX_VALUE) {
      return start;
    } else if (algorithm == RelocateMethod.Algorithm.PS_CR) {
      return SizeReduction.of(problem.at(period), start);
    }
    RegisterSearch search = new RegisterSearch(problem.at(period), start, work);
    search.run(WINDOW);
    if (!search.proven() && window > WINDOW && RegisterSearch.size(problem.graph()) > WINDOW) {
      search.solveWhole();
    }
    proven = search.proven();
    return search.best().orElseThrow();
  }

  /**
   * Whether the last {@link #reduce} showed that no lags under the ceiling have fewer registers.
   */
  boolean proven() {
    return proven;
  }

  private Optional<int[]> reach(int[] start) {
    return repair(start, start, false)
        .or(() -> repair(start, start, true))
        .or(
            () -> {
              state.forget();
              return Rounding.of(problem).flatMap(rounded -> repair(start, rounded, true));
            });
  }

  /** What P-CR reaches. Cutting planes then try the target, and else ever shorter periods. */
  private int[] approach(int[] start) {
    state.forget();
    int[] best = byCriticalCycles(start);
    long left = RegisterSearch.size(problem.graph()) <= window ? work / 4 : 0;
    long tried = problem.period();
    for (long reached = periodOf(best);
        left > 0 && reached > problem.period();
        tried = reached - 1) {
      state.forget();
      RegisterSearch search = new RegisterSearch(problem.at(tried), best, left);
      search.reach();
      left = search.workLeft();
      if (search.best().isEmpty()
          && (tried > problem.period() || reached == Long.MAX_VALUE || tried == reached - 1)) {
        break;
      }
      best = search.best().orElse(best);
      reached = periodOf(best);
    }
    return best;
  }

  private Optional<int[]> repair(int[] sure, int[] start, boolean forwardFirst) {
    state.forget();
    return state.insist(
        sure, start, from -> PeriodReduction.byAnyCycles(problem, from, forwardFirst));
  }

  private int[] byCriticalCycles(int[] start) {
    int[] found =
        state
            .insist(
                start, start, from -> Optional.of(PeriodReduction.byCriticalCycles(problem, from)))
            .orElseThrow();
    return periodOf(found) < periodOf(start) ? found : start;
  }

  private long periodOf(int[] lags) {
    Timing timing = new Timing(problem, lags);
    timing.findPeriod(problem.period());
    return timing.period();
  }
}
