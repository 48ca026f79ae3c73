package org.skewlab.jobs.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.trial.Status;

/** What a run shows, in plain words. */
final class Conclusion {
  /** A change of the period that would print as 0.0%. */
  private static final double NO_CHANGE = 0.0005;

  private final RunRecord run;
  private final Summary summary;
  private final @Nullable Regressions regressions;
  private final List<Gains> gains;
  private final long trials;
  private final long ok;
  private final long infeasible;
  private final long failed;

  Conclusion(RunRecord run, Summary summary, @Nullable Regressions regressions) {
    this.run = run;
    this.summary = summary;
    this.regressions = regressions;
    gains = summary.gains().stream().filter(group -> group.experiment() < 0).toList();
    trials = summary.outcomes().trials();
    ok = summary.outcomes().count(Status.OK);
    infeasible = summary.outcomes().count(Status.INFEASIBLE);
    failed = trials - ok - infeasible;
  }

  /** Whether any trial made a design, without which there is nothing to rank. */
  boolean hasResults() {
    return ok > 0;
  }

  boolean hasTrials() {
    return trials > 0;
  }

  /** What a reader must know about a run that is not finished. */
  Optional<String> warning() {
    if (run.isFinished()) {
      return Optional.empty();
    }
    return Optional.of(
        "This run is not finished: its status is %s. ".formatted(run.status())
            + (run.files().isEmpty()
                ? "The report covers the %s saved so far, of %s planned."
                    .formatted(counted(trials, "trial"), grouped(run.trials()))
                : "The report shows the rows of its last finish.")
            + (run.status() == RunRecord.State.RUNNING ? " If it has stopped, run" : " Run")
            + " its sweep again to complete it.");
  }

  /** The headline, and then the sentences under it. */
  List<String> sentences() {
    List<String> sentences = new ArrayList<>();
    if (!hasResults()) {
      sentences.add(noResult());
    }
    if (regressions != null) {
      sentences.add(verdict(regressions));
      regressions.findings().stream()
          .limit(run.isFinished() ? 1 : 0)
          .map(Conclusion::gravest)
          .forEach(sentences::add);
    }
    if (hasResults()) {
      sentences.add(result());
    }
    if (!gains.isEmpty()) {
      sentences.add(bound(gains.get(0)));
      extremes(gains.get(0)).ifPresent(sentences::add);
      otherDelays().ifPresent(sentences::add);
    }
    if (hasTrials()) {
      // Failures are told right under the headline.
      sentences.add(failed > 0 ? 1 : sentences.size(), statuses());
    }
    seeds().ifPresent(sentences::add);
    return sentences;
  }

  private String noResult() {
    if (trials == 0) {
      return "No trial has been saved yet, so there is nothing to report.";
    }
    String every = run.isFinished() ? "Every trial" : "Every trial so far";
    if (failed == trials) {
      return every + " failed, so there is no result to rank.";
    }
    return infeasible == trials
        ? every + " is infeasible: no design was found that meets what was asked."
        : "No trial made a design, so there is no result to rank.";
  }

  private String result() {
    if (gains.isEmpty()) {
      return counted(ok, "trial") + " made a checked design, with no period gain to measure.";
    }
    Gains main = gains.get(0);
    String change = change(main.ratio()) + " than at zero skew.";
    if (main.circuits() == 1 && !main.best().isEmpty()) {
      return "On %s %s, the %speriod is %s"
          .formatted(main.best().get(0).circuit(), under(main), ok == 1 ? "" : "best ", change);
    }
    return "Over %s %s, the best period is on average %s"
        .formatted(counted(main.circuits(), "circuit"), under(main), change);
  }

  private String verdict(Regressions gate) {
    if (!run.isFinished()) {
      return "This run cannot be judged against " + gate.baseline() + " until it is finished.";
    }
    return gate.count() == 0
        ? "No regression against " + gate.baseline() + "."
        : counted(gate.count(), "regression") + " against " + gate.baseline() + ".";
  }

  private static String gravest(Regressions.Item finding) {
    return "The gravest regression is on %s%s: %s"
        .formatted(
            finding.subject(),
            finding.experiment().isEmpty() ? "" : " in " + finding.experiment(),
            finding.description());
  }

