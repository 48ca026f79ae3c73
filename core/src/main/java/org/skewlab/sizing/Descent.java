package org.skewlab.sizing;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.CellNetlist;

/**
 * Seeks the cheapest cells that have a schedule at one period, by Lagrangian relaxation.
 *
 * <p>A round has three phases. <em>Relax</em>: instances take their cheapest cells under the {@link
 * Multipliers}, which in turn follow the violations. <em>Round</em>: {@link Repair} what is still
 * violated. <em>Improve</em>: take every cheaper cell that the {@link Timings} can follow, those
 * that use the least slack first. The best round counts.
 */
final class Descent {
  private static final int FIRST_STEPS = 40;
  private static final int LATER_STEPS = 8;
  private static final int IMPROVING_PASSES = 3;
  private static final int MOST_NEIGHBOURS = 32;
  private static final int TRIES_AN_INSTANCE = 3;
  private static final int MOST_ROUNDS = 10;

  /** A cost this near a bound, as a share of itself, is the least. */
  private static final double TOLERANCE = 1e-7;

  /** No further round is run for a smaller gap. */
  private static final double NEAR_ENOUGH = 1e-3;

  /** At an effort of 1, a design gets as many rounds as this many stages go into. */
  private static final double STAGES_AN_EFFORT = 100_000;

  private record Move(int instance, int choice, double slackPerSaving) {}

  private final Swapping swapping;
  private final Timer timer;
  private final Costs costs;
  private final Rational step;
  private final Multipliers multipliers;

  private Optional<int[]> best = Optional.empty();
  private double bestCost = Double.POSITIVE_INFINITY;

  /** Starts from choices that are known to have a schedule, if there are any. */
  Descent(Swapping swapping, Rational step, Multipliers multipliers, Optional<int[]> safe) {
    this.swapping = swapping;
    this.step = step;
    this.multipliers = multipliers;
    timer = swapping.timer;
    costs = swapping.costs;
    if (safe.isPresent()) {
      timer.setAll(safe.get());
      keepIfBest();
    }
  }

  static boolean closes(double bound, double cost) {
    return bound >= cost - TOLERANCE * Math.abs(cost);
  }

  Optional<int[]> best() {
    return best;
  }

  double bestCost() {
    return bestCost;
  }

  /** Whether a bound shows that nothing beats the best, or that nothing has a schedule. */
  boolean isProvenBy(double bound) {
    return best.isPresent() ? closes(bound, bestCost) : bound == Double.POSITIVE_INFINITY;
  }

  /** Returns the best choices, if any have a schedule, and leaves them in the timer. */
  Optional<int[]> run(double effort) {
    relax(FIRST_STEPS, true);
    finish();
    return resume(effort, Double.NEGATIVE_INFINITY);
  }

  /** Runs further rounds, while the cost is not near a bound. */
  Optional<int[]> resume(double effort, double bound) {
    long rounds =
        Math.round(effort * Math.min(MOST_ROUNDS, STAGES_AN_EFFORT / (1 + timer.stages.length)));
    for (int round = 0; round < rounds && !(bestCost - bound < NEAR_ENOUGH * bestCost); round++) {
      relax(LATER_STEPS, false);
      finish();
    }
    best.ifPresent(timer::setAll);
    return best;
  }

  /** Repairs and improves the present choices, and returns the best that it has known. */
  Optional<int[]> finish() {
    timer.refresh();
    Timings timings = new Timings(swapping.graph, step, multipliers.timings, swapping.budget);
    if (new Repair(swapping, timings).run(best)) {
      BitSet open = new BitSet();
      open.set(0, timer.choices.length);
      for (int pass = 0; pass < IMPROVING_PASSES && !open.isEmpty(); pass++) {
        open = improve(timings, open);
      }
      timer.refresh();
      if (new Repair(
              swapping, new Timings(swapping.graph, step, multipliers.timings, swapping.budget))
          .run(best)) {
        keepIfBest();
      }
    }
    return best;
  }

  /** Considers the present choices, which must have a schedule. */
  void keepIfBest() {
    double cost = costs.total();
    if (cost < bestCost) {
      bestCost = cost;
      best = Optional.of(timer.choices.clone());
    }
  }

  /** Ever fewer instances move at once, or all on a path would flip together at one price. */
  private void relax(int steps, boolean first) {
    for (int i = 0; i < steps; i++) {
      double heat = (first ? 1 : 0.3) * (steps - 1 - i) / steps;
      swapping.choose(multipliers, first && i == 0 ? 1 : 0.25 + 0.5 * heat);
      if (first && i == steps / 2) {
        costs.aim(costs.objective());
      }
      multipliers.step(
          swapping.graph.excesses(step.toDouble()), 1.5 + 4 * heat, 1e-4 + 1e-3 * heat);
    }
    swapping.price(multipliers);
  }

  /** Returns the instances near a swap that changed a load, which alone can have gained slack. */
  private BitSet improve(Timings timings, BitSet open) {
    swapping.price(multipliers);
    List<Move> moves = new ArrayList<>();
    for (int instance = open.nextSetBit(0);
        instance >= 0;
        instance = open.nextSetBit(instance + 1)) {
      double worth = swapping.prices.of(instance, timer.choices[instance]);
      for (int choice = 0; choice < costs.table[instance].length; choice++) {
        double saving = -costs.change(instance, choice);
        if (saving > 0) {
          moves.add(
              new Move(instance, choice, (swapping.prices.of(instance, choice) - worth) / saving));
        }
      }
    }
    moves.sort(
        Comparator.comparingDouble(Move::slackPerSaving)
            .thenComparingDouble(move -> costs.table[move.instance][move.choice]));
    int[] failures = new int[timer.choices.length];
    BitSet near = new BitSet();
    for (Move move : moves) {
      if (costs.change(move.instance, move.choice) < 0
          && failures[move.instance] < TRIES_AN_INSTANCE) {
        boolean made = timings.trySwap(move.instance, move.choice);
        failures[move.instance] += made ? 0 : 1;
        if (made) {
          markNeighbours(move.instance, near);
        }
      }
    }
    return near;
  }

  private void markNeighbours(int instance, BitSet near) {
    for (int pin = 0; pin < timer.pinCount(instance); pin++) {
      int net = timer.netlist.net(instance, pin);
      if (net != CellNetlist.OPEN
          && timer.pinsOnNet[net].length <= MOST_NEIGHBOURS
          && timer.model.loadVaries(instance, pin, 0)) {
        for (int other : timer.pinsOnNet[net]) {
          near.set(other / Timer.PINS);
        }
      }
    }
  }
}
