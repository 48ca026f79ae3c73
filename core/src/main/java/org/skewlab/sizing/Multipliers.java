package org.skewlab.sizing;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.Stage;

/**
 * The Lagrange multipliers of a {@link CheckGraph}'s edges: what a ns of each is worth.
 *
 * <p>Arrivals and clock timings are free, so the multipliers must form a circulation. A step
 * multiplies every path's flow by the exponential of its violation, and then moves the timings
 * until each point's inflow meets its outflow, as in matrix balancing. All of it takes O(E), though
 * the paths are many more.
 */
final class Multipliers {
  private static final int BALANCING_PASSES = 4;
  private static final double STEEPEST = 40;
  private static final double FASTEST_BALANCING = 1000;
  private static final double LARGEST_FLOW = 1e9;

  final double[] flows;

  /** In ns. They tend to a schedule. */
  final double[] timings;

  /** The flow that a check would have if all shared the cost's spread alike. */
  final double unit;

  private final CheckGraph graph;
  private final double span;

  // While a step is taken: a path's flow is the product of its edges' gains.
  private final double[] gains;
  private final double[] before;
  private final double[] after;
  private final double[] inflows;
  private final double[] outflows;

  /** Starts with even flows at a step in ticks, where this much cost is at stake. */
  Multipliers(CheckGraph graph, double step, double spread) {
    this.graph = graph;
    span =
        Math.max(
            Math.max(step * graph.phases * CheckGraph.TICK, graph.longestPath() / 4),
            CheckGraph.TICK);
    flows = new double[graph.edgeCount()];
    gains = new double[flows.length];
    timings = new double[graph.points];
    before = new double[graph.nodes];
    after = new double[graph.nodes];
    inflows = new double[graph.points];
    outflows = new double[graph.points];
    long checks =
        IntStream.range(0, graph.setupEdges)
            .filter(edge -> graph.heads[edge] < graph.points)
            .count();
    unit = spread / span / Math.max(1, checks);
    Arrays.fill(flows, 0, graph.setupEdges, unit / 4);
    Arrays.fill(flows, graph.setupEdges, flows.length, unit / 16);
  }

  /**
   * Moves towards the paths that are violated.
   *
   * @param excesses what each edge adds to a violation, in ns
   * @param pace a path's flow grows e-fold for this share of a period, inverted
   * @param floor the least share of a flow, from which an edge can come back
   */
  void step(double[] excesses, double pace, double floor) {
    double rate = pace / span;
    Arrays.fill(before, Double.MIN_NORMAL);
    for (int edge = 0; edge < flows.length; edge++) {
      before[graph.heads[edge]] += flows[edge];
    }
    for (int edge = 0; edge < flows.length; edge++) {
      int head = graph.heads[edge];
      int tail = graph.tails[edge];
      double excess = excesses[edge] + (tail < graph.points ? timings[tail] : 0);
      double share;
      if (head < graph.points) {
        excess -= timings[head];
        share = Math.min(Math.max(flows[edge], floor * unit), LARGEST_FLOW * unit);
      } else {
        int ways = graph.into[head].length;
        share =
            before[head] <= Double.MIN_NORMAL
                ? 1.0 / ways
                : (flows[edge] / before[head] + floor) / (1 + floor * ways);
      }
      gains[edge] = share * StrictMath.exp(Math.max(-STEEPEST, Math.min(STEEPEST, rate * excess)));
    }
    balance(BALANCING_PASSES);
    for (int point = 0; point < graph.points; point++) {
      timings[point] += StrictMath.log(before[point]) / rate;
    }
    centreTimings();
  }

