package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.List;
import org.skewlab.netlist.Point;

/**
 * A cost-radius balanced Steiner tree, as Kurokawa et al. describe it (section 4.3).
 *
 * <p>It grows from the root. Each step attaches the pin, and the point on a wire, with the least
 * {@code balance * (the pin's distance / the largest) * path from the root + new wire}. Balance 0
 * is Prim's algorithm, and 1 is near Dijkstra's. O(n³), for clusters of tens of pins.
 */
final class SteinerTree {
  private final List<Pin> pins;

  // Node 0 is the root. Forks come and go between a node and its parent, so the order is free.
  private final Point[] places;
  private final int[] parents;
  private final double[] paths;
  private final int[] nodeOfPin;
  private int count = 1;

  SteinerTree(Point root, List<Pin> pins, double balance) {
    this.pins = pins;
    places = new Point[2 * pins.size() + 1];
    parents = new int[places.length];
    paths = new double[places.length];
    nodeOfPin = new int[pins.size()];
    places[0] = root;
    double radius = pins.stream().mapToDouble(pin -> pin.at().distance(root)).max().orElse(0);
    for (int step = 0; step < pins.size(); step++) {
      attachCheapest(radius > 0 ? balance / radius : 0);
    }
  }

  private void attachCheapest(double weight) {
    double least = Double.POSITIVE_INFINITY;
    int bestPin = 0;
    int bestNode = 0;
    for (int pin = 0; pin < pins.size(); pin++) {
      Point at = pins.get(pin).at();
      double pull = weight * at.distance(places[0]);
      for (int node = 0; nodeOfPin[pin] == 0 && node < count; node++) {
        Point tap = tap(node, at);
        double cost = pull * (paths[node] - tap.distance(places[node])) + tap.distance(at);
        if (cost < least) {
          least = cost;
          bestPin = pin;
          bestNode = node;
        }
      }
    }
    Point at = pins.get(bestPin).at();
    Point tap = tap(bestNode, at);
    int fork = bestNode;
    if (tap.distance(places[bestNode]) > 0) {
      fork = add(parents[bestNode], tap);
      parents[bestNode] = fork;
    }
    nodeOfPin[bestPin] = add(fork, at);
  }

  private Point tap(int node, Point pin) {
    return tap(places[node], places[parents[node]], pin);
  }

  /** The point nearest to a pin that a wire between two others can pass without growing. */
  static Point tap(Point low, Point high, Point pin) {
    return new Point(median(low.x(), high.x(), pin.x()), median(low.y(), high.y(), pin.y()));
  }

  private static double median(double a, double b, double c) {
    return Region.larger(Region.smaller(a, b), Region.smaller(Region.larger(a, b), c));
  }

  private int add(int parent, Point at) {
    places[count] = at;
    parents[count] = parent;
    paths[count] = paths[parent] + at.distance(places[parent]);
    return count++;
  }

  /** The root's vertex, with copies of the pins below it that have only their loads. */
  Vertex sketch() {
    List<Vertex> copies = new ArrayList<>();
    for (int pin = 0; pin < pins.size(); pin++) {
      Vertex real = pins.get(pin).leaf().vertex();
      copies.add(new Vertex(real.kind, "", pin, real.at, pins.get(pin).leaf().load, null));
    }
    return wired(copies);
  }

  /** The root's vertex, with the pins below it. */
  Vertex finished() {
    return wired(pins.stream().map(pin -> pin.leaf().vertex()).toList());
  }

  private Vertex wired(List<Vertex> ends) {
    Vertex[] vertices = new Vertex[count];
    for (int node = 0; node < count; node++) {
      vertices[node] = Vertex.branch(places[node]);
    }
    for (int node = 1; node < count; node++) {
      vertices[parents[node]].connect(vertices[node], 0);
    }
    for (int pin = 0; pin < ends.size(); pin++) {
      vertices[nodeOfPin[pin]].connect(ends.get(pin), 0);
    }
    return vertices[0];
  }
}
