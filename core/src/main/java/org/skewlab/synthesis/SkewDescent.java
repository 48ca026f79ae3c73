package org.skewlab.synthesis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.skewlab.synthesis.ControlSignals.Constraint;
import org.skewlab.synthesis.ControlSignals.Edges;

/**
 * Improves skews one clock point at a time, each time making a constraint exact that holds one of
 * its signals back. The steps seldom change, so the sum of all arrival times breaks ties.
 */
final class SkewDescent {
  private static final int TRIES_PER_CONSTRAINT = 60;

  private final ControlSignals signals;
  private final Work work;
  private final Random random;
  private final List<Constraint> movable;

  SkewDescent(ControlSignals signals, Work work, Random random) {
    this.signals = signals;
    this.work = work;
    this.random = random;
    movable =
        signals.constraints.stream()
            .filter(each -> each.timed() && point(each.earlier()) != point(each.later()))
            .filter(each -> point(each.later()) != signals.ports)
            .toList();
  }

  /** Skews that need no more steps than these, which must have a schedule. */
  long[] from(long[] start, int bound) {
    long[] skews = start;
    Edges edges = signals.shortest(skews).orElseThrow();
    double lateness = lateness(edges, skews);
    long tries = (long) TRIES_PER_CONSTRAINT * movable.size();
    for (; tries > 0 && edges.steps > bound && work.remains(); tries--) {
      Constraint constraint = movable.get(random.nextInt(movable.size()));
      long exact =
          Math.floorMod(skews[point(constraint.earlier())] + constraint.gap(), signals.period);
      long span = edges.of[constraint.later()] - edges.of[constraint.earlier()];
      if (exact == skews[point(constraint.later())]
          || span > signals.span(constraint, skews, edges.steps)) {
        continue;
      }
      work.spend(signals.constraints.size());
      long[] moved = skews.clone();
      moved[point(constraint.later())] = exact;
      Optional<Edges> found = signals.shortest(moved);
      if (found.isPresent()
          && (found.get().steps < edges.steps
              || (found.get().steps == edges.steps && lateness(found.get(), moved) <= lateness))) {
        skews = moved;
        edges = found.get();
        lateness = lateness(edges, skews);
      }
    }
    return skews;
  }

  private double lateness(Edges edges, long[] skews) {
    return (double) Arrays.stream(edges.of).sum() * signals.period
        + Arrays.stream(signals.pointOf).mapToLong(point -> skews[point]).sum();
  }

  private int point(int signal) {
    return signals.pointOf[signal];
  }
}
