package org.skewlab.check;

import java.util.Optional;
import org.skewlab.delay.Paths;

/** Checks a schedule against the setup or the hold paths of a netlist of cells. */
final class GraphCheck {
  /** A path that misses its check, and by how much on the {@link Clock}'s scale. */
  record Miss(int launch, int capture, long amount) {}

  private GraphCheck() {}

  static Optional<Miss> firstMiss(Paths paths, boolean setup, int points, Clock clock) {
    // Early times are negated, so that the same maximum finds the earliest.
    Arrivals arrivals = new Arrivals(paths.nodeCount());
    for (int point = 0; point < points; point++) {
      arrivals.add(point, point, setup ? clock.latest(point) : -clock.earliest(point));
    }
    for (int edge = 0; edge < paths.edgeCount(); edge++) {
      int tail = paths.tail(edge);
      int head = paths.head(edge);
      long delay = setup ? clock.slow(paths.delay(edge)) : -clock.fast(paths.delay(edge));
      if (head >= points) {
        arrivals.propagate(tail, head, delay);
        continue;
      }
      long allowed =
          setup
              ? clock.shortestPhases(paths.phases(edge))
              : -clock.longestPhases(paths.phases(edge));
      for (int rank = 0;
          rank < Arrivals.KEPT && arrivals.source(tail, rank) != Arrivals.NONE;
          rank++) {
        int launch = arrivals.source(tail, rank);
        // A register's own safe range cancels on a path back to itself.
        long capture =
            launch == head
                ? arrivals.time(head, 0)
                : setup ? clock.earliest(head) : -clock.latest(head);
        long missed =
            Math.subtractExact(
                Math.addExact(arrivals.time(tail, rank), delay), Math.addExact(capture, allowed));
        if (missed > 0) {
          return Optional.of(new Miss(launch, head, missed));
        }
      }
    }
    return Optional.empty();
  }
}
