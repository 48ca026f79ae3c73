package org.skewlab.padding;

import java.util.Optional;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.timing.Headroom;
import org.skewlab.timing.LeastSkew;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.TimingConstraints;

/**
 * A design with its pads in, timed afresh and exactly.
 *
 * @param period the shortest, from the target, at which it works
 * @param limit the cycle that rules out a shorter one
 */
record Padded(
    Design design, TimingConstraints constraints, Rational period, Optional<Cycle> limit) {
  /** Empty if the design works neither at the target nor above it. */
  static Optional<Padded> timed(
      Design design, Rational target, Tolerance tolerance, Budget budget) {
    TimingConstraints constraints = TimingConstraints.of(design, tolerance);
    if (!(MinimumPeriod.of(constraints, budget) instanceof MinimumPeriod.Found minimum)) {
      return Optional.empty();
    } else if (minimum.period().compareTo(target) >= 0) {
      return Optional.of(new Padded(design, constraints, minimum.period(), minimum.limit()));
    }
    return Headroom.period(constraints, budget).stream()
            .anyMatch(longest -> longest.value().compareTo(target) < 0)
        ? Optional.empty()
        : Optional.of(new Padded(design, constraints, target, Optional.empty()));
  }

  /** The design with its least-skew schedule. */
  Design scheduled(Budget budget) {
    Schedule schedule = LeastSkew.of(constraints, period, Rational.ZERO, budget);
    return design.withSchedule(limit.map(schedule::withLimit).orElse(schedule));
  }
}
