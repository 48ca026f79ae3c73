package org.skewlab.sizing;

import java.util.Optional;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.timing.VaryingConstraints;

/**
 * Shortens the period round by round, after Sassa, Sato and Takahashi.
 *
 * <p>A round finds the limiting cycle, and aims at the period that it would allow if its setup
 * paths took {@code alpha} times their delay and its hold paths {@code beta} times theirs. The
 * paper hands that aim to a synthesiser. Here the {@link Multipliers} of all cycles that miss it
 * rise, cells are chosen under them, and every few rounds there is {@link Buffering}. A round may
 * be worse than the last, so the best design is kept.
 */
final class Hastening {
  /**
   * What is sought.
   *
   * @param worth the most cost that a tick of the step is worth
   * @param enough a step at which to stop; until then the shortest period is the best, at any cost
   */
  record Aim(
      double alpha,
      double beta,
      int rounds,
      double worth,
      boolean buffers,
      Optional<Rational> enough) {}

  /** A netlist, and the choices that gave it this step. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Found(
      Swapping swapping, Multipliers multipliers, int[] choices, Rational step, double cost) {}

  private static final int ROUNDS_A_BUFFERING = 6;
  private static final int FIRST_STEPS = 4;
  private static final int PATIENCE = 20;

  /** Times the share by which the first aim is missed. */
  private static final double FIRST_ZEAL = 0.3;

  /** A design must be better by this share of the period to renew the patience. */
  private static final double PROGRESS = 2e-3;

  private final Aim aim;
  private final Buffering buffering;
  private Swapping swapping;
  private Optional<Found> best = Optional.empty();
  private Optional<Rational> given = Optional.empty();
  private int rounds;

  Hastening(Swapping swapping, Aim aim, Buffering buffering) {
    this.swapping = swapping;
    this.aim = aim;
    this.buffering = buffering;
  }

  int rounds() {
    return rounds;
  }

  /** The best design; empty if none had a schedule. */
  Optional<Found> run() {
    VaryingConstraints.Least least = swapping.least();
    given =
        Optional.of(least)
            .filter(VaryingConstraints.Least::feasible)
            .map(VaryingConstraints.Least::value);
    Multipliers multipliers = swapping.multipliers(present(least));
    int lastProgress = 0;
    // The share of the worth that is on offer. It grows by the factor by which each aim is
    // missed.
    double zeal = 0;
    double progress = Double.POSITIVE_INFINITY;
    for (keep(least, multipliers);
        rounds < aim.rounds && rounds - lastProgress < PATIENCE && !isDone();
        rounds++) {
      double heat = 1 - (double) rounds / aim.rounds;
      double goal = goal(least);
      double[] excesses = swapping.graph.excesses(goal);
      for (int i = 0; i < (rounds == 0 ? FIRST_STEPS : 1); i++) {
        multipliers.step(excesses, 3 + 6 * heat, 3e-4 + 3e-3 * heat * heat);
      }
      double step = Math.max(1, present(least).toDouble());
      double missed = least.feasible() ? step / Math.max(goal, step / 2) : aim.beta;
      zeal = Math.min(1, Math.max(zeal * missed, FIRST_ZEAL * (missed - 1)));
      double worth = zeal * aim.worth / CheckGraph.TICK;
      multipliers.scale(
          worth / Math.max(multipliers.worthOfStep(), 1e-6 * worth + Double.MIN_NORMAL));
      if (aim.buffers && (rounds + 1) % ROUNDS_A_BUFFERING == 0) {
        multipliers = buffer(multipliers, least);
      } else {
        swapping.choose(multipliers, 0.2 + 0.4 * heat);
      }
      least = swapping.least();
      keep(least, multipliers);

      double score = best.map(this::score).orElse(progress);
      if (score < progress - PROGRESS * step || best.isEmpty() || zeal < 1) {
        progress = score;
        lastProgress = rounds;
      }
    }
    return best;
  }

  private Multipliers buffer(Multipliers multipliers, VaryingConstraints.Least least) {
    double wanted = (aim.beta - 1) * holdDelay(least) * CheckGraph.TICK;
    Optional<Design> changed =
        buffering.change(
            swapping,
            multipliers,
            present(least).toDouble(),
            aim.alpha < 1,
            aim.beta > 1 ? Math.max(wanted, CheckGraph.TICK) : 0);
    if (changed.isEmpty()) {
      return multipliers;
    }
    swapping = swapping.on(changed.get());
    return multipliers.carriedOver(swapping, present(least));
  }

  /** While hold fails at every period, the longest path stands in for the period. */
  private Rational present(VaryingConstraints.Least least) {
    return least.feasible()
        ? least.value()
        : Rational.of(
            Math.round(swapping.graph.longestPath() / CheckGraph.TICK / swapping.graph.phases));
  }

  private double goal(VaryingConstraints.Least least) {
    CheckGraph graph = swapping.graph;
    if (!least.feasible()) {
      return present(least).toDouble();
    }
    long steps = least.cycle().stream().mapToLong(edge -> graph.steps[edge]).sum();
    long setup =
        least.cycle().stream()
            .filter(edge -> edge < graph.setupEdges)
            .mapToLong(graph::weight)
            .sum();
    double gain = ((1 - aim.alpha) * Math.abs(setup) + (aim.beta - 1) * holdDelay(least)) / steps;
    return Math.max(0, least.value().toDouble() - gain);
  }

  private double holdDelay(VaryingConstraints.Least least) {
    CheckGraph graph = swapping.graph;
    return Math.abs(
        least.cycle().stream()
            .filter(edge -> edge >= graph.setupEdges)
            .mapToLong(graph::weight)
            .sum());
  }

  private void keep(VaryingConstraints.Least least, Multipliers multipliers) {
    if (least.feasible() && given.filter(first -> least.value().compareTo(first) > 0).isEmpty()) {
      Found found =
          new Found(
              swapping,
              multipliers,
              swapping.timer.choices.clone(),
              least.value(),
              swapping.costs.sum());
      if (best.isEmpty() || score(found) < score(best.get())) {
        best = Optional.of(found);
      }
    }
  }

  /** In ticks of the step. */
  private double score(Found found) {
    return found.step.toDouble() + (aim.enough.isPresent() ? 0 : found.cost / aim.worth);
  }

  private boolean isDone() {
    return best.filter(found -> found.step.compareTo(aim.enough.orElse(Rational.ZERO)) <= 0)
        .isPresent();
  }
}
