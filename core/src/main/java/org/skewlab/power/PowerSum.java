package org.skewlab.power;

import java.util.IdentityHashMap;
import java.util.List;
import org.skewlab.library.Cell;
import org.skewlab.library.Table;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/** Adds up leakage, internal energy and switching energy over a design's cells. */
final class PowerSum {
  private final TimedCells timed;
  private final CellNetlist netlist;
  private final Activity activity;
  private final IdentityHashMap<Cell, CellStates> known = new IdentityHashMap<>();

  PowerSum(TimedCells timed, Activity activity) {
    this.timed = timed;
    this.activity = activity;
    netlist = timed.netlist();
  }

  Power total() {
    CellPower.Surroundings asTimed =
        new CellPower.Surroundings() {
          @Override
          public double slew(int net, boolean falls, int side) {
            return timed.slew(net, falls);
          }

          @Override
          public double load(int net, boolean falls, int side) {
            return timed.load(net, falls);
          }
        };
    double leakage = 0;
    double internal = 0;
    double switching = 0;
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      Power inside = inside(instance, netlist.cell(instance), asTimed);
      leakage += inside.leakage();
      internal += inside.internalEnergy();
      List<Cell.Pin> pins = netlist.cell(instance).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        if (pins.get(pin).output()) {
          int net = netlist.net(instance, pin);
          switching +=
              energyPerLoad(instance, pin)
                  * Math.max(timed.load(net, false), timed.load(net, true));
        }
      }
    }
    return new Power(leakage, internal, switching);
  }

  Power inside(int instance, Cell cell, CellPower.Surroundings around) {
    CellStates states = known.computeIfAbsent(cell, CellStates::new);
    double[] chances = chances(instance, states);
    double leakage = 0;
    for (int state = 0; state < chances.length; state++) {
      leakage += chances[state] * states.leakage[state];
    }
    return new Power(leakage, internal(instance, cell, states, chances, around), 0);
  }

  double energyPerLoad(int instance, int output) {
    double voltage = netlist.libraries().corners().get(0).voltage();
    return toggles(instance, output) * voltage * voltage / 2;
  }

  private double[] chances(int instance, CellStates states) {
    double[] chances = new double[1 << states.variables.length];
    chances[0] = 1;
    for (int i = 0; i < states.variables.length; i++) {
      double one = activity.ones[activity.graph.signal(instance, states.variables[i])];
      for (int state = 0; state < 1 << i; state++) {
        chances[state + (1 << i)] = chances[state] * one;
        chances[state] *= 1 - one;
      }
    }
    return chances;
  }

  /** An output's changes are shared among its inputs by how often each can cause one. */
  private double internal(
      int instance, Cell cell, CellStates states, double[] chances, CellPower.Surroundings around) {
    List<Cell.Energy> energies = cell.energies();
    double[] weights = new double[energies.size()];
    double[] spent = new double[energies.size()];
    for (int i = 0; i < weights.length; i++) {
      Cell.Energy energy = energies.get(i);
      double chance = 0;
      for (int state : states.statesOfEnergy[i]) {
        chance += chances[state];
      }
      double weight = chance * toggles(instance, energy.cause());
      if (weight > 0) {
        weights[states.groupOfEnergy[i]] += weight;
        spent[states.groupOfEnergy[i]] +=
            weight
                * (lookUp(instance, energy, false, around) + lookUp(instance, energy, true, around))
                / 2;
      }
    }
    double internal = 0;
    for (int group = 0; group < weights.length; group++) {
      int pin = energies.get(group).pin();
      if (weights[group] > 0) {
        internal +=
            cell.pins().get(pin).output()
                ? spent[group] / weights[group] * toggles(instance, pin)
                : spent[group];
      }
    }
    return internal;
  }

  private double lookUp(
      int instance, Cell.Energy energy, boolean falls, CellPower.Surroundings around) {
    int net = netlist.net(instance, energy.pin());
    Table.Box box =
        new Table.Box(
            slew(instance, energy, falls, around, -1),
            slew(instance, energy, falls, around, 1),
            around.load(net, falls, -1),
            around.load(net, falls, 1));
    return (falls ? energy.fall() : energy.rise()).least(box, 1, 0, 0);
  }

  private double slew(
      int instance, Cell.Energy energy, boolean falls, CellPower.Surroundings around, int side) {
    int cause = netlist.net(instance, energy.cause());
    return energy.cause() == energy.pin()
        ? around.slew(cause, falls, side)
        : (around.slew(cause, false, side) + around.slew(cause, true, side)) / 2;
  }

  private double toggles(int instance, int pin) {
    return activity.toggles[activity.graph.signal(instance, pin)];
  }
}
