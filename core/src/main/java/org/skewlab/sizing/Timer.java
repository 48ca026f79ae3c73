package org.skewlab.sizing;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.skewlab.library.Cell;
import org.skewlab.library.Substitute;
import org.skewlab.netlist.CellEdit;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.power.CellPower;
import org.skewlab.sta.Stage;
import org.skewlab.sta.Stages;
import org.skewlab.sta.TimedCells;

/**
 * Keeps a design's loads, slews and delays up to date while its cells are swapped. A swap costs
 * time only for the stages that it affects.
 *
 * <p>A <em>group</em> is all the stages that drive one signal, or else one check.
 */
final class Timer implements CellPower.Surroundings {
  /** A thousandth of a tick, in ns. A smaller change of slew is not passed on. */
  static final double UNNOTICED = 1e-8;

  /** A pin is known as {@code instance * PINS + pin}. */
  static final int PINS = 16;

  final CellNetlist netlist;
  final Stages model;
  final Stage[] stages;
  final int lanes;
  final int[] choices;

  // By signal.
  final double[] slews;
  final double[] loads;

  /** The group that drives each signal, or none. */
  final int[] drivers;

  /** Each stage's weight. */
  final long[] ticks;

  /** Each group's first stage, and then the number of stages. */
  final int[] starts;

  final int[][] groupsOfInstance;
  final int[][] pinsOnNet;

  /** The stages whose weights have changed since somebody last cleared this. */
  final BitSet changed = new BitSet();

  private final int[][] readers;
  private final BitSet wired = new BitSet();
  private final BitSet staleGroups = new BitSet();
  private final BitSet staleLoads = new BitSet();

  Timer(TimedCells timed, Offers offers) {
    netlist = timed.netlist();
    model = new Stages(timed, offers.forDesign(timed));
    stages = model.all().toArray(Stage[]::new);
    lanes = model.lanes();
    choices = new int[netlist.instanceCount()];
    slews = new double[lanes * netlist.netCount()];
    Arrays.setAll(slews, model::slew);
    loads = new double[slews.length];
    ticks = new long[stages.length];
    starts =
        IntStream.rangeClosed(0, stages.length)
            .filter(
                s ->
                    s == 0
                        || s == stages.length
                        || stages[s].to() == Stage.NONE
                        || stages[s].to() != stages[s - 1].to())
            .toArray();
    drivers = new int[slews.length];
    Arrays.fill(drivers, Stage.NONE);
    Groups reading = new Groups(slews.length);
    Groups owned = new Groups(choices.length);
    for (int group = 0; group < groupCount(); group++) {
      Stage first = stages[starts[group]];
      owned.add(first.instance(), group);
      if (first.to() != Stage.NONE) {
        drivers[first.to()] = group;
      }
      for (int stage = starts[group]; stage < starts[group + 1]; stage++) {
        reading.add(stages[stage].from(), group);
        if (stages[stage].hasWire()) {
          wired.set(stages[stage].from());
        }
      }
    }
    readers = reading.build();
    groupsOfInstance = owned.build();
    Groups pins = new Groups(netlist.netCount());
    for (int instance = 0; instance < choices.length; instance++) {
      for (int pin = 0; pin < pinCount(instance); pin++) {
        pins.add(netlist.net(instance, pin), instance * PINS + pin);
      }
    }
    pinsOnNet = pins.build();
    staleLoads.set(0, loads.length);
    refresh();
  }

  int groupCount() {
    return starts.length - 1;
  }

  int pinCount(int instance) {
    return netlist.cell(instance).pins().size();
  }

  int choiceCount(int instance) {
    return model.choices(instance).size();
  }

  Cell cell(int instance, int choice) {
    return model.choices(instance).get(choice).cell();
  }

  int choiceAt(Stage stage) {
    return stage.instance() == Stage.NONE ? 0 : choices[stage.instance()];
  }

  double slewOf(int signal) {
    return signal == Stage.NONE ? 0 : slews[signal];
  }

  double loadOf(int signal) {
    return signal == Stage.NONE ? 0 : loads[signal];
  }

  @Override
  public double slew(int net, boolean falls, int side) {
    return slewOf(nominal(net, falls));
  }

  @Override
  public double load(int net, boolean falls, int side) {
    return loadOf(nominal(net, falls));
  }

  /** A net's late signal in the first corner. */
  int nominal(int net, boolean falls) {
    return net == CellNetlist.OPEN ? Stage.NONE : net * lanes + (falls ? 1 : 0);
  }

