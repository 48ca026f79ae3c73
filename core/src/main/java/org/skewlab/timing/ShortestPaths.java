package org.skewlab.timing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.skewlab.method.Budget;

/**
 * Finds shortest paths from the source nodes, or negative cycles, in exact integers.
 *
 * <p>This is Bellman-Ford with Tarjan's subtree disassembly. Nodes are scanned in sweeps of rising
 * number, so one sweep crosses all the logic between two registers. When a node's distance falls,
 * the nodes that derive theirs from it leave the tree and are not scanned until it reaches them
 * again. If the scanning node is among them, the edge closes a negative cycle. The worst case is
 * O(VE), and circuits take a few sweeps of O(E).
 */
final class ShortestPaths {
  /** Receives negative cycles. */
  interface CycleSink {
    /** Takes the edges of one cycle, last edge first, in a list that the caller reuses. */
    void accept(IntArrayList edges);
  }

  /** The length of an edge that is not there. No path may have two of them in a row. */
  static final long ABSENT = Long.MAX_VALUE / 2;

  private static final int OUTSIDE = 0;
  private static final int SCANS_BETWEEN_DEADLINE_CHECKS = 1 << 14;

  private final int[] first;
  private final int[] head;
  private final int sources;
  private final int root;
  private final Budget budget;
  private final long[] distance;
  private final int[] parent;
  private final int[] parentEdge;
  private final PendingNodes pending;
  private final IntArrayList cycle = new IntArrayList();
  private @Nullable CycleSink breaker;

  /**
   * Whether the last search was an {@link #exhaust}, whose distances are a good start for the next.
   */
  private boolean resumable;

  // The tree of scanned nodes, as a circular list in preorder.
  private final int[] next;
  private final int[] depth;
  private final int[] previous;

  ShortestPaths(Digraph graph, int sources, Budget budget) {
    this.first = graph.first;
    this.head = graph.head;
    this.sources = sources;
    this.budget = budget;
    root = graph.nodeCount();
    distance = new long[root];
    parent = new int[root];
    parentEdge = new int[root];
    pending = new PendingNodes(root);
    next = new int[root + 1];
    previous = new int[root + 1];
    depth = new int[root + 1];
  }

  /** The distances under lengths that are known to have no negative cycle. */
  static long[] of(Digraph graph, int sources, long[] length, Budget budget) {
    ShortestPaths paths = new ShortestPaths(graph, sources, budget);
    if (!paths.search(length, edges -> {})) {
      throw new IllegalArgumentException("the constraints contradict each other");
    }
    return paths.distance;
  }

  /**
   * Returns true if no cycle is negative. Otherwise it reports the negative cycles of the first
   * sweep that has any: the more the caller can choose from, the fewer searches it needs.
   */
  boolean search(long[] length, CycleSink negativeCycles) {
    reset();
    resumable = breaker != null;
    boolean feasible = true;
    int scans = 0;
    int node = pending.takeFrom(0);
    while (node != PendingNodes.NONE) {
      if (scans++ % SCANS_BETWEEN_DEADLINE_CHECKS == 0) {
        budget.checkDeadline();
      }
      if (depth[parent[node]] != OUTSIDE && !scan(node, length)) {
        negativeCycles.accept(cycle);
        feasible = false;
      }
      node = pending.takeFrom(node + 1);
      if (node == PendingNodes.NONE && feasible) {
        node = pending.takeFrom(0);
      }
    }
    return feasible;
  }

  /**
   * Reports negative cycles until none is left, taking each one's closing edge out of {@code
   * length}. Unlike those of {@link #search}, these cycles may share their other edges.
   */
  void exhaust(long[] length, CycleSink negativeCycles) {
    breaker = negativeCycles;
    search(length, negativeCycles);
    breaker = null;
  }

  /** A node's distance after a search that found no negative cycle. */
  long distance(int node) {
    return distance[node];
  }

  private void reset() {
    Arrays.fill(distance, sources, root, Long.MAX_VALUE);
    Arrays.fill(depth, OUTSIDE);
    pending.clear();
    next[root] = root;
    previous[root] = root;
    depth[root] = OUTSIDE + 1;
    for (int source = 0; source < sources; source++) {
      distance[source] = breaker != null && resumable ? distance[source] : 0;
      parent[source] = root;
      pending.add(source);
    }
  }

  /** Relaxes a node's edges, and returns false if one closes a negative cycle. */
  private boolean scan(int node, long[] length) {
    attach(node);
    long base = distance[node];
    for (int edge = first[node], end = first[node + 1]; edge < end; edge++) {
      int target = head[edge];
      long candidate = Math.addExact(base, length[edge]);
      if (candidate < distance[target]) {
        if (depth[target] != OUTSIDE) {
          if (breaker != null && descends(node, target)) {
            traceCycle(node, edge);
            breaker.accept(cycle);
            length[edge] = ABSENT;
            continue;
          }
          detachSubtree(target);
          if (depth[node] == OUTSIDE) {
            traceCycle(node, edge);
            // No later relaxation of this search may lead back into the cycle.
            distance[target] = Long.MIN_VALUE;
            return false;
          }
        }
        distance[target] = candidate;
        parent[target] = node;
        parentEdge[target] = edge;
        pending.add(target);
      }
    }
    return true;
  }

  private boolean descends(int node, int top) {
    int above = node;
    while (depth[above] > depth[top]) {
      above = parent[above];
    }
    return above == top;
  }

  private void attach(int node) {
    int above = parent[node];
    int after = next[above];
    next[above] = node;
    previous[node] = above;
    next[node] = after;
    previous[after] = node;
    depth[node] = depth[above] + 1;
  }

  private void detachSubtree(int top) {
    int level = depth[top];
    int node = top;
    do {
      depth[node] = OUTSIDE;
      node = next[node];
    } while (depth[node] > level);
    next[previous[top]] = node;
    previous[node] = previous[top];
  }

  private void traceCycle(int last, int closingEdge) {
    cycle.clear();
    cycle.add(closingEdge);
    for (int node = last; node != head[closingEdge]; node = parent[node]) {
      cycle.add(parentEdge[node]);
    }
  }
}
