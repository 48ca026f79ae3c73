package org.skewlab.schedule;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;

/**
 * Gives every register a clock timing, at the minimum period or at a given one.
 *
 * <p>After Takahashi and Kajitani, "Performance and reliability driven clock scheduling of
 * sequential logic circuits" (1997), and Rosdi and Takahashi, "An algorithm to calculate the
 * minimum clock period of a semi-synchronous circuit that contains multi-clock cycle path". The
 * phases are: find the interval of feasible periods; place the target in it; choose a schedule
 * there.
 */
public final class ScheduleMethod implements Method<ScheduleMethod.Parameters> {
  /** What to optimise among the schedules that meet the period. */
  enum Objective {
    SKEW,
    SLACK
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(byDefault = "minimum", meaning = "The period to schedule for.")
          TargetPeriod period,
      @Parameter(
              byDefault = "skew",
              meaning =
                  "skew: the least total skew. slack: the largest worst slack, and then the least"
                      + " total skew.")
          Objective objective,
      @Parameter(
              byDefault = "0",
              min = "0",
              max = "1",
              meaning = "Every delay may be off by up to this fraction of itself.")
          Rational deviation,
      @Parameter(
              byDefault = "0",
              min = "0",
              meaning =
                  "The schedule must also work at periods longer by up to this much. Only"
                      + " multi-cycle paths make that hard.")
          Rational periodRange,
      @Parameter(
              byDefault = "none",
              min = "0",
              meaning =
                  "No two timings may differ by more than this. Tied ports count, at timing 0.")
          Optional<Rational> maxSkew) {}

  @Override
  public String name() {
    return "schedule";
  }

  @Override
  public String summary() {
    return "Gives every register a clock timing, at the exact minimum period or at a given one.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.of(
            "min_period", "The shortest period that any schedule allows.",
            "max_period", "The longest period that any schedule allows; null if there is no limit.",
            "max_deviation",
                "The largest deviation, up to 1, at which some schedule meets clock_period.",
            "worst_slack", "The least slack of any setup or hold check; null if there is no check.",
            "total_skew", "The sum of the timings' distances from 0.",
            "skew_span", "The latest timing less the earliest.",
            "skewed_points", "How many registers and free ports have a timing other than 0."));
  }

  @Override
  public Set<Part> supplies() {
    return Set.of(Part.SCHEDULE);
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    return new Scheduling(design, parameters, budget).run();
  }
}
