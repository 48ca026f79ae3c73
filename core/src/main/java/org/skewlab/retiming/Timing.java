package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;

/**
 * A {@link Retiming} with a clock schedule that follows its moves. Testing a move costs time in
 * proportion to the arrivals that it changes, not to the circuit.
 */
final class Timing {
  private static final int SWEEPS = 3;

  final Retiming retiming;

  private final RetimingGraph graph;
  private final Delays delays;
  private final TimingArcs arcs;
  private final Potentials times;
  private final Budget budget;

  /** The nodes that have moved since the last commit, and by how much. */
  private final IntArrayList moved = new IntArrayList();

  private final int[] movedBy;
  private final BitSet hasMoved = new BitSet();

  Timing(Problem problem, int[] lags) {
    graph = problem.graph();
    delays = problem.delays();
    budget = problem.budget();
    retiming = new Retiming(graph, lags);
    arcs = new TimingArcs(retiming, delays, problem.period());
    times = new Potentials(arcs);
    movedBy = new int[graph.nodes];
    sweep();
  }

  /** The timing of lags that are known to work, ready for moves that can be undone. */
  static Timing ofWorking(Problem problem, int[] lags) {
    Timing timing = new Timing(problem, lags);
    if (timing.conflict().isPresent()) {
      throw new IllegalArgumentException("the lags do not work at the period");
    }
    timing.commit();
    return timing;
  }

  long period() {
    return arcs.period;
  }

  /** Empty if some schedule meets the period. */
  Optional<Conflict> conflict() {
    List<Conflict> conflicts = times.settle(1);
    return conflicts.isEmpty() ? Optional.empty() : Optional.of(conflicts.get(0));
  }

  List<Conflict> conflicts(int most) {
    return times.settle(most);
  }

  /**
   * Sets the period to the shortest from {@code least} on that works, or to {@code Long.MAX_VALUE}
   * if none does. This cannot be undone.
   *
   * @return the critical cycle, which rules out any shorter; empty if {@code least} works
   */
  Optional<Conflict> findPeriod(long least) {
    arcs.period = least;
    sweep();
    Optional<Conflict> critical = Optional.empty();
    for (Optional<Conflict> next = conflict(); next.isPresent(); next = conflict()) {
      budget.checkDeadline();
      critical = next;
      OptionalLong shortfall = next.get().shortfall();
      if (shortfall.isEmpty()) {
        arcs.period = Long.MAX_VALUE;
        break;
      }
      arcs.period += shortfall.getAsLong();
    }
    commit();
    return critical;
  }

  /** Makes a move. Only {@link #conflict} tells whether the circuit still works. */
  void shift(IntArrayList nodes, IntUnaryOperator steps) {
    for (int i = 0; i < nodes.size(); i++) {
      int node = nodes.getInt(i);
      int step = steps.applyAsInt(node);
      if (!hasMoved.get(node)) {
        hasMoved.set(node);
        moved.add(node);
      }
      movedBy[node] += step;
      for (int variable = TimingArcs.late(node); variable <= TimingArcs.early(node); variable++) {
        times.set(variable, times.time(variable) - step * arcs.period);
      }
    }
    retiming.shift(nodes, steps);
    for (int i = 0; i < retiming.touched.size(); i++) {
      retime(retiming.touched.getInt(i));
    }
  }

  /** Makes a move and keeps it if the circuit, which worked before, still does. */
  boolean tryShift(IntArrayList nodes, IntUnaryOperator steps) {
    shift(nodes, steps);
    boolean works = conflict().isEmpty();
    if (works) {
      commit();
    } else {
      undo();
    }
    return works;
  }

  void commit() {
    for (int i = 0; i < moved.size(); i++) {
      movedBy[moved.getInt(i)] = 0;
      hasMoved.clear(moved.getInt(i));
    }
    moved.clear();
    times.commit();
  }

  /** Takes back the moves since the last commit, at which the circuit worked. */
  void undo() {
    retiming.shift(moved, node -> -movedBy[node]);
    times.undo();
    commit();
  }

  /** A node's lag at the last commit. */
  int committedLag(int node) {
    return retiming.lag[node] - movedBy[node];
  }

  /** Lets a changed chain tick as late as the arcs into it allow, and doubts the other arcs. */
  private void retime(int node) {
    int length = retiming.chain[node];
    if (length > 0) {
      arcs.register(node, length);
      times.grow();
      int span = delays.span(graph.kind[node]);
      long last = span == Nets.NONE ? Long.MAX_VALUE : times.time(arcs.point(span + 1));
      long tick = times.time(TimingArcs.early(node)) + delays.early.capture[node];
      for (int place = 1; place <= length; place++) {
        tick = Math.min(tick, last);
        times.set(arcs.register(node, place), tick);
        times.doubt(arcs.register(node, place));
        tick += delays.early.stage;
      }
    }
    times.doubt(TimingArcs.early(node));
    for (int out = graph.firstOut[node]; out < graph.firstOut[node + 1]; out++) {
      int edge = graph.outEdges[out];
      if (delays.late.edge[edge] == Delays.UNTIMED) {
        continue;
      }
      int reader = TimingArcs.late(graph.head[edge]);
      long required = times.time(reader) - delays.late.edge[edge];
      if (retiming.depth[edge] > 0) {
        int register = arcs.register(node, retiming.depth[edge]);
        times.set(register, Math.min(times.time(register), required - delays.late.launch));
      } else if (times.time(TimingArcs.late(node)) > required) {
        times.doubt(reader);
      }
    }
  }

  /** Makes every arc hold but those that leave clock timings, and doubts these. */
  private void sweep() {
    IntArrayList clocks = new IntArrayList();
    IntStream.range(0, delays.points()).map(arcs::point).forEach(clocks::add);
    for (int node : retiming.holders.toIntArray()) {
      for (int place = 1; place <= retiming.chain[node]; place++) {
        clocks.add(arcs.register(node, place));
      }
    }
    times.grow();
    int[] order = graph.order(retiming.depth);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      budget.checkDeadline();
      clocks.forEach((int clock) -> times.relax(clock));
      for (int i = 0; i < order.length; i++) {
        times.relax(TimingArcs.early(order[i]));
        times.relax(TimingArcs.late(order[order.length - 1 - i]));
      }
    }
    times.clearDoubts();
    clocks.forEach((int clock) -> times.doubt(clock));
  }
}
