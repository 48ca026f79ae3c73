package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Tells which nodes are timed under all lags. Logic that only constants feed, or that leads
 * nowhere, is timed only while it has registers, so a {@link Cut} through it proves nothing.
 */
final class LiveLogic {
  private LiveLogic() {}

  /** Whether each of these nodes lies between ports, loops or registers that stay. */
  static boolean covers(RetimingGraph graph, IntStream nodes) {
    BitSet idle = peel(graph, true);
    idle.or(peel(graph, false));
    return nodes.noneMatch(idle::get);
  }

  /** The gates that are left with no inputs, or else with no readers, as such gates are removed. */
  private static BitSet peel(RetimingGraph graph, boolean forwards) {
    int[] first = forwards ? graph.firstIn : graph.firstOut;
    int[] left = new int[graph.nodes];
    Arrays.setAll(left, node -> first[node + 1] - first[node]);
    IntArrayList open = new IntArrayList();
    IntStream.range(0, graph.nets.count)
        .filter(node -> left[node] == 0 && (!forwards || graph.nets.inputs[node].length > 0))
        .forEach(open::add);
    BitSet peeled = new BitSet();
    int[] onward = forwards ? graph.firstOut : graph.firstIn;
    while (!open.isEmpty()) {
      int node = open.popInt();
      peeled.set(node);
      for (int i = onward[node]; i < onward[node + 1]; i++) {
        int next = forwards ? graph.head[graph.outEdges[i]] : graph.tail[i];
        if (--left[next] == 0) {
          open.add(next);
        }
      }
    }
    return peeled;
  }
}
