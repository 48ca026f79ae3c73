package org.skewlab.sta;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Corner;
import org.skewlab.library.Table;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Setting;
import org.skewlab.sdc.Target;

/**
 * The load and slew of every net in one corner, for late or for early paths. Each net keeps the
 * worst slew of its driver's arcs. Clocks are ideal: their slews are those that the SDC states.
 */
final class Slews {
  final boolean late;

  /** The tables of the cells that drive inputs, by net and direction. */
  final SortedMap<Integer, List<Stage.Lookup>> portDrivers = new TreeMap<>();

  private final TimedCells.Inputs inputs;
  private final CellNetlist netlist;
  private final Corner corner;
  private final Cell[] cells;

  // Each by net, first rising and then falling.
  private final double[] loads;
  private final double[] slews;
  private final double[] wires;

  /** How many pins each net feeds; 0 where the wire-load model does not apply. */
  private final int[] fanouts;

  /** The loads outside ports, by net and direction. */
  private final Map<Integer, Double> portLoads = new HashMap<>();

  /** What an input's driving cell adds to its delay, by net and direction. */
  private final Map<Integer, Double> driveDelays = new HashMap<>();

  Slews(
      TimedCells.Inputs inputs,
      Corner corner,
      boolean late,
      Constants constants,
      ClockNetwork clocks) {
    this.inputs = inputs;
    this.corner = corner;
    this.late = late;
    netlist = inputs.netlist();
    cells = new Cell[netlist.instanceCount()];
    IdentityHashMap<Cell, Cell> twins = new IdentityHashMap<>();
    Function<Cell, Cell> twin = this::inCorner;
    for (int instance = 0; instance < cells.length; instance++) {
      cells[instance] = twins.computeIfAbsent(netlist.cell(instance), twin);
    }
    loads = new double[2 * netlist.netCount()];
    slews = new double[loads.length];
    wires = new double[loads.length];
    fanouts = new int[netlist.netCount()];
    addLoads();
    driveInputs();
    idealise(clocks);
    double[] worst = new double[0];
    for (int instance = 0; instance < cells.length; instance++) {
      int slots = 2 * cells[instance].pins().size();
      worst = worst.length < slots ? new double[slots] : worst;
      Arrays.fill(worst, Double.NaN);
      propagate(instance, constants.liveArcs(instance, cells[instance]), clocks, worst);
    }
  }

  Cell cell(int instance) {
    return cells[instance];
  }

  double load(int net, boolean falls) {
    return net == CellNetlist.OPEN ? 0 : loads[slot(net, falls)];
  }

  double slew(int net, boolean falls) {
    return net == CellNetlist.OPEN ? 0 : slews[slot(net, falls)];
  }

  /** From the driver of the arc's input net to the arc's output. */
  double delay(int instance, Cell.Arc arc) {
    return wireDelay(instance, arc.from(), arc.fromFalls()) + lookUp(arc.delay(), instance, arc);
  }

  double wireDelay(int instance, int pin, boolean falls) {
    Cell.Pin input = cells[instance].pins().get(pin);
    Cell.Load load = falls ? input.fall() : input.rise();
    return wireDelay(netlist.net(instance, pin), falls, late ? load.max() : load.min());
  }

  double wireDelayToPort(int net, boolean falls) {
    return wireDelay(net, falls, portLoad(net, falls));
  }

  double portLoad(int net, boolean falls) {
    return portLoads.isEmpty() ? 0 : portLoads.getOrDefault(slot(net, falls), 0.0);
  }

  /** A net's load if the cells' pins on it came to this much. */
  double loadWith(int net, boolean falls, double pinLoads) {
    return pinLoads + portLoad(net, falls) + wires[slot(net, falls)];
  }

  Stage.Wire wire(int net, IntToDoubleFunction pinLoad) {
    return new Stage.Wire(corner, fanouts[net], pinLoad);
  }

  private double wireDelay(int net, boolean falls, double pinLoad) {
    return net == CellNetlist.OPEN || fanouts[net] == 0
        ? 0
        : corner.wireDelay(fanouts[net], pinLoad, load(net, falls));
  }

  double driveDelay(int net, boolean falls) {
    return driveDelays.getOrDefault(slot(net, falls), 0.0);
  }

  /** The later or the earlier of two values, as this analysis needs. NaN stands for none. */
  double worse(double known, double other) {
    return Double.isNaN(known) || (late ? other > known : other < known) ? other : known;
  }

  static int slot(int index, boolean falls) {
    return 2 * index + (falls ? 1 : 0);
  }

  private double lookUp(Table table, int instance, Cell.Arc arc) {
    return table.at(
        slew(netlist.net(instance, arc.from()), arc.fromFalls()),
        load(netlist.net(instance, arc.to()), arc.toFalls()));
  }

  private Cell inCorner(Cell cell) {
    return corner
        .cell(cell.name())
        .filter(cell::hasPinsOf)
        .orElseThrow(
            () ->
                new InputException(
                    "cell "
                        + InputException.quote(cell.name())
                        + " is missing, or has other pins, in the corner at "
                        + corner.conditions()
                        + "; list the same libraries for every corner"));
  }

