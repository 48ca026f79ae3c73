package org.skewlab.timing;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongMaps;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.skewlab.method.Budget;

/**
 * The flow network of the least-skew problem, cut down to the constraints that can bind.
 *
 * <p>Let {@code low} be the latest schedule with no timing above 0, and {@code high} the earliest
 * with none below. Clamping any schedule between them keeps it feasible and moves no timing away
 * from 0, so an optimum lies between them. Constraints that hold throughout that box are dropped,
 * which leaves only the neighbourhood of the critical paths. Gates with few paths into them are
 * then folded into their successors.
 */
final class BindingConstraints {

  /** A gate with more sources than this stays a node, so arcs stay linear in the netlist. */
  private static final int MOST_FOLDED_SOURCES = 4;

  /** Its root stands for the tied ports, and for every point that need not move. */
  final FlowNetwork network = new FlowNetwork();

  private final int[] nodeOfPoint;

  BindingConstraints(TimingConstraints constraints, long[] length, Budget budget) {
    this(
        constraints.graph.shape,
        constraints.graph.points,
        constraints.points.reference().orElse(-1),
        length,
        budget);
  }

  /** For any graph whose first nodes are the points. The reference, unless -1, stays at 0. */
  BindingConstraints(Digraph shape, int points, int reference, long[] length, Budget budget) {
    long[] low = ShortestPaths.of(shape, points, length, budget);
    Digraph reversed = shape.reversed(points);
    long[] mirrored = ShortestPaths.of(reversed, points, reversed.byEdge(length), budget);
    long[] high = new long[low.length];
    for (int node = 0; node < high.length; node++) {
      high[node] = -mirrored[shape.mirror(node, points)];
    }

    nodeOfPoint = new int[points];
    for (int point = 0; point < points; point++) {
      if (point != reference && low[point] < high[point]) {
        nodeOfPoint[point] = addMovable(low[point], high[point]);
      }
    }
    if (network.nodeCount() > 1) {
      addPaths(shape, length, low, high);
    }
  }

  /** The points' timings with the least sum of distances from 0. */
  long[] solve(Budget budget) {
    long[] potential = NetworkSimplex.potentials(network, budget);
    return Arrays.stream(nodeOfPoint).mapToLong(node -> potential[node]).toArray();
  }

  /** Two free arcs of capacity 1 charge for the distance from 0. */
  private int addMovable(long low, long high) {
    int node = network.addNode(low);
    network.addArc(FlowNetwork.ROOT, node, FlowNetwork.UNLIMITED, high);
    network.addArc(FlowNetwork.ROOT, node, 1, 0);
    network.addArc(node, FlowNetwork.ROOT, 1, 0);
    return node;
  }

  private void addPaths(Digraph shape, long[] length, long[] low, long[] high) {
    int points = nodeOfPoint.length;
    @Nullable Int2LongMap[] sources = new Int2LongMap[shape.nodeCount()];
    for (int node = 0; node < shape.nodeCount(); node++) {
      Int2LongMap from = node < points ? null : sources[node];
      if (node < points) {
        from = Int2LongMaps.singleton(nodeOfPoint[node], 0);
      } else if (from == null) {
        continue;
      } else if (from.size() > MOST_FOLDED_SOURCES) {
        int kept = network.addNode(low[node]);
        addArcs(from, kept);
        from = Int2LongMaps.singleton(kept, 0);
      }
      for (int edge = shape.first[node]; edge < shape.first[node + 1]; edge++) {
        int target = shape.head[edge];
        if (Math.addExact(low[node], length[edge]) < high[target]) {
          sources[target] = extend(from, length[edge], sources[target]);
        }
      }
      if (node >= points) {
        sources[node] = null;
      }
    }
    for (int point = 0; point < points; point++) {
      Int2LongMap into = sources[point];
      if (into != null) {
        addArcs(into, nodeOfPoint[point]);
      }
    }
  }

  /** Merges paths that continue along an edge into those known to reach its head. */
  private static Int2LongMap extend(Int2LongMap paths, long length, @Nullable Int2LongMap known) {
    Int2LongMap merged = known != null ? known : new Int2LongOpenHashMap(MOST_FOLDED_SOURCES);
    for (Int2LongMap.Entry path : paths.int2LongEntrySet()) {
      long total = Math.addExact(path.getLongValue(), length);
      if (total < merged.getOrDefault(path.getIntKey(), Long.MAX_VALUE)) {
        merged.put(path.getIntKey(), total);
      }
    }
    return merged;
  }

  private void addArcs(Int2LongMap paths, int head) {
    for (Int2LongMap.Entry path : paths.int2LongEntrySet()) {
      if (path.getIntKey() != head) {
        network.addArc(path.getIntKey(), head, FlowNetwork.UNLIMITED, path.getLongValue());
      }
    }
  }
}
