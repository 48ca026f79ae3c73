package org.skewlab.retiming;

import java.util.Optional;
import org.skewlab.solver.ExactSearch;

/**
 * The two phases of each algorithm on one model of the delays: reach the period, save registers.
 */
final class Search {
  /** CP-SAT's deterministic seconds for {@code exact}, and for a small circuit in {@code best}. */
  private static final double EXACT_EFFORT = 20;

  private static final double PROOF_EFFORT = 0.5;
  private static final int SMALL_CIRCUIT = 60;

  private final RelocateMethod.Algorithm algorithm;
  private final Problem problem;
  private final InitialState state;
  private final ExactSearch solver;
  private final boolean usesSolver;
  private boolean proven;

  Search(RelocateMethod.Algorithm algorithm, Problem problem) {
    this.algorithm = algorithm;
    this.problem = problem;
    state = problem.state();
    boolean exact = algorithm == RelocateMethod.Algorithm.EXACT;
    solver =
        new ExactSearch(problem.effort() * (exact ? EXACT_EFFORT : PROOF_EFFORT), problem.budget());
    usesSolver = exact || problem.graph().movableNodes() <= SMALL_CIRCUIT;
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
    proven = false;
    if (algorithm == RelocateMethod.Algorithm.ZERO_SKEW) {
      int[] fewest = new ZeroSkewRetiming(problem).reduce(start);
      proven = true;
      return fewest;
    }
    long period = periodOf(start);
    if (algorithm == RelocateMethod.Algorithm.P_CR || period == Long.MAX_VALUE) {
      return start;
    }
    Problem met = problem.at(period);
    int[] found =
        algorithm == RelocateMethod.Algorithm.BEST
            ? RegisterSearch.of(met, start)
            : SizeReduction.of(met, start);
    return algorithm == RelocateMethod.Algorithm.PS_CR || !usesSolver
        ? found
        : solve(met, found, met.registers(found) - 1).orElse(found);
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

  /** What P-CR reaches. The solver then tries the target, and else ever shorter periods. */
  private int[] approach(int[] start) {
    state.forget();
    int[] best = byCriticalCycles(start);
    for (int round = 0; usesSolver && solver.hasEffort(); round++) {
      long period = periodOf(best);
      if (period == problem.period() || (period == Long.MAX_VALUE && round > 0)) {
        break;
      }
      Problem shorter = problem.at(round == 0 ? problem.period() : period - 1);
      Optional<int[]> found =
          solve(shorter, best, problem.registers(best) + problem.graph().edges());
      if (found.isEmpty() && round > 0) {
        break;
      }
      best = found.orElse(best);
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

  private Optional<int[]> solve(Problem at, int[] sure, int mostRegisters) {
    return state.insist(
        sure,
        sure,
        near -> {
          ExactModel.Outcome outcome =
              mostRegisters < 0 || !solver.hasEffort()
                  ? new ExactModel.Outcome(Optional.empty(), mostRegisters < 0)
                  : ExactModel.solve(at, near, mostRegisters, solver);
          proven = outcome.proven();
          return outcome.lags();
        });
  }

  private long periodOf(int[] lags) {
    Timing timing = new Timing(problem, lags);
    timing.findPeriod(problem.period());
    return timing.period();
  }
}
