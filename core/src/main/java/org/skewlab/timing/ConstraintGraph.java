package org.skewlab.timing;

/**
 * Difference constraints with one parameter: an edge from {@code u} to {@code v} says {@code x[v] -
 * x[u] <= slope * parameter + weight}. They can be met exactly when no cycle is negative.
 *
 * <p>The first {@code sources} nodes are where shortest paths start, and reach every other node.
 */
final class ConstraintGraph {
  final Digraph shape;
  final int sources;
  final long[] slope;
  final long[] weight;

  ConstraintGraph(Digraph shape, int sources, long[] slope, long[] weight) {
    this.shape = shape;
    this.sources = sources;
    this.slope = slope;
    this.weight = weight;
  }

  /** The edges' lengths at the parameter {@code numerator / denominator}, times the denominator. */
  void lengthsAt(long numerator, long denominator, long[] lengths) {
    for (int edge = 0; edge < lengths.length; edge++) {
      lengths[edge] =
          Math.addExact(
              Math.multiplyExact(slope[edge], numerator),
              Math.multiplyExact(weight[edge], denominator));
    }
  }
}
