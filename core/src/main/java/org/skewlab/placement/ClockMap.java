package org.skewlab.placement;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.delay.DelayGraph;

/**
 * The clock timing of every place: {@code alpha} times its distance from the source.
 *
 * <p>All ports tick together. The paper puts them in the middle of the map's range; here they take
 * the timing in that range that suits the circuit. A clock gate ticks with its earliest sink.
 */
final class ClockMap {
  /** In ns a µm. */
  final double alpha;

  /** The clock points from this one on are ports. */
  final int firstPort;

  private final Layout layout;
  private final int points;
  private final int[] instances;
  private final List<DelayGraph.Feed> upwards;
  private double portTiming;

  ClockMap(Layout layout, DelayGraph graph, double alpha) {
    this.layout = layout;
    this.alpha = alpha;
    points = graph.pointNames().size();
    firstPort = points - (graph.tied() ? 1 : layout.netlist.ports().size());
    instances =
        IntStream.range(0, firstPort)
            .map(point -> layout.netlist.findInstance(graph.pointNames().get(point)).orElseThrow())
            .toArray();
    upwards =
        graph.feeds().stream()
            .sorted(Comparator.comparingInt(DelayGraph.Feed::gate).reversed())
            .toList();
  }

  /** The timing at a cell's present position, in ns. */
  double timingOf(int cell) {
    return alpha * layout.distance(layout.x[cell], layout.y[cell]);
  }

  double portTiming() {
    return portTiming;
  }

  /** The timing of every clock point. */
  double[] timings() {
    double[] timings = new double[points];
    Arrays.setAll(timings, point -> point < firstPort ? timingOf(instances[point]) : portTiming);
    upwards.forEach(feed -> timings[feed.gate()] = Double.POSITIVE_INFINITY);
    upwards.forEach(
        feed -> timings[feed.gate()] = Math.min(timings[feed.gate()], timings[feed.sink()]));
    return timings;
  }

  /**
   * Moves the ports' timing, given the needs at the present one. Setup is served first, unless
   * {@code holdFirst}: while registers can still move far, they can mend hold themselves.
   */
  void movePorts(PathTimer.Needs setup, PathTimer.Needs hold, boolean holdFirst) {
    double period = Math.max(0, Math.max(setup.inner(), (setup.fromPorts() + setup.toPorts()) / 2));
    double earliest = setup.toPorts() - period;
    double latest = period - setup.fromPorts();
    double farthest = 0;
    for (int instance : instances) {
      farthest = Math.max(farthest, timingOf(instance));
    }
    double shift = middle(Math.max(earliest, -portTiming), Math.min(latest, farthest - portTiming));
    double holding =
        hold.fromPorts() > -hold.toPorts()
            ? middle(hold.fromPorts(), -hold.toPorts())
            : clamp(shift, hold.fromPorts(), -hold.toPorts());
    portTiming =
        clamp(portTiming + (holdFirst ? holding : clamp(holding, earliest, latest)), 0, farthest);
  }

  private static double middle(double one, double other) {
    return (one + other) / 2;
  }

  private static double clamp(double value, double least, double most) {
    return Math.max(least, Math.min(most, value));
  }
}
