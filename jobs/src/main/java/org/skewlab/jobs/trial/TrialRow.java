package org.skewlab.jobs.trial;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A row of the {@code trials} table. Each component is a column, in snake case. */
public record TrialRow(
    @Nullable String run,
    @Nullable String experiment,
    String trialId,
    String build,
    String circuit,
    @Nullable String circuitSha256,
    String flow,
    Map<String, String> params,
    long seed,
    Status status,
    @Nullable String message,
    @Nullable Boolean optimal,
    @Nullable Double clockPeriod,
    @Nullable String timeUnit,
    @Nullable Double zeroSkewPeriod,
    @Nullable Double periodLowerBound,
    @Nullable Long registers,
    @Nullable Long gates,
    @Nullable Double area,
    @Nullable Double wirelength,
    @Nullable Double clockWirelength,
    @Nullable Double power,
    @Nullable Double leakagePower,
    @Nullable Double peakPower,
    Map<String, Double> metrics,
    Map<String, String> details,
    @Nullable Double runtimeMs)
    implements Serializable {

  /** The detail that lists what readers and methods warned of, a line each. */
  public static final String WARNINGS = "input.warnings";

  /** The detail that marks a trial which is skipped because it keeps killing its JVM. */
  public static final String CRASHES = "trial.crashes";

  /** The row of a trial that ended before anything was known about its design. */
  public static TrialRow failed(
      Trial trial, Status status, String message, Map<String, String> details) {
    RowDraft draft = new RowDraft(trial);
    draft.details.putAll(details);
    return draft.end(status, message);
  }

  /** This result as a row of another run, whose trial may call the same inputs by other names. */
  public TrialRow placed(String newRun, String newExperiment, Trial trial) {
    return new TrialRow(
        newRun,
        newExperiment,
        trialId,
        build,
        trial.circuit().name(),
        circuitSha256,
        flow,
        trial.params(),
        seed,
        status,
        message,
        optimal,
        clockPeriod,
        timeUnit,
        zeroSkewPeriod,
        periodLowerBound,
        registers,
        gates,
        area,
        wirelength,
        clockWirelength,
        power,
        leakagePower,
        peakPower,
        metrics,
        details,
        runtimeMs);
  }
}
