package org.skewlab.timing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;

/**
 * Finds the least or the greatest parameter at which a constraint graph has no negative cycle.
 *
 * <p>A cycle of length {@code k * p + w} bounds the parameter at {@code -w / k}: from below if
 * {@code k} is positive, from above if it is negative (Rosdi and Takahashi). The search starts
 * outside the feasible interval, and jumps to the tightest bound among the negative cycles that it
 * finds there. Each jump leaves a cycle behind for good, so it ends, on an exact fraction, with no
 * tolerance and no iteration cap.
 *
 * <p>In a deep pipeline each jump may add just one stage to the cycle. After several jumps the
 * search therefore also probes ahead, with a stride that doubles while it still finds cycles.
 */
final class ParametricSearch {
  sealed interface Outcome {}

  /** The end of the feasible interval, and the cycle that sets it unless the start was feasible. */
  record Reached(Rational value, Optional<Loop> limit) implements Outcome {}

  /** The parameter can grow without limit. */
  record Unbounded() implements Outcome {}

  /** No value works: {@code blocker} is negative at every value that {@code limit} allows. */
  record Blocked(Loop blocker, Optional<Loop> limit) implements Outcome {}

  /** A cycle's edges in order, and its length {@code slope * parameter + weight}. */
  record Loop(IntList edges, long slope, long weight) {
    Rational bound() {
      return Rational.of(-weight, slope);
    }
  }

  /** The public benchmarks need at most six jumps, and probing them would only cost time. */
  private static final int PATIENCE = 8;

  private static final int PROBE_RESOLUTION = 64;

  private final ConstraintGraph graph;
  private final int direction;
  private final ShortestPaths paths;
  private final long[] lengths;
  private @Nullable Loop tightest;
  private double tightestReach;

  private ParametricSearch(ConstraintGraph graph, int direction, Budget budget) {
    this.graph = graph;
    this.direction = direction;
    paths = new ShortestPaths(graph.shape, graph.sources, budget);
    lengths = new long[graph.shape.edgeCount()];
  }

  /** The least feasible value that is not negative. */
  static Outcome least(ConstraintGraph graph, Budget budget) {
    return new ParametricSearch(graph, 1, budget).from(Rational.ZERO, Optional.empty());
  }

  /** The greatest feasible value, of a graph that has some feasible value. */
  static Outcome greatest(ConstraintGraph graph, Budget budget) {
    ParametricSearch search = new ParametricSearch(graph, -1, budget);
    // At infinity only the slopes count.
    Optional<Loop> falling = search.negativeCycleAt(1, 0);
    return falling.isEmpty() ? new Unbounded() : search.from(falling.get().bound(), falling);
  }

  private Outcome from(Rational start, Optional<Loop> startLimit) {
    Rational value = start;
    Optional<Loop> limit = startLimit;
    double stride = 0;
    for (int jumps = 0; ; jumps++) {
      Optional<Loop> found = negativeCycleAt(value);
      if (found.isEmpty()) {
        return new Reached(value, limit);
      }
      if (Long.signum(found.get().slope()) != direction) {
        return new Blocked(found.get(), limit);
      }
      limit = found;
      if (jumps == PATIENCE) {
        stride = 2 * Math.abs(found.get().bound().minus(value).toDouble());
      }
      if (jumps >= PATIENCE) {
        Optional<Loop> further = probeBeyond(found.get().bound(), stride);
        stride = further.isPresent() ? 2 * stride : stride / 2;
        limit = further.or(() -> found);
      }
      value = limit.orElseThrow().bound();
    }
  }

  /** A cycle that puts the bound more than about a stride past this value, if there is one. */
  private Optional<Loop> probeBeyond(Rational value, double stride) {
    long grid = Math.multiplyExact(value.denominator().longValueExact(), PROBE_RESOLUTION);
    long steps = (long) (stride * grid);
    return steps == 0
        ? Optional.empty()
        : negativeCycleAt(value.plus(Rational.of(direction * steps, grid)))
            .filter(loop -> Long.signum(loop.slope()) == direction);
  }

  private Optional<Loop> negativeCycleAt(Rational value) {
    return negativeCycleAt(
        value.numerator().longValueExact(), value.denominator().longValueExact());
  }

  private Optional<Loop> negativeCycleAt(long numerator, long denominator) {
    graph.lengthsAt(numerator, denominator, lengths);
    tightest = null;
    paths.search(lengths, this::consider);
    return Optional.ofNullable(tightest);
  }

  /** Any negative cycle would be correct, so comparing in floating point costs no exactness. */
  private void consider(IntArrayList reversedEdges) {
    int count = reversedEdges.size();
    long slope = 0;
    long weight = 0;
    for (int i = 0; i < count; i++) {
      slope = Math.addExact(slope, graph.slope[reversedEdges.getInt(i)]);
      weight = Math.addExact(weight, graph.weight[reversedEdges.getInt(i)]);
    }
    double reach =
        Long.signum(slope) == direction
            ? -weight / Math.abs((double) slope)
            : Double.POSITIVE_INFINITY;
    if (tightest == null || reach > tightestReach) {
      IntArrayList edges = new IntArrayList(count);
      for (int i = 0; i < count; i++) {
        edges.add(reversedEdges.peekInt(i));
      }
      tightest = new Loop(edges, slope, weight);
      tightestReach = reach;
    }
  }
}
