package org.skewlab.clocktree;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.clocknet.SinkList;
import org.skewlab.netlist.Point;

/**
 * A driver and the pins that it clocks. Each needs a tree of its own.
 *
 * @param net its number in the netlist
 * @param driver a source, or a cell that is among the pins of another net
 * @param placed false for a source that may go wherever the tree's root is
 * @param depth how many cells lie between the net and its source
 */
record ClockNet(int net, Vertex driver, boolean placed, int depth, List<Vertex> pins) {
  static ClockNet of(SinkList list) {
    // Neighbours on the chip become neighbours in memory, which large lists need for speed.
    RegionIndex index =
        new RegionIndex(
            list.sinks().stream().map(sink -> Region.of(sink.at())).toArray(Region[]::new));
    List<Vertex> pins =
        IntStream.range(0, list.sinks().size())
            .map(index::item)
            .mapToObj(
                point -> {
                  SinkList.Sink sink = list.sinks().get(point);
                  return new Vertex(
                      Kind.SINK,
                      sink.name(),
                      point,
                      new Point(sink.at().x(), sink.at().y()),
                      sink.load(),
                      null);
                })
            .toList();
    return fromSource(0, SinkList.SOURCE, list.source(), pins);
  }

  static ClockNet fromSource(int net, String name, Optional<Point> at, List<Vertex> pins) {
    Vertex source =
        new Vertex(Kind.SOURCE, name, Vertex.NO_POINT, at.orElse(new Point(0, 0)), 0, null);
    return new ClockNet(net, source, at.isPresent(), 0, pins);
  }
}
