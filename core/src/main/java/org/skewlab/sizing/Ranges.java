package org.skewlab.sizing;

import java.util.BitSet;
import org.skewlab.library.Table;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.power.CellPower;
import org.skewlab.sta.Stage;

/**
 * The least and the most load and slew that each signal can have, and the least weight of each
 * stage, whichever of their allowed choices the instances take. It is static timing in interval
 * arithmetic, and holds for any tables.
 */
final class Ranges implements CellPower.Surroundings {
  // By signal.
  final double[] leastLoads;
  final double[] mostLoads;
  private final double[] leastSlews;
  private final double[] mostSlews;

  /** Each stage's least weight. */
  final long[] ticks;

  /** The stages whose weights have changed since somebody last cleared this. */
  final BitSet changed = new BitSet();

  private final Timer timer;
  private final BitSet[] allowed;
  private final BitSet staleGroups = new BitSet();

  /** At first every choice is allowed. */
  Ranges(Timer timer) {
    this.timer = timer;
    allowed = new BitSet[timer.choices.length];
    for (int instance = 0; instance < allowed.length; instance++) {
      allowed[instance] = new BitSet();
      allowed[instance].set(0, timer.choiceCount(instance));
    }
    leastSlews = timer.slews.clone();
    mostSlews = timer.slews.clone();
    leastLoads = new double[leastSlews.length];
    mostLoads = new double[leastSlews.length];
    ticks = new long[timer.stages.length];
    for (int signal = 0; signal < leastLoads.length; signal++) {
      boundLoad(signal);
      if (timer.drivers[signal] != Stage.NONE) {
        leastSlews[signal] = Double.NaN;
      }
    }
    staleGroups.set(0, timer.groupCount());
    settle();
  }

  static BitSet only(int choice) {
    BitSet one = new BitSet();
    one.set(choice);
    return one;
  }

  BitSet allowed(int instance) {
    return (BitSet) allowed[instance].clone();
  }

  /** Changes what an instance may take, which is at least one choice. */
  void allow(int instance, BitSet choices) {
    if (choices.equals(allowed[instance])) {
      return;
    }
    allowed[instance] = (BitSet) choices.clone();
    for (int group : timer.groupsOfInstance[instance]) {
      staleGroups.set(group);
    }
    for (int pin = 0; pin < timer.pinCount(instance); pin++) {
      int net = timer.netlist.net(instance, pin);
      for (int lane = 0; net != CellNetlist.OPEN && lane < timer.lanes; lane++) {
        if (timer.model.loadVaries(instance, pin, lane)) {
          boundLoad(net * timer.lanes + lane);
          timer.markLoaded(net * timer.lanes + lane, staleGroups);
        }
      }
    }
    settle();
  }

  Table.Box box(Stage stage) {
    return new Table.Box(
        at(leastSlews, stage.from()),
        at(mostSlews, stage.from()),
        at(leastLoads, stage.to()),
        at(mostLoads, stage.to()));
  }

  double leastWireWeight(Stage stage, int choice) {
    return stage.wireWeight(choice, at(stage.sign() > 0 ? leastLoads : mostLoads, stage.from()));
  }

  /** A bound on the slew that a group gives with one choice: from below for the side -1. */
  double slewBound(int group, int choice, int side) {
    int sign = timer.stages[timer.starts[group]].sign();
    double worst = Double.NEGATIVE_INFINITY;
    for (int s = timer.starts[group]; s < timer.starts[group + 1]; s++) {
      worst = Math.max(worst, sign * timer.stages[s].slewBound(choice, box(timer.stages[s]), side));
    }
    return sign * worst;
  }

  int choiceCount(Stage stage) {
    return stage.instance() == Stage.NONE ? 1 : timer.choiceCount(stage.instance());
  }

  boolean allows(Stage stage, int choice) {
    return stage.instance() == Stage.NONE || allowed[stage.instance()].get(choice);
  }

  @Override
  public double slew(int net, boolean falls, int side) {
    return at(side < 0 ? leastSlews : mostSlews, timer.nominal(net, falls));
  }

  @Override
  public double load(int net, boolean falls, int side) {
    return at(side < 0 ? leastLoads : mostLoads, timer.nominal(net, falls));
  }

  private static double at(double[] values, int signal) {
    return signal == Stage.NONE ? 0 : values[signal];
  }

  private void settle() {
    for (int group = staleGroups.nextSetBit(0);
        group >= 0;
        group = staleGroups.nextSetBit(group + 1)) {
      for (int stage = timer.starts[group]; stage < timer.starts[group + 1]; stage++) {
        boundWeight(stage);
      }
      boundSlew(group);
    }
    staleGroups.clear();
  }

  private void boundLoad(int signal) {
    double leastSum = 0;
    double mostSum = 0;
    for (int pin : timer.pinsOnNet[signal / timer.lanes]) {
      BitSet choices = allowed[pin / Timer.PINS];
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int choice = choices.nextSetBit(0);
          choice >= 0;
          choice = choices.nextSetBit(choice + 1)) {
        double load =
            timer.model.pinLoad(pin / Timer.PINS, choice, pin % Timer.PINS, signal % timer.lanes);
        least = Math.min(least, load);
        most = Math.max(most, load);
      }
      leastSum += least;
      mostSum += most;
    }
    leastLoads[signal] = timer.model.load(signal, leastSum);
    mostLoads[signal] = timer.model.load(signal, mostSum);
  }

  private void boundWeight(int s) {
    Stage stage = timer.stages[s];
    Table.Box box = box(stage);
    long least = Long.MAX_VALUE;
    for (int choice = choiceCount(stage) - 1; choice >= 0; choice--) {
      if (allows(stage, choice)) {
        least =
            Math.min(
                least,
                stage.ticks(stage.leastWeight(choice, box, 0, 0), leastWireWeight(stage, choice)));
      }
    }
    if (least != ticks[s]) {
      ticks[s] = least;
      changed.set(s);
    }
  }

  /** A range may stay a little wider than it need be, but never narrower. */
  private void boundSlew(int group) {
    Stage first = timer.stages[timer.starts[group]];
    int to = first.to();
    if (to == Stage.NONE) {
      return;
    }
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int choice = choiceCount(first) - 1; choice >= 0; choice--) {
      if (allows(first, choice)) {
        least = Math.min(least, slewBound(group, choice, -1));
        most = Math.max(most, slewBound(group, choice, 1));
      }
    }
    boolean inside = least >= leastSlews[to] && most <= mostSlews[to];
    if (!inside || least - leastSlews[to] + mostSlews[to] - most > Timer.UNNOTICED) {
      leastSlews[to] = least;
      mostSlews[to] = most;
      timer.markReaders(to, staleGroups);
    }
  }
}