  private void addLoads() {
    for (int instance = 0; instance < cells.length; instance++) {
      List<Cell.Pin> pins = cells[instance].pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        int net = netlist.net(instance, pin);
        if (net != CellNetlist.OPEN) {
          Cell.Pin each = pins.get(pin);
          fanouts[net] += each.output() ? 0 : 1;
          loads[2 * net] += late ? each.rise().max() : each.rise().min();
          loads[2 * net + 1] += late ? each.fall().max() : each.fall().min();
        }
      }
    }
    netlist.ports().forEach(port -> fanouts[port.net()] += port.input() ? 0 : 1);

    double[] placed = inputs.placedLoads();
    for (int net = 0; net < fanouts.length; net++) {
      wires[2 * net] =
          !Double.isNaN(placed[net])
              ? placed[net]
              : fanouts[net] == 0 ? 0 : corner.wireCapacitance(fanouts[net]);
      wires[2 * net + 1] = wires[2 * net];
      fanouts[net] = Double.isNaN(placed[net]) ? fanouts[net] : 0;
    }
    apply(
        Setting.Kind.LOAD,
        (setting, slot, value) -> {
          if (setting.target().kind() == Target.Kind.NET) {
            wires[slot] = value;
            fanouts[slot / 2] = 0;
          } else {
            loads[slot] += value;
            portLoads.put(slot, value);
          }
        });
    for (int slot = 0; slot < loads.length; slot++) {
      loads[slot] += wires[slot];
    }
  }

  private void driveInputs() {
    apply(Setting.Kind.TRANSITION, (setting, slot, value) -> slews[slot] = value);
    for (Setting setting : inputs.constraints().all(Setting.Kind.DRIVING_CELL)) {
      int slash = setting.reference().lastIndexOf('/');
      Cell cell =
          inCorner(
              netlist
                  .libraries()
                  .corners()
                  .get(0)
                  .cell(setting.reference().substring(0, slash))
                  .orElseThrow());
      int output = cell.pin(setting.reference().substring(slash + 1));
      netlist
          .findPort(setting.target().name())
          .filter(CellNetlist.Port::input)
          .ifPresent(port -> drive(port.net(), cell, output, setting));
    }
  }

  /** The input delay is taken to include the cell's delay without a load. */
  private void drive(int net, Cell cell, int output, Setting setting) {
    for (Cell.Arc arc : cell.arcs()) {
      if (arc.to() == output) {
        int slot = slot(net, arc.toFalls());
        double slew = setting.value(late, arc.fromFalls());
        slews[slot] =
            worse(
                driveDelays.containsKey(slot) ? slews[slot] : Double.NaN,
                arc.slew().at(slew, loads[slot]));
        driveDelays.merge(
            slot, arc.delay().at(slew, loads[slot]) - arc.delay().at(slew, 0), this::worse);
        portDrivers
            .computeIfAbsent(slot, key -> new ArrayList<>())
            .add(new Stage.Lookup(arc.delay(), arc.slew(), slew, arc.delay().at(slew, 0)));
      }
    }
  }

  private void idealise(ClockNetwork clocks) {
    Map<String, Setting> stated = inputs.constraints().byClock(Setting.Kind.TRANSITION);
    for (int slot = 0; slot < slews.length; slot++) {
      ClockNetwork.Wave wave = clocks.waveOn(slot / 2);
      if (wave != null && clocks.contains(slot / 2)) {
        Setting setting = stated.get(wave.clock().name());
        double slew = setting == null ? 0 : setting.value(late, slot % 2 == 1);
        slews[slot] = Double.isNaN(slew) ? 0 : slew;
        fanouts[slot / 2] = 0;
      }
    }
  }

  private void propagate(int instance, List<Cell.Arc> arcs, ClockNetwork clocks, double[] worst) {
    for (int i = 0; i < arcs.size(); i++) {
      Cell.Arc arc = arcs.get(i);
      int net = netlist.net(instance, arc.to());
      if (net != CellNetlist.OPEN && !clocks.contains(net)) {
        int own = slot(arc.to(), arc.toFalls());
        worst[own] = worse(worst[own], Math.max(0, lookUp(arc.slew(), instance, arc)));
        slews[slot(net, arc.toFalls())] = worst[own];
      }
    }
  }

  /** Takes one value that a setting states for a net and a direction. */
  private interface Stated {
    void accept(Setting setting, int slot, double value);
  }

  private void apply(Setting.Kind kind, Stated action) {
    for (Setting setting : inputs.constraints().all(kind)) {
      int net = Targets.net(netlist, setting.target()).orElse(CellNetlist.OPEN);
      for (int direction = 0; net != CellNetlist.OPEN && direction < 2; direction++) {
        double value = setting.value(late, direction == 1);
        if (!Double.isNaN(value)) {
          action.accept(setting, 2 * net + direction, value);
        }
      }
    }
  }
}
