package org.skewlab.sizing;

import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;

/**
 * Reaches the lower bound of the period with few buffers, by making the cells on short paths
 * slower, and spends the slack that remains on leakage.
 *
 * <p>After Yeh, Huang and Nieh, "Leakage-power-aware clock period minimization". The paper solves
 * two linear programs, in which a gate can be made slower by any amount. Real cells cannot, so
 * {@link LeakageSearch} chooses among them.
 */
public final class CutLeakageMethod implements Method<CutLeakageMethod.Parameters> {
  /** What may be done to the netlist. */
  enum Algorithm {
    BEST,
    TWO_STEP,
    BUFFERS_ONLY,
    DOWNSIZING_ONLY
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "lower-bound",
              meaning =
                  "The period to reach. Where lower-bound is out of reach, it is the shortest that"
                      + " is found.")
          TargetPeriod period,
      @Parameter(
              byDefault = "best",
              meaning =
                  "best: other cells, and buffers where those do not suffice. two-step: the"
                      + " paper's, which only downsizes before it adds buffers. buffers-only: the"
                      + " method pad. downsizing-only: cells that are no larger and leak no more.")
          Algorithm algorithm,
      @Parameter(
              byDefault = "3",
              min = "0.01",
              max = "1000",
              meaning =
                  "For best and two-step, where buffers are needed: one fewer is worth the leakage"
                      + " of this many average cells.")
          double bufferPrice,
      @Parameter(
              byDefault = "1",
              min = "0",
              max = "100",
              meaning = "Multiplies the rounds that take out buffers and leakage.")
          double effort) {}

  @Override
  public String name() {
    return "cut-leakage";
  }

  @Override
  public String summary() {
    return "Reaches the period's lower bound with slower cells and few buffers, and cuts leakage.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.of(
            "buffers", "How many cells were added.",
            "swapped_cells", "How many instances have another cell.",
            "leakage_before", "The leakage in mW of the design that the method was given.",
            "leakage_ratio", "leakage_power over leakage_before.",
            "target_period", "The period that was aimed for."));
  }

  @Override
  public Set<Kind> takes() {
    return Set.of(Kind.NETLIST);
  }

  @Override
  public Set<Part> needs() {
    return Set.of(Part.LIBRARIES);
  }

  @Override
  public Set<Part> supplies() {
    return Set.of(Part.SCHEDULE);
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    return new LeakageCutting(design, design.requireLibraryCells(name()), parameters, budget).run();
  }
}