  private String statuses() {
    List<String> parts = new ArrayList<>();
    String last = "";
    for (Map.Entry<Long, String> part :
        List.of(
            Map.entry(ok, "passed the checker"),
            Map.entry(infeasible, infeasible == 1 ? "is infeasible" : "are infeasible"),
            Map.entry(failed, "failed"))) {
      if (part.getKey() > 0) {
        last = part.getValue();
        parts.add(grouped(part.getKey()) + " " + last);
      }
    }
    if (parts.size() == 1) {
      return (trials == 1 ? "The one trial " : "All " + grouped(trials) + " trials ")
          + last
          + "."
          + cause();
    }
    return "Of %s trials, %s and %s.%s"
        .formatted(
            grouped(trials),
            String.join(", ", parts.subList(0, parts.size() - 1)),
            parts.get(parts.size() - 1),
            cause());
  }

  private String cause() {
    List<Causes.Cause> causes =
        failed > 0 ? summary.outcomes().failures() : summary.outcomes().infeasible();
    if (causes.isEmpty() || (failed == 0 && ok > 0)) {
      return "";
    }
    Causes.Cause first = causes.get(0);
    return (causes.size() == 1
            ? " The cause: "
            : first.trials() == 1
                ? " For example: "
                : " The commonest cause, in " + counted(first.trials(), "trial") + ": ")
        + first.pattern();
  }

  private static String bound(Gains main) {
    if (main.circuits() == 1) {
      return "It " + (main.atBound() == 1 ? "reaches" : "stays above") + " its lower bound.";
    } else if (main.atBound() == main.circuits() || main.atBound() == 0) {
      return (main.atBound() == 0 ? "No" : "Every") + " circuit reaches its lower bound.";
    }
    return "%s of the %s circuits %s lower bound."
        .formatted(
            grouped(main.atBound()),
            grouped(main.circuits()),
            main.atBound() == 1 ? "reaches its" : "reach their");
  }

  private Optional<String> extremes(Gains main) {
    if (main.best().isEmpty() || ok == 1) {
      return Optional.empty();
    }
    Gains.Best most = main.best().get(0);
    Gains.Best least = main.best().get(main.best().size() - 1);
    String source =
        "experiment " + most.experiment() + (most.setting().isEmpty() ? "" : ", " + most.setting());
    if (main.circuits() == 1) {
      return Optional.of("The best trial is of " + source + ".");
    } else if (gain(most) < NO_CHANGE) {
      return Optional.of("No circuit runs faster than at zero skew.");
    }
    return Optional.of(
        "The largest gain is %s, on %s (%s), and the smallest %s, on %s."
            .formatted(
                percent(gain(most)),
                most.circuit(),
                source,
                percent(gain(least)),
                least.circuit()));
  }

  private Optional<String> otherDelays() {
    return gains.stream()
        .skip(1)
        .limit(4)
        .map(
            group ->
                "%s %s (%s)"
                    .formatted(
                        change(group.ratio()), under(group), counted(group.circuits(), "circuit")))
        .reduce((first, second) -> first + ", " + second)
        .map(list -> "The best period is " + list + ".");
  }

  /** The column that seeds move most. Run time always varies, and says nothing of the seed. */
  private Optional<String> seeds() {
    return summary.spreads().stream()
        .filter(one -> !Figures.isMetric(one.figure()) && !one.figure().equals(Figures.RUN_TIME))
        .max(Comparator.comparingDouble(Seeds.Series::meanWidth))
        .map(
            widest ->
                widest.varying() == 0
                    ? "The seed changes none of the main figures."
                    : "Seeds move %s most: in %s, its values span %s on average."
                        .formatted(
                            widest.figure(),
                            summary.experiments().get(widest.experiment()).name(),
                            percent(widest.meanWidth())));
  }

  private static double gain(Gains.Best best) {
    return best.period() == null || best.zeroSkew() == null
        ? 0
        : 1 - best.period().doubleValue() / best.zeroSkew().doubleValue();
  }

  private static String under(Gains group) {
    return "with " + group.delayModel() + " delays";
  }

  private static String change(double ratio) {
    if (Math.abs(1 - ratio) < NO_CHANGE) {
      return "no shorter";
    }
    return percent(Math.abs(1 - ratio)) + (ratio < 1 ? " shorter" : " longer");
  }

  private static String percent(double share) {
    return String.format(
        Locale.ROOT, Math.abs(share) < 0.001 && share != 0 ? "%.2f%%" : "%.1f%%", 100 * share);
  }

  static String counted(long count, String noun) {
    return grouped(count) + " " + noun + (count == 1 ? "" : "s");
  }

  private static String grouped(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
