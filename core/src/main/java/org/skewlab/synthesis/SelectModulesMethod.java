package org.skewlab.synthesis;

import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;

/**
 * Chooses each unit's power-gated module together with the clock schedule.
 *
 * <p>After Huang, Cheng and Tzeng, "Simultaneous clock skew scheduling and power-gated module
 * selection for standby leakage minimization" (2009).
 */
public final class SelectModulesMethod extends DataPathMethod<SelectModulesMethod.Parameters> {
  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "minimum",
              meaning = "The period to meet. Named periods are those of the fastest modules.")
          TargetPeriod period,
      @Parameter(byDefault = "best", meaning = Solver.MEANING) Solver solver,
      @Parameter(byDefault = Solver.USUAL_EFFORT, min = "0", meaning = Solver.EFFORT)
          double effort) {}

  public SelectModulesMethod() {
    super(
        "select-modules",
        Parameters.class,
        "Chooses a data path's power-gated modules and clock skews, for the least standby"
            + " leakage at a period.");
  }

  @Override
  public SortedMap<String, String> metrics() {
    return Figures.meanings(
        "the leakage",
        Map.of(
            "leakage", "The modules' standby leakage, in the library's unit.",
            "two_step_leakage",
                "The leakage if skews are fixed first; null if that flow misses the period.",
            "fastest_leakage", "The leakage with the fastest modules."));
  }

  @Override
  public Set<Part> needs() {
    return Set.of(Part.UNIT_LEAKAGE);
  }

  @Override
  Result solve(Design design, DataPath path, Parameters parameters, Budget budget) {
    return new ModuleSelection(design, path, parameters, budget).run();
  }
}
