package org.skewlab.padding;

import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;

/**
 * Inserts delay on short paths, so that a clock schedule reaches a period that hold checks would
 * otherwise rule out.
 *
 * <p>The phases are: find the bound that pads can reach; choose the pads; build them, as buffers
 * with a stated delay or as library cells; and time and schedule the new design exactly.
 */
public final class PadMethod implements Method<PadMethod.Parameters> {
  /** How the pads are chosen. */
  enum Algorithm {
    BEST,
    SLACK,
    GRAPH_REDUCTION
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "lower-bound",
              meaning = "The period to reach. Here lower-bound includes the spread along a path.")
          TargetPeriod period,
      @Parameter(
              byDefault = "best",
              meaning =
                  "best: the least total delay, by linear programming. slack: Yoda, Takahashi and"
                      + " Kajitani's. graph-reduction: Arai's.")
          Algorithm algorithm,
      @Parameter(
              byDefault = "0.25",
              min = "0.01",
              max = "1",
              meaning =
                  "For graph-reduction: the most that one step adds to a hold edge, as a share of"
                      + " the period that the worst cycle needs.")
          double improvementRate,
      @Parameter(
              byDefault = "true",
              meaning =
                  "For graph-reduction: the only hold edge of a cycle gets all that the cycle"
                      + " lacks at once.")
          boolean essentialEdges,
      @Parameter(
              byDefault = "0",
              min = "0",
              max = "0.9",
              meaning = "Every delay, the pads' too, may be off by up to this fraction of itself.")
          Rational deviation,
      @Parameter(
              byDefault = "0",
              min = "0",
              meaning =
                  "The design must also work at periods longer by up to this much. Only"
                      + " multi-cycle paths make that hard.")
          Rational periodRange) {}

  @Override
  public String name() {
    return "pad";
  }

  @Override
  public String summary() {
    return "Inserts delay on short paths, so that a schedule reaches the period's lower bound.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.of(
            "inserted_delay",
                "The sum of the pads' delays; of a cell, the longest in the first corner.",
            "sites", "How many pins and outputs have a pad before them.",
            "target_period", "The period that was aimed for. Library cells may fall short of it.",
            "buffers", "With library cells: how many were added.",
            "added_area", "With library cells: the area of those that were added.",
            "iterations", "For graph-reduction: how often the graph was reduced."));
  }

  @Override
  public Set<Kind> takes() {
    return Set.of(Kind.NETLIST, Kind.PAIR_TABLE);
  }

  @Override
  public Set<Part> supplies() {
    return Set.of(Part.SCHEDULE);
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    if (!(design.circuit() instanceof Netlist
        || design.circuit() instanceof CellNetlist
        || design.circuit() instanceof PairTable)) {
      throw new InputException(
          "pad needs the paths of a netlist or a register-pair table, and this circuit has none");
    }
    try (Padding padding = new Padding(design, parameters, budget)) {
      return padding.run();
    }
  }
}
