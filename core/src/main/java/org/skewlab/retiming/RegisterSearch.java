package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;

/**
 * The search for few registers at a period. Each round starts from the best lags so far or from the
 * fewest registers of all, repaired. It anneals and then descends by flows, and the best lags take
 * over whichever parts of the outcome save registers.
 */
final class RegisterSearch {
  private static final double[] TEMPERATURES = {0.3, 0.45, 0.35, 0.6};
  private static final int ROUNDS = 8;
  private static final long WORK_FOR_A_REGISTER = 100_000;
  private static final long MOST_WORK_IN_A_ROUND = 30_000_000;

  private final Problem problem;
  private final SplittableRandom random;
  private int[] best;
  private int[] fewest;

  private RegisterSearch(Problem problem, int[] working) {
    this.problem = problem;
    random = new SplittableRandom(problem.budget().seed());
    best = working;
    fewest = LagSystem.whole(problem, working).fewestRegisters().orElseThrow();
  }

  static int[] of(Problem problem, int[] working) {
    RegisterSearch search = new RegisterSearch(problem, working);
    search.run();
    return search.best;
  }

  private void run() {
    round(best, 0);
    long rounds = Math.round(ROUNDS * Math.sqrt(problem.effort()));
    for (int round = 0;
        round < rounds && problem.registers(best) > problem.registers(fewest);
        round++) {
      int[] start =
          round % TEMPERATURES.length == 1
              ? PeriodReduction.byAnyCycles(problem, fewest, false).orElse(best)
              : best;
      round(start, TEMPERATURES[round % TEMPERATURES.length]);
    }
  }

  private void round(int[] start, double temperature) {
    Timing timing = Timing.ofWorking(problem, start);
    int goal = problem.registers(fewest);
    if (temperature > 0) {
      long work = Math.min(MOST_WORK_IN_A_ROUND, WORK_FOR_A_REGISTER * timing.retiming.registers());
      new Annealing(problem, timing, random)
          .run(temperature, Math.round(work * Math.sqrt(problem.effort())), goal);
    }
    FlowDescent.improve(problem, timing, random);
    adopt(timing, best);
    keep(timing.retiming.lag);
  }

  /** Makes the best lags no worse than these, as far as initial values exist. */
  private void keep(int[] found) {
    int[] wish = found;
    while (true) {
      int[] candidate = wish;
      if (problem.registers(wish) > problem.registers(best) || !problem.works(wish)) {
        Timing timing = Timing.ofWorking(problem, best);
        adopt(timing, wish);
        candidate = timing.retiming.lag;
      }
      Optional<int[]> clipped = problem.state().clip(candidate, best);
      if (clipped.isEmpty()) {
        best = candidate;
        return;
      }
      wish = clipped.get();
      fewest = LagSystem.whole(problem, best).fewestRegisters().orElseThrow();
    }
  }

  /** Makes those moves towards other lags that save registers and keep the period. */
  private static void adopt(Timing timing, int[] wish) {
    IntUnaryOperator steps = node -> wish[node] - timing.retiming.lag[node];
    for (IntArrayList part : timing.retiming.movesTowards(wish)) {
      if (timing.retiming.cost(part, steps) < 0) {
        timing.tryShift(part, steps);
      }
    }
  }
}
