package org.skewlab.jobs.trial;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.skewlab.design.Design;
import org.skewlab.netlist.Netlist;

/** Gathers what is known of a trial, so that its row holds all of it however the trial ends. */
final class RowDraft {
  private static final int LONGEST_MESSAGE = 4000;

  final Map<String, Double> metrics = new TreeMap<>();
  final Map<String, String> details = new TreeMap<>();
  @Nullable LoadedDesign input;
  @Nullable Design checked;
  @Nullable Boolean optimal;
  @Nullable Double runtimeMs;

  private final Trial trial;

  RowDraft(Trial trial) {
    this.trial = trial;
  }

  TrialRow end(Status status, @Nullable String message) {
    Optional<LoadedDesign> read = Optional.ofNullable(input);
    Optional<Design> design = Optional.ofNullable(checked);
    return new TrialRow(
        null,
        null,
        trial.id(),
        trial.build(),
        trial.circuit().name(),
        trial.circuit().netlist().sha256(),
        String.join(",", trial.flow()),
        trial.params(),
        trial.seed(),
        status,
        message == null || message.length() <= LONGEST_MESSAGE
            ? message
            : message.substring(0, LONGEST_MESSAGE) + "...",
        optimal,
        design.flatMap(Design::schedule).map(schedule -> schedule.period().toDouble()).orElse(null),
        read.map(loaded -> loaded.design().timeUnit()).orElse(null),
        read.map(loaded -> loaded.bounds().zeroSkew().toDouble()).orElse(null),
        read.map(loaded -> loaded.bounds().lowerBound().toDouble()).orElse(null),
        design.map(done -> (long) done.circuit().registerCount()).orElse(null),
        design
            .map(
                done ->
                    done.circuit() instanceof Netlist netlist
                        ? Long.valueOf(netlist.gateCount())
                        : null)
            .orElse(null),
        null,
        null,
        null,
        null,
        null,
        null,
        metrics,
        details,
        runtimeMs);
  }
}
