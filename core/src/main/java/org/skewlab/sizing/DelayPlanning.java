package org.skewlab.sizing;

import java.util.SplittableRandom;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sizing.IdealDelays.Chain;
import org.skewlab.sizing.IdealDelays.Tap;

/**
 * Chooses cells and {@link IdealDelays} together by Lagrangian relaxation, so that a buffer goes
 * only where no slower cell does its work for less.
 *
 * <p>The phases are: <em>relax</em>, with delay at a price for each ns; <em>buy</em> whole links
 * for the chains that nearly need them, while parts of links get dearer and so move to those
 * chains; and <em>round</em> the taps to whole links, a few at a time.
 */
final class DelayPlanning {
  private static final int RELAXING_STEPS = 25;
  private static final int BUYING_STEPS = 15;
  private static final int ROUNDING_STEPS = 25;

  /** In the end a link is bought for this share of its delay. */
  private static final double LEAST_USE = 0.3;

  /** The share of the chains, or of the taps, that is decided in a step. */
  private static final double DECIDED = 0.3;

  /** The share of the period by which hold checks are planned to be met, to allow for rounding. */
  private static final double MARGIN = 0.02;

  private final Swapping swapping;
  private final Multipliers multipliers;
  private final IdealDelays delays;
  private final double step;
  private final double link;
  private final double price;
  private final double span;
  private final SplittableRandom random;

  /** A link has this least delay in ns, and this price. */
  DelayPlanning(
      Swapping swapping,
      Rational step,
      Multipliers multipliers,
      IdealDelays delays,
      double link,
      double price) {
    this.swapping = swapping;
    this.step = step.toDouble();
    this.multipliers = multipliers;
    this.delays = delays;
    this.link = link;
    this.price = price;
    span = Math.max(swapping.graph.period(step).toDouble(), swapping.graph.longestPath() / 4);
    random = new SplittableRandom(swapping.budget.seed());
  }

  /** Leaves the cells in the timer, and every tap at a whole number of links. */
  void run() {
    for (int i = 1; i <= RELAXING_STEPS; i++) {
      step(1, 1 - (double) i / RELAXING_STEPS);
    }
    for (int i = 0; i < BUYING_STEPS; i++) {
      double use = Math.max(LEAST_USE, 1 - (double) i / BUYING_STEPS);
      delays.chains.forEach(chain -> buy(chain, use));
      step(use, 0);
    }
    for (int i = 0; i < ROUNDING_STEPS; i++) {
      double reach = 0.1 + 0.8 * i / ROUNDING_STEPS;
      delays.chains.forEach(chain -> chain.taps.forEach(tap -> roundIfNear(tap, reach)));
      step(LEAST_USE, 0);
    }
    delays.chains.forEach(chain -> chain.taps.forEach(tap -> tap.delay = nearest(tap)));
  }

  private void buy(Chain chain, double use) {
    double wanted = link * Math.floor(chain.length / link + 1 - use);
    if (wanted < chain.paid || (wanted > chain.paid && random.nextDouble() < DECIDED)) {
      chain.paid = wanted;
    }
  }

  /** Taps that go to no link are fixed more slowly, since others may yet need their place. */
  private void roundIfNear(Tap tap, double reach) {
    if (tap.rounded < 0 && tap.delay > 0) {
      double nearest = nearest(tap);
      if (nearest == 0
          ? random.nextDouble() < DECIDED / 3
          : Math.abs(nearest - tap.delay) < reach * link && random.nextDouble() < DECIDED) {
        tap.rounded = nearest;
        tap.chain.paid = Math.max(tap.chain.paid, nearest);
      }
    }
  }

  private double nearest(Tap tap) {
    return link * Math.floor(tap.delay / link + (tap.delay > tap.chain.paid ? 1 - LEAST_USE : 0.5));
  }

  /** Delay beyond what is paid for costs a link's price for this share of its delay. */
  private void step(double use, double heat) {
    CheckGraph graph = swapping.graph;
    swapping.choose(multipliers, 0.25 + 0.5 * heat);
    double[] excesses = delays.addTo(graph.excesses(step));
    for (int edge = graph.setupEdges; edge < excesses.length; edge++) {
      if (graph.heads[edge] < graph.points && graph.nets[edge] != CellNetlist.OPEN) {
        excesses[edge] += MARGIN * span;
      }
    }
    double pace = 1.5 + 4 * heat;
    multipliers.step(excesses, pace, 1e-4 + 1e-3 * heat);
    delays.follow(multipliers.flows, price / (use * link), pace / span);
  }
}
