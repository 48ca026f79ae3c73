package org.skewlab.peakpower;

import static java.util.Map.entry;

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
import org.skewlab.method.TargetPeriod;

/**
 * Spreads the registers' timings over the period, so that their power does not come all at once.
 *
 * <p>After Takahashi, Kohira and Takahashi, "A fast clock scheduling for peak power reduction in
 * LSI" (2008). The phases are: find a first schedule; make a {@link WaveEstimate} for each
 * register; shift the waves by {@link TwoStageScheduling} and then {@link Annealing} and {@link
 * Training}; and measure both schedules again by timed simulation.
 */
public final class CutPeakPowerMethod implements Method<CutPeakPowerMethod.Parameters> {
  /** What to minimise in the estimated wave. */
  enum Objective {
    PEAK,
    VARIANCE
  }

  /** How far the search goes. */
  enum Algorithm {
    FIRST_STAGE,
    TWO_STAGE,
    BEST
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "none",
              meaning =
                  "The period to schedule for. By default that of an earlier method's schedule, or"
                      + " else zero-skew, or the minimum if that is longer.")
          Optional<TargetPeriod> period,
      @Parameter(byDefault = "peak", meaning = "What to minimise in the estimated wave.")
          Objective objective,
      @Parameter(
              byDefault = "best",
              meaning =
                  "first-stage and two-stage: the paper's. best: those, then annealing in which"
                      + " registers move together, and then training on simulated waves.")
          Algorithm algorithm,
      @Parameter(
              byDefault = "200",
              min = "2",
              max = "2000",
              meaning = "Timings move in steps, and this many make a period.")
          int steps,
      @Parameter(
              byDefault = "10",
              min = "1",
              max = "50",
              meaning = "How many samples of a wave make a step.")
          int samples,
      @Parameter(
              byDefault = "1",
              min = "0",
              max = "1000",
              meaning = "Multiplies the work that best spends.")
          double effort,
      @Parameter(
              byDefault = "200",
              min = "0",
              max = "100000",
              meaning = "How many cycles of random inputs to simulate; 0 for no simulation.")
          int vectors,
      @Parameter(
              byDefault = "200",
              min = "0",
              max = "2000",
              meaning =
                  "For best and the peak: the most cycles that a round of training simulates; 0 to"
                      + " go by the estimate alone.")
          int training) {}

  @Override
  public String name() {
    return "cut-peak-power";
  }

  @Override
  public String summary() {
    return "Spreads the clock timings over the period, to lower the peak of the power wave.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.ofEntries(
            entry("peak_before", "The estimated peak in mW under the first schedule."),
            entry("peak_ratio", "peak_power over peak_before."),
            entry(
                "peak_bound",
                "No schedule has a lower estimated peak: the mean, or the peak that one register or"
                    + " port makes alone."),
            entry("mean_power", "The estimated wave's mean in mW."),
            entry("variance", "The estimated wave's variance in mW²."),
            entry("variance_before", "The same under the first schedule."),
            entry("resolution", "The time between two samples, in ns."),
            entry("simulated_peak", "The most power in mW at any time of any simulated cycle."),
            entry("simulated_peak_before", "The same under the first schedule."),
            entry("simulated_ratio", "simulated_peak over simulated_peak_before."),
            entry("simulated_mean_power", "The mean of the simulated power, in mW."),
            entry(
                "correlation",
                "Between the estimate and each time's greatest simulated power; null if either is"
                    + " flat."),
            entry("correlation_before", "The same under the first schedule."),
            entry("mean_correlation", "Between the estimate and each time's mean simulated power."),
            entry("mean_correlation_before", "The same under the first schedule.")));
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
    design.requireLibraryCells(name());
    return new PeakCutting(parameters, budget).run(design);
  }
}
