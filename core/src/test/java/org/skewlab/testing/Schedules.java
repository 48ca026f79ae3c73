package org.skewlab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.check.Checker;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.schedule.ScheduleMethod;

/** Runs the method for tests, and has the checker confirm every design that it returns. */
public final class Schedules {
  private Schedules() {}

  public static Result minimum(Design design) {
    return at(design, "minimum", ScheduleMethod.Objective.SKEW, Tolerance.NONE);
  }

  public static Result at(
      Design design, String period, ScheduleMethod.Objective objective, Tolerance tolerance) {
    return at(design, period, objective, tolerance, Optional.empty());
  }

  public static Result at(
      Design design,
      String period,
      ScheduleMethod.Objective objective,
      Tolerance tolerance,
      Optional<Rational> maxSkew) {
    ScheduleMethod method = new ScheduleMethod();
    Result result =
        method.run(
            design,
            new ScheduleMethod.Parameters(
                TargetPeriod.parse(period),
                objective,
                tolerance.deviation(),
                tolerance.periodRange(),
                maxSkew),
            Budget.unlimited(0));
    result.design().ifPresent(scheduled -> assertThat(Checker.fault(scheduled)).isEmpty());
    assertThat(method.metrics().keySet()).containsAll(result.metrics().keySet());
    return result;
  }

  public static Schedule of(Result result) {
    return result.design().flatMap(Design::schedule).orElseThrow();
  }

  public static int clusterCount(Schedule schedule) {
    return IntStream.range(0, schedule.pointCount())
            .flatMap(point -> schedule.cluster(point).stream())
            .max()
            .orElse(-1)
        + 1;
  }
}
