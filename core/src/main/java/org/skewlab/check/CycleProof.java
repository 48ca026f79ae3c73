package org.skewlab.check;

import java.util.List;
import java.util.Optional;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;

/**
 * Checks a proof that a period is the minimum: the cycle's paths exist, they close, they have no
 * slack in sum, and they would have less at any shorter period.
 */
final class CycleProof {
  /** What a step allows between its ends, and how that grows with the period. */
  private record Room(long slack, long phases) {}

  private final Design design;
  private final Clock clock;

  CycleProof(Design design, Clock clock) {
    this.design = design;
    this.clock = clock;
  }

  Optional<String> fault(Cycle cycle) {
    List<Cycle.Step> steps = cycle.steps();
    long slack = 0;
    long periods = 0;
    for (int i = 0; i < steps.size(); i++) {
      Cycle.Step step = steps.get(i);
      Cycle.Step next = steps.get((i + 1) % steps.size());
      boolean setup = step.check() == Cycle.Check.SETUP;
      int end = setup ? step.launch() : step.capture();
      if (end != (next.check() == Cycle.Check.SETUP ? next.capture() : next.launch())) {
        return Optional.of("the limiting cycle is not closed after its step " + (i + 1));
      }
      Optional<Room> room = room(step);
      if (room.isEmpty()) {
        return Optional.of("step " + (i + 1) + " of the limiting cycle is no path of the circuit");
      }
      periods += room.get().phases();
      slack = Math.addExact(slack, room.get().slack());
    }
    if (periods <= 0 || slack != 0) {
      return Optional.of(
          "the limiting cycle does not rule out a shorter period: it spans "
              + Rational.of(periods, design.delayGraph().map(DelayGraph::phasesPerPeriod).orElse(1))
              + " periods and has slack "
              + clock.show(slack));
    }
    return Optional.empty();
  }

  private Optional<Room> room(Cycle.Step step) {
    boolean setup = step.check() == Cycle.Check.SETUP;
    DelayGraph graph = design.delayGraph().orElse(null);
    if (step.check() == Cycle.Check.SKEW) {
      return clock.maxSkew().stream().mapToObj(limit -> new Room(limit, 0)).findFirst();
    } else if (step.check() == Cycle.Check.GATE) {
      return design.delayGraph().stream()
          .flatMap(each -> each.feeds().stream())
          .filter(feed -> feed.sink() == step.launch() && feed.gate() == step.capture())
          .map(feed -> new Room(clock.exactly(feed.room()), 0))
          .findFirst();
    } else if (graph != null) {
      return follow(step, setup ? graph.setup() : graph.hold(), setup);
    }
    return trace(step)
        .map(
            path ->
                setup
                    ? new Room(
                        Math.subtractExact(
                            clock.shortestPeriods(path.setupCycles()), clock.slow(path.max())),
                        path.setupCycles())
                    : new Room(
                        Math.subtractExact(
                            clock.fast(path.min()), clock.longestPeriods(path.holdCycles())),
                        -path.holdCycles()));
  }

  /** Walks a step's edges, which must lead from its launch to its capture past no other point. */
  private Optional<Room> follow(Cycle.Step step, Paths paths, boolean setup) {
    int node = step.launch();
    long delay = 0;
    int phases = 0;
    int pointsMet = 0;
    for (int edge : step.path()) {
      if (edge < 0 || edge >= paths.edgeCount() || paths.tail(edge) != node) {
        return Optional.empty();
      }
      node = paths.head(edge);
      pointsMet += node < design.clockPoints().count() ? 1 : 0;
      delay =
          Math.addExact(
              delay, setup ? clock.slow(paths.delay(edge)) : clock.fast(paths.delay(edge)));
      phases = paths.phases(edge);
    }
    if (node != step.capture() || pointsMet != 1) {
      return Optional.empty();
    }
    return Optional.of(
        setup
            ? new Room(clock.shortestPhases(phases) - delay, phases)
            : new Room(delay - clock.longestPhases(phases), -phases));
  }

  /** The step's path with its delays, if the circuit has it. */
  private Optional<PairTable.Pair> trace(Cycle.Step step) {
    List<Integer> path = step.path();
    if (design.circuit() instanceof PairTable table) {
      return Optional.of(path)
          .filter(one -> one.size() == 1 && one.get(0) >= 0 && one.get(0) < table.pairs().size())
          .map(one -> table.pairs().get(one.get(0)))
          .filter(pair -> pair.from() == step.launch() && pair.to() == step.capture());
    }
    Netlist netlist = (Netlist) design.circuit();
    if (path.isEmpty()
        || path.get(0) < 0
        || path.get(0) >= netlist.firstLogicNet()
        || design.clockPoints().launching(path.get(0)) != step.launch()
        || !captures(netlist, step.capture(), path.get(path.size() - 1))) {
      return Optional.empty();
    }
    long delay = 0;
    int trimmed = 0;
    for (int i = path.size() - 1; i > 0; i--) {
      int gate = path.get(i);
      if (gate < netlist.firstLogicNet() || !reads(netlist, gate, path.get(i - 1))) {
        return Optional.empty();
      }
      delay += design.gateDelay(gate);
      trimmed += netlist.isTrimmed(gate) ? 1 : 0;
    }
    return Optional.of(
        new PairTable.Pair(step.launch(), step.capture(), delay, delay, 1 + trimmed, trimmed));
  }

  private boolean captures(Netlist netlist, int point, int net) {
    if (point >= 0 && point < netlist.registerCount()) {
      return reads(netlist, netlist.registerNet(point), net);
    }
    for (int output = 0; output < netlist.outputCount(); output++) {
      if (design.clockPoints().ofOutput(output) == point && netlist.outputNet(output) == net) {
        return true;
      }
    }
    return false;
  }

  private static boolean reads(Netlist netlist, int net, int source) {
    for (int pin = 0; pin < netlist.faninCount(net); pin++) {
      if (netlist.fanin(net, pin) == source) {
        return true;
      }
    }
    return false;
  }
}
