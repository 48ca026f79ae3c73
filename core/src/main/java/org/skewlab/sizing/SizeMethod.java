package org.skewlab.sizing;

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
 * Sizes and buffers cells for the shortest period with skew.
 *
 * <p>After Sassa, Sato and Takahashi, "On delay optimization for improving general synchronous
 * performance". The phases are: {@link Hastening} of the limiting cycle; a {@link Descent} that
 * gives back the area that the best period does not need; and scheduling.
 */
public final class SizeMethod implements Method<SizeMethod.Parameters> {
  /** What is sped up. */
  enum Algorithm {
    CYCLE,
    CRITICAL_PATH
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "cycle",
              meaning =
                  "cycle: work on the cycle that limits the period with skew. critical-path: the"
                      + " baseline, which sizes for zero skew and is then scheduled.")
          Algorithm algorithm,
      @Parameter(
              byDefault = "0.9",
              min = "0",
              max = "1",
              meaning =
                  "A round aims at this multiple of the delay of the limiting cycle's setup paths.")
          double alpha,
      @Parameter(
              byDefault = "1.1",
              min = "1",
              max = "10",
              meaning = "A round aims at this multiple of the delay of its hold paths.")
          double beta,
      @Parameter(
              byDefault = "100",
              min = "0",
              max = "100000",
              meaning = "The most rounds. It stops sooner once they gain nothing more.")
          int rounds,
      @Parameter(
              byDefault = "4",
              min = "0.01",
              max = "1000",
              meaning =
                  "The most area to spend on a shorter period: percent of the given area for each"
                      + " percent of the given zero-skew period.")
          double tradeoff,
      @Parameter(byDefault = "true", meaning = "Whether buffers may be inserted.") boolean buffers,
      @Parameter(
              byDefault = "none",
              meaning =
                  "Stop at this period, whatever the tradeoff, and seek the least area there. Names"
                      + " refer to the design as given.")
          Optional<TargetPeriod> period) {}

  @Override
  public String name() {
    return "size";
  }

  @Override
  public String summary() {
    return "Sizes and buffers cells to shorten the period that clock skew can reach.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.of(
            "area_before", "The area of the design as given.",
            "period_before", "Its minimum period; null if hold fails at every period.",
            "zero_skew_period", "The zero-skew period of the sized design.",
            "resized", "How many of the given instances have another cell.",
            "buffers_added", "How many buffers were added.",
            "rounds_run", "How many rounds were run."));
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
    return new Sizing(design, parameters, budget).run();
  }
}
