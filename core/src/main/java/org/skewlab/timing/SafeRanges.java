package org.skewlab.timing;

import java.util.Arrays;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;

/**
 * Widens each timing of a schedule into a range, such that all the ranges hold together.
 *
 * <p>A path's slack is split evenly between its two ends. The tied ports cannot move, so the other
 * end takes all the slack of their paths. A path from a register to itself limits nothing, so each
 * node remembers its two tightest paths from different clock points. Two sweeps, O(E).
 */
final class SafeRanges {
  private static final long NO_PATH = Long.MAX_VALUE;

  private SafeRanges() {}

  /** The schedule with these timings, at which {@code lengths} has {@code slack} taken out. */
  static Schedule around(
      long[] latencies,
      TimingConstraints constraints,
      TimingConstraints.Lengths lengths,
      Rational period,
      Rational slack) {
    Digraph shape = constraints.graph.shape;
    int points = latencies.length;
    int reference = constraints.points.reference().orElse(-1);
    long[] whole =
        slack.signum() == 0 ? lengths.values : constraints.withSlackReturned(lengths, slack);
    long[] later = room(shape, whole, latencies, reference);
    long[] negated = new long[points];
    Arrays.setAll(negated, point -> -latencies[point]);
    Digraph reversed = shape.reversed(points);
    long[] earlier = room(reversed, reversed.byEdge(whole), negated, reference);

    long scale = Math.multiplyExact(lengths.scale, 2);
    // A point with no path to or from another could tick at any time; one period each way says so.
    long unconstrained = period.scaledBy(scale);
    long[] doubled = new long[points];
    long[] earliest = new long[points];
    long[] latest = new long[points];
    for (int point = 0; point < points; point++) {
      doubled[point] = Math.multiplyExact(latencies[point], 2);
      if (point != reference) {
        earliest[point] =
            Math.subtractExact(
                doubled[point], earlier[point] == NO_PATH ? unconstrained : earlier[point]);
        latest[point] =
            Math.addExact(doubled[point], later[point] == NO_PATH ? unconstrained : later[point]);
      }
    }
    Schedule schedule =
        Schedule.of(period, scale, doubled)
            .withSafeRanges(earliest, latest)
            .withTolerance(constraints.tolerance);
    return constraints.maxSkew.isPresent()
        ? schedule.withMaxSkew(constraints.maxSkew.get())
        : schedule;
  }

  /** How far each timing can rise, in half units. */
  private static long[] room(Digraph shape, long[] length, long[] timing, int reference) {
    TightestPaths paths = new TightestPaths(shape.nodeCount());
    for (int node = 0; node < shape.nodeCount(); node++) {
      for (int edge = shape.first[node]; edge < shape.first[node + 1]; edge++) {
        int target = shape.head[edge];
        if (node >= timing.length) {
          paths.extend(node, length[edge], target);
        } else if (node == reference) {
          paths.fromReference[target] = Math.min(paths.fromReference[target], length[edge]);
        } else {
          paths.offer(target, node, Math.addExact(timing[node], length[edge]));
        }
      }
    }
    long[] room = new long[timing.length];
    for (int point = 0; point < room.length; point++) {
      long offset = Math.negateExact(timing[point]);
      long shared =
          add(paths.source[point] == point ? paths.second[point] : paths.best[point], offset);
      long whole = add(paths.fromReference[point], offset);
      room[point] = Math.min(shared, add(whole, whole));
    }
    return room;
  }

  private static long add(long distance, long length) {
    return distance == NO_PATH ? NO_PATH : Math.addExact(distance, length);
  }

  /** At each node: the least bound from the reference, and the two least from different points. */
  private static final class TightestPaths {
    final long[] fromReference;
    final long[] best;
    final long[] second;
    final int[] source;

    TightestPaths(int nodes) {
      best = new long[nodes];
      Arrays.fill(best, NO_PATH);
      second = best.clone();
      fromReference = best.clone();
      source = new int[nodes];
      Arrays.fill(source, -1);
    }

    void extend(int node, long length, int target) {
      fromReference[target] = Math.min(fromReference[target], add(fromReference[node], length));
      offer(target, source[node], add(best[node], length));
      second[target] = Math.min(second[target], add(second[node], length));
    }

    void offer(int node, int from, long bound) {
      if (from != source[node]) {
        second[node] = Math.min(second[node], Math.max(best[node], bound));
      }
      if (bound < best[node]) {
        best[node] = bound;
        source[node] = from;
      }
    }
  }
}
