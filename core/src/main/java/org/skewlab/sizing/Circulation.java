package org.skewlab.sizing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.skewlab.method.Budget;

/** Takes cycles out of flows that nearly balance, and drops the rest. */
final class Circulation {
  /** The largest flow is this many whole units. */
  private static final double UNITS = 1 << 24;

  private static final int OFF_THE_PATH = -1;

  private final CheckGraph graph;
  private final long[] left;
  private final long[] taken;
  private final int[] nextEdge;
  private final int[] placeOnPath;
  private final IntArrayList path = new IntArrayList();

  private Circulation(CheckGraph graph, long[] flows) {
    this.graph = graph;
    left = flows;
    taken = new long[flows.length];
    nextEdge = new int[graph.nodes];
    placeOnPath = new int[graph.nodes];
    Arrays.fill(placeOnPath, OFF_THE_PATH);
  }

  /** Flows no larger than these, whose inflow equals their outflow at every node. */
  static double[] within(CheckGraph graph, double[] flows, Budget budget) {
    double unit = Math.max(Arrays.stream(flows).max().orElse(0) / UNITS, Double.MIN_NORMAL);
    Circulation circulation =
        new Circulation(
            graph, Arrays.stream(flows).mapToLong(flow -> (long) (flow / unit)).toArray());
    for (int point = 0; point < graph.points; point++) {
      circulation.walkFrom(point, budget);
    }
    return Arrays.stream(circulation.taken).mapToDouble(units -> units * unit).toArray();
  }

  private void walkFrom(int start, Budget budget) {
    placeOnPath[start] = 0;
    while (true) {
      int node = path.isEmpty() ? start : graph.heads[path.topInt()];
      int[] edges = graph.outOf[node];
      while (nextEdge[node] < edges.length && left[edges[nextEdge[node]]] == 0) {
        nextEdge[node]++;
      }
      if (nextEdge[node] < edges.length) {
        advance(edges[nextEdge[node]], budget);
      } else {
        placeOnPath[node] = OFF_THE_PATH;
        if (path.isEmpty()) {
          return;
        }
        left[path.popInt()] = 0;
      }
    }
  }

  private void advance(int edge, Budget budget) {
    path.add(edge);
    int first = placeOnPath[graph.heads[edge]];
    if (first == OFF_THE_PATH) {
      placeOnPath[graph.heads[edge]] = path.size();
      return;
    }
    budget.checkDeadline();
    int narrowest = first;
    for (int i = first; i < path.size(); i++) {
      narrowest = left[path.getInt(i)] < left[path.getInt(narrowest)] ? i : narrowest;
    }
    long flow = left[path.getInt(narrowest)];
    for (int i = first; i < path.size(); i++) {
      left[path.getInt(i)] -= flow;
      taken[path.getInt(i)] += flow;
      if (i > narrowest) {
        placeOnPath[graph.tails[path.getInt(i)]] = OFF_THE_PATH;
      }
    }
    path.size(narrowest);
  }
}
