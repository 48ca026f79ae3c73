package org.skewlab.synthesis;

import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;

/**
 * Gives every control signal a step, and every register and multiplexer a skew, for the fewest
 * steps at a period.
 *
 * <p>After Obata and Kaneko, "Concurrent skew and control step assignments in RT-level datapath
 * synthesis" (2008).
 */
public final class CutStepsMethod extends DataPathMethod<CutStepsMethod.Parameters> {
  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "zero-skew",
              meaning = "The period. It may be shorter than a unit's delay, at the cost of steps.")
          TargetPeriod period,
      @Parameter(
              byDefault = "0",
              min = "0",
              meaning = "The slack that every setup and hold check must keep, in ns.")
          Rational margin,
      @Parameter(byDefault = "best", meaning = Solver.MEANING) Solver solver,
      @Parameter(byDefault = Solver.USUAL_EFFORT, min = "0", meaning = Solver.EFFORT)
          double effort) {}

  public CutStepsMethod() {
    super(
        "cut-steps",
        Parameters.class,
        "Skews a data path's registers and multiplexers, for the fewest control steps at a"
            + " period.");
  }

  @Override
  public SortedMap<String, String> metrics() {
    return Figures.meanings(
        "the steps",
        Map.of(
            "run_time", "The steps times the period, in ns.",
            "zero_skew_steps", "The steps with no skew; null if the margin rules that out.",
            "zero_skew_run_time", "zero_skew_steps times the period.",
            "heuristic_steps", "The steps of the paper's heuristic; null if it did not run.",
            "multiplexers", "The multiplexers before shared units and registers."));
  }

  @Override
  public Set<Part> supplies() {
    return Set.of(Part.SCHEDULE, Part.CONTROL_SIGNALS);
  }

  @Override
  Result solve(Design design, DataPath path, Parameters parameters, Budget budget) {
    return new StepCutting(design, path, parameters, budget).run();
  }
}
