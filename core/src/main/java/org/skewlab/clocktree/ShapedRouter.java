package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.skewlab.clocknet.ClockTree.Kind;

/** Gives a tree of fixed shape its timings. Buffers and detours go at its forks, which stay put. */
final class ShapedRouter implements Router {
  private final Buffering buffering;
  private final Map<String, Vertex> drivers = new HashMap<>();

  /** The shape is a {@link Skeleton}'s. */
  ShapedRouter(Technology technology, Layout shape) {
    buffering = new Buffering(technology);
    shape.vertices.stream()
        .filter(vertex -> vertex.kind == Kind.SOURCE || vertex.kind == Kind.CELL)
        .forEach(vertex -> drivers.put(vertex.kind + vertex.name, vertex));
  }

  @Override
  public Subtree route(ClockNet net, List<Pin> pins) {
    Map<String, Subtree> leaves = new HashMap<>();
    pins.forEach(pin -> leaves.put(pin.leaf().vertex().name, pin.leaf()));
    Vertex driver = Objects.requireNonNull(drivers.get(net.driver().kind + net.driver().name));
    List<Vertex> topDown = new ArrayList<>(List.of(driver.edges.get(0).child()));
    for (int i = 0; i < topDown.size(); i++) {
      if (topDown.get(i).kind == Kind.BRANCH) {
        topDown.get(i).edges.forEach(edge -> topDown.add(edge.child()));
      }
    }
    Map<Vertex, Subtree> done = new HashMap<>();
    for (int i = topDown.size() - 1; i >= 0; i--) {
      Vertex vertex = topDown.get(i);
      done.put(vertex, vertex.kind == Kind.BRANCH ? forked(vertex, done) : leaves.get(vertex.name));
    }
    return Objects.requireNonNull(done.get(topDown.get(0)));
  }

  private Subtree forked(Vertex fork, Map<Vertex, Subtree> done) {
    List<Subtree> sides =
        fork.edges.stream()
            .map(
                edge ->
                    Objects.requireNonNull(done.get(edge.child()))
                        .wiredTo(fork.at, edge.length(), buffering.technology))
            .toList();
    return buffering.merge(sides.get(0), sides.get(1)).fixedAt(fork.at);
  }
}
