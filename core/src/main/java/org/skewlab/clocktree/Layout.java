package org.skewlab.clocktree;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.skewlab.clocknet.ClockTree;

/** The vertices below some roots, each after its parent, with their Elmore delays from there. */
final class Layout {
  final List<Vertex> vertices = new ArrayList<>();
  final IntArrayList parents = new IntArrayList();

  /** Of the wire above each vertex. */
  final DoubleArrayList lengths = new DoubleArrayList();

  /** The capacitance below each vertex, as far as the next buffers. */
  final double[] driven;

  /** The part of each delay that buffers and gates take. */
  final double[] gateDelays;

  /** The part that the resistance of wires takes. */
  final double[] wireDelays;

  /** The number of each vertex's root. The roots come first. */
  final int[] roots;

  Layout(List<Vertex> tops, Technology technology) {
    tops.forEach(top -> add(top, ClockTree.NO_PARENT, 0));
    for (int node = 0; node < size(); node++) {
      for (Vertex.Edge edge : vertices.get(node).edges) {
        add(edge.child(), node, edge.length());
      }
    }
    driven = new double[size()];
    for (int node = size() - 1; node >= tops.size(); node--) {
      driven[parents.getInt(node)] +=
          presented(node) + technology.wire().capacitance() * lengths.getDouble(node);
    }
    gateDelays = new double[size()];
    wireDelays = new double[size()];
    roots = new int[size()];
    for (int node = 0; node < size(); node++) {
      int parent = parents.getInt(node);
      roots[node] = parent < 0 ? node : roots[parent];
      if (parent >= 0) {
        Buffer driver = vertices.get(parent).driver;
        gateDelays[node] = gateDelays[parent] + (driver == null ? 0 : driver.delay(driven[parent]));
        wireDelays[node] =
            wireDelays[parent] + technology.wireDelay(lengths.getDouble(node), presented(node));
      }
    }
  }

  private void add(Vertex vertex, int parent, double length) {
    vertices.add(vertex);
    parents.add(parent);
    lengths.add(length);
  }

  private double presented(int node) {
    Vertex vertex = vertices.get(node);
    return vertex.load + (vertex.driver == null ? driven[node] : 0);
  }

  int size() {
    return vertices.size();
  }

  double delay(int node) {
    return gateDelays[node] + wireDelays[node];
  }

  /** The lowest node that both lie below, or {@link ClockTree#NO_PARENT}. */
  int commonAncestor(int a, int b) {
    int first = a;
    int second = b;
    while (first != second) {
      int above = parents.getInt(Math.max(first, second));
      second = Math.min(first, second);
      first = above;
    }
    return first;
  }

  double wirelength() {
    return lengths.doubleStream().sum();
  }

  long count(ClockTree.Kind kind) {
    return vertices.stream().filter(vertex -> vertex.kind == kind).count();
  }
}
