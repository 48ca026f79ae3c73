package org.skewlab.sizing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.skewlab.exact.Rational;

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
  private static final int TRIES_AN_INSTANCE = 3;
  private static final int MOST_ROUNDS = 24;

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

  Descent(Swapping swapping, Rational step, Multipliers multipliers) {
    this.swapping = swapping;
    this.step = step;
    this.multipliers = multipliers;
    timer = swapping.timer;
    costs = swapping.costs;
  }

  /**
   * Returns the best choices, if any have a schedule, and leaves them in the timer.
   *
   * @param safe choices that are known to have one
   */
  Optional<int[]> run(Optional<int[]> safe, double effort) {
    if (safe.isPresent()) {
      timer.setAll(safe.get());
      keepIfBest();
    }
    double rounds =
        Math.min(MOST_ROUNDS * effort, effort * STAGES_AN_EFFORT / (1 + timer.stages.length));
    for (int round = 0; round == 0 || round < rounds; round++) {
      relax(round == 0 ? FIRST_STEPS : LATER_STEPS, round == 0);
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
      for (int pass = 0; pass < IMPROVING_PASSES && improve(timings); pass++) {
        swapping.budget.checkDeadline();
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

  private void keepIfBest() {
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

  private boolean improve(Timings timings) {
    swapping.price(multipliers);
    List<Move> moves = new ArrayList<>();
    for (int instance = 0; instance < timer.choices.length; instance++) {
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
    boolean improved = false;
    for (Move move : moves) {
      if (costs.change(move.instance, move.choice) < 0
          && failures[move.instance] < TRIES_AN_INSTANCE) {
        boolean made = timings.trySwap(move.instance, move.choice);
        failures[move.instance] += made ? 0 : 1;
        improved |= made;
      }
    }
    return improved;
  }
}
