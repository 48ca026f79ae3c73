package org.skewlab.clocktree;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.skewlab.design.Design;

/** A finished tree, the plan that it was built to, and the timings that it delivers. */
final class Delivery {
  final Layout layout;
  final Plan plan;

  /** When each root must tick. */
  final double[] starts;

  /** By point, in ns. Ports, and registers whose clock stands still, keep their planned ones. */
  final double[] timings;

  private final Design design;

  Delivery(Design design, Layout layout, Plan plan, double[] starts) {
    this.design = design;
    this.layout = layout;
    this.plan = plan;
    this.starts = starts;
    timings = timings(this::timing, 1);
  }

  /** When the clock reaches a node. */
  double timing(int node) {
    return starts[layout.roots[node]] + layout.delay(node);
  }

  /**
   * The points' timings if gates and wires are slower by these factors. The tree's latency changes
   * too, and the ports are taken to follow its mean.
   */
  double[] timingsUnder(double gates, double wires) {
    IntToDoubleFunction delay =
        node -> gates * layout.gateDelays[node] + wires * layout.wireDelays[node];
    double nominal = 0;
    double changed = 0;
    for (int node = 0; node < layout.size(); node++) {
      if (layout.vertices.get(node).point != Vertex.NO_POINT) {
        nominal += layout.delay(node);
        changed += delay.applyAsDouble(node);
      }
    }
    double stretch = nominal > 0 ? changed / nominal : gates;
    return timings(node -> stretch * starts[layout.roots[node]] + delay.applyAsDouble(node), gates);
  }

  private double[] timings(IntToDoubleFunction atPin, double gates) {
    double[] all = new double[plan.wished.length];
    Arrays.setAll(all, point -> gates * plan.wished[point]);
    for (int node = 0; node < layout.size(); node++) {
      int point = layout.vertices.get(node).point;
      if (point != Vertex.NO_POINT) {
        all[point] = atPin.applyAsDouble(node) + gates * design.lead(point) / Plan.TICKS;
      }
    }
    return all;
  }
}
