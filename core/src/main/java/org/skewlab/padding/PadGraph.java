package org.skewlab.padding;

import java.util.Arrays;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.timing.ConstraintEdges;

/**
 * A design's constraints as a function of the period and the pads. A pad lengthens the hold edges
 * of its site and shortens the setup edges. Times are in the design's unit.
 */
final class PadGraph {
  /** Lengths are compared to this share of the longest. */
  static final double PRECISION = 1e-9;

  final ConstraintEdges edges;
  final Sites sites;

  /** What a pad of 1 adds to a shortest delay. */
  final double gain;

  /** What it adds to a longest delay. */
  final double cost;

  private final double[] base;
  private final double[] periods;
  private final boolean[] hold;
  private final double longest;

  /**
   * The constraints of a design.
   *
   * @param spread a pad's longest delay over its shortest, before any deviation
   */
  PadGraph(Design design, Tolerance tolerance, double spread, Budget budget) {
    edges = new ConstraintEdges(design, tolerance, budget);
    sites = new Sites(design, edges);
    gain = 1 - tolerance.deviation().toDouble();
    cost = spread * (1 + tolerance.deviation().toDouble());
    double scale = (double) edges.scale(Rational.ZERO);
    base = Arrays.stream(edges.lengths(Rational.ZERO)).mapToDouble(each -> each / scale).toArray();
    periods = new double[base.length];
    hold = new boolean[base.length];
    double most = 1 / scale;
    for (int edge = 0; edge < base.length; edge++) {
      periods[edge] = edges.periods(edge);
      hold[edge] = edges.check(edge) == Cycle.Check.HOLD;
      most = Math.max(most, Math.abs(base[edge]));
    }
    longest = most;
  }

  boolean isHold(int edge) {
    return hold[edge];
  }

  /** An edge's length at period 0 without pads. */
  double base(int edge) {
    return base[edge];
  }

  /** What a pad of 1 on its site adds to an edge's length. */
  double effect(int edge) {
    return hold[edge] ? gain : -cost;
  }

  /** Times that differ by less than this count as equal, at periods about this long. */
  double tolerance(double period) {
    return PRECISION * Math.max(longest, period);
  }

  /** The lengths, rounded to whole numbers of {@code 1 / resolution}. */
  long[] lengths(double period, double[] pads, double resolution) {
    long[] lengths = new long[base.length];
    for (int edge = 0; edge < lengths.length; edge++) {
      int site = sites.of(edge);
      double pad = site == Sites.NONE ? 0 : pads[site] * effect(edge);
      lengths[edge] = (long) Math.rint((base[edge] + periods[edge] * period + pad) * resolution);
    }
    return lengths;
  }

  boolean works(double period, double[] pads) {
    return edges.someNegativeCycles(lenientLengths(period, pads)).isEmpty();
  }

  /** The lengths in {@link #tolerance}s, such that rounding alone makes no cycle negative. */
  long[] lenientLengths(double period, double[] pads) {
    long[] lengths = lengths(period, pads, 1 / tolerance(period));
    for (int edge = 0; edge < lengths.length; edge++) {
      lengths[edge]++;
    }
    return lengths;
  }
}
