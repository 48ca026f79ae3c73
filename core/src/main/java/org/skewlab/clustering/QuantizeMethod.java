package org.skewlab.clustering;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;

/**
 * Schedules every timing on a multiple of one unit, so that levels of like buffers can deliver it.
 *
 * <p>After Kurokawa, Yasui, Toyonaga and Takahashi, "A practical clock tree synthesis for
 * semi-synchronous circuits" (2001), who anneal ({@link LevelAnnealing}). Rounding each constraint
 * down to whole units loses no such schedule, so {@link Levels} solves the problem exactly.
 */
public final class QuantizeMethod implements Method<QuantizeMethod.Parameters> {
  /** How to choose the timings. */
  enum Solver {
    EXACT,
    ANNEALING
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "none",
              min = "0.000001",
              meaning =
                  "The unit delay. By default that of a loaded buffer of the library, 1 under"
                      + " abstract delays, and otherwise a twentieth of the zero-skew period.")
          Optional<Rational> unit,
      @Parameter(
              byDefault = "none",
              meaning = "The period to meet. By default, the shortest found.")
          Optional<TargetPeriod> period,
      @Parameter(
              byDefault = "none",
              min = "0",
              meaning = "No timing is more units than this before 0.")
          Optional<Integer> maxEarly,
      @Parameter(
              byDefault = "none",
              min = "0",
              meaning = "No timing is more units than this after 0.")
          Optional<Integer> maxLate,
      @Parameter(
              byDefault = "exact",
              meaning =
                  "exact: the shortest period, and then the least total skew. annealing: the"
                      + " paper's search, which the parameters below steer.")
          Solver solver,
      @Parameter(
              byDefault = "10",
              min = "0",
              max = "1000000000",
              meaning = "A: the weight on the period's excess over the target, in units.")
          double periodWeight,
      @Parameter(
              byDefault = "1",
              min = "0",
              max = "1000000000",
              meaning = "B: on the sum of the setup violations.")
          double setupWeight,
      @Parameter(
              byDefault = "10000",
              min = "0",
              max = "1000000000",
              meaning = "C: on the sum of the hold violations.")
          double holdWeight,
      @Parameter(
              byDefault = "0.001",
              min = "0",
              max = "1000000000",
              meaning = "D: on the sum of the squared timings.")
          double skewWeight,
      @Parameter(
              byDefault = "10",
              min = "0",
              max = "1000000000",
              meaning = "The first temperature.")
          double temperature,
      @Parameter(
              byDefault = "0.95",
              min = "0.01",
              max = "0.9999",
              meaning = "Each temperature is this share of the one before.")
          double cooling,
      @Parameter(
              byDefault = "1",
              min = "0",
              max = "1000000",
              meaning = "Scales the moves at each temperature: 1 is ten for each register.")
          double effort) {}

  @Override
  public String name() {
    return "quantize";
  }

  @Override
  public String summary() {
    return "Gives every register a timing that is a multiple of a unit delay, exactly or by"
        + " annealing.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.of(
            "unit_delay", "The unit that was used.",
            "min_period", "The shortest period of any schedule, without the unit.",
            "least_period",
                "The shortest period on multiples of the unit, within max_early and max_late.",
            "period_ratio", "clock_period over min_period; null if that is 0.",
            "levels", "How many different timings there are.",
            "total_skew", "The sum of the timings' distances from 0.",
            "skew_span", "The latest timing less the earliest."));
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
    return new Quantizing(design, parameters, budget).run();
  }
}
