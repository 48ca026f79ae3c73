package org.skewlab.power;

import java.util.IdentityHashMap;
import java.util.List;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/** Adds up leakage, internal energy and switching energy over a design's cells. */
final class PowerSum {
  private final TimedCells timed;
  private final CellNetlist netlist;
  private final Activity activity;
  private double leakage;
  private double internal;
  private double charged;

  PowerSum(TimedCells timed, Activity activity) {
    this.timed = timed;
    this.activity = activity;
    netlist = timed.netlist();
  }

  Power total() {
    IdentityHashMap<Cell, CellStates> known = new IdentityHashMap<>();
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      CellStates states = known.computeIfAbsent(netlist.cell(instance), CellStates::new);
      double[] chances = chances(instance, states);
      for (int state = 0; state < chances.length; state++) {
        leakage += chances[state] * states.leakage[state];
      }
      addInternal(instance, states, chances);
      addSwitching(instance);
    }
    double voltage = netlist.libraries().corners().get(0).voltage();
    return new Power(leakage, internal, charged * voltage * voltage / 2);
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
  private void addInternal(int instance, CellStates states, double[] chances) {
    Cell cell = netlist.cell(instance);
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
            weight * (lookUp(instance, energy, false) + lookUp(instance, energy, true)) / 2;
      }
    }
    for (int group = 0; group < weights.length; group++) {
      int pin = energies.get(group).pin();
      if (weights[group] > 0) {
        internal +=
            cell.pins().get(pin).output()
                ? spent[group] / weights[group] * toggles(instance, pin)
                : spent[group];
      }
    }
  }

  private double lookUp(int instance, Cell.Energy energy, boolean falls) {
    int cause = netlist.net(instance, energy.cause());
    double slew =
        energy.cause() == energy.pin()
            ? timed.slew(cause, falls)
            : (timed.slew(cause, false) + timed.slew(cause, true)) / 2;
    return (falls ? energy.fall() : energy.rise())
        .at(slew, timed.load(netlist.net(instance, energy.pin()), falls));
  }

  private void addSwitching(int instance) {
    List<Cell.Pin> pins = netlist.cell(instance).pins();
    for (int pin = 0; pin < pins.size(); pin++) {
      if (pins.get(pin).output()) {
        int net = netlist.net(instance, pin);
        charged += toggles(instance, pin) * Math.max(timed.load(net, false), timed.load(net, true));
      }
    }
  }

  private double toggles(int instance, int pin) {
    return activity.toggles[activity.graph.signal(instance, pin)];
  }
}
