package org.skewlab.timing;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.ClockPoints;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;

/**
 * A design's setup and hold constraints, before any period or tolerance is chosen.
 *
 * <p>The clock points come first. A netlist then has a latest-arrival node for each gate, in
 * reverse topological order, and an earliest-arrival node for each, in topological order. This
 * graph is linear in the netlist and has the same schedules as the register-pair graph, and each of
 * its edges leads to a higher node or to a clock point. Logic that no clock point launches into, or
 * that none captures, is left out.
 */
final class TimingGraph {
  private static final int UNTIMED = -1;

  final Digraph shape;
  final int points;
  final long ticksPerUnit;

  /** How many of the {@link #cycles} make a period: more than 1 if both clock edges are in use. */
  final long phases;

  /** The edges that stand for clock gates and the skew limit, which need no slack. */
  final BitSet rigid = new BitSet();

  /** The node whose edges have the skew limit for their length, or -1. */
  final int skewNode;

  /**
   * How many parts of a period an edge adds: positive on a setup check, negative on a late hold
   * check, and likewise where a path passes a trimmed register.
   */
  final long[] cycles;

  /** An edge's nominal weight in ticks: a shortest delay, or minus a longest one. */
  final long[] delay;

  /** The net that each edge reads, or its pair's number, in the order that edges were added. */
  final int[] subjects;

  final Cycle.Check[] checks;

  private TimingGraph(Design design, Edges edges, boolean skewLimit) {
    points = design.clockPoints().count();
    skewNode = skewLimit ? edges.nodes : -1;
    if (skewLimit) {
      edges.addSkewLimit(points);
    }
    shape = new Digraph(edges.nodes, edges.tails, edges.heads, edges.count);
    phases = edges.phases;
    checks = edges.checks;
    for (int edge = 0; edge < shape.first[points]; edge++) {
      Cycle.Check check = checks[shape.origin[edge]];
      if (check == Cycle.Check.GATE || check == Cycle.Check.SKEW) {
        rigid.set(edge);
      }
    }
    ticksPerUnit = design.ticksPerUnit();
    cycles = shape.byEdge(edges.cycles);
    delay = shape.byEdge(edges.delays);
    subjects = edges.subjects;
  }

  static TimingGraph of(Design design, boolean skewLimit) {
    return new TimingGraph(
        design, edges(design, true, skewLimit ? design.clockPoints().count() : 0), skewLimit);
  }

  static TimingGraph setupOnly(Design design) {
    return new TimingGraph(design, edges(design, false, 0), false);
  }

  /** Names a cycle of this graph by the paths between its clock points. */
  Cycle name(IntList edges) {
    int count = edges.size();
    int start = 0;
    while (shape.head[edges.getInt(start)] >= points) {
      start++;
    }
    List<Cycle.Step> steps = new ArrayList<>();
    List<Integer> path = new ArrayList<>();
    int from = shape.head[edges.getInt(start)];

    for (int i = 1; i <= count; i++) {
      int edge = edges.getInt((start + i) % count);
      Cycle.Check check = checks[shape.origin[edge]];
      path.add(subjects[shape.origin[edge]]);
      int to = shape.head[edge];
      if (to < points) {
        if (check == Cycle.Check.SETUP) {
          Collections.reverse(path);
          steps.add(new Cycle.Step(Cycle.Check.SETUP, to, from, path));
        } else {
          steps.add(new Cycle.Step(check, from, to, check == Cycle.Check.SKEW ? List.of() : path));
        }
        path.clear();

        from = to;
      }
    }
    return new Cycle(steps);
  }

