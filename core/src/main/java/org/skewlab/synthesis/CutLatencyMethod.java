package org.skewlab.synthesis;

import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;

/**
 * Moves operations between steps so that a period needs less clock latency.
 *
 * <p>After Inoue and Kaneko, "MILP-based scheduling for clock latency minimization in high-level
 * synthesis". Latencies count from the earliest clock, and the ports are one more register.
 */
public final class CutLatencyMethod extends DataPathMethod<CutLatencyMethod.Parameters> {
  /** Which figure of the latencies to minimise. */
  enum Objective {
    MAX,
    SUM
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(byDefault = "max", meaning = "max: the largest latency. sum: their sum.")
          Objective objective,
      @Parameter(byDefault = "minimum", meaning = "The period to meet.") TargetPeriod period,
      @Parameter(
              byDefault = "0",
              min = "0",
              max = "100000",
              meaning = "How many steps the schedule may grow by.")
          int extraSteps,
      @Parameter(
              byDefault = "none",
              min = "0",
              meaning = "The most latency allowed, in periods. The paper allows 1.")
          Optional<Rational> latencyLimit,
      @Parameter(byDefault = "best", meaning = Solver.MEANING) Solver solver,
      @Parameter(byDefault = Solver.USUAL_EFFORT, min = "0", meaning = Solver.EFFORT)
          double effort) {}

  public CutLatencyMethod() {
    super(
        "cut-latency",
        Parameters.class,
        "Reschedules a data path's operations, for the least clock latency at a period.");
  }

  @Override
  public SortedMap<String, String> metrics() {
    return Figures.meanings(
        "max_latency or sum_latency",
        Map.of(
            "max_latency", "The largest clock latency, counted from the earliest clock.",
            "sum_latency", "The sum of the latencies of the registers and the ports.",
            "list_max_latency",
                "max_latency with the steps unchanged; null if those miss the period.",
            "list_sum_latency", "sum_latency with the steps unchanged; null likewise.",
            "zero_skew_steps", "The steps that the period would need with no latency at all."));
  }

  @Override
  Result solve(Design design, DataPath path, Parameters parameters, Budget budget) {
    return new LatencyCutting(design, path, parameters, budget).run();
  }
}
