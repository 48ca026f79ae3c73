package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.netlist.Point;

/** A node that has its place, with the wires below it. Finished parts of trees share vertices. */
final class Vertex {
  static final int NO_POINT = -1;

  record Edge(double length, Vertex child) {}

  final Kind kind;
  final String name;

  /** The clock point that ticks here, or {@link #NO_POINT}. */
  final int point;

  final Point at;

  /** Of its own input pin. */
  final double load;

  final @Nullable Buffer driver;
  final List<Edge> edges = new ArrayList<>(0);

  Vertex(Kind kind, String name, int point, Point at, double load, @Nullable Buffer driver) {
    this.kind = kind;
    this.name = name;
    this.point = point;
    this.at = at;
    this.load = load;
    this.driver = driver;
  }

  static Vertex branch(Point at) {
    return new Vertex(Kind.BRANCH, "", NO_POINT, at, 0, null);
  }

  static Vertex of(Buffer buffer, Point at) {
    return new Vertex(Kind.BUFFER, "", NO_POINT, at, buffer.load(), buffer);
  }

  /** The same pin in a place, with nothing below it. */
  Vertex copyAt(Point place) {
    return new Vertex(kind, name, point, place, load, driver);
  }

  /** Adds a wire, of at least this length. */
  void connect(Vertex child, double length) {
    edges.add(new Edge(Math.max(length, at.distance(child.at)), child));
  }
}
