package org.skewlab.timing;

import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.Cycle;

/** The edges of a {@link TimingGraph}, in the order in which they are found. */
final class Edges {
  final int[] tails;
  final int[] heads;
  final long[] cycles;
  final long[] delays;
  final int[] subjects;

  /** The kind of constraint that each edge is part of. */
  final Cycle.Check[] checks;

  int nodes;
  int count;

  /** How many of the {@link #cycles} make one period. */
  long phases = 1;

  /** Leaves room for {@link #addSkewLimit} if {@code skewPoints} is not 0. */
  Edges(int nodes, int capacity, int skewPoints) {
    this.nodes = nodes;
    int room = capacity + 2 * skewPoints;
    tails = new int[room];
    heads = new int[room];
    cycles = new long[room];
    delays = new long[room];
    subjects = new int[room];
    checks = new Cycle.Check[room];
  }

  void add(Cycle.Check check, int tail, int head, long periods, long delay, int subject) {
    checks[count] = check;
    tails[count] = tail;
    heads[count] = head;
    cycles[count] = periods;
    delays[count] = delay;
    subjects[count++] = subject;
  }

  /** Leads from every point to every other through one node, which is the earliest timing. */
  void addSkewLimit(int points) {
    int earliest = nodes++;
    for (int point = 0; point < points; point++) {
      add(Cycle.Check.SKEW, point, earliest, 0, 0, point);
      add(Cycle.Check.SKEW, earliest, point, 0, 0, point);
    }
  }

  /** The constraints of a netlist of cells. Setup edges run backwards, so their nodes do too. */
  static Edges of(DelayGraph graph, boolean withHold, int skewPoints) {
    int points = graph.pointNames().size();
    Paths setup = graph.setup();
    Paths hold = graph.hold();
    int holdNodes = withHold ? hold.nodeCount() - points : 0;
    int holdEdges = withHold ? hold.edgeCount() : 0;
    Edges edges =
        new Edges(
            setup.nodeCount() + holdNodes,
            setup.edgeCount() + holdEdges + graph.feeds().size(),
            skewPoints);
    int step = graph.phaseStep();
    edges.phases = graph.phasesPerPeriod() / step;
    int mirror = setup.nodeCount() - 1 + points;
    for (int edge = 0; edge < setup.edgeCount(); edge++) {
      int tail = setup.tail(edge);
      int head = setup.head(edge);
      edges.add(
          Cycle.Check.SETUP,
          head < points ? head : mirror - head,
          tail < points ? tail : mirror - tail,
          setup.phases(edge) / step,
          -setup.delay(edge),
          edge);
    }
    int shift = setup.nodeCount() - points;
    for (int edge = 0; edge < holdEdges; edge++) {
      int tail = hold.tail(edge);
      int head = hold.head(edge);
      edges.add(
          Cycle.Check.HOLD,
          tail < points ? tail : tail + shift,
          head < points ? head : head + shift,
          -hold.phases(edge) / step,
          hold.delay(edge),
          edge);
    }
    for (int i = 0; i < graph.feeds().size(); i++) {
      DelayGraph.Feed feed = graph.feeds().get(i);
      edges.add(Cycle.Check.GATE, feed.sink(), feed.gate(), 0, feed.room(), i);
    }
    return edges;
  }
}
