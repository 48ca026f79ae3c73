package org.skewlab.synthesis;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.netlist.PairTable;

/**
 * For every two clock points, how much later one may tick than the other at a period: the shortest
 * paths of the constraint graph. It then tells in O(1) whether two may share a clock timing, and
 * joins them in O(V^2).
 */
final class SkewWindows {
  /** Stands for no constraint. Two of them add up without overflow. */
  static final long FAR = Long.MAX_VALUE / 4;

  /** The period, and one tick of delay, in the whole numbers that the table holds. */
  final long period;

  final long tick;
  final int ports;

  private final long[][] later;

  /** The period must be one at which the table's constraints can be met. */
  SkewWindows(PairTable table, Rational at, Budget budget) {
    Rational inTicks = at.times(Rational.of(table.ticksPerNanosecond()));
    tick = Rational.commonDenominator(inTicks);
    period = inTicks.scaledBy(tick);
    ports = table.registerCount();
    List<LongArrayList> edges = new ArrayList<>();
    for (int point = 0; point <= ports; point++) {
      edges.add(new LongArrayList());
    }
    for (PairTable.Pair pair : table.pairs()) {
      edges.get(pair.to()).addElements(0, new long[] {pair.from(), setupRoom(pair)});
      edges.get(pair.from()).addElements(0, new long[] {pair.to(), holdRoom(pair)});
    }
    long[][] headsAndLengths =
        edges.stream().map(LongArrayList::toLongArray).toArray(long[][]::new);
    later = new long[ports + 1][];
    for (int point = 0; point <= ports; point++) {
      budget.checkDeadline();
      later[point] = distancesFrom(point, headsAndLengths);
    }
  }

  /** How much later than the capturing point the launching one may tick. */
  long setupRoom(PairTable.Pair pair) {
    return Math.multiplyExact(period, pair.setupCycles()) - Math.multiplyExact(pair.max(), tick);
  }

  /** How much later than the launching point the capturing one may tick. */
  long holdRoom(PairTable.Pair pair) {
    return Math.multiplyExact(pair.min(), tick);
  }

  private static long[] distancesFrom(int source, long[][] edges) {
    long[] distance = new long[edges.length];
    Arrays.fill(distance, FAR);
    distance[source] = 0;
    boolean[] queued = new boolean[edges.length];
    IntArrayFIFOQueue queue = new IntArrayFIFOQueue();
    queue.enqueue(source);
    while (!queue.isEmpty()) {
      int node = queue.dequeueInt();
      queued[node] = false;
      for (int i = 0; i < edges[node].length; i += 2) {
        int head = (int) edges[node][i];
        long reached = Math.addExact(distance[node], edges[node][i + 1]);
        if (reached < distance[head]) {
          distance[head] = reached;
          if (!queued[head]) {
            queued[head] = true;
            queue.enqueue(head);
          }
        }
      }
    }
    return distance;
  }

  boolean canShare(int point, int other) {
    return later[point][other] >= 0 && later[other][point] >= 0;
  }

  /** By how much two points miss being able to share. */
  long shortfall(int point, int other) {
    return -Math.min(later[point][other], later[other][point]);
  }

  /** The latest timing of a point, with the ports at 0. */
  long latest(int point) {
    return later[ports][point];
  }

  long earliest(int point) {
    return -later[point][ports];
  }

  /** The paper's width of possible clock arrival time. */
  double width(int point) {
    return (double) latest(point) - earliest(point);
  }

  /** The width that a point would have if two others, which can share, were joined. */
  double widthIfJoined(int point, int first, int second) {
    long toJoined = Math.min(later[ports][first], later[ports][second]);
    long fromJoined = Math.min(later[first][ports], later[second][ports]);
    return (double)
            Math.min(latest(point), toJoined + Math.min(later[first][point], later[second][point]))
        + Math.min(
            later[point][ports], Math.min(later[point][first], later[point][second]) + fromJoined);
  }

  /** Gives two points that can share one timing, and returns the work that it took. */
  long join(int first, int second) {
    long[] onward = new long[later.length];
    Arrays.setAll(onward, point -> Math.min(later[first][point], later[second][point]));
    long work = 0;
    for (long[] row : later) {
      long inward = Math.min(row[first], row[second]);
      if (row[first] != row[second] && inward < FAR / 2) {
        for (int point = 0; point < row.length; point++) {
          row[point] = Math.min(row[point], inward + onward[point]);
        }
        work += row.length;
      }
    }
    return work;
  }
}
