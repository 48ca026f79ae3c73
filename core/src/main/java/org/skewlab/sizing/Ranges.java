package org.skewlab.sizing;

import java.util.Arrays;
import org.skewlab.library.Table;
import org.skewlab.power.CellPower;
import org.skewlab.sta.Stage;

/**
 * The least and the most load and slew that each signal can have, whichever of some allowed choices
 * the instances take. It is static timing in interval arithmetic, and holds for any tables.
 */
final class Ranges implements CellPower.Surroundings {
  /** Which choices are allowed. */
  interface Allowed {
    boolean test(int instance, int choice);
  }

  final double[] leastSlews;
  final double[] mostSlews;
  final double[] leastLoads;
  final double[] mostLoads;

  private final Timer timer;
  private final Allowed allowed;

  Ranges(Timer timer, Allowed allowed) {
    this.timer = timer;
    this.allowed = allowed;
    leastSlews = timer.slews.clone();
    mostSlews = timer.slews.clone();
    leastLoads = new double[leastSlews.length];
    mostLoads = new double[leastSlews.length];
    for (int signal = 0; signal < leastLoads.length; signal++) {
      boundLoad(signal);
    }
    for (int group = 0; group < timer.groupCount(); group++) {
      boundSlew(group);
    }
  }

  /** Works the ranges out again for some signals and groups, after {@link #allowed} has changed. */
  void update(int[] signals, int[] groups) {
    Arrays.stream(signals).forEach(this::boundLoad);
    Arrays.stream(groups).forEach(this::boundSlew);
  }

  Table.Box box(Stage stage) {
    return new Table.Box(
        at(leastSlews, stage.from()),
        at(mostSlews, stage.from()),
        at(leastLoads, stage.to()),
        at(mostLoads, stage.to()));
  }

  /** The least weight of a stage's wire. */
  double leastWireWeight(Stage stage, int choice) {
    return stage.wireWeight(choice, at(stage.sign() > 0 ? leastLoads : mostLoads, stage.from()));
  }

  /** The least weight that a stage can have. */
  long leastTicks(Stage stage) {
    long least = Long.MAX_VALUE;
    for (int choice = choiceCount(stage) - 1; choice >= 0; choice--) {
      if (allows(stage, choice)) {
        least =
            Math.min(
                least,
                stage.ticks(
                    stage.leastWeight(choice, box(stage), 0, 0), leastWireWeight(stage, choice)));
      }
    }
    return least;
  }

  long[] leastTicks() {
    return Arrays.stream(timer.stages).mapToLong(this::leastTicks).toArray();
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
    return stage.instance() == Stage.NONE || allowed.test(stage.instance(), choice);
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

  private void boundLoad(int signal) {
    double leastSum = 0;
    double mostSum = 0;
    for (int pin : timer.pinsOnNet[signal / timer.lanes]) {
      int instance = pin / Timer.PINS;
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int choice = timer.choiceCount(instance) - 1; choice >= 0; choice--) {
        if (allowed.test(instance, choice)) {
          double load =
              timer.model.pinLoad(instance, choice, pin % Timer.PINS, signal % timer.lanes);
          least = Math.min(least, load);
          most = Math.max(most, load);
        }
      }
      leastSum += least;
      mostSum += most;
    }
    leastLoads[signal] = timer.model.load(signal, leastSum);
    mostLoads[signal] = timer.model.load(signal, mostSum);
  }

  private void boundSlew(int group) {
    Stage first = timer.stages[timer.starts[group]];
    if (first.to() == Stage.NONE) {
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
    leastSlews[first.to()] = least;
    mostSlews[first.to()] = most;
  }
}
