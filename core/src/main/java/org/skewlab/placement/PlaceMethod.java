package org.skewlab.placement;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;

/**
 * Places cells in rows, against a map that gives each place its clock timing.
 *
 * <p>After Takahashi, Takahashi and Kajitani, "Clock routing driven placement in semi-synchronous
 * circuits". They place registers alone, in slots; here every cell is placed, and timed with its
 * wires. The phases are: lay out the {@link Floorplan}; find a start ({@link GlobalPlacer}) and
 * make it legal ({@link Legalizer}); anneal ({@link Annealer}); and time the result exactly.
 */
public final class PlaceMethod implements Method<PlaceMethod.Parameters> {
  /** The placement that annealing starts from. */
  enum Start {
    ANALYTIC,
    GIVEN,
    RANDOM
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "1",
              min = "0",
              max = "1000000",
              meaning =
                  "The clock map: ps of delay for each µm from the clock's source. 0 is the flat"
                      + " map of zero skew.")
          double alpha,
      @Parameter(
              byDefault = "none",
              min = "0",
              max = "1000000",
              meaning =
                  "The ps of delay for each µm of signal wire, behind the circuit's average driver."
                      + " It sets the wires' load in place of wire_capacitance.")
          Optional<Double> beta,
      @Parameter(
              byDefault = "10",
              min = "0",
              max = "1000000",
              meaning = "The cost's weight on the period.")
          double periodWeight,
      @Parameter(
              byDefault = "1",
              min = "0",
              max = "1000000",
              meaning = "Its weight on the mean of the periods that the setup checks need.")
          double meanWeight,
      @Parameter(
              byDefault = "10",
              min = "0",
              max = "1000000",
              meaning = "Its weight on the wirelength.")
          double wireWeight,
      @Parameter(
              byDefault = "0.7",
              min = "0.01",
              max = "1",
              meaning =
                  "The share of the rows that cells are spread to fill. It sizes the die, unless a"
                      + " DEF file does.")
          double utilization,
      @Parameter(
              byDefault = "analytic",
              meaning =
                  "analytic: a quadratic placement. given: the design's own, made legal. random:"
                      + " the paper's, which needs a temperature near 20.")
          Start start,
      @Parameter(
              byDefault = "0.5",
              min = "0.001",
              max = "1000000",
              meaning =
                  "The first temperature. 1 is about the cost of a wire as long as a row is high.")
          double temperature,
      @Parameter(
              byDefault = "0.07",
              min = "0.001",
              max = "1000000",
              meaning = "Cooling ends below this temperature, with a round that takes only gains.")
          double finalTemperature,
      @Parameter(
              byDefault = "0.85",
              min = "0.01",
              max = "0.9999",
              meaning = "Each temperature is this share of the one before.")
          double cooling,
      @Parameter(
              byDefault = "0.15",
              min = "0",
              max = "1",
              meaning =
                  "The share of the temperatures, the last ones, at which moves are timed as well"
                      + " as estimated.")
          double timedShare,
      @Parameter(
              byDefault = "1",
              min = "0",
              max = "1000000",
              meaning =
                  "Scales the moves at each temperature: 1 is eight for each cell, and more in"
                      + " small circuits. 0 keeps the start.")
          double effort) {}

  @Override
  public String name() {
    return "place";
  }

  @Override
  public String summary() {
    return "Places the cells in rows, by annealing against a map that gives each place its clock"
        + " timing.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.of(
            "zero_skew_period", "The placed design's period with all registers ticking together.",
            "min_period", "Its shortest period under any schedule.",
            "mean_period", "The mean of the periods that its setup checks need on the map.",
            "off_map_points", "How many timings had to leave the map to meet hold.",
            "start_wirelength", "The wirelength before annealing, in µm.",
            "start_period", "The period that setup needed on the map before annealing.",
            "moves", "The moves that annealing evaluated.",
            "die_area", "In µm².",
            "wire_capacitance", "The wires' load in fF a micrometre, which beta sets."));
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
    return Set.of(Part.PLACEMENT, Part.SCHEDULE);
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    return new Placing(design, parameters, budget).run();
  }
}
