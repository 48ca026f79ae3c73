package org.skewlab.clustering;

import java.util.Optional;
import java.util.function.Function;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.timing.Headroom;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PeriodBounds;
import org.skewlab.timing.TimingConstraints;

/**
 * The periods that a design allows while its timings are free.
 *
 * @param target the period asked for, which lies between the other two
 */
record Periods(
    TimingConstraints constraints,
    MinimumPeriod.Found least,
    Optional<Rational> maximum,
    Optional<Rational> target) {
  /** Solves, unless even free timings allow no period, or not the one asked for. */
  static Result solve(
      Design design,
      Optional<TargetPeriod> asked,
      Budget budget,
      Function<Periods, Result> solver) {
    TimingConstraints constraints = TimingConstraints.of(design, Tolerance.NONE);
    MinimumPeriod.Outcome outcome = MinimumPeriod.of(constraints, budget);
    if (!(outcome instanceof MinimumPeriod.Found least)) {
      return Result.infeasible(((MinimumPeriod.Infeasible) outcome).reason());
    }
    Optional<Rational> maximum = Headroom.period(constraints, budget).map(Headroom.Limit::value);
    Optional<Rational> target =
        asked.map(period -> PeriodBounds.of(design, budget).resolve(period, design, budget));
    if (target.isPresent() && target.get().compareTo(least.period()) < 0) {
      return outside(target.get(), "below the minimum", least.period());
    } else if (target.isPresent()
        && maximum.isPresent()
        && target.get().compareTo(maximum.get()) > 0) {
      return outside(target.get(), "above the maximum", maximum.get());
    }
    return solver.apply(new Periods(constraints, least, maximum, target));
  }

  Rational minimum() {
    return least.period();
  }

  boolean isMinimum(Schedule schedule) {
    return schedule.period().equals(minimum());
  }

  /** The schedule with its limiting cycle, if it has the minimum period. */
  Schedule proven(Schedule schedule) {
    return isMinimum(schedule) ? least.limit().map(schedule::withLimit).orElse(schedule) : schedule;
  }

  /** Empty if the minimum is 0. */
  Optional<Double> ratioOf(Rational period) {
    return minimum().signum() == 0
        ? Optional.empty()
        : Optional.of(period.dividedBy(minimum()).toDouble());
  }

  private static Result outside(Rational period, String relation, Rational end) {
    return Result.infeasible(
        "period "
            + Decimals.format(period)
            + " is "
            + relation
            + " of any schedule, "
            + Decimals.format(end));
  }
}
