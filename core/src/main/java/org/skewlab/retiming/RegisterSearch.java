package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Finds few registers at a period by cutting planes.
 *
 * <p>A {@link CutProgram} proposes the best lags that the known conflicts allow. If they meet the
 * period, they are optimal. If not, their conflicts become cuts, and repairing them and descending
 * by flows yields more cuts and often better lags. Few cycles ever matter, so a few rounds close
 * the gap. A circuit that is too large for one program is solved in windows around the places where
 * it has more registers than it would need without a clock.
 */
final class RegisterSearch {
  private enum Round {
    PROGRESS,
    CLOSED,
    STUCK
  }

  private static final int MOST_CONFLICTS = 200;

  /** The last program may finish on this much more work than is left, at an effort of 1. */
  private static final double OVERDRAFT = 1e9;

  private final Problem problem;
  private final RetimingGraph graph;
  private final SplittableRandom random;
  private final Set<Cut> cuts = new LinkedHashSet<>();
  private long workLeft;
  private int[] best;
  private boolean works;
  private boolean proven;

  /**
   * A search from these lags, which have initial values but need not meet the period.
   *
   * @param work what the programs may do in all, in the unit of {@link LinearModel#work}
   */
  RegisterSearch(Problem problem, int[] start, long work) {
    this.problem = problem;
    graph = problem.graph();
    random = new SplittableRandom(problem.budget().seed());
    workLeft = work;
    best = start;
    works = problem.works(start);
  }

  /** Empty if no lags were found that meet the period. */
  Optional<int[]> best() {
    return works ? Optional.of(best) : Optional.empty();
  }

  /** Whether no lags under the ceiling are better, given that each gate has one delay. */
  boolean proven() {
    return proven;
  }

  long workLeft() {
    return workLeft;
  }

  /** Looks for any lags that meet the period. */
  void reach() {
    while (!works && workLeft > 0 && cutOnce(everything()) == Round.PROGRESS) {
      problem.budget().checkDeadline();
    }
  }

  /**
   * Improves lags that work, in windows of at most this many gates, not counting those that are in
   * line.
   */
  void run(int windowSize) {
    improve(best);
    int[] fewest = LagSystem.whole(problem, best).fewestRegisters().orElseThrow();
    if (problem.registers(best) == problem.registers(fewest)) {
      proven = true;
    } else if (size(graph) <= windowSize) {
      solveWhole();
    } else {
      PeriodReduction.byAnyCycles(problem, fewest, false).ifPresent(this::improve);
      solveWindows(windowSize);
    }
  }

  /** Spends the work that is left on programs for the whole circuit. */
  void solveWhole() {
    proven = solve(everything()) && LiveLogic.covers(graph, cuts.stream().flatMapToInt(Cut::nodes));
  }

  /** How many nodes a program for the whole circuit has. */
  static int size(RetimingGraph graph) {
    return (int) IntStream.range(0, graph.nodes).filter(node -> counts(graph, node)).count();
  }

  private static boolean counts(RetimingGraph graph, int node) {
    return !graph.fixed[node] && !CutProgram.isInLine(graph, node);
  }

  private void solveWindows(int windowSize) {
    BitSet covered = new BitSet();
    while (workLeft > 0) {
      Retiming now = new Retiming(graph, best);
      int[] fewest = LagSystem.whole(problem, best).fewestRegisters().orElseThrow();
      Optional<IntArrayList> centre =
          now.movesTowards(fewest).stream()
              .filter(part -> now.cost(part, node -> fewest[node] - now.lag[node]) < 0)
              .filter(part -> !part.intStream().allMatch(covered::get))
              .min(
                  Comparator.comparingInt(
                      part -> now.cost(part, node -> fewest[node] - now.lag[node])));
      if (centre.isEmpty()) {
        return;
      }
      BitSet window = windowAround(centre.get(), covered, windowSize);
      covered.or(window);

      solve(window);
    }
  }

  /**
   * The nodes nearest to a part, which grows from a node that no window has had if it is too large.
   */
  private BitSet windowAround(IntArrayList part, BitSet covered, int windowSize) {
    IntArrayList queue =
        part.intStream().filter(node -> counts(graph, node)).count() <= windowSize
            ? part.clone()
            : IntArrayList.of(
                part.intStream().filter(node -> !covered.get(node)).findFirst().orElseThrow());
    BitSet seen = new BitSet();
    queue.forEach((int node) -> seen.set(node));
    BitSet window = (BitSet) seen.clone();
    int size = 0;
    for (int i = 0; i < queue.size() && size < windowSize; i++) {
      window.set(queue.getInt(i));
      size += counts(graph, queue.getInt(i)) ? 1 : 0;
      graph.forNeighbours(
          queue.getInt(i),
          node -> {
            if (!graph.fixed[node] && !seen.get(node)) {
              seen.set(node);
              queue.add(node);
            }
          });
    }
    return window;
  }

  /** Returns whether the window is shown to hold nothing better. */
  private boolean solve(BitSet window) {
    Round round = Round.PROGRESS;
    while (round == Round.PROGRESS && workLeft > 0) {
      round = cutOnce(window);
    }
    return round == Round.CLOSED;
  }

  private Round cutOnce(BitSet window) {

    int registers = problem.registers(best);
    long mostWork = Math.round(workLeft + OVERDRAFT * problem.effort());
    CutProgram.Outcome outcome =
        CutProgram.solve(
            problem,
            cuts,
            best,
            window,
            works ? registers - 1 : registers + graph.edges(),
            mostWork);
    workLeft -= outcome.work();
    if (outcome.lags().isEmpty()) {
      return outcome.complete() ? Round.CLOSED : Round.STUCK;
    }
    int[] lags = outcome.lags().get();
    int known = cuts.size();
    int[] ceiling = problem.ceiling().clone();
    new Timing(problem, lags)
        .conflicts(MOST_CONFLICTS)
        .forEach(conflict -> cuts.add(conflict.cut()));
    PeriodReduction.byAnyCycles(problem, lags, false).ifPresent(this::improve);

    if (outcome.complete() && works && problem.registers(best) <= problem.registers(lags)) {
      return Round.CLOSED;
    }

    boolean learnt = cuts.size() > known || !Arrays.equals(ceiling, problem.ceiling());
    return learnt || problem.registers(best) < registers ? Round.PROGRESS : Round.STUCK;
  }

  private BitSet everything() {
    BitSet all = new BitSet();
    all.set(0, graph.nodes);
    return all;
  }

  /** Descends from lags that work, and merges the outcome with the best so far. */
  private void improve(int[] start) {
    Timing timing = Timing.ofWorking(problem, start);
    FlowDescent.improve(problem, timing, random, cuts::add);
    if (works) {
      adopt(timing, best);
    }
    Optional<int[]> wish = Optional.of(timing.retiming.lag);
    while (wish.isPresent()) {
      int[] candidate = wish.get();
      if (!problem.works(candidate)
          || (works && problem.registers(candidate) > problem.registers(best))) {
        if (!works) {
          return;
        }
        Timing partly = Timing.ofWorking(problem, best);
        adopt(partly, candidate);
        candidate = partly.retiming.lag;
      }
      wish = problem.state().clip(candidate, best);
      if (wish.isEmpty()) {
        best = candidate;
        works = true;
        // With measured delays a cut is an estimate, which lags that work can prove wrong.
        cuts.removeIf(cut -> !cut.holds(node -> best[node]));
      }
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
