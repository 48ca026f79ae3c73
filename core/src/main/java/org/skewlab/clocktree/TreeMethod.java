package org.skewlab.clocktree;

import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;

/**
 * Builds a clock tree for a placed netlist or a sink list, under the Elmore delay model.
 *
 * <p>The frame is that of Inoue, Takahashi, Takahashi and Kajitani, "Schedule-clock-tree routing
 * for semi-synchronous circuits" (1999). The phases are: find the clock nets ({@link ClockWiring});
 * plan each point's timing or range ({@link Planner}); merge each net's pins bottom-up with the
 * algorithm's {@link Router}, and embed them top-down ({@link TreeBuilder}); and work out the
 * period and the costs of what was built ({@link TreeReport}).
 */
public final class TreeMethod implements Method<TreeMethod.Parameters> {
  /** How to build the tree. */
  enum Algorithm {
    BEST,
    ZERO_SKEW,
    DME,
    CLUSTERED,
    LEVELLED,
    VARIATION
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(byDefault = "best", meaning = "How to build the tree.") Algorithm algorithm,
      @Parameter(
              byDefault = "none",
              meaning =
                  "The period to build for. By default that of the design's schedule, or as gain"
                      + " says.")
          Optional<TargetPeriod> period,
      @Parameter(
              byDefault = "0.95",
              min = "0",
              max = "1",
              meaning =
                  "Where no period is given: the share of the way from the zero-skew period to the"
                      + " minimum to go.")
          double gain,
      @Parameter(
              byDefault = "true",
              meaning =
                  "false: keep every timing within the safe range that the schedule gives it.")
          boolean reschedule,
      @Parameter(
              byDefault = "none",
              meaning = "Whether to use buffers. By default yes, but for zero-skew on a sink list.")
          Optional<Boolean> buffered,
      @Parameter(
              byDefault = "none",
              min = "0.001",
              max = "1000000",
              meaning =
                  "A subtree with more load, in fF, gets a buffer. By default 1000 with the"
                      + " built-in buffers, and 50 clock pins with a library's.")
          Optional<Double> loadLimit,
      @Parameter(
              byDefault = "none",
              min = "0",
              max = "1000000",
              meaning =
                  "The weight of the penalty on lightly loaded buffers, in micrometres. By default"
                      + " 200 with the built-in buffers, and 10 with a library's.")
          Optional<Double> beta,
      @Parameter(
              byDefault = "none",
              min = "0.000001",
              max = "1000000",
              meaning =
                  "In ohms a micrometre. By default the sink list's own, or else 0.1 without"
                      + " libraries and 2 with them.")
          Optional<Double> wireResistance,
      @Parameter(
              byDefault = "none",
              min = "0.000001",
              max = "1000",
              meaning =
                  "In fF a micrometre. By default the sink list's own, or else 0.06 without"
                      + " libraries and wire_capacitance with them.")
          Optional<Double> wireCapacitance,
      @Parameter(
              byDefault = "none",
              min = "0.0001",
              max = "1000",
              meaning =
                  "The delay between levels, in ns. By default that of quantize, or else a typical"
                      + " buffer's.")
          Optional<Double> unit,
      @Parameter(
              byDefault = "none",
              min = "0",
              max = "1000",
              meaning =
                  "How much skew varies, in ps for each micrometre of clock wire that two registers"
                      + " do not share. By default 1.")
          Optional<Double> variation,
      @Parameter(
              byDefault = "none",
              min = "0",
              max = "1000",
              meaning =
                  "Passes that refine the topology. By default 3, and 0 for variation. Trees of"
                      + " clusters have none.")
          Optional<Integer> passes) {}

  @Override
  public String name() {
    return "tree";
  }

  @Override
  public String summary() {
    return "Builds a clock tree, and finds the period that its Elmore delays allow.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return TreeReport.meanings();
  }

  @Override
  public Set<Kind> takes() {
    return Set.of(Kind.NETLIST, Kind.SINK_LIST);
  }

  @Override
  public Set<Part> needs() {
    return Set.of(Part.LIBRARIES, Part.PLACEMENT);
  }

  @Override
  public Set<Part> supplies() {
    return Set.of(Part.SCHEDULE, Part.TREE);
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    return new TreeSynthesis(Site.of(design, parameters), parameters, budget).run();
  }
}
