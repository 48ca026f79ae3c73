package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.skewlab.delay.DelayGraph;

/**
 * The setup and hold constraints of a {@link Retiming} as it stands, listed on demand so that a
 * move has no graph to rebuild. An arc says {@code time[target] <= time[variable] + length}.
 *
 * <p>The variables are each node's latest and earliest arrival, then the points' timings, and then
 * those of the places in chains, numbered as they are first used.
 */
final class TimingArcs {
  /** The arcs of the variable that was last listed. */
  final IntArrayList targets = new IntArrayList();

  final LongArrayList lengths = new LongArrayList();

  long period;

  private final Retiming retiming;
  private final RetimingGraph graph;
  private final Delays delays;
  private final int firstPoint;
  private final int firstRegister;
  private final int[][] registers;
  private final IntArrayList owners = new IntArrayList();
  private final IntArrayList places = new IntArrayList();
  private final List<IntArrayList> nodesOfPoint = new ArrayList<>();
  private final List<List<DelayGraph.Feed>> feedsOfPoint = new ArrayList<>();

  /** For the later point of each class's span, the places that were ever used in that class. */
  private final List<IntArrayList> placesOfPoint = new ArrayList<>();

  TimingArcs(Retiming retiming, Delays delays, long period) {
    this.retiming = retiming;
    this.delays = delays;
    this.period = period;
    graph = retiming.graph;
    firstPoint = 2 * graph.nodes;
    firstRegister = firstPoint + delays.points();
    registers = new int[graph.nodes][];
    Arrays.fill(registers, IntArrays.EMPTY_ARRAY);
    for (int point = 0; point < delays.points(); point++) {
      nodesOfPoint.add(new IntArrayList());
      feedsOfPoint.add(new ArrayList<>());
      placesOfPoint.add(new IntArrayList());
    }
    for (int node = 0; node < graph.nodes; node++) {
      int point = (graph.isSink(node) ? delays.late : delays.early).point[node];
      if (point != Nets.NONE) {
        nodesOfPoint.get(point).add(node);
      }
    }
    delays.feeds.forEach(feed -> feedsOfPoint.get(feed.sink()).add(feed));
  }

  static int late(int node) {
    return 2 * node;
  }

  static int early(int node) {
    return 2 * node + 1;
  }

  int point(int point) {
    return firstPoint + point;
  }

  /** The variable of the register at a place of a node's chain, counted from 1. */
  int register(int node, int place) {
    while (registers[node].length < place) {
      int known = registers[node].length;
      int span = delays.span(graph.kind[node]);
      if (span != Nets.NONE) {
        placesOfPoint.get(span + 1).add(variables());
      }
      registers[node] = Arrays.copyOf(registers[node], known + 1);
      registers[node][known] = variables();
      owners.add(node);
      places.add(known + 1);
    }
    return registers[node][place - 1];
  }

  int variables() {
    return firstRegister + owners.size();
  }

  /** The node whose arrival a variable is, or {@link Nets#NONE} for a clock timing. */
  int node(int variable) {
    return variable < firstPoint ? variable / 2 : Nets.NONE;
  }

  /** The node on whose chain a variable's register lies, or {@link Nets#NONE} for any other. */
  int owner(int variable) {
    return variable < firstRegister ? Nets.NONE : owners.getInt(variable - firstRegister);
  }

  /** That register's place in the chain, or 0 for any other variable. */
  int place(int variable) {
    return variable < firstRegister ? 0 : places.getInt(variable - firstRegister);
  }

  int lag(int node) {
    return retiming.lag[node];
  }

  /** Whether an arc is part of a hold path. Those run with the signals. */
  boolean isHold(int from, int to) {
    return isEarly(from) || isEarly(to) || (inOneChain(from, to) && to > from);
  }

  /** Whether an arc is a setup check, whose length grows with the period. */
  boolean spansPeriod(int from, int to) {
    return from >= firstPoint
        && (to < firstPoint ? !isEarly(to) : inOneChain(from, to) && to < from);
  }

  /** Fills {@link #targets} and {@link #lengths}. A place that is now empty has no arcs. */
  void list(int variable) {
    targets.clear();
    lengths.clear();
    if (variable >= firstRegister) {
      listRegister(
          owners.getInt(variable - firstRegister), places.getInt(variable - firstRegister));
    } else if (variable >= firstPoint) {
      listPoint(variable - firstPoint);
    } else if (isEarly(variable)) {
      listEarly(variable / 2);
    } else {
      listLate(variable / 2);
    }
  }

  private void listLate(int node) {
    Delays.Side side = delays.late;
    for (int edge = graph.firstIn[node]; edge < graph.firstIn[node + 1]; edge++) {
      if (side.edge[edge] == Delays.UNTIMED) {
        continue;
      }
      int depth = retiming.depth[edge];
      if (depth == 0) {
        add(late(graph.tail[edge]), -side.edge[edge]);
      } else {
        add(register(graph.tail[edge], depth), -side.edge[edge] - side.launch);
      }
    }
    if (side.point[node] != Nets.NONE && !graph.isSink(node)) {
      add(point(side.point[node]), -side.atPoint[node]);
    }
  }

  private void listEarly(int node) {
    Delays.Side side = delays.early;
    listReaders(node, 0, 0);
    if (retiming.chain[node] > 0) {
      add(register(node, 1), side.capture[node]);
    }
    if (graph.isSink(node) && side.point[node] != Nets.NONE) {
      add(point(side.point[node]), side.atPoint[node]);
    }
  }

  private void listRegister(int node, int place) {
    if (place > retiming.chain[node]) {
      return;
    }
    if (place == 1) {
      add(late(node), period - delays.late.capture[node]);
    } else {
      add(register(node, place - 1), period - delays.late.stage);
    }
    if (place < retiming.chain[node]) {
      add(register(node, place + 1), delays.early.stage);
    }
    listReaders(node, place, delays.early.launch);
    int span = delays.span(graph.kind[node]);
    if (span != Nets.NONE) {
      add(point(span), 0);
    }
  }

  private void listReaders(int node, int depth, long launch) {
    for (int out = graph.firstOut[node]; out < graph.firstOut[node + 1]; out++) {
      int edge = graph.outEdges[out];
      if (retiming.depth[edge] == depth && delays.early.edge[edge] != Delays.UNTIMED) {
        add(early(graph.head[edge]), launch + delays.early.edge[edge]);
      }
    }
  }

  private void listPoint(int point) {
    IntArrayList nodes = nodesOfPoint.get(point);
    for (int i = 0; i < nodes.size(); i++) {
      int node = nodes.getInt(i);
      if (graph.isSink(node)) {
        add(late(node), period - delays.late.atPoint[node]);
      } else {
        add(early(node), delays.early.atPoint[node]);
      }
    }
    feedsOfPoint.get(point).forEach(feed -> add(point(feed.gate()), feed.room()));
    IntArrayList members = placesOfPoint.get(point);
    for (int i = 0; i < members.size(); i++) {
      int index = members.getInt(i) - firstRegister;
      if (places.getInt(index) <= retiming.chain[owners.getInt(index)]) {
        add(members.getInt(i), 0);
      }
    }
  }

  private boolean isEarly(int variable) {
    return variable < firstPoint && variable % 2 == 1;
  }

  /** Registers have arcs only to those next to them in their chain. */
  private boolean inOneChain(int from, int to) {
    return from >= firstRegister && to >= firstRegister;
  }

  private void add(int target, long length) {
    targets.add(target);
    lengths.add(length);
  }
}
