package org.skewlab.format;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.skewlab.clocknet.SinkList;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Point;

/** Gathers the sinks of a file in either format, and refuses those that make no sense. */
final class SinkCollector {
  private static final double FARTHEST = 1e8;
  private static final double HEAVIEST = 1000;
  private static final double LATEST = 1000;

  final List<SinkList.Sink> sinks = new ArrayList<>();

  private final Set<String> names = new HashSet<>();

  static Point point(double x, double y) {
    if (Math.max(Math.abs(x), Math.abs(y)) > FARTHEST) {
      throw new InputException("a coordinate is beyond 100,000,000; check its unit");
    }
    return new Point(x, y);
  }

  void add(SinkList.Sink sink) {
    String name = "the sink " + InputException.quote(sink.name());
    if (!names.add(sink.name())) {
      throw new InputException(name + " is listed twice; give each its own name");
    } else if (sink.load() < 0 || sink.load() > HEAVIEST) {
      throw new InputException(name + " has a load below 0 or above 1 nF; check its unit");
    } else if (sink.timing() < sink.earliest() || sink.timing() > sink.latest()) {
      throw new InputException(name + " needs earliest <= timing <= latest");
    } else if (Math.max(-sink.earliest(), sink.latest()) > LATEST) {
      throw new InputException(name + " has a time beyond 1000 ns; check its unit");
    }
    sinks.add(sink);
  }
}
