package org.skewlab.sizing;

import java.util.Arrays;
import java.util.BitSet;
import org.skewlab.library.Table;
import org.skewlab.sta.Stage;

/**
 * Costs and weights that are linear in the choices and never above the true ones. Whatever has a
 * schedule under real timing has one here, so this model's optimum bounds the real one.
 *
 * <p>A stage's weight is at least {@code own[choice] + perSlew * slew + perLoad * load}: a plane
 * below its tables, within the {@link Ranges}. A load is exactly the sum of its pins. A slew is
 * bounded by its driver's choice alone. Slews are signed, so that more is worse on early paths too.
 */
final class LinearModel {
  final Timer timer;

  // By stage, in ns.
  final double[][] own;
  final double[] perSlew;
  final double[] perLoad;

  /** By signal and its driver's choice; without choices where the slew is a constant. */
  final double[][] slews;

  /** The signals whose load some choice changes. */
  final BitSet varying = new BitSet();

  final double[][] costs;
  final double rest;

  LinearModel(Swapping swapping, Ranges ranges, Costs.Objective objective) {
    timer = swapping.timer;
    swapping.costs.aim(objective, ranges);
    costs = Arrays.stream(swapping.costs.table).map(double[]::clone).toArray(double[][]::new);
    rest = swapping.costs.rest;
    slews = new double[timer.slews.length][];
    for (int signal = 0; signal < slews.length; signal++) {
      int group = timer.drivers[signal];
      varying.set(signal, ranges.leastLoads[signal] < ranges.mostLoads[signal]);
      boolean chosen =
          group != Stage.NONE && timer.stages[timer.starts[group]].instance() != Stage.NONE;
      slews[signal] =
          new double[chosen ? ranges.choiceCount(timer.stages[timer.starts[group]]) : 0];
      for (int choice = 0; choice < slews[signal].length; choice++) {
        int sign = timer.stages[timer.starts[group]].sign();
        slews[signal][choice] = sign * ranges.slewBound(group, choice, -sign);
      }
    }
    own = new double[timer.stages.length][];
    perSlew = new double[own.length];
    perLoad = new double[own.length];
    for (int stage = 0; stage < own.length; stage++) {
      own[stage] =
          new double
              [swapping.graph.edgesOfStage[stage].length == 0
                  ? 0
                  : ranges.choiceCount(timer.stages[stage])];
      if (own[stage].length > 0) {
        swapping.budget.checkDeadline();
        fit(stage, ranges);
      }
    }
  }

  /** The instance whose choice bounds a signal's slew. */
  int driver(int signal) {
    return timer.stages[timer.starts[timer.drivers[signal]]].instance();
  }

  /**
   * Any slopes give a true bound. The flattest of the choices' own lose nothing where all is fast.
   */
  private void fit(int s, Ranges ranges) {
    Stage stage = timer.stages[s];
    Table.Box box = ranges.box(stage);
    int sign = stage.sign();
    double slew = sign > 0 ? box.leastSlew() : box.mostSlew();
    double load = sign > 0 ? box.leastLoad() : box.mostLoad();
    double slews = box.mostSlew() - box.leastSlew();
    double loads = box.mostLoad() - box.leastLoad();
    boolean bySlew = slews > 0 && this.slews[stage.from()].length > 0;
    double overSlew = bySlew ? Double.POSITIVE_INFINITY : 0;
    double overLoad = loads > 0 ? Double.POSITIVE_INFINITY : 0;
    for (int choice = 0; choice < own[s].length; choice++) {
      double weight = stage.weight(choice, slew, load);
      if (bySlew) {
        overSlew =
            Math.min(overSlew, (stage.weight(choice, slew + sign * slews, load) - weight) / slews);
      }
      if (loads > 0) {
        overLoad =
            Math.min(overLoad, (stage.weight(choice, slew, load + sign * loads) - weight) / loads);
      }
    }
    perSlew[s] = Math.max(0, overSlew);
    perLoad[s] = sign * overLoad;
    // Delays are rounded to ticks, and a check's in two parts, around a time from the constraints.
    double rounding =
        (stage.ticks(0, 0)
                - (stage.to() == Stage.NONE || stage.instance() == Stage.NONE ? 1.5 : 0.5))
            * CheckGraph.TICK;
    for (int choice = 0; choice < own[s].length; choice++) {
      own[s][choice] =
          stage.leastWeight(choice, box, sign * perSlew[s], perLoad[s])
              + ranges.leastWireWeight(stage, choice)
              + rounding;
    }
  }
}
