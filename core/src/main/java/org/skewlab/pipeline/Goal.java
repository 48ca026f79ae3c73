package org.skewlab.pipeline;

import java.util.List;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.timing.ConstraintEdges;

/** One schedule must work at every period from {@code period} to {@code period + range}. */
record Goal(Rational period, Rational range) {
  Tolerance tolerance() {
    return new Tolerance(Rational.ZERO, range);
  }

  /** Many of the cycles that keep a design from the goal; none if it meets it. */
  List<Cycle> violations(Design design, Budget budget) {
    ConstraintEdges edges = new ConstraintEdges(design, tolerance(), budget);
    List<int[]> cycles = edges.manyNegativeCycles(edges.lengths(period));
    return cycles.stream().map(edges::name).toList();
  }
}
