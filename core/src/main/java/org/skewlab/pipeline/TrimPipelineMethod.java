package org.skewlab.pipeline;

import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.skewlab.design.Design;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;

/**
 * Removes a pipeline's intermediate registers, such that one clock schedule still works across a
 * range of periods. The paths that they cut then take one more cycle, for setup and for hold.
 *
 * <p>After Rosdi and Takahashi, "Reduction on the usage of intermediate registers for pipelined
 * circuits". The phases are: find the intermediate registers; choose which go, and any pads;
 * schedule the result; and simulate it at both ends of the range.
 */
public final class TrimPipelineMethod implements Method<TrimPipelineMethod.Parameters> {
  /** How the registers are chosen. */
  enum Algorithm {
    BEST,
    RECOVERY
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "lower-bound",
              meaning = "The shortest period at which the circuit must work.")
          TargetPeriod period,
      @Parameter(
              byDefault = "0",
              meaning = "It must also work at periods longer by up to this much.")
          TargetPeriod periodRange,
      @Parameter(
              byDefault = "best",
              meaning =
                  "best: the least area. recovery: Rosdi and Takahashi's, which removes all and"
                      + " puts some back.")
          Algorithm algorithm,
      @Parameter(
              byDefault = "true",
              meaning = "For best: pad where that takes less area than a register.")
          boolean padding,
      @Parameter(
              byDefault = "6",
              min = "0.001",
              max = "1000000",
              meaning =
                  "Among gates with abstract delays: a register's area, where a pad of delay 1 has"
                      + " area 1.")
          double registerArea,
      @Parameter(
              byDefault = "1",
              min = "0.01",
              max = "1000",
              meaning = "For best: scales how long it searches.")
          double effort,
      @Parameter(
              byDefault = "64",
              min = "0",
              max = "100000",
              meaning = "How many cycles of random inputs to simulate at each end of the range.")
          int cycles) {}

  @Override
  public String name() {
    return "trim-pipeline";
  }

  @Override
  public String summary() {
    return "Removes intermediate registers, leaving multi-cycle paths that work across a range of"
        + " periods.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.of(
            "intermediate_registers",
            "How many registers could be considered.",
            "removed_registers",
            "How many of them were removed.",
            "saved_area",
            "Their area less that of the pads, in the library's units or register_area's.",
            "inserted_delay",
            "The sum of the pads' delays.",
            "pad_sites",
            "How many pins and outputs have a pad before them.",
            "period_range",
            "The range as a number.",
            "min_period",
            "The shortest period at which some schedule meets a range this wide.",
            "max_period",
            "The longest period that such a range can end at; null if there is no limit.",
            "simulated_cycles",
            "How many cycles at each end of the range gave the original's outputs; 0 if none could"
                + " be compared.",
            "rejected_choices",
            "How many choices met the timing checks but failed in simulation."));
  }

  @Override
  public Set<Kind> takes() {
    return Set.of(Kind.NETLIST);
  }

  @Override
  public Set<Part> supplies() {
    return Set.of(Part.SCHEDULE);
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    if (!(design.circuit() instanceof Netlist || design.circuit() instanceof CellNetlist)) {
      throw new InputException(
          "trim-pipeline removes registers from a netlist, and this circuit has no gates between"
              + " them");
    }
    return new Trimming(design, parameters, budget).run();
  }
}
