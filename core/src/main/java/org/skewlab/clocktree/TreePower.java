package org.skewlab.clocktree;

import java.util.HashMap;
import java.util.Map;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.library.Cell;
import org.skewlab.power.ClockActivity;
import org.skewlab.sta.TimedCells;

/**
 * Adds up a tree's area and power. Each pulse charges all its wires and pins once. What lies behind
 * a clock gate pulses only as often as the gate lets it.
 */
final class TreePower {
  private TreePower() {}

  static ClockTree.Overhead of(Site site, Layout layout) {
    TimedCells cells = site.design().cells().orElseThrow();
    double voltage = cells.netlist().libraries().corners().get(0).voltage();
    Map<String, Double> pulsesBehind = new HashMap<>();
    double replaced = 0;
    double[] ofNets = ClockActivity.pulses(cells, site.design().conditions().stimulus());
    for (ClockNet net : site.nets()) {
      pulsesBehind.put(net.driver().kind + net.driver().name, ofNets[net.net()]);
      if (isDrivenByCell(cells, net)) {
        replaced +=
            ofNets[net.net()] * Math.max(cells.load(net.net(), false), cells.load(net.net(), true));
      }
    }
    double area = 0;
    double leakage = 0;
    double internal = 0;
    double charged = 0;
    double[] pulses = new double[layout.size()];
    for (int node = 0; node < pulses.length; node++) {
      Vertex vertex = layout.vertices.get(node);
      double above = vertex.kind == Kind.SOURCE ? 0 : pulses[layout.parents.getInt(node)];
      pulses[node] = pulsesBehind.getOrDefault(vertex.kind + vertex.name, above);
      if (vertex.kind == Kind.SOURCE || vertex.driver != null) {
        charged += pulses[node] * layout.driven[node];
      }
      if (vertex.kind == Kind.BUFFER && vertex.driver != null && vertex.driver.cell() != null) {
        Cell cell = vertex.driver.cell();
        area += cell.area();
        leakage += ClockActivity.leakage(cell);
        internal += above * energy(cell, vertex.driver.drive().slew(), layout.driven[node]);
      }
    }
    double square = voltage * voltage;
    return new ClockTree.Overhead(area, leakage, internal, charged * square, replaced * square);
  }

  private static boolean isDrivenByCell(TimedCells cells, ClockNet net) {
    return cells.netlist().ports().stream()
        .noneMatch(port -> port.input() && port.net() == net.net());
  }

  /** Inside a buffer, for one rise and one fall. */
  private static double energy(Cell cell, double slew, double load) {
    return cell.energies().stream()
        .mapToDouble(each -> each.rise().at(slew, load) + each.fall().at(slew, load))
        .sum();
  }
}
