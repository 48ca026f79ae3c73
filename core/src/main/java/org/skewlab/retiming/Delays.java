package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.skewlab.delay.DelayGraph;
import org.skewlab.exact.Rational;

/**
 * The delays on a {@link RetimingGraph}, in ticks, wherever its registers may go. A <em>point</em>
 * is a clock timing that no move affects: a port, a clock gate or a register that stays put.
 */
final class Delays {
  /** The delay of an edge that no path takes. */
  static final long UNTIMED = Long.MIN_VALUE;

  /** The delays of either the latest or the earliest paths. */
  static final class Side {
    /** By edge, from its tail or from a register's output to its head. */
    final long[] edge;

    /** By node, what a path gains at the first register of its chain: setup, or minus hold. */
    final long[] capture;

    /** By node, the point that launches it or, for a sink, captures it; or {@link Nets#NONE}. */
    final int[] point;

    /** By node, what a path gains at that point. */
    final long[] atPoint;

    /** From a register's clock to its output. */
    long launch;

    /** Likewise, and on into the next register of its chain. */
    long stage;

    private Side(RetimingGraph graph) {
      edge = new long[graph.edges()];
      capture = new long[graph.nodes];
      point = new int[graph.nodes];
      Arrays.fill(point, Nets.NONE);
      atPoint = new long[graph.nodes];
    }

    private void scale(long factor) {
      for (long[] values : List.of(edge, capture, atPoint)) {
        Arrays.setAll(
            values, i -> values[i] == UNTIMED ? UNTIMED : Math.multiplyExact(values[i], factor));
      }
      launch = Math.multiplyExact(launch, factor);
      stage = Math.multiplyExact(stage, factor);
    }
  }

  final Side late;
  final Side early;

  /** The clock gates, with the points that they clock. */
  final List<DelayGraph.Feed> feeds = new ArrayList<>();

  /** The point of the tied ports; else any point, or {@link Nets#NONE} if there is none. */
  final int reference;

  private final Int2IntOpenHashMap firstTickOfKind = new Int2IntOpenHashMap();
  private int points;

  /** Delays of 0, with this many points. */
  Delays(RetimingGraph graph, int points) {
    late = new Side(graph);
    early = new Side(graph);
    this.points = points;
    reference = points - 1;
    firstTickOfKind.defaultReturnValue(Nets.NONE);
  }

  int points() {
    return points;
  }

  /**
   * Adds two points that lie before and after every register of a class, for the checks of its
   * enable and reset and for its clock gate, and returns the first.
   */
  int addSpan(int kind) {
    if (firstTickOfKind.putIfAbsent(kind, points) == Nets.NONE) {
      points += 2;
    }
    return span(kind);
  }

  /** The first point that {@link #addSpan} made for a class, or {@link Nets#NONE}. */
  int span(int kind) {
    return firstTickOfKind.isEmpty() ? Nets.NONE : firstTickOfKind.get(kind);
  }

  /**
   * Makes every tick this many, and every delay later or earlier by a fraction that this leaves
   * whole.
   */
  void scale(long factor, Rational deviation) {
    late.scale(Rational.ONE.plus(deviation).scaledBy(factor));
    early.scale(Rational.ONE.minus(deviation).scaledBy(factor));
    feeds.replaceAll(
        feed ->
            new DelayGraph.Feed(feed.gate(), feed.sink(), Math.multiplyExact(feed.room(), factor)));
  }
}
