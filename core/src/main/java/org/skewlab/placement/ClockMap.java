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
   * Moves the ports' timing, given the needs at the present one: to the best for setup among those
   * that meet hold or, if none does, to where hold fails least in total.
   */
  void movePorts(PathTimer.Needs setup, PathTimer.Needs hold) {
    double farthest = Arrays.stream(instances).mapToDouble(this::timingOf).max().orElse(0);
    double fromPorts = setup.fromPorts().at(0);
    double toPorts = setup.toPorts().at(0);
    double period = Math.max(0, Math.max(setup.inner(), middle(fromPorts, toPorts)));
    double shift =
        middle(
            Math.max(toPorts - period, -portTiming),
            Math.min(period - fromPorts, farthest - portTiming));
    int failing = 0;
    while (hold.fromPorts().at(failing) > -hold.toPorts().at(failing)) {
      shift = clamp(shift, -hold.toPorts().at(failing), hold.fromPorts().at(failing));
      failing++;
    }
    shift = clamp(shift, hold.fromPorts().at(failing), -hold.toPorts().at(failing));
    portTiming = clamp(portTiming + shift, 0, farthest);
  }

  private static double middle(double one, double other) {
    return (one + other) / 2;
  }

  private static double clamp(double value, double least, double most) {
    return Math.max(least, Math.min(most, value));
  }
}