  private static Edges edges(Design design, boolean withHold, int skewPoints) {
    if (design.circuit() instanceof Netlist netlist) {
      return ofGates(design, netlist, withHold, skewPoints);
    }
    if (design.delayGraph().isPresent()) {
      return Edges.of(design.delayGraph().get(), withHold, skewPoints);
    }
    List<PairTable.Pair> pairs =
        (design.circuit() instanceof DataPath path ? path.pairs() : (PairTable) design.circuit())
            .pairs();
    Edges edges = new Edges(design.clockPoints().count(), 2 * pairs.size(), skewPoints);
    for (int i = 0; i < pairs.size(); i++) {
      PairTable.Pair pair = pairs.get(i);
      edges.add(Cycle.Check.SETUP, pair.to(), pair.from(), pair.setupCycles(), -pair.max(), i);
      if (withHold) {
        edges.add(Cycle.Check.HOLD, pair.from(), pair.to(), -pair.holdCycles(), pair.min(), i);
      }
    }
    return edges;
  }

  private static Edges ofGates(Design design, Netlist netlist, boolean withHold, int skewPoints) {
    ClockPoints points = design.clockPoints();
    boolean[] timed = timedNets(netlist);
    int[] late = new int[netlist.netCount()];
    Arrays.fill(late, UNTIMED);
    for (int net = 0; net < netlist.firstLogicNet(); net++) {
      late[net] = points.launching(net);
    }
    int[] early = late.clone();
    int nodes = points.count();
    int pins = netlist.registerCount() + netlist.outputCount();
    for (int net = netlist.netCount() - 1; net >= netlist.firstLogicNet(); net--) {
      if (timed[net]) {
        late[net] = nodes++;
        pins += netlist.faninCount(net);
      }
    }
    for (int net = netlist.firstLogicNet(); withHold && net < netlist.netCount(); net++) {
      if (timed[net]) {
        early[net] = nodes++;
      }
    }
    Edges edges = new Edges(nodes, withHold ? 2 * pins : pins, skewPoints);
    for (int net = netlist.firstLogicNet(); net < netlist.netCount(); net++) {
      long delay = design.gateDelay(net);
      int cycles = netlist.isTrimmed(net) ? 1 : 0;
      for (int pin = 0; timed[net] && pin < netlist.faninCount(net); pin++) {
        int source = netlist.fanin(net, pin);
        if (timed[source]) {
          edges.add(Cycle.Check.SETUP, late[net], late[source], cycles, -delay, source);
          if (withHold) {
            edges.add(Cycle.Check.HOLD, early[source], early[net], -cycles, delay, source);
          }
        }
      }
    }
    for (int end = 0; end < netlist.registerCount() + netlist.outputCount(); end++) {
      int output = end - netlist.registerCount();
      int point = output < 0 ? end : points.ofOutput(output);
      int data = capturedNet(netlist, end);
      if (timed[data]) {
        edges.add(Cycle.Check.SETUP, point, late[data], 1, 0, data);
        if (withHold) {
          edges.add(Cycle.Check.HOLD, early[data], point, 0, 0, data);
        }
      }
    }
    return edges;
  }

  /** The net at an end point, counting registers and then outputs. */
  private static int capturedNet(Netlist netlist, int end) {
    return end < netlist.registerCount()
        ? netlist.fanin(netlist.registerNet(end), 0)
        : netlist.outputNet(end - netlist.registerCount());
  }

  /** The nets that lie on a path from one clock point to another. */
  private static boolean[] timedNets(Netlist netlist) {
    boolean[] launched = new boolean[netlist.netCount()];
    Arrays.fill(launched, 0, netlist.firstLogicNet(), true);
    for (int net = netlist.firstLogicNet(); net < launched.length; net++) {
      for (int pin = 0; !launched[net] && pin < netlist.faninCount(net); pin++) {
        launched[net] = launched[netlist.fanin(net, pin)];
      }
    }
    boolean[] timed = new boolean[launched.length];
    for (int end = 0; end < netlist.registerCount() + netlist.outputCount(); end++) {
      int data = capturedNet(netlist, end);
      timed[data] = launched[data];
    }
    for (int net = timed.length - 1; net >= netlist.firstLogicNet(); net--) {
      for (int pin = 0; timed[net] && pin < netlist.faninCount(net); pin++) {
        int source = netlist.fanin(net, pin);
        timed[source] = launched[source];
      }
    }
    return timed;
  }
}
