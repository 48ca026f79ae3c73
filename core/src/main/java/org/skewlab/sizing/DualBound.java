package org.skewlab.sizing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.sta.Stage;

/**
 * A cost that no choice of cells can beat at a period: the Lagrangian dual of the {@link
 * LinearModel}.
 *
 * <p>Under any circulation the timings cancel, and each instance can take its cheapest cell alone;
 * the sum is a bound. The {@link Multipliers} climb towards the best one, while the instances mix
 * their choices ever less. Their flows are then cut down to a circulation in exact integers, so the
 * bound does not depend on their having converged.
 */
final class DualBound {
  private static final int STEPS = 120;
  private static final int LAST_PASSES = 40;

  private final CheckGraph graph;
  private final Timer timer;
  private final LinearModel model;
  private final double step;
  private final Budget budget;

  /** Each choice's cost with its delays priced, and its part in the instance's mix. */
  private final double[][] priced;

  private final double[][] parts;
  private final double[] spreads;

  // By signal: a price, or the mix's mean.
  private final double[] slews;
  private final double[] loads;
  private final double[] ofStage;

  DualBound(Swapping swapping, LinearModel model, Rational step) {
    this.model = model;
    this.step = step.toDouble();
    graph = swapping.graph;
    timer = swapping.timer;
    budget = swapping.budget;
    priced = Arrays.stream(model.costs).map(double[]::clone).toArray(double[][]::new);
    parts = Arrays.stream(model.costs).map(double[]::clone).toArray(double[][]::new);
    double least = 1e-3 * swapping.costs.spread() / Math.max(1, priced.length);
    spreads =
        IntStream.range(0, priced.length)
            .mapToDouble(instance -> Math.max(least, swapping.costs.spread(instance)))
            .toArray();
    slews = new double[timer.slews.length];
    loads = new double[slews.length];
    ofStage = new double[timer.stages.length];
  }

  /** Improves the multipliers, and returns the bound. */
  double climb(Multipliers multipliers, double effort) {
    int steps =
        (int)
            (STEPS
                * Math.max(
                    0.25,
                    Math.min(
                        8, effort * Math.max(1, Math.min(4, 20_000.0 / (1 + ofStage.length))))));
    for (int i = 0; i < steps; i++) {
      budget.checkDeadline();
      double heat = (double) (steps - 1 - i) / steps;
      price(multipliers.flows);
      mix(0.03 + 0.2 * heat * heat);
      multipliers.step(excesses(), 3 + 3 * heat, 1e-5 + 1e-3 * heat * heat);
    }
    multipliers.even(LAST_PASSES);
    double[] flows = Circulation.within(graph, multipliers.flows, budget);
    double bound = price(new double[flows.length]);
    for (double factor : new double[] {0.8, 0.9, 1, 1.1}) {
      bound = Math.max(bound, price(Arrays.stream(flows).map(flow -> factor * flow).toArray()));
    }
    return bound;
  }

  /** Fills {@link #priced}, and returns the Lagrangian's least value. */
  private double price(double[] flows) {
    double value = model.rest;
    Arrays.fill(ofStage, 0);
    Arrays.fill(slews, 0);
    Arrays.fill(loads, 0);
    for (int edge = 0; edge < flows.length; edge++) {
      value += flows[edge] * (graph.fixed[edge] - graph.steps[edge] * step) * CheckGraph.TICK;
      if (graph.stages[edge] != Stage.NONE) {
        ofStage[graph.stages[edge]] += flows[edge];
      }
    }
    for (int instance = 0; instance < priced.length; instance++) {
      System.arraycopy(model.costs[instance], 0, priced[instance], 0, priced[instance].length);
    }
    for (int s = 0; s < ofStage.length; s++) {
      value += ofStage[s] == 0 ? 0 : priceStage(s);
    }
    for (int signal = 0; signal < slews.length; signal++) {
      if (slews[signal] != 0) {
        add(priced[model.driver(signal)], slews[signal], model.slews[signal]);
      }
      value += loads[signal] == 0 ? 0 : priceLoad(signal);
    }
    for (double[] costs : priced) {
      value += least(costs);
    }
    return value;
  }

