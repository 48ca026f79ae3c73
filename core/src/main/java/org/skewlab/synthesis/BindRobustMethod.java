package org.skewlab.synthesis;

import java.util.Map;
import java.util.SortedMap;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;

/**
 * Binds values to the fewest registers that leave no check at the mercy of delay variation.
 *
 * <p>After Inoue, Kaneko and Iwagaki, "A basic study on datapath synthesis considering delay
 * variation" (2006), and "Delay variability-aware datapath synthesis based on safe clocking for
 * setup and hold timing constraints".
 */
public final class BindRobustMethod extends DataPathMethod<BindRobustMethod.Parameters> {
  /** What keeps the checks safe. */
  enum Mode {
    STRUCTURAL,
    ORDERED
  }

  /** Whose setup checks need the clock to follow the data. */
  enum Tight {
    OPERATIONS,
    OPERANDS
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "structural",
              meaning =
                  "structural: some period works under any delay variation. ordered: an order of"
                      + " the registers' clocks guards setup and hold.")
          Mode mode,
      @Parameter(
              byDefault = "2",
              min = "1",
              max = "2",
              meaning =
                  "For structural. 2 lets a result overwrite its own operand; 1 does not, as a"
                      + " register's bits may tick apart.")
          int type,
      @Parameter(
              byDefault = "operations",
              meaning =
                  "For ordered. operations: all operands of an operation that starts as soon as an"
                      + " operand or its unit is ready. operands: only those written just before.")
          Tight tight,
      @Parameter(byDefault = "best", meaning = Solver.MEANING) Solver solver,
      @Parameter(byDefault = Solver.USUAL_EFFORT, min = "0", meaning = Solver.EFFORT)
          double effort) {}

  public BindRobustMethod() {
    super(
        "bind-robust",
        Parameters.class,
        "Binds a data-flow graph's values to the fewest registers that are safe under delay"
            + " variation.");
  }

  @Override
  public SortedMap<String, String> metrics() {
    return Figures.meanings(
        "the registers",
        Map.of(
            "violations", "The checks that variation could break; 0 but for the baseline.",
            "left_edge_registers", "The registers of the left-edge binding.",
            "left_edge_violations",
                "The checks that variation could break in the left-edge binding.",
            "left_edge_setup_violations", "The setup checks among left_edge_violations.",
            "left_edge_hold_violations", "The hold checks among left_edge_violations."));
  }

  @Override
  Result solve(Design design, DataPath path, Parameters parameters, Budget budget) {
    return new RobustBinding(design, path, parameters, budget).run();
  }
}
