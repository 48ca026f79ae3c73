package org.skewlab.clocktree;

import java.util.Arrays;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;

/** Propagates clock timings along a graph's paths. Times are in ticks, and each sweep is O(E). */
final class Slacks {
  /** Each sweep hands out half of the slack that is left. */
  private static final int WIDENINGS = 6;

  private final DelayGraph graph;
  private final int points;

  Slacks(DelayGraph graph) {
    this.graph = graph;
    points = graph.pointNames().size();
  }

  /** The shortest period at which timings meet setup. */
  double setupPeriod(double[] timings) {
    Paths paths = graph.setup();
    double[] arrivals = arrivals(paths, 1, timings);
    double period = 0;
    for (int edge = 0; edge < paths.edgeCount(); edge++) {
      if (paths.phases(edge) > 0) {
        double needed = arrivals[paths.tail(edge)] + paths.delay(edge) - timings[paths.head(edge)];
        period = Math.max(period, needed * graph.phasesPerPeriod() / paths.phases(edge));
      }
    }
    return period;
  }

  /** Each point's least hold slack as it captures; infinite where it has no check. */
  double[] holdSlacks(double[] timings, double period) {
    double[] slacks = unlimited(points);
    limit(graph.hold(), -1, period, timings, timings, unlimited(points), slacks);
    return slacks;
  }

  /**
   * Widens timings that work at a period into ranges that hold together. Unlike a schedule's safe
   * ranges, they go on to take up the slack that the other end of a path could not use.
   *
   * @param longest the period up to which they must work, where hold is hardest to meet
   */
  void widen(double[] earliest, double[] latest, double period, double longest) {
    int movable = graph.tied() ? points - 1 : points;
    for (int sweep = 0; sweep < WIDENINGS; sweep++) {
      double[] later = unlimited(points);
      double[] sooner = unlimited(points);
      limit(graph.setup(), 1, period, latest, earliest, later, sooner);
      limit(graph.hold(), -1, longest, earliest, latest, sooner, later);
      for (int point = 0; point < movable; point++) {
        // A point that nothing limits gets about a period each way.
        double most = period / WIDENINGS;
        earliest[point] -= Math.floor(Math.max(0, Math.min(most, sooner[point] / 2)));
        latest[point] += Math.floor(Math.max(0, Math.min(most, later[point] / 2)));
      }
    }
  }

  /** Lowers two bounds to the slack of the paths that leave, and that reach, each point. */
  private void limit(
      Paths paths,
      int sign,
      double period,
      double[] launches,
      double[] captures,
      double[] leaving,
      double[] reaching) {
    double[] arrivals = arrivals(paths, sign, launches);
    double[] required = unlimited(paths.nodeCount());
    for (int edge = paths.edgeCount() - 1; edge >= 0; edge--) {
      int tail = paths.tail(edge);
      int head = paths.head(edge);
      double delay = (double) sign * paths.delay(edge);
      double due = required[head];
      if (head < points) {
        due = sign * (captures[head] + period * paths.phases(edge) / graph.phasesPerPeriod());
        reaching[head] = Region.smaller(reaching[head], due - delay - arrivals[tail]);
      }
      required[tail] = Region.smaller(required[tail], due - delay);
    }
    for (int point = 0; point < points; point++) {
      leaving[point] = Region.smaller(leaving[point], required[point] - arrivals[point]);
    }
  }

  /** The latest arrivals, or with a sign of -1 the earliest ones, negated. */
  private double[] arrivals(Paths paths, int sign, double[] launches) {
    double[] arrivals = new double[paths.nodeCount()];
    Arrays.setAll(arrivals, n -> n < points ? sign * launches[n] : Double.NEGATIVE_INFINITY);
    for (int edge = 0; edge < paths.edgeCount(); edge++) {
      int head = paths.head(edge);
      if (head >= points) {
        double arrival = arrivals[paths.tail(edge)] + (double) sign * paths.delay(edge);
        arrivals[head] = Region.larger(arrivals[head], arrival);
      }
    }
    return arrivals;
  }

  private static double[] unlimited(int count) {
    double[] values = new double[count];
    Arrays.fill(values, Double.POSITIVE_INFINITY);
    return values;
  }
}
