package org.skewlab.timing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;

/**
 * A design's constraint graph, for methods that change the lengths of its edges. An edge says
 * {@code x[head] - x[tail] <= length}. The clock points are the first nodes, and every edge leads
 * to one of them or to a higher node. Hold edges run with the data, and setup edges against it.
 *
 * <p>One instance serves one thread.
 */
public final class ConstraintEdges {
  private final TimingConstraints constraints;
  private final TimingGraph graph;
  private final int[] tails;
  private final ShortestPaths paths;

  public ConstraintEdges(Design design, Tolerance tolerance, Budget budget) {
    constraints = TimingConstraints.of(design, tolerance);
    graph = constraints.graph;
    tails = new int[graph.shape.edgeCount()];
    for (int node = 0; node < nodeCount(); node++) {
      Arrays.fill(tails, firstEdge(node), firstEdge(node + 1), node);
    }
    paths = new ShortestPaths(graph.shape, graph.points, budget);
  }

  public int pointCount() {
    return graph.points;
  }

  public int nodeCount() {
    return graph.shape.nodeCount();
  }

  public int edgeCount() {
    return tails.length;
  }

  /** A node's edges run from this one up to the next node's first. */
  public int firstEdge(int node) {
    return graph.shape.first[node];
  }

  public int tail(int edge) {
    return tails[edge];
  }

  public int head(int edge) {
    return graph.shape.head[edge];
  }

  public Cycle.Check check(int edge) {
    return graph.checks[graph.shape.origin[edge]];
  }

  /** The edge's entry in a {@linkplain Cycle.Step#path step's path}. */
  public int subject(int edge) {
    return graph.subjects[graph.shape.origin[edge]];
  }

  /** How much the edge's length grows with the period. */
  public double periods(int edge) {
    return (double) graph.cycles[edge] / graph.phases;
  }

  /** The least number that makes all lengths at this period whole. */
  public long scale(Rational period) {
    return constraints.at(period, Rational.ZERO).scale;
  }

  /** The lengths at a period under the tolerance, times the {@link #scale}. */
  public long[] lengths(Rational period) {
    return constraints.at(period, Rational.ZERO).values;
  }

  /** A few negative cycles, or none if there is none. Each lists its edges from a clock point. */
  public List<int[]> someNegativeCycles(long[] lengths) {
    List<int[]> cycles = new ArrayList<>();
    paths.search(lengths, cycle -> cycles.add(fromPoint(cycle)));
    return cycles;
  }

  /** Likewise, but so many that taking one edge out of each leaves no negative cycle. */
  public List<int[]> manyNegativeCycles(long[] lengths) {
    List<int[]> cycles = new ArrayList<>();
    paths.exhaust(lengths.clone(), cycle -> cycles.add(fromPoint(cycle)));
    return cycles;
  }

  /** Likewise, among the cycles that have only hold edges. */
  public List<int[]> negativeHoldCycles(long[] lengths) {
    long[] onlyHold = lengths.clone();
    for (int edge = 0; edge < firstEdge(graph.points); edge++) {
      onlyHold[edge] = check(edge) == Cycle.Check.HOLD ? lengths[edge] : ShortestPaths.ABSENT;
    }
    return manyNegativeCycles(onlyHold);
  }

  /** A value for each node that meets all edges but the hold checks; empty if there is none. */
  public Optional<long[]> setupSolution(long[] lengths) {
    long[] withoutHold = lengths.clone();
    for (int edge = 0; edge < withoutHold.length; edge++) {
      if (check(edge) == Cycle.Check.HOLD && head(edge) < graph.points) {
        withoutHold[edge] = ShortestPaths.ABSENT;
      }
    }
    if (!paths.search(withoutHold, cycle -> {})) {
      return Optional.empty();
    }
    long[] values = new long[nodeCount()];
    Arrays.setAll(values, paths::distance);
    return Optional.of(values);
  }

  /** A cycle as paths between clock points. */
  public Cycle name(int[] cycle) {
    return graph.name(IntArrayList.wrap(cycle));
  }

  private int[] fromPoint(IntArrayList reversed) {
    int count = reversed.size();
    int start = 0;
    while (tails[reversed.peekInt(start)] >= graph.points) {
      start++;
    }
    int[] cycle = new int[count];
    for (int i = 0; i < count; i++) {
      cycle[i] = reversed.peekInt((start + i) % count);
    }
    return cycle;
  }
}
