package org.skewlab.timing;

import java.util.Arrays;

/**
 * A directed graph in compressed rows: node {@code u} owns the edges from {@code first[u]} up to
 * {@code first[u + 1]}. Weights live in arrays beside it, so that many weightings share one graph.
 *
 * <p>Any numbering is correct, but searches are fastest when most edges lead to higher nodes.
 */
final class Digraph {
  final int[] first;
  final int[] head;

  /** For each edge, its position in the lists that the graph was made from. */
  final int[] origin;

  Digraph(int nodes, int[] tails, int[] heads, int edges) {
    first = new int[nodes + 1];
    for (int i = 0; i < edges; i++) {
      first[tails[i] + 1]++;
    }
    for (int node = 0; node < nodes; node++) {
      first[node + 1] += first[node];
    }
    head = new int[edges];
    origin = new int[edges];
    int[] free = Arrays.copyOf(first, nodes);
    for (int i = 0; i < edges; i++) {
      int edge = free[tails[i]]++;
      head[edge] = heads[i];
      origin[edge] = i;
    }
  }

  int nodeCount() {
    return first.length - 1;
  }

  int edgeCount() {
    return head.length;
  }

  /** Values given in the order of the original lists, in the order of the edges. */
  long[] byEdge(long[] values) {
    long[] sorted = new long[origin.length];
    for (int edge = 0; edge < origin.length; edge++) {
      sorted[edge] = values[origin[edge]];
    }
    return sorted;
  }

  /**
   * The graph with every edge turned round. Nodes below {@code fixed} keep their numbers and the
   * rest are {@link #mirror}ed, so that edges still lead to higher nodes.
   */
  Digraph reversed(int fixed) {
    int[] tails = new int[edgeCount()];
    int[] heads = new int[edgeCount()];
    for (int node = 0; node < nodeCount(); node++) {
      for (int edge = first[node]; edge < first[node + 1]; edge++) {
        tails[edge] = mirror(head[edge], fixed);
        heads[edge] = mirror(node, fixed);
      }
    }
    return new Digraph(nodeCount(), tails, heads, edgeCount());
  }

  int mirror(int node, int fixed) {
    return node < fixed ? node : nodeCount() - 1 - (node - fixed);
  }
}
