package org.skewlab.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.clocknet.ClockTree.Node;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;

/**
 * Checks that a design's schedule is the one that its clock tree delivers.
 *
 * <p>The tree must be one that can be built, and reach the design's own pins ({@link TreePins}).
 * Every Elmore delay is then worked out afresh, as the sum over the capacitors of each one times
 * the resistance that it shares with the node. Setup and hold at those timings are the {@link
 * Checker}'s part.
 */
final class TreeAudit {
  /** Schedules are kept to 0.01 ps, so a timing may be off by half of that. In ns. */
  private static final double ROUNDING = 0.51e-5;

  private static final double LENGTH_ERROR = 1e-6;

  private final Design design;
  private final ClockTree tree;
  private final List<Node> nodes;

  private TreeAudit(Design design, ClockTree tree) {
    this.design = design;
    this.tree = tree;
    nodes = tree.nodes();
  }

  /** What is wrong with the design's tree; empty if nothing is, or if it has none. */
  static Optional<String> fault(Design design) {
    return design
        .tree()
        .map(tree -> new TreeAudit(design, tree))
        .flatMap(
            audit ->
                audit
                    .shapeFault()
                    .or(() -> new TreePins(design, audit.nodes).fault())
                    .or(audit::timingFault))
        .map(fault -> "in the clock tree, " + fault);
  }

  static String describe(Node node, int number) {
    return node.name().isEmpty() ? "node " + number : node.name();
  }

  private Optional<String> shapeFault() {
    if (!(tree.wire().resistance() >= 0 && tree.wire().capacitance() >= 0)) {
      return Optional.of("the wire has a negative resistance or capacitance");
    }
    for (int number = 0; number < nodes.size(); number++) {
      Node node = nodes.get(number);
      String name = describe(node, number);
      boolean drives = node.kind() == Kind.BUFFER || node.kind() == Kind.CELL;
      if (node.drive().isPresent() != drives
          || !(node.load() >= 0)
          || node.drive().filter(d -> !(d.intrinsic() >= 0 && d.resistance() >= 0)).isPresent()) {
        return Optional.of(name + " has a drive or a load that it cannot have");
      } else if (node.kind() == Kind.SOURCE) {
        if (node.parent() != ClockTree.NO_PARENT || node.length() != 0) {
          return Optional.of("the source " + name + " has a wire above it");
        }
      } else if (node.parent() < 0
          || node.parent() >= number
          || nodes.get(node.parent()).kind() == Kind.SINK) {
        return Optional.of(name + " is not connected to a source");
      } else if (!(node.length() + LENGTH_ERROR
          >= node.at().distance(nodes.get(node.parent()).at()))) {
        return Optional.of("the wire to " + name + " is too short to reach it");
      }
    }
    return Optional.empty();
  }

  private Optional<String> timingFault() {
    Schedule schedule = design.schedule().orElseThrow();
    if (schedule.pointCount() != design.clockPoints().count()) {
      return Optional.of("the schedule is not this design's");
    }
    Map<String, Integer> points = new HashMap<>();
    for (int point = schedule.pointCount() - 1; point >= 0; point--) {
      points.put(design.clockPoints().name(point), point);
    }
    double[] timings = timings();
    for (int number = 0; number < nodes.size(); number++) {
      Node node = nodes.get(number);
      List<Double> claims = new ArrayList<>(List.of(node.timing()));
      Integer point = node.kind() == Kind.SOURCE ? null : points.get(node.name());
      if (point != null) {
        claims.add(
            (double) schedule.latency(point) / schedule.scale()
                - (double) design.lead(point) / design.ticksPerUnit());
      }
      for (double claim : claims) {
        if (!(Math.abs(claim - timings[number]) <= ROUNDING)) {
          return Optional.of(
              describe(node, number) + " ticks at " + timings[number] + ", not at " + claim);
        }
      }
    }
    return Optional.empty();
  }

  /** When the clock reaches each node's input. A wire is a π: half its capacitance at each end. */
  private double[] timings() {
    double[] charged = new double[nodes.size()];
    double[] throughWire = new double[nodes.size()];
    for (int number = nodes.size() - 1; number >= 0; number--) {
      Node node = nodes.get(number);
      if (node.kind() != Kind.SOURCE) {
        double half = node.length() * tree.wire().capacitance() / 2;
        throughWire[number] = half + node.load() + (node.drive().isPresent() ? 0 : charged[number]);
        charged[node.parent()] += throughWire[number] + half;
      }
    }
    double[] timings = new double[nodes.size()];
    for (int number = 0; number < timings.length; number++) {
      Node node = nodes.get(number);
      int parent = node.parent();
      if (node.kind() == Kind.SOURCE) {
        timings[number] = node.timing();
        continue;
      }
      timings[number] =
          timings[parent] + node.length() * tree.wire().resistance() * throughWire[number];
      if (nodes.get(parent).drive().isPresent()) {
        ClockTree.Drive drive = nodes.get(parent).drive().orElseThrow();
        timings[number] += drive.intrinsic() + drive.resistance() * charged[parent];
      }
    }
    return timings;
  }
}