  /**
   * The same flows in a netlist that has gained or lost buffers. An instance's edges are matched by
   * their order, and a new buffer passes on what reaches it.
   */
  Multipliers carriedOver(Swapping changed, Rational step) {
    Multipliers next = changed.multipliers(step);
    System.arraycopy(timings, 0, next.timings, 0, Math.min(timings.length, next.timings.length));
    Arrays.fill(next.flows, Double.NaN);
    int[][] from = graph.edgesOfInstances();
    int[][] to = next.graph.edgesOfInstances();
    CellNetlist netlist = changed.timer.netlist;
    for (int instance = Stage.NONE; instance < netlist.instanceCount(); instance++) {
      OptionalInt old =
          instance == Stage.NONE
              ? OptionalInt.of(Stage.NONE)
              : graph.timer.netlist.findInstance(netlist.instanceName(instance));
      for (int i = 0;
          old.isPresent() && i < Math.min(from[old.getAsInt() + 1].length, to[instance + 1].length);
          i++) {
        next.flows[to[instance + 1][i]] = flows[from[old.getAsInt() + 1][i]];
      }
    }
    double[] reached = new double[next.graph.nodes];
    for (int edge = 0; edge < next.flows.length; edge++) {
      next.flows[edge] =
          Double.isNaN(next.flows[edge]) ? reached[next.graph.tails[edge]] : next.flows[edge];
      reached[next.graph.heads[edge]] += next.flows[edge];
    }
    next.even(1);
    return next;
  }

  /** What a ns of the step is worth. */
  double worthOfStep() {
    double worth = 0;
    for (int edge = 0; edge < flows.length; edge++) {
      worth += flows[edge] * graph.steps[edge];
    }
    return worth;
  }

  void scale(double factor) {
    Arrays.setAll(flows, edge -> factor * flows[edge]);
  }

  /** Brings the flows nearer to a circulation, and no nearer to anything else. */
  void even(int passes) {
    Arrays.fill(before, Double.MIN_NORMAL);
    for (int edge = 0; edge < flows.length; edge++) {
      before[graph.heads[edge]] += flows[edge];
    }
    Arrays.setAll(
        gains,
        edge ->
            graph.heads[edge] < graph.points
                ? flows[edge]
                : flows[edge] / before[graph.heads[edge]]);
    balance(passes);
  }

  /** Leaves in {@link #before} what each point's outflow has been multiplied by. */
  private void balance(int passes) {
    Arrays.fill(before, 0, graph.points, 1);
    Arrays.fill(after, 0, graph.points, 1);
    spread();
    for (int pass = 0; pass < passes; pass++) {
      for (int point = 0; point < graph.points; point++) {
        double ratio = (inflows[point] + Double.MIN_NORMAL) / (outflows[point] + Double.MIN_NORMAL);
        // The square root would balance a lone point, but its neighbours move too.
        double factor =
            StrictMath.cbrt(Math.max(1 / FASTEST_BALANCING, Math.min(FASTEST_BALANCING, ratio)));
        before[point] *= factor;
        after[point] /= factor;
      }
      spread();
    }
    for (int edge = 0; edge < flows.length; edge++) {
      double flow = before[graph.tails[edge]] * gains[edge] * after[graph.heads[edge]];
      flows[edge] = flow < Double.POSITIVE_INFINITY ? flow : LARGEST_FLOW * unit;
    }
  }

  /** Sums the gains of the paths that lead to each node, and of those that lead on from it. */
  private void spread() {
    int points = graph.points;
    int[] tails = graph.tails;
    int[] heads = graph.heads;
    Arrays.fill(before, points, before.length, 0);
    Arrays.fill(after, points, after.length, 0);
    Arrays.fill(inflows, 0);
    Arrays.fill(outflows, 0);
    for (int edge = 0; edge < gains.length; edge++) {
      int head = heads[edge];
      if (head < points) {
        inflows[head] += before[tails[edge]] * gains[edge] * after[head];
      } else {
        before[head] += before[tails[edge]] * gains[edge];
      }
    }
    for (int edge = gains.length - 1; edge >= 0; edge--) {
      int tail = tails[edge];
      if (tail < points) {
        outflows[tail] += before[tail] * gains[edge] * after[heads[edge]];
      } else {
        after[tail] += gains[edge] * after[heads[edge]];
      }
    }
  }

  /** A point that no cycle passes would drift for ever. */
  private void centreTimings() {
    double farthest = span * (graph.points + STEEPEST);
    Arrays.setAll(
        timings,
        point ->
            Double.isNaN(timings[point])
                ? 0
                : Math.max(-farthest, Math.min(farthest, timings[point])));
  }
}
