package org.skewlab.timing;

import java.util.Arrays;
import java.util.List;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;

/**
 * The timing engine for constraints {@code x[head] >= x[tail] + weight - slope * parameter} whose
 * weights change between searches, as delays do while cells are swapped.
 */
public final class VaryingConstraints {
  /**
   * How far the parameter must rise.
   *
   * @param feasible whether the constraints can be met there; if not, no value will do
   * @param cycle the edges that rule out less, or else those that the value cannot satisfy
   */
  public record Least(Rational value, boolean feasible, List<Integer> cycle) {}

  private final Digraph shape;
  private final int sources;
  private final long[] slopes;

  /** The first {@code sources} nodes must reach all others. */
  public VaryingConstraints(int nodes, int sources, int[] tails, int[] heads, long[] slopes) {
    shape = new Digraph(nodes, tails, heads, tails.length);
    this.sources = sources;
    this.slopes = shape.byEdge(slopes);
  }

  /** The least parameter that is not negative, under these weights. */
  public Least least(long[] weights, Budget budget) {
    long[] lengths = shape.byEdge(weights);
    Arrays.setAll(lengths, edge -> -lengths[edge]);
    ParametricSearch.Outcome outcome =
        ParametricSearch.least(new ConstraintGraph(shape, sources, slopes, lengths), budget);
    if (outcome instanceof ParametricSearch.Blocked blocked) {
      return new Least(
          blocked.limit().map(ParametricSearch.Loop::bound).orElse(Rational.ZERO),
          false,
          edges(blocked.blocker()));
    }
    ParametricSearch.Reached reached = (ParametricSearch.Reached) outcome;
    return new Least(reached.value(), true, reached.limit().map(this::edges).orElse(List.of()));
  }

  private List<Integer> edges(ParametricSearch.Loop loop) {
    return loop.edges().intStream().mapToObj(edge -> shape.origin[edge]).toList();
  }
}
