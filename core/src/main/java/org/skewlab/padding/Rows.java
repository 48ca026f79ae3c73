package org.skewlab.padding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.skewlab.timing.ConstraintEdges;

/**
 * The part of a {@link PadGraph} that a linear program holds, as paths between <em>junctions</em>.
 * Only clock points, and nodes where paths both meet and part, are junctions and need a variable.
 * Every path between two junctions then has an edge that no other has, so there are fewer rows than
 * edges, and any cycle of the rows' edges is a sum of rows.
 */
final class Rows {
  /** More paths than this would repeat too many edges after they meet. */
  private static final int MOST_MERGED = 16;

  private static final int GROWTH = 3;
  private static final int SPARE = 50;

  private final PadGraph graph;
  private final BitSet junctions = new BitSet();
  private final BitSet edges = new BitSet();
  private final BitSet nodes = new BitSet();
  private final BitSet sites = new BitSet();
  private final List<IntList> paths = new ArrayList<>();

  Rows(PadGraph graph) {
    this.graph = graph;
    ConstraintEdges all = graph.edges;
    int[] arriving = new int[all.nodeCount()];
    for (int node = 0; node < arriving.length; node++) {
      boolean parts = all.firstEdge(node + 1) - all.firstEdge(node) > 1;
      junctions.set(node, node < all.pointCount() || arriving[node] > (parts ? 1 : MOST_MERGED));
      for (int edge = all.firstEdge(node); edge < all.firstEdge(node + 1); edge++) {
        arriving[all.head(edge)] += junctions.get(node) ? 1 : arriving[node];
      }
    }
  }

  /** Adds the paths of cycles that start at clock points, and says whether any is new. */
  boolean add(List<int[]> cycles) {
    int before = paths.size();
    for (int[] cycle : cycles) {
      int start = 0;
      boolean fresh = false;
      for (int i = 0; i < cycle.length; i++) {
        int edge = cycle[i];
        fresh |= !edges.get(edge);
        if (junctions.get(graph.edges.head(edge))) {
          if (fresh) {
            addPath(new IntArrayList(cycle, start, i + 1 - start));
          }
          fresh = false;
          start = i + 1;
        }
      }
    }
    return paths.size() > before;
  }

  int count() {
    return paths.size();
  }

  IntList path(int row) {
    return paths.get(row);
  }

  boolean contains(int edge) {
    return edges.get(edge);
  }

  int nodeCount() {
    return nodes.cardinality();
  }

  int siteCount() {
    return sites.cardinality();
  }

  /** How many nodes a program should provide for, so that it is seldom built anew. */
  int nodeRoom() {
    return Math.min(junctions.cardinality(), GROWTH * nodeCount() + SPARE);
  }

  int siteRoom() {
    return Math.min(graph.sites.count(), GROWTH * siteCount() + SPARE);
  }

  private void addPath(IntList path) {
    paths.add(path);
    nodes.set(graph.edges.tail(path.getInt(0)));
    for (int i = 0; i < path.size(); i++) {
      int edge = path.getInt(i);
      edges.set(edge);
      if (graph.sites.of(edge) != Sites.NONE) {
        sites.set(graph.sites.of(edge));
      }
    }
  }
}
