package org.skewlab.clocktree;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.skewlab.clocknet.SinkList;
import org.skewlab.delay.DelayGraph;

/** When each clock point should tick, and the range in which it may, in ns. Immutable. */
final class Plan {
  /** Ticks in a nanosecond. A tree's timings are rounded to them. */
  static final double TICKS = DelayGraph.TICKS_PER_UNIT;

  final double[] wished;
  final double[] earliest;
  final double[] latest;

  Plan(double[] wished, double[] earliest, double[] latest) {
    this.wished = wished;
    this.earliest = earliest;
    this.latest = latest;
  }

  static Plan fixed(double[] timings) {
    return new Plan(timings, timings, timings);
  }

  static Plan of(SinkList list) {
    return new Plan(
        list.sinks().stream().mapToDouble(SinkList.Sink::timing).toArray(),
        list.sinks().stream().mapToDouble(SinkList.Sink::earliest).toArray(),
        list.sinks().stream().mapToDouble(SinkList.Sink::latest).toArray());
  }

  /** The same plan, where every point may at least miss its wish by this much. */
  Plan allowing(double error) {
    double[] from = new double[wished.length];
    double[] to = new double[wished.length];
    Arrays.setAll(from, point -> Math.min(earliest[point], wished[point] - error));
    Arrays.setAll(to, point -> Math.max(latest[point], wished[point] + error));
    return new Plan(wished, from, to);
  }

  /** By how much a timing lies outside a point's range. */
  double error(int point, double timing) {
    return Math.max(0, Math.max(earliest[point] - timing, timing - latest[point]));
  }

  boolean allows(double[] timings) {
    return IntStream.range(0, timings.length)
        .allMatch(point -> error(point, timings[point]) < 1e-9);
  }

  /** The nearest tick. The small bias rounds halves alike, whatever their floating-point error. */
  static long ticks(double nanoseconds) {
    return Math.round(nanoseconds * TICKS + 1e-4);
  }
}
