package org.skewlab.sizing;

import java.util.Arrays;
import java.util.BitSet;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.Stage;

/**
 * What delays, slews and loads are worth under some flows on the {@link CheckGraph}'s edges.
 *
 * <p>One pass against the signals' direction differentiates the flows' weighted sum of delays. A
 * candidate cell is then judged from its own tables alone, though it also slows its drivers and the
 * cells that it drives.
 */
final class Prices {
  /** The finite differences, in ns and pF. */
  private static final double SLEW_STEP = 1e-4;

  private static final double LOAD_STEP = 1e-5;

  final double[] ofStage;

  // By signal.
  final double[] ofLoad;
  private final double[] ofSlew;

  /** The instances whose cells matter to the flows. */
  final BitSet involved = new BitSet();

  private final CheckGraph graph;
  private final Timer timer;
  private final BitSet groups = new BitSet();
  private final int[] groupOfStage;

  Prices(CheckGraph graph) {
    this.graph = graph;
    timer = graph.timer;
    ofStage = new double[timer.stages.length];
    ofLoad = new double[timer.loads.length];
    ofSlew = new double[ofLoad.length];
    groupOfStage = new int[ofStage.length];
    for (int group = 0; group < timer.groupCount(); group++) {
      Arrays.fill(groupOfStage, timer.starts[group], timer.starts[group + 1], group);
    }
  }

  /** Prices the flows at the present cells. Those below {@code negligible} are left out. */
  void ofFlows(double[] flows, double negligible) {
    clear();
    for (int edge = 0; edge < flows.length; edge++) {
      if (flows[edge] > negligible) {
        add(edge, flows[edge]);
      }
    }
    spread(negligible / 4);
  }

  /** Prices a flow of 1 round a cycle, in time proportional to what affects it. */
  void ofCycle(int[] cycle) {
    clear();
    for (int edge : cycle) {
      add(edge, 1);
    }
    spread(CheckGraph.TICK);
  }

  /** Adds a multiple of other prices. */
  void add(Prices other, double factor) {
    groups.or(other.groups);
    involved.or(other.involved);
    for (int group = other.groups.nextSetBit(0);
        group >= 0;
        group = other.groups.nextSetBit(group + 1)) {
      for (int stage = timer.starts[group]; stage < timer.starts[group + 1]; stage++) {
        ofStage[stage] += factor * other.ofStage[stage];
      }
      int to = timer.stages[timer.starts[group]].to();
      if (to != Stage.NONE) {
        ofSlew[to] += factor * other.ofSlew[to];
        ofLoad[to] += factor * other.ofLoad[to];
      }
    }
  }

  /** The worth of the delay that a choice causes, but for a constant of the instance. */
  double of(int instance, int choice) {
    if (!involved.get(instance)) {
      return 0;
    }
    double worth = 0;
    for (int group : timer.groupsOfInstance[instance]) {
      worth += groups.get(group) ? ofGroup(group, choice) : 0;
    }
    for (int pin = timer.pinCount(instance) - 1; pin >= 0; pin--) {
      int net = timer.netlist.net(instance, pin);
      for (int lane = 0; net != CellNetlist.OPEN && lane < timer.lanes; lane++) {
        double price = ofLoad[net * timer.lanes + lane];
        worth += price == 0 ? 0 : price * timer.model.pinLoad(instance, choice, pin, lane);
      }
    }
    return worth;
  }

  private double ofGroup(int group, int choice) {
    Stage first = timer.stages[timer.starts[group]];
    double load = timer.loadOf(first.to());
    double slewPrice = first.to() == Stage.NONE ? 0 : ofSlew[first.to()];
    double worth = 0;
    double worst = Double.NEGATIVE_INFINITY;
    for (int s = timer.starts[group]; s < timer.starts[group + 1]; s++) {
      Stage stage = timer.stages[s];
      double slew = timer.slewOf(stage.from());
      if (ofStage[s] != 0) {
        worth +=
            ofStage[s]
                * (stage.weight(choice, slew, load)
                    + stage.wireWeight(choice, timer.loadOf(stage.from())));
      }
      if (slewPrice != 0) {
        worst = Math.max(worst, first.sign() * stage.slew(choice, slew, load));
      }
    }
    return slewPrice == 0 ? worth : worth + slewPrice * first.sign() * worst;
  }

  private void clear() {
    for (int group = groups.nextSetBit(0); group >= 0; group = groups.nextSetBit(group + 1)) {
      Arrays.fill(ofStage, timer.starts[group], timer.starts[group + 1], 0);
      int to = timer.stages[timer.starts[group]].to();
      if (to != Stage.NONE) {
        ofSlew[to] = 0;
        ofLoad[to] = 0;
      }
    }
    groups.clear();
    involved.clear();
  }

  private void add(int edge, double flow) {
    int stage = graph.stages[edge];
    if (stage != Stage.NONE) {
      ofStage[stage] += flow;
      groups.set(groupOfStage[stage]);
    }
  }

  private void spread(double negligible) {
    for (int group = groups.length() - 1; group >= 0; group = groups.previousSetBit(group - 1)) {
      Stage first = timer.stages[timer.starts[group]];
      for (int stage = timer.starts[group]; stage < timer.starts[group + 1]; stage++) {
        if (ofStage[stage] != 0) {
          spreadWeight(timer.stages[stage], ofStage[stage], negligible);
        }
      }
      if (first.to() != Stage.NONE) {
        if (ofSlew[first.to()] != 0) {
          spreadSlew(group, negligible);
        }
        for (int pin : timer.pinsOnNet[first.to() / timer.lanes]) {
          involved.set(pin / Timer.PINS);
        }
      } else if (first.instance() != Stage.NONE) {
        involved.set(first.instance());
      }
    }
  }

  private void spreadWeight(Stage stage, double flow, double negligible) {
    int choice = timer.choiceAt(stage);
    double slew = timer.slewOf(stage.from());
    double load = timer.loadOf(stage.to());
    double weight = stage.weight(choice, slew, load);
    if (stage.to() != Stage.NONE) {
      ofLoad[stage.to()] +=
          flow * (stage.weight(choice, slew, load + LOAD_STEP) - weight) / LOAD_STEP;
    }
    passBack(
        stage,
        flow * (stage.weight(choice, slew + SLEW_STEP, load) - weight) / SLEW_STEP,
        negligible);
  }

  /** Only the stage with the worst slew sets its signal's. */
  private void spreadSlew(int group, double negligible) {
    Stage worst = timer.stages[timer.starts[group]];
    int choice = timer.choiceAt(worst);
    double load = timer.loads[worst.to()];
    double given = worst.slew(choice, timer.slewOf(worst.from()), load);
    for (int s = timer.starts[group] + 1; s < timer.starts[group + 1]; s++) {
      double other = timer.stages[s].slew(choice, timer.slewOf(timer.stages[s].from()), load);
      if (worst.sign() * (other - given) > 0) {
        worst = timer.stages[s];
        given = other;
      }
    }
    double price = ofSlew[worst.to()];
    double slew = timer.slewOf(worst.from());
    ofLoad[worst.to()] += price * (worst.slew(choice, slew, load + LOAD_STEP) - given) / LOAD_STEP;
    passBack(
        worst,
        price * (worst.slew(choice, slew + SLEW_STEP, load) - given) / SLEW_STEP,
        negligible);
  }

  private void passBack(Stage stage, double price, double negligible) {
    int from = stage.from();
    if (from != Stage.NONE && timer.drivers[from] != Stage.NONE && Math.abs(price) > negligible) {
      ofSlew[from] += price;
      groups.set(timer.drivers[from]);
    }
  }
}
