package org.skewlab.jobs.regression;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.trial.TrialRow;

/**
 * The gate's verdict.
 *
 * @param findings the regressions, worst first; none if the candidate passes
 * @param subjects every experiment's circuits and settings that were judged
 */
public record Comparison(
    long pairs,
    List<Finding> findings,
    List<Trend> trends,
    Map<String, List<String>> subjects,
    List<String> notes) {
  /**
   * A figure's geometric mean over an experiment, candidate against base.
   *
   * @param change such as {@code +1.2% (95% CI +0.4% to +2.0%)}
   */
  public record Trend(String experiment, String figure, int cases, String change) {}

  public boolean passed() {
    return findings.isEmpty();
  }

  /** Compares two runs of a store. */
  public static Comparison of(Store store, RunRecord base, RunRecord candidate, Rules rules) {
    List<Finding> unfinished =
        Stream.of(base, candidate)
            .filter(run -> !run.isFinished())
            // A base keeps its committed rows while it is run again. A candidate's would be stale.
            .filter(run -> run.run().equals(candidate.run()) || run.files().isEmpty())
            .map(
                run ->
                    new Finding(
                        Finding.Kind.INCOMPLETE,
                        "",
                        run.run(),
                        "the run is not finished; run its sweep again to complete it",
                        0,
                        Optional.empty()))
            .toList();
    if (!unfinished.isEmpty()) {
      return new Comparison(0, unfinished, List.of(), Map.of(), List.of());
    }
    try (Stream<TrialRow> before = store.rows(base);
        Stream<TrialRow> after = store.rows(candidate)) {
      return new Gate(new Pairing(before, after), rules).judge();
    }
  }
}
