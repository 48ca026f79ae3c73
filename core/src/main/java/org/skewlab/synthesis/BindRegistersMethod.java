package org.skewlab.synthesis;

import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;

/**
 * Binds values to registers so that clock skew can shorten the period most.
 *
 * <p>After Huang, Cheng, Nieh and Yu, "Register binding for clock period minimization" (2006).
 */
public final class BindRegistersMethod extends DataPathMethod<BindRegistersMethod.Parameters> {
  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "none",
              min = "0",
              meaning = "The registers allowed; by default, as many as left edge uses.")
          Optional<Integer> registers,
      @Parameter(
              byDefault = "0",
              min = "0",
              max = "1000000",
              meaning = "Added to registers, so that one range suits graphs of any size.")
          int extraRegisters,
      @Parameter(byDefault = "best", meaning = Solver.MEANING) Solver solver,
      @Parameter(byDefault = Solver.USUAL_EFFORT, min = "0", meaning = Solver.EFFORT)
          double effort) {}

  public BindRegistersMethod() {
    super(
        "bind-registers",
        Parameters.class,
        "Binds a data-flow graph's values to a given number of registers, for the least period.");
  }

  @Override
  public SortedMap<String, String> metrics() {
    return Figures.meanings(
        "the period",
        Map.of(
            "left_edge_period", "The minimum period of the left-edge binding.",
            "left_edge_registers", "The registers of the left-edge binding.",
            "unshared_period", "The minimum period with a register for each value.",
            "heuristic_period", "The period of the paper's heuristic; null if it did not run."));
  }

  @Override
  Result solve(Design design, DataPath path, Parameters parameters, Budget budget) {
    return new RegisterBinding(design, path, parameters, budget).run();
  }
}