  /** The sum of an instance's late delays with a choice, at the present slews and loads. */
  double lateDelay(int instance, int choice) {
    double sum = 0;
    for (int group : groupsOfInstance[instance]) {
      for (int s = starts[group]; s < starts[group + 1] && stages[s].sign() > 0; s++) {
        sum += stages[s].weight(choice, slewOf(stages[s].from()), loadOf(stages[s].to()));
      }
    }
    return sum;
  }

  /** Changes a cell and the loads on its nets. Slews and weights follow in {@link #settle}. */
  void set(int instance, int choice) {
    int before = choices[instance];
    if (choice == before) {
      return;
    }
    choices[instance] = choice;
    for (int group : groupsOfInstance[instance]) {
      staleGroups.set(group);
    }
    for (int pin = pinCount(instance) - 1; pin >= 0; pin--) {
      int net = netlist.net(instance, pin);
      for (int lane = 0; net != CellNetlist.OPEN && lane < lanes; lane++) {
        double added =
            model.pinLoad(instance, choice, pin, lane) - model.pinLoad(instance, before, pin, lane);
        if (added != 0) {
          loads[net * lanes + lane] += added;
          staleLoads.set(net * lanes + lane);
        }
      }
    }
  }

  void swap(int instance, int choice) {
    set(instance, choice);
    settle();
  }

  void setAll(int[] wanted) {
    for (int instance = 0; instance < choices.length; instance++) {
      set(instance, wanted[instance]);
    }
    refresh();
  }

  /** Works everything out again, so that no {@link #UNNOTICED} change is left. */
  void refresh() {
    staleGroups.set(0, groupCount());
    settle();
  }

  void settle() {
    for (int signal = staleLoads.nextSetBit(0);
        signal >= 0;
        signal = staleLoads.nextSetBit(signal + 1)) {
      reload(signal);
    }
    staleLoads.clear();
    for (int group = staleGroups.nextSetBit(0);
        group >= 0;
        group = staleGroups.nextSetBit(group + 1)) {
      evaluate(group);
    }
    staleGroups.clear();
  }

  /** The netlist with the chosen cells, as an edit that may go further. */
  CellEdit edit() {
    CellEdit edit = new CellEdit(netlist);
    for (int instance = 0; instance < choices.length; instance++) {
      if (choices[instance] != 0) {
        Substitute substitute = model.choices(instance).get(choices[instance]);
        int[] nets = new int[pinCount(instance)];
        for (int pin = 0; pin < nets.length; pin++) {
          nets[substitute.pins().get(pin)] = netlist.net(instance, pin);
        }
        edit.swap(instance, substitute.cell(), nets);
      }
    }
    return edit;
  }

  /** Adds up the pins in static timing's order, so that the two round alike. */
  private void reload(int signal) {
    double sum = 0;
    for (int pin : pinsOnNet[signal / lanes]) {
      sum += model.pinLoad(pin / PINS, choices[pin / PINS], pin % PINS, signal % lanes);
    }
    loads[signal] = model.load(signal, sum);
    markLoaded(signal, staleGroups);
  }

  private void evaluate(int group) {
    Stage first = stages[starts[group]];
    int choice = choiceAt(first);
    int to = first.to();
    double load = loadOf(to);
    double worst = Double.NEGATIVE_INFINITY;
    for (int s = starts[group]; s < starts[group + 1]; s++) {
      Stage stage = stages[s];
      double slew = slewOf(stage.from());
      long weight =
          stage.ticks(
              stage.weight(choice, slew, load), stage.wireWeight(choice, loadOf(stage.from())));
      if (weight != ticks[s]) {
        ticks[s] = weight;
        changed.set(s);
      }
      if (to != Stage.NONE) {
        worst = Math.max(worst, first.sign() * stage.slew(choice, slew, load));
      }
    }
    if (to != Stage.NONE) {
      if (Math.abs(first.sign() * worst - slews[to]) > UNNOTICED) {
        markReaders(to, staleGroups);
      }
      slews[to] = first.sign() * worst;
    }
  }

  /** Marks the groups that depend on a signal's load. */
  void markLoaded(int signal, BitSet groups) {
    if (drivers[signal] != Stage.NONE) {
      groups.set(drivers[signal]);
    }
    if (wired.get(signal)) {
      markReaders(signal, groups);
    }
  }

  /** Marks those that depend on its slew. */
  void markReaders(int signal, BitSet groups) {
    for (int group : readers[signal]) {
      groups.set(group);
    }
  }
}
