package org.skewlab.peakpower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.skewlab.library.Cell;
import org.skewlab.library.Corner;
import org.skewlab.library.Logic;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.power.Switching;
import org.skewlab.sta.TimedCells;

/**
 * How switching spreads through the logic: for each input and output of a cell, the probability
 * that a change passes, its delay and its pulse.
 *
 * <p>A change passes if the other inputs allow it. Summed over the inputs that would count every
 * glitch, and grow without limit in deep logic. So each net keeps the mean and the variance of the
 * times of its changes, and of a cell's glitches only the share is kept whose two causes lie
 * further apart than its delay.
 */
final class SwitchingNetwork {
  /** A change of the net {@code from} makes this pulse, and changes {@code to} as it peaks. */
  record Passage(int from, int to, double chance, Pulse pulse) {}

  /** Stands for the end of a passage that only spends energy at an input. */
  static final int NOWHERE = -1;

  /** Every passage comes after those that lead to its start. */
  final List<Passage> passages = new ArrayList<>();

  final TimedCells timed;
  final Switching switching;

  private final CellNetlist netlist;
  private final int[] fanouts;

  // By net: its changes in a cycle with glitches, and when they come at zero skew.
  private final double[] changes;
  private final double[] meanTime;
  private final double[] timeVariance;

  SwitchingNetwork(TimedCells timed, Switching switching, Budget budget) {
    this.timed = timed;
    this.switching = switching;
    netlist = timed.netlist();
    changes = new double[netlist.netCount()];
    meanTime = new double[changes.length];
    timeVariance = new double[changes.length];
    fanouts = new int[changes.length];
    for (CellNetlist.Port port : netlist.ports()) {
      if (!port.input()) {
        fanouts[port.net()]++;
      } else if (carriesData(port.net())) {
        changes[port.net()] = switching.toggles(port.net());
      }
    }
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      for (int pin : dataPins(instance, false)) {
        fanouts[netlist.net(instance, pin)]++;
      }
    }
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      budget.checkDeadline();
      addCell(instance);
    }
    for (int register = 0; register < netlist.registerCount(); register++) {
      addInputs(register);
    }
  }

  boolean carriesData(int net) {
    return net != CellNetlist.OPEN
        && !timed.carriesClock(net)
        && timed.constant(net) == Logic.VARIES;
  }

  /** A cell's outputs, or its inputs, that carry data. */
  int[] dataPins(int instance, boolean outputs) {
    List<Cell.Pin> pins = netlist.cell(instance).pins();
    int[] found = new int[pins.size()];
    int count = 0;
    for (int pin = 0; pin < found.length; pin++) {
      if (pins.get(pin).output() == outputs && carriesData(netlist.net(instance, pin))) {
        found[count++] = pin;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** The pulse of an output's change, as the mean of rising and falling. */
  Pulse pulse(int instance, int input, int output) {
    int from = netlist.net(instance, input);
    int to = netlist.net(instance, output);
    double delay = 0;
    int arcs = 0;
    for (Cell.Arc arc : netlist.cell(instance).arcs()) {
      if (arc.from() == input && arc.to() == output) {
        delay += arc.delay().at(timed.slew(from, arc.fromFalls()), timed.load(to, arc.toFalls()));
        arcs++;
      }
    }
    return new Pulse(
        meanEnergy(instance, output, input),
        Math.max(0, delay / Math.max(1, arcs) + wireDelay(instance, input)),
        (timed.slew(to, false) + timed.slew(to, true)) / 2);
  }

  /** A cell's shortest delay without a load. */
  double ownDelay(int instance) {
    double shortest = 0;
    for (Cell.Arc arc : netlist.cell(instance).arcs()) {
      double delay =
          arc.delay().at(timed.slew(netlist.net(instance, arc.from()), arc.fromFalls()), 0);
      shortest = delay > 0 && (shortest == 0 || delay < shortest) ? delay : shortest;
    }
    return shortest;
  }

  private void addCell(int instance) {
    Cell cell = netlist.cell(instance);
    if (instance >= netlist.registerCount()) {
      addInputs(instance);
    }
    for (int output : dataPins(instance, true)) {
      int net = netlist.net(instance, output);
      if (cell.kind() == Cell.Kind.LOGIC) {
        addOutput(instance, output, net);
      } else {
        changes[net] = switching.toggles(net);
        meanTime[net] = pulse(instance, cell.storage().clock(), output).rise();
      }
    }
  }

  private void addInputs(int instance) {
    for (int input : dataPins(instance, false)) {
      double energy = meanEnergy(instance, input, input);
      if (energy != 0) {
        Pulse pulse = Pulse.inside(energy, ownDelay(instance));
        passages.add(new Passage(netlist.net(instance, input), NOWHERE, 1, pulse));
      }
    }
  }

  private void addOutput(int instance, int output, int net) {
    List<Passage> ways = new ArrayList<>();
    double offered = 0;
    double delay = 0;
    double time = 0;
    double square = 0;
    for (int input : dataPins(instance, false)) {
      int from = netlist.net(instance, input);
      double chance = switching.sensitivity(instance, input, output);
      double share = chance * changes[from];
      if (share > 0) {
        Pulse pulse = pulse(instance, input, output);
        ways.add(new Passage(from, net, chance, pulse));
        double arrival = meanTime[from] + pulse.rise();
        offered += share;
        delay += share * pulse.rise();
        time += share * arrival;
        square += share * (timeVariance[from] + arrival * arrival);
      }
    }
    if (ways.isEmpty()) {
      return;
    }
    meanTime[net] = time / offered;
    timeVariance[net] = Math.max(0, square / offered - meanTime[net] * meanTime[net]);
    double lasting = switching.toggles(net);
    // A cell with one way in passes the glitches that its driver has already let through.
    double kept = ways.size() == 1 ? 1 : survival(offered, delay / offered, timeVariance[net]);
    changes[net] = lasting + kept * Math.max(0, offered - lasting);
    double scale = changes[net] / offered;
    ways.forEach(
        way -> passages.add(new Passage(way.from(), net, way.chance() * scale, way.pulse())));
  }

  /**
   * The chance that two neighbouring changes are more than the delay apart, if all are spread
   * evenly over a window with this variance.
   */
  private static double survival(double changes, double delay, double variance) {
    double window = Math.sqrt(12 * variance);
    double apart = window > 0 ? window / (window + delay) : 0;
    return StrictMath.pow(apart, Math.max(2, changes));
  }

  private double meanEnergy(int instance, int pin, int cause) {
    return (switching.energy(instance, pin, cause, false)
            + switching.energy(instance, pin, cause, true))
        / 2;
  }

  private double wireDelay(int instance, int input) {
    int net = netlist.net(instance, input);
    if (!carriesData(net) || timed.inputs().wiring().isPresent()) {
      return 0;
    }
    Corner corner = netlist.libraries().corners().get(0);
    double pinLoad = netlist.cell(instance).pins().get(input).rise().max();
    return corner.wireDelay(fanouts[net], pinLoad, timed.load(net, false));
  }
}