  /** Returns the part that no choice changes, as does {@link #priceLoad}. */
  private double priceStage(int s) {
    Stage stage = timer.stages[s];
    if (model.perSlew[s] != 0) {
      slews[stage.from()] += ofStage[s] * model.perSlew[s];
    }
    if (model.perLoad[s] != 0) {
      loads[stage.to()] += ofStage[s] * model.perLoad[s];
    }
    if (stage.instance() == Stage.NONE) {
      return ofStage[s] * model.own[s][0];
    }
    add(priced[stage.instance()], ofStage[s], model.own[s]);
    return 0;
  }

  private double priceLoad(int signal) {
    for (int pin : timer.pinsOnNet[signal / timer.lanes]) {
      double[] costs = priced[pin / Timer.PINS];
      for (int choice = 0; choice < costs.length; choice++) {
        costs[choice] +=
            loads[signal]
                * timer.model.pinLoad(
                    pin / Timer.PINS, choice, pin % Timer.PINS, signal % timer.lanes);
      }
    }
    return loads[signal] * timer.model.load(signal, 0);
  }

  /** Gives nearly tied choices a part each, which makes the dual smooth. */
  private void mix(double temperature) {
    for (int instance = 0; instance < priced.length; instance++) {
      double[] costs = priced[instance];
      double least = least(costs);
      double sum = 0;
      for (int choice = 0; choice < costs.length; choice++) {
        // This is near the exponential, and much quicker.
        double near =
            Math.max(0, 1 - (costs[choice] - least) / (4 * temperature * spreads[instance]));
        parts[instance][choice] = near * near * near * near;
        sum += parts[instance][choice];
      }
      for (int choice = 0; choice < costs.length; choice++) {
        parts[instance][choice] /= sum;
      }
    }
  }

  private double[] excesses() {
    for (int signal = 0; signal < slews.length; signal++) {
      slews[signal] =
          model.slews[signal].length == 0
              ? 0
              : mean(parts[model.driver(signal)], model.slews[signal]);
      loads[signal] = model.varying.get(signal) ? meanLoad(signal) : 0;
    }
    for (int s = 0; s < ofStage.length; s++) {
      Stage stage = timer.stages[s];
      if (model.own[s].length > 0) {
        ofStage[s] =
            (stage.instance() == Stage.NONE
                    ? model.own[s][0]
                    : mean(parts[stage.instance()], model.own[s]))
                + (model.perSlew[s] == 0 ? 0 : model.perSlew[s] * slews[stage.from()])
                + (model.perLoad[s] == 0 ? 0 : model.perLoad[s] * loads[stage.to()]);
      }
    }
    double[] excesses = new double[graph.edgeCount()];
    for (int edge = 0; edge < excesses.length; edge++) {
      excesses[edge] =
          (graph.fixed[edge] - graph.steps[edge] * step) * CheckGraph.TICK
              + (graph.stages[edge] == Stage.NONE ? 0 : ofStage[graph.stages[edge]]);
    }
    return excesses;
  }

  private double meanLoad(int signal) {
    double sum = 0;
    for (int pin : timer.pinsOnNet[signal / timer.lanes]) {
      double[] mix = parts[pin / Timer.PINS];
      for (int choice = 0; choice < mix.length; choice++) {
        sum +=
            mix[choice] == 0
                ? 0
                : mix[choice]
                    * timer.model.pinLoad(
                        pin / Timer.PINS, choice, pin % Timer.PINS, signal % timer.lanes);
      }
    }
    return timer.model.load(signal, sum);
  }

  private static void add(double[] sums, double factor, double[] values) {
    for (int choice = 0; choice < sums.length; choice++) {
      sums[choice] += factor * values[choice];
    }
  }

  private static double mean(double[] mix, double[] values) {
    double mean = 0;
    for (int choice = 0; choice < mix.length; choice++) {
      mean += mix[choice] * values[choice];
    }
    return mean;
  }

  private static double least(double[] values) {
    double least = values[0];
    for (double value : values) {
      least = value < least ? value : least;
    }
    return least;
  }
}
