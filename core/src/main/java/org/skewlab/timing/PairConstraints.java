package org.skewlab.timing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;

/**
 * A design's nominal constraints between pairs of clock points, with the logic folded away. Each
 * says {@code timing[head] - timing[tail] <= phases * period / phasesPerPeriod + delay}.
 *
 * <p>Finding them takes one walk through each point's cones, and there can be quadratically many.
 */
public final class PairConstraints {
  private static final int MOST_PAIRS = 10_000_000;

  private final TimingGraph graph;
  private final IntArrayList tails = new IntArrayList();
  private final IntArrayList heads = new IntArrayList();
  private final LongArrayList phases = new LongArrayList();
  private final LongArrayList delays = new LongArrayList();

  private PairConstraints(TimingGraph graph) {
    this.graph = graph;
  }

  /** The constraints, or an {@link InputException} if there are more than ten million. */
  public static PairConstraints of(Design design, Budget budget) {
    PairConstraints pairs = new PairConstraints(TimingGraph.of(design, false));
    Cones cones = pairs.new Cones();

    for (int point = 0; point < pairs.graph.points; point++) {
      budget.checkDeadline();
      cones.walkFrom(point);
    }
    return pairs;
  }

  public int count() {
    return tails.size();
  }

  public int tail(int pair) {
    return tails.getInt(pair);
  }

  public int head(int pair) {
    return heads.getInt(pair);
  }

  /** Positive for setup; 0 or negative for hold and for clock gates. */
  public long phases(int pair) {
    return phases.getLong(pair);
  }

  /** In ticks: a shortest delay, or minus a longest one. */
  public long delay(int pair) {
    return delays.getLong(pair);
  }

  public long phasesPerPeriod() {
    return graph.phases;
  }

  /**
   * The shortest period if the points of each group share one timing; empty if none works.
   *
   * @param groups for each point, a number from 0
   */
  public Optional<Rational> minimumPeriod(int[] groups, Budget budget) {
    int nodes = Arrays.stream(groups).max().orElse(-1) + 1;
    Digraph shape =
        new Digraph(
            nodes,
            tails.intStream().map(point -> groups[point]).toArray(),
            heads.intStream().map(point -> groups[point]).toArray(),
            count());
    ConstraintGraph contracted =
        new ConstraintGraph(
            shape, nodes, shape.byEdge(phases.elements()), shape.byEdge(delays.elements()));
    return ParametricSearch.least(contracted, budget) instanceof ParametricSearch.Reached reached
        ? Optional.of(reached.value().times(Rational.of(graph.phases, graph.ticksPerUnit)))
        : Optional.empty();
  }

  private record Start(int node, long delay) {}

  /** Follows a point's edges through the logic, to the points where they end. */
  private final class Cones {
    private final Digraph shape = graph.shape;
    private final PendingNodes pending = new PendingNodes(shape.nodeCount());
    private final long[] distance = new long[shape.nodeCount()];
    private final int[] lastPairTo = new int[graph.points];

    /** The nodes at which walks are yet to start, with their distances, by cycles so far. */
    private final TreeMap<Long, List<Start>> starts =
        new TreeMap<>(
            Comparator.<Long>comparingLong(Math::abs).thenComparingLong(cycles -> cycles));

    Cones() {
      Arrays.fill(distance, Long.MAX_VALUE);
      Arrays.fill(lastPairTo, -1);
    }

    /** One walk serves all paths with as many cycles. A trimmed register starts another. */
    void walkFrom(int point) {
      for (int edge = shape.first[point]; edge < shape.first[point + 1]; edge++) {
        postpone(shape.head[edge], graph.cycles[edge], graph.delay[edge]);
      }
      while (!starts.isEmpty()) {
        Map.Entry<Long, List<Start>> next = starts.pollFirstEntry();
        next.getValue().forEach(start -> reach(point, start.node(), next.getKey(), start.delay()));
        walk(point, next.getKey());
      }
    }

    private void postpone(int node, long cycles, long delay) {
      starts.computeIfAbsent(cycles, first -> new ArrayList<>()).add(new Start(node, delay));
    }

    private void walk(int point, long cycles) {
      for (int node = pending.takeFrom(0);
          node != PendingNodes.NONE;
          node = pending.takeFrom(node + 1)) {
        for (int edge = shape.first[node]; edge < shape.first[node + 1]; edge++) {
          long delay = Math.addExact(distance[node], graph.delay[edge]);
          if (graph.cycles[edge] != 0 && shape.head[edge] >= graph.points) {
            postpone(shape.head[edge], cycles + graph.cycles[edge], delay);
          } else {
            reach(point, shape.head[edge], cycles + graph.cycles[edge], delay);
          }
        }
        distance[node] = Long.MAX_VALUE;
      }
    }

    private void reach(int point, int node, long cycles, long delay) {
      if (node >= graph.points) {
        distance[node] = Math.min(distance[node], delay);
        pending.add(node);
        return;
      }
      int known = lastPairTo[node];
      if (known >= 0 && tail(known) == point && phases(known) == cycles) {
        delays.set(known, Math.min(delay(known), delay));
        return;
      }
      if (count() == MOST_PAIRS) {
        throw new InputException(
            "the circuit has more than "
                + MOST_PAIRS
                + " constraints between pairs of registers; use the method schedule, which needs no"
                + " pairs");
      }
      lastPairTo[node] = count();
      tails.add(point);
      heads.add(node);
      phases.add(cycles);
      delays.add(delay);
    }
  }
}
