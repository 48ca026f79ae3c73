package org.skewlab.placement;

import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Setting;
import org.skewlab.sdc.Target;
import org.skewlab.sta.TimedCells;

/** How much later signals arrive as their nets' loads grow, by the first corner's tables. */
final class DelaySlopes {
  /** The steps over which slopes are taken: this share of the value, and a little more. */
  private static final double STEP = 0.05;

  private static final double LEAST_STEP = 1e-6;

  private DelaySlopes() {}

  /**
   * For each net, in ns a pF: its driver's delay, and what its slower slew costs the cells that it
   * feeds. It is 0 where no cell drives a signal, or the constraints state the wire's load.
   */
  static double[] of(TimedCells cells) {
    CellNetlist netlist = cells.netlist();
    Mean delayByLoad = new Mean(netlist.netCount());
    Mean slewByLoad = new Mean(netlist.netCount());
    Mean delayBySlew = new Mean(netlist.netCount());
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      for (Cell.Arc arc : netlist.cell(instance).arcs()) {
        int from = netlist.net(instance, arc.from());
        int to = netlist.net(instance, arc.to());
        if (from != CellNetlist.OPEN && to != CellNetlist.OPEN && !cells.carriesClock(to)) {
          double slew = cells.slew(from, arc.fromFalls());
          double load = cells.load(to, arc.toFalls());
          double slower = STEP * Math.abs(slew) + LEAST_STEP;
          double heavier = STEP * Math.abs(load) + LEAST_STEP;
          double delay = arc.delay().at(slew, load);
          delayByLoad.add(to, (arc.delay().at(slew, load + heavier) - delay) / heavier);
          slewByLoad.add(
              to, (arc.slew().at(slew, load + heavier) - arc.slew().at(slew, load)) / heavier);
          delayBySlew.add(from, (arc.delay().at(slew + slower, load) - delay) / slower);
        }
      }
    }
    double[] slopes = new double[netlist.netCount()];
    for (int net = 0; net < slopes.length; net++) {
      slopes[net] = Math.max(0, delayByLoad.of(net) + slewByLoad.of(net) * delayBySlew.of(net));
    }
    for (Setting load : cells.constraints().all(Setting.Kind.LOAD)) {
      if (load.target().kind() == Target.Kind.NET) {
        netlist.findNet(load.target().name()).ifPresent(net -> slopes[net] = 0);
      }
    }
    return slopes;
  }

  /** A mean for each net. */
  private static final class Mean {
    private final double[] sums;
    private final int[] counts;

    Mean(int nets) {
      sums = new double[nets];
      counts = new int[nets];
    }

    void add(int net, double value) {
      sums[net] += value;
      counts[net]++;
    }

    double of(int net) {
      return sums[net] / Math.max(1, counts[net]);
    }
  }
}
