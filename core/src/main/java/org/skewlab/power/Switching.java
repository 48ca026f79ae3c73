package org.skewlab.power;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/** How often each pin changes, how likely a change is to pass a cell, and what it costs there. */
public final class Switching {
  private final TimedCells timed;
  private final CellNetlist netlist;
  private final Activity activity;
  private final IdentityHashMap<Cell, CellStates> known = new IdentityHashMap<>();

  public Switching(TimedCells timed, Stimulus stimulus) {
    this.timed = timed;
    netlist = timed.netlist();
    activity = new Activity(timed, stimulus);
  }

  /** The changes of a net in a cycle, without glitches. */
  public double toggles(int net) {
    return activity.toggles[net];
  }

  /** The design's leakage in mW. */
  public double leakage() {
    return new PowerSum(timed, activity).total().leakage();
  }

  /** The probability that the other inputs let a change of this one through to the output. */
  public double sensitivity(int instance, int input, int output) {
    Logic function = netlist.cell(instance).pins().get(output).function().orElse(null);
    double chance = 0;
    for (int i = 0; function != null && i < function.inputCount(); i++) {
      for (int row = 0; function.signal(i) == input && row < 1 << function.inputCount(); row++) {
        if (function.at(row) != function.at(row ^ (1 << i))) {
          chance += chance(instance, row, function.inputCount(), function::signal);
        }
      }
    }
    return chance;
  }

  /**
   * The mean energy in pJ of one change of a pin: inside the cell and, for an output, on its net.
   *
   * @param cause the input that makes an output change; for an input, the pin itself
   */
  public double energy(int instance, int pin, int cause, boolean falls) {
    Cell cell = netlist.cell(instance);
    List<Cell.Energy> energies = cell.energies();
    CellStates states = known.computeIfAbsent(cell, CellStates::new);
    double load = timed.load(netlist.net(instance, pin), falls);
    double[] weights = new double[energies.size()];
    double[] spent = new double[energies.size()];
    for (int i = 0; i < weights.length; i++) {
      Cell.Energy energy = energies.get(i);
      if (energy.pin() == pin && (energy.cause() == cause || energy.cause() == pin)) {
        int from = netlist.net(instance, energy.cause());
        double slew = (timed.slew(from, false) + timed.slew(from, true)) / 2;
        double weight = 0;
        for (int state : states.statesOfEnergy[i]) {
          weight += chance(instance, state, states.variables.length, bit -> states.variables[bit]);
        }
        weights[states.groupOfEnergy[i]] += weight;
        spent[states.groupOfEnergy[i]] +=
            weight * (falls ? energy.fall() : energy.rise()).at(slew, load);
      }
    }
    boolean output = cell.pins().get(pin).output();
    double voltage = netlist.libraries().corners().get(0).voltage();
    double total = output ? load * voltage * voltage / 2 : 0;
    for (int group = 0; group < weights.length; group++) {
      // An output has changed, so one of its conditions holds.
      total += output && weights[group] > 0 ? spent[group] / weights[group] : spent[group];
    }
    return total;
  }

  /** The probability that each of a cell's signals has the value of its bit in the row. */
  private double chance(int instance, int row, int bits, IntUnaryOperator signalOfBit) {
    double chance = 1;
    for (int bit = 0; bit < bits; bit++) {
      double one = activity.ones[activity.graph.signal(instance, signalOfBit.applyAsInt(bit))];
      chance *= ((row >> bit) & 1) == 1 ? one : 1 - one;
    }
    return chance;
  }
}
