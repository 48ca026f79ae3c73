package org.skewlab.timing;

import java.util.Optional;
import org.skewlab.design.Cycle;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;

/**
 * How far one quantity can grow before no schedule exists. Each search needs constraints that are
 * feasible to begin with.
 */
public final class Headroom {
  /** The most that the quantity can be, and the cycle that stops it there. */
  public record Limit(Rational value, Cycle cycle) {}

  private Headroom() {}

  /** The longest period that works. Only multi-cycle paths with a late hold check set one. */
  public static Optional<Limit> period(TimingConstraints constraints, Budget budget) {
    for (long cycles : constraints.graph.cycles) {
      if (cycles < 0) {
        return greatest(constraints, constraints.overPeriod(), budget);
      }
    }
    return Optional.empty();
  }

  /** The largest slack that all setup and hold checks can have at once; empty if there are none. */
  public static Optional<Limit> slack(
      TimingConstraints constraints, Rational period, Budget budget) {
    return greatest(constraints, constraints.overSlack(period), budget);
  }

  /** The largest fraction by which every delay may be off; empty if no path has a delay. */
  public static Optional<Limit> deviation(
      TimingConstraints constraints, Rational period, Budget budget) {
    return greatest(constraints, constraints.overDeviation(period), budget);
  }

  private static Optional<Limit> greatest(
      TimingConstraints constraints, TimingConstraints.Family family, Budget budget) {
    ParametricSearch.Outcome outcome = ParametricSearch.greatest(family.graph(), budget);
    if (outcome instanceof ParametricSearch.Blocked) {
      throw new IllegalArgumentException("the constraints contradict each other");
    }
    if (outcome instanceof ParametricSearch.Reached reached) {
      Cycle cycle = constraints.graph.name(reached.limit().orElseThrow().edges());
      return Optional.of(new Limit(family.unscaled(reached.value()), cycle));
    }
    return Optional.empty();
  }
}
