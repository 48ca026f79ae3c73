package org.skewlab.sizing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.skewlab.exact.Rational;
import org.skewlab.timing.VaryingConstraints;

/**
 * Solves the two programs of Kawaguchi and Kohira exactly, under real timing.
 *
 * <p>The {@link Program}'s delays are a little too short, so its answer is timed for real. If a
 * cycle then fails, the answer is excluded with all others that fail on that cycle for the same
 * reason, and the program is solved again. Every program is thus a relaxation of the real problem.
 */
final class ExactMapping {
  /** The work of an effort of 1, in rows times nodes. */
  private static final double WORK = 1e7;

  /**
   * The root of the search is as much work as this many nodes, and a further one for this many
   * rows.
   */
  private static final int NODES_A_ROOT = 100;

  private static final int ROWS_A_NODE = 10;

  /** The objective of a usual solution. SCIP's tolerances are absolute. */
  private static final double OBJECTIVE = 1e5;

  private final Swapping swapping;
  private final Timer timer;
  private final CheckGraph graph;
  private final Ranges ranges;
  private double work;
  private int solved;

  ExactMapping(Swapping swapping, Ranges ranges, double effort) {
    this.swapping = swapping;
    this.ranges = ranges;
    timer = swapping.timer;
    graph = swapping.graph;
    work = WORK * effort;
  }

  /** How many programs SCIP has been given. */
  int solved() {
    return solved;
  }

  /** The first program, with up to half of the effort. Returns whether no mapping is faster. */
  boolean leastPeriod(Fastest fastest) {
    double reserve = work / 2;
    if (nodes(reserve) < 1) {
      return false;
    }
    try (Program program =
        new Program(
            swapping, new LinearModel(swapping, ranges, Costs.Objective.prices(cell -> 0)))) {
      while (nodes(reserve) >= 1) {
        program.minimiseStep(
            fastest.step().map(Rational::toDouble).orElse(Double.POSITIVE_INFINITY));
        Program.Answer answer = solve(program, reserve, Optional.empty());
        if (answer.choices().isEmpty()) {
          return answer.bound() == Double.POSITIVE_INFINITY;
        }
        timer.setAll(answer.choices().get());
        VaryingConstraints.Least least = fastest.offer();
        int[] cycle = least.cycle().stream().mapToInt(edge -> edge).toArray();
        long steps = Arrays.stream(cycle).mapToLong(edge -> graph.steps[edge]).sum();
        // Only a shorter period is of use, so a cycle that is just met counts as failed.
        program.exclude(
            steps > 0
                ? reason(cycle, fastest.step().orElseThrow(), 0)
                : steps == 0 && !least.feasible() ? reason(cycle, Rational.ZERO, 1) : itself());
      }
    }
    return false;
  }

  /** The second program. It improves the descent's best, and returns a bound on the cost. */
  double leastCost(Descent descent, LinearModel model, Rational step) {
    double bound = Double.NEGATIVE_INFINITY;
    if (nodes(0) < 1) {
      return bound;
    }
    double scale = OBJECTIVE / Math.max(swapping.costs.spread(), Math.abs(swapping.costs.sum()));
    try (Program program = new Program(swapping, model)) {
      program.minimiseCost(step.toDouble(), scale);
      while (nodes(0) >= 1 && !descent.isProvenBy(bound)) {
        Program.Answer answer = solve(program, 0, descent.best());
        bound = Math.max(bound, answer.bound() / scale);
        if (answer.choices().isEmpty() || descent.isProvenBy(bound)) {
          break;
        }
        timer.setAll(answer.choices().get());
        Timings timings = swapping.timings(step);
        Optional<int[]> cycle = timings.violatedCycle();
        if (cycle.isEmpty()) {
          descent.keepIfBest();
          program.exclude(itself());
        }
        Repair repair = new Repair(swapping, timings);
        while (cycle.isPresent()) {
          program.exclude(reason(cycle.get(), step, 1));
          cycle =
              repair.mend(cycle.get(), Optional.empty())
                  ? timings.violatedCycle()
                  : Optional.empty();
        }
        descent.finish();
      }
    }
    return bound;
  }

  private long nodes(double reserve) {
    return (long) ((work - reserve) / rows()) - rootNodes();
  }

  private long rootNodes() {
    return NODES_A_ROOT + rows() / ROWS_A_NODE;
  }

  private long rows() {
    return graph.edgeCount() + timer.choices.length + 100L;
  }

  private Program.Answer solve(Program program, double reserve, Optional<int[]> hint) {
    Program.Answer answer = program.solve(nodes(reserve), hint);
    work -= (double) (rootNodes() + answer.nodes()) * rows();
    solved++;
    return answer;
  }

  private Map<Integer, BitSet> itself() {
    Map<Integer, BitSet> sets = new TreeMap<>();
    for (int instance = 0; instance < timer.choices.length; instance++) {
      sets.put(instance, Ranges.only(timer.choices[instance]));
    }
    return sets;
  }

  /**
   * Sets of choices, round the present ones, within which a cycle fails whatever is chosen. It
   * fixes the instances that matter to the cycle, and then frees as many of their choices as it
   * can.
   *
   * @param leastSign the cycle fails if the sign of its excess is at least this
   */
  private Map<Integer, BitSet> reason(int[] cycle, Rational step, int leastSign) {
    BooleanSupplier fails = () -> graph.excess(cycle, ranges.ticks, step).signum() >= leastSign;
    swapping.cyclePrices.ofCycle(cycle);
    Map<Integer, BitSet> before = new TreeMap<>();
    IntConsumer fix =
        instance -> {
          before.putIfAbsent(instance, ranges.allowed(instance));
          ranges.allow(instance, Ranges.only(timer.choices[instance]));
        };
    swapping.cyclePrices.involved.stream().forEach(fix);
    if (!fails.getAsBoolean()) {
      IntStream.range(0, timer.choices.length).forEach(fix);
    }
    Map<Integer, BitSet> sets = fails.getAsBoolean() ? widest(before, fails) : itself();
    before.forEach(ranges::allow);
    return sets;
  }

  /** The least harmful choices are freed first. */
  private Map<Integer, BitSet> widest(Map<Integer, BitSet> before, BooleanSupplier fails) {
    record Freed(int instance, int choice, double gain) {}
    Prices prices = swapping.cyclePrices;
    List<Freed> order = new ArrayList<>();
    before.forEach(
        (instance, choices) ->
            choices.stream()
                .forEach(
                    choice ->
                        order.add(
                            new Freed(
                                instance,
                                choice,
                                prices.of(instance, timer.choices[instance])
                                    - prices.of(instance, choice)))));
    order.sort(Comparator.comparingDouble(Freed::gain));
    Map<Integer, BitSet> sets = new TreeMap<>();
    for (Freed freed : order) {
      swapping.budget.checkDeadline();
      BitSet narrow = ranges.allowed(freed.instance);
      BitSet wide = ranges.allowed(freed.instance);
      wide.set(freed.choice);
      ranges.allow(freed.instance, wide);
      if (!fails.getAsBoolean()) {
        ranges.allow(freed.instance, narrow);
        sets.put(freed.instance, narrow);
      }
    }
    sets.replaceAll((instance, set) -> ranges.allowed(instance));
    return sets;
  }
}
