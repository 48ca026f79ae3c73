package org.skewlab.jobs.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.regression.Comparison;

/**
 * As much of the gate's verdict as the page holds.
 *
 * @param count how many findings there are
 * @param findings the worst of them
 * @param more whether some changes or notes are left out
 */
record Regressions(
    String baseline,
    long pairs,
    int count,
    List<Item> findings,
    List<Comparison.Trend> changes,
    List<String> notes,
    boolean more) {
  private static final int MOST_FINDINGS = 1000;

  record Item(
      String kind,
      String experiment,
      String subject,
      String description,
      @Nullable String trialId) {}

  static Regressions of(String baseline, Comparison comparison) {
    List<Comparison.Trend> changes = Allowance.CHANGES.first(comparison.trends());
    List<String> notes =
        Allowance.NOTES.first(comparison.notes().stream().map(Allowance::message).toList());
    return new Regressions(
        baseline,
        comparison.pairs(),
        comparison.findings().size(),
        Allowance.FINDINGS.first(
            comparison.findings().stream()
                .limit(MOST_FINDINGS)
                .map(
                    finding ->
                        new Item(
                            finding.kind().toString(),
                            finding.experiment(),
                            Allowance.message(finding.subject()),
                            Allowance.message(finding.description()),
                            finding.trialId().orElse(null)))
                .toList()),
        changes,
        notes,
        changes.size() < comparison.trends().size() || notes.size() < comparison.notes().size());
  }
}
