package org.skewlab.testing;

import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;
import org.skewlab.schedule.ScheduleMethod;

/** Runs the method for tests, and has the checker confirm every design that it returns. */
public final class Schedules {
  private Schedules() {}

  public static Result minimum(Design design) {
    return at(design, "minimum", "skew", Tolerance.NONE);
  }

  public static Result at(Design design, String period, String objective, Tolerance tolerance) {
    return at(design, period, objective, tolerance, Optional.empty());
  }

  public static Result at(
      Design design,
      String period,
      String objective,
      Tolerance tolerance,
      Optional<Rational> maxSkew) {
    return Settings.run(
        new ScheduleMethod(),
        design,
        0,
        "period=" + period,
        "objective=" + objective,
        "deviation=" + tolerance.deviation(),
        "period_range=" + tolerance.periodRange(),
        "max_skew=" + maxSkew.map(Rational::toString).orElse("none"));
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
