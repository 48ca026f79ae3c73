package org.skewlab.schedule;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.timing.Headroom;
import org.skewlab.timing.LeastSkew;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PeriodBounds;
import org.skewlab.timing.TimingConstraints;

/** One run of {@link ScheduleMethod}. */
final class Scheduling {
  private final Design design;
  private final ScheduleMethod.Parameters parameters;
  private final Budget budget;
  private final TimingConstraints constraints;
  private final Map<String, Double> metrics = new HashMap<>();
  private final Map<String, String> details = new HashMap<>();

  Scheduling(Design design, ScheduleMethod.Parameters parameters, Budget budget) {
    this.design = design;
    this.parameters = parameters;
    this.budget = budget;
    constraints =
        TimingConstraints.of(
            design,
            new Tolerance(parameters.deviation(), parameters.periodRange()),
            parameters.maxSkew());
  }

  Result run() {
    MinimumPeriod.Outcome outcome = MinimumPeriod.of(constraints, budget);
    Result result =
        outcome instanceof MinimumPeriod.Found minimum
            ? placeTarget(minimum)
            : Result.infeasible(((MinimumPeriod.Infeasible) outcome).reason());
    return result.withMetrics(metrics).withDetails(details);
  }

  private Result placeTarget(MinimumPeriod.Found minimum) {
    Optional<Headroom.Limit> maximum = Headroom.period(constraints, budget);
    metrics.put("min_period", minimum.period().toDouble());
    maximum.ifPresent(
        end -> metrics.put("max_period", end.value().plus(parameters.periodRange()).toDouble()));
    minimum.limit().ifPresent(cycle -> details.put("limiting_cycle", describe(cycle)));

    Rational period = target(minimum.period());
    if (period.compareTo(minimum.period()) < 0) {
      return outside(period, "below the minimum", minimum.period(), minimum.limit().orElseThrow());
    }
    if (maximum.isPresent() && period.compareTo(maximum.get().value()) > 0) {
      String end =
          parameters.periodRange().signum() == 0
              ? "above the maximum"
              : "too long for the period range, which must start by";
      return outside(period, end, maximum.get().value(), maximum.get().cycle());
    }
    boolean atMinimum = period.compareTo(minimum.period()) == 0;
    Schedule schedule = choose(period, atMinimum && minimum.limit().isPresent());
    if (!atMinimum) {
      return Result.solved(design.withSchedule(schedule));
    }
    return Result.optimal(
        design.withSchedule(minimum.limit().map(schedule::withLimit).orElse(schedule)));
  }

  private Rational target(Rational minimum) {
    TargetPeriod asked = parameters.period();
    return switch (asked.basis()) {
      case ABSOLUTE -> asked.factor();
      case MINIMUM -> asked.at(minimum);
      default -> PeriodBounds.of(design, budget).resolve(asked, design, budget);
    };
  }

  private Result outside(Rational period, String relation, Rational end, Cycle cycle) {
    return Result.infeasible(
        "period "
            + Decimals.format(period)
            + " is "
            + relation
            + " "
            + Decimals.format(end)
            + ", set by the cycle ["
            + describe(cycle)
            + "]");
  }

  /** Chooses the timings. A tight cycle leaves no slack and no more deviation to search for. */
  private Schedule choose(Rational period, boolean tight) {
    Rational slack = Rational.ZERO;
    if (parameters.objective() == ScheduleMethod.Objective.SLACK && !tight) {
      slack = Headroom.slack(constraints, period, budget).map(Headroom.Limit::value).orElse(slack);
    }
    Schedule schedule = LeastSkew.of(constraints, period, slack, budget);
    // Under a period range, a cycle can be tight without having any delay that could deviate.
    Rational deviation =
        tight && parameters.periodRange().signum() == 0
            ? parameters.deviation()
            : Headroom.deviation(constraints, period, budget)
                .map(Headroom.Limit::value)
                .orElse(Rational.ONE);
    metrics.put("max_deviation", Math.min(1, deviation.toDouble()));
    Optional<Rational> worst =
        tight ? Optional.of(Rational.ZERO) : constraints.worstSlack(schedule);
    worst.ifPresent(value -> metrics.put("worst_slack", value.toDouble()));
    details.put("exact_period", period.toString());
    measureSkew(schedule);
    return schedule;
  }

  private void measureSkew(Schedule schedule) {
    long total = 0;
    long first = schedule.pointCount() == 0 ? 0 : schedule.latency(0);
    long last = first;
    int skewed = 0;
    for (int point = 0; point < schedule.pointCount(); point++) {
      long latency = schedule.latency(point);
      total = Math.addExact(total, Math.abs(latency));
      first = Math.min(first, latency);
      last = Math.max(last, latency);
      skewed += latency == 0 ? 0 : 1;
    }
    metrics.put("total_skew", Rational.of(total, schedule.scale()).toDouble());
    metrics.put("skew_span", Rational.of(last - first, schedule.scale()).toDouble());
    metrics.put("skewed_points", (double) skewed);
  }

  private String describe(Cycle cycle) {
    return cycle.describe(design.clockPoints());
  }
}
