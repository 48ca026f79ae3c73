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
          .limit(regressions.pairs() > 0 ? 1 : 0)
          .map(Conclusion::gravest)
          .forEach(sentences::add);
    }
    if (hasResults()) {
      sentences.add(result());
    }
    if (!gains.isEmpty()) {
      sentences.addAll(cautions(gains.get(0)));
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
    String period =
        main.kinds().periodSet() == main.circuits()
            ? (ok == 1 ? "period" : "shortest period") + " that was asked for and met"
            : ok == 1 ? "period" : "best period";
    if (main.circuits() == 1 && !main.best().isEmpty()) {
      return "On %s %s, the %s is %s"
          .formatted(main.best().get(0).circuit(), under(main), period, change);
    }
    return "Over %s %s, the %s is on average %s"
        .formatted(counted(main.circuits(), "circuit"), under(main), period, change);
  }

  /** What keeps the gain from being read as that of skew alone. */
  private static List<String> cautions(Gains main) {
    Gains.Kinds kinds = main.kinds();
    List<String> cautions = new ArrayList<>();
    if (kinds.periodSet() > 0) {
      cautions.add(
          where(kinds.periodSet(), main)
              + " period was set by a parameter, so the gain was chosen, not found.");
    }
    if (kinds.placed() > 0) {
      cautions.add(
          where(kinds.placed(), main)
              + " period is timed with the wires of a new placement, unlike the zero-skew period"
              + " and the lower bound. Compare it with the metric place.zero_skew_period.");
    }
    if (kinds.zero() > 0 && kinds.zero() < main.circuits()) {
      cautions.add(where(kinds.zero(), main) + " period is zero, which the average leaves out.");
    }
    return cautions;
  }

  private static String where(long circuits, Gains main) {
    return circuits == main.circuits() ? "That" : "On " + counted(circuits, "circuit") + " the";
  }

  private String verdict(Regressions gate) {
    if (!run.isFinished()) {
      return "This run cannot be judged against " + gate.baseline() + " until it is finished.";
    } else if (gate.pairs() == 0) {
      // An unfinished baseline is the subject of the gate's one finding.
      boolean waiting =
          gate.count() == 1 && gate.findings().get(0).subject().equals(gate.baseline());
      return "This run cannot be judged against "
          + gate.baseline()
          + (waiting ? ", which is not finished." : ": no trial has an answer in both.");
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
    long at = main.kinds().atBound();
    long past = main.kinds().pastBound();
    if (past == 0) {
      return main.circuits() == 1 && at == 0
          ? "The circuit stays above its lower bound."
          : share(at, main, "reaches", "reach") + " lower bound.";
    }
    return share(past, main, "ends below", "end below")
        + " lower bound"
        + (at == 0 ? "" : ", and " + grouped(at) + " at it")
        + ". That bound is of the circuit as read, which the flow changed, so not all of the gain"
        + " is from skew.";
  }

  /** Such as "2 of the 3 circuits reach their". */
  private static String share(long count, Gains main, String singular, String plural) {
    if (count == 0 || count == main.circuits()) {
      return (count == 0 ? "No" : count == 1 ? "The" : "Every") + " circuit " + singular + " its";
    }
    return "%s of the %s circuits %s"
        .formatted(
            grouped(count),
            grouped(main.circuits()),
            count == 1 ? singular + " its" : plural + " their");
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
      return Optional.of("No circuit's best period is shorter than its zero-skew period.");
    } else if (percent(gain(most)).equals(percent(gain(least)))) {
      return Optional.of("Every circuit gains " + percent(gain(most)) + ".");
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
