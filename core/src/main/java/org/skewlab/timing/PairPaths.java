package org.skewlab.timing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.Collections;
import org.skewlab.design.Cycle;

/** The shortest and longest paths of one kind from one clock point, through logic to the others. */
public final class PairPaths {
  private final BitSet ends = new BitSet();
  private final ConstraintEdges edges;
  private final long[] lengths;
  private final BitSet pending = new BitSet();
  private final double[] shortest;
  private final double[] longest;
  private final double[] periods;
  private final int[] lastEdge;

  /** Follows {@code lengths} as they change. */
  public PairPaths(ConstraintEdges edges, long[] lengths) {
    this.edges = edges;
    this.lengths = lengths;
    shortest = new double[edges.nodeCount()];
    longest = new double[shortest.length];
    periods = new double[shortest.length];
    lastEdge = new int[shortest.length];
  }

  /**
   * Follows the hold edges, or all others, at a period longer by {@code rise}; returns the ends.
   */
  public int[] search(int point, boolean hold, double rise) {
    ends.clear();
    for (int edge = edges.firstEdge(point); edge < edges.firstEdge(point + 1); edge++) {
      if ((edges.check(edge) == Cycle.Check.HOLD) == hold) {
        extend(edge, 0, 0, 0, rise);
      }
    }
    for (int node = pending.nextSetBit(0); node >= 0; node = pending.nextSetBit(node + 1)) {
      for (int edge = edges.firstEdge(node); edge < edges.firstEdge(node + 1); edge++) {
        extend(edge, shortest[node], longest[node], periods[node], rise);
      }
    }
    pending.clear();
    return ends.stream().toArray();
  }

  public double shortest(int end) {
    return shortest[end];
  }

  /** How the shortest path's length grows with the period. */
  public double periods(int end) {
    return periods[end];
  }

  /** The edges of the shortest path to an end. */
  public int[] path(int end) {
    IntArrayList path = IntArrayList.of(lastEdge[end]);
    while (edges.tail(path.topInt()) >= edges.pointCount()) {
      path.add(lastEdge[edges.tail(path.topInt())]);
    }
    Collections.reverse(path);
    return path.toIntArray();
  }

  /** How much an edge can grow before any longest path does. */
  public double room(int edge) {
    int tail = edges.tail(edge);
    return longest[edges.head(edge)]
        - lengths[edge]
        - (tail < edges.pointCount() ? 0 : longest[tail]);
  }

  private void extend(int edge, double least, double most, double cycles, double rise) {
    int head = edges.head(edge);
    BitSet seen = head < edges.pointCount() ? ends : pending;
    double length = lengths[edge] + edges.periods(edge) * rise;
    if (!seen.get(head) || least + length < shortest[head]) {
      shortest[head] = least + length;
      periods[head] = cycles + edges.periods(edge);
      lastEdge[head] = edge;
    }
    longest[head] = seen.get(head) ? Math.max(longest[head], most + length) : most + length;
    seen.set(head);
  }
}
