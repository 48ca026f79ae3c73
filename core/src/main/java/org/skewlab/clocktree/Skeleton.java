package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.netlist.Point;

/**
 * The bare shape of a binary clock tree, which can be changed: its sources, gates, forks and sinks,
 * joined by shortest wires, without buffers or detours.
 */
final class Skeleton {
  static final int NONE = -1;

  final int size;
  final Vertex[] vertices;
  final int[] parents;

  /** Roughly when each node ticks. */
  final double[] timings;

  /** The other child of each node's parent, or {@link #NONE} below a source or a gate. */
  final int[] siblings;

  /** The source or gate that drives the wire above each node. */
  final int[] drivers;

  /** The nodes in preorder, so that each subtree is the {@link #spans} from its top's place. */
  final int[] order;

  final int[] places;
  final int[] spans;

  Skeleton(Delivery tree) {
    Layout layout = tree.layout;
    timings = new double[layout.size()];
    List<Vertex> kept = new ArrayList<>();
    int[] above = new int[layout.size()];
    int[] numbers = new int[layout.size()];
    for (int node = 0; node < numbers.length; node++) {
      Vertex vertex = layout.vertices.get(node);
      int parent = layout.parents.getInt(node);
      numbers[node] = parent < 0 ? NONE : numbers[parent];
      if (!vertex.name.isEmpty() || vertex.edges.size() == 2) {
        timings[kept.size()] = tree.timing(node);
        above[kept.size()] = numbers[node];
        numbers[node] = kept.size();
        kept.add(vertex);
      }
    }
    size = kept.size();
    vertices = kept.toArray(Vertex[]::new);
    parents = Arrays.copyOf(above, size);
    drivers = new int[size];
    for (int node = 0; node < size; node++) {
      int parent = parents[node];
      drivers[node] = parent == NONE || !isFork(parent) ? parent : drivers[parent];
    }
    siblings = new int[size];
    order = new int[size];
    places = new int[size];
    spans = new int[size];
    index();
  }

  boolean isFork(int node) {
    return vertices[node].kind == Kind.BRANCH;
  }

  Point at(int node) {
    return vertices[node].at;
  }

  /** Of the wire above a node. */
  double length(int node) {
    return parents[node] == NONE ? 0 : at(node).distance(at(parents[node]));
  }

  /** Moves a node's fork to a point, and into the wire above another node. */
  void regraft(int node, int onto, Point tap) {
    int fork = parents[node];
    if (onto != fork && onto != siblings[node]) {
      parents[siblings[node]] = parents[fork];
      parents[fork] = parents[onto];
      parents[onto] = fork;
      timings[fork] = Math.min(timings[node], timings[onto]);
      index();
    }
    vertices[fork] = Vertex.branch(tap);
  }

  Layout layout(Technology technology) {
    Vertex[] copies = new Vertex[size];
    List<Vertex> roots = new ArrayList<>();
    for (int node : order) {
      copies[node] = vertices[node].copyAt(at(node));
      if (parents[node] == NONE) {
        roots.add(copies[node]);
      } else {
        copies[parents[node]].connect(copies[node], 0);
      }
    }
    return new Layout(roots, technology);
  }

  private void index() {
    int[] firstChildren = new int[size];
    int[] stack = new int[size];
    int height = 0;
    Arrays.fill(firstChildren, NONE);
    Arrays.fill(siblings, NONE);
    for (int node = 0; node < size; node++) {
      int parent = parents[node];
      if (parent == NONE) {
        stack[height++] = node;
      } else if (firstChildren[parent] == NONE) {
        firstChildren[parent] = node;
      } else {
        siblings[node] = firstChildren[parent];
        siblings[firstChildren[parent]] = node;
      }
    }
    for (int place = 0; place < size; place++) {
      int node = stack[--height];
      order[place] = node;
      places[node] = place;
      int child = firstChildren[node];
      if (child != NONE) {
        stack[height++] = child;
        if (siblings[child] != NONE) {
          stack[height++] = siblings[child];
        }
      }
    }
    Arrays.fill(spans, 1);
    for (int place = size - 1; place >= 0; place--) {
      if (parents[order[place]] != NONE) {
        spans[parents[order[place]]] += spans[order[place]];
      }
    }
  }
}
