package org.skewlab.jobs.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.page.Html;
import org.skewlab.jobs.page.Page;
import org.skewlab.jobs.regression.Comparison;
import org.skewlab.jobs.regression.Rules;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.trial.Status;

/** Lays out a run's report, with the sections for which the run has something to show. */
public final class Report {
  /** The run to compare with, and what counts as worse. */
  public record Baseline(RunRecord run, Rules rules) {}

  /**
   * What ends the commands that the page suggests. Each is quoted for a shell already.
   *
   * @param store the option that names the store
   * @param plugins those that {@code replay} needs as well
   * @param rules the one that {@code compare} needs as well
   */
  public record Options(String store, String plugins, String rules) {}

  /** What every section's script may use. */
  private record Context(
      String name, Options options, List<Experiment> experiments, List<String> higherIsBetter) {}

  private Report() {}

  /**
   * The page's text. The session's settings are changed to suit the run.
   *
   * @param run as the session knows it, like the baseline's
   */
  public static String of(
      Store store,
      SqlSession session,
      RunRecord run,
      @Nullable Baseline baseline,
      Options options) {
    // The gate holds both runs in memory, so it goes first and leaves only its verdict.
    Regressions regressions =
        baseline == null
            ? null
            : Regressions.of(
                baseline.run().run(), Comparison.of(store, baseline.run(), run, baseline.rules()));
    Summary summary = Summary.of(session, run, baseline);
    Conclusion conclusion = new Conclusion(run, summary, regressions);
    Rules rules = baseline == null ? Rules.defaults() : baseline.rules();
    List<String> higherIsBetter =
        rules.figures().entrySet().stream()
            .filter(figure -> !figure.getValue().lowerIsBetter())
            .map(Map.Entry::getKey)
            .toList();

    Page page = new Page(run.run(), Subtitle.of(run));
    page.use(Report.class, "report.css", "run.js", "outcomes.js", "gains.js", "fronts.js");
    page.use(Report.class, "maps.js", "seeds.js", "regressions.js", "trends.js", "trials.js");
    page.widget("run", new Context(run.run(), options, summary.experiments(), higherIsBetter));
    open(page, conclusion);
    if (conclusion.hasTrials()) {
      page.widget("statuses", summary.outcomes().counts());
    }
    if (regressions != null) {
      page.section("regressions", "Regressions").widget("regressions", regressions);
    }
    if (summary.trends() != null && !summary.trends().series().isEmpty()) {
      page.section("trends", "Trends").widget("trends", summary.trends());
    }
    if (!summary.gains().isEmpty()) {
      page.section("gain", "Period gain").widget("gains", summary.gains());
    }
    if (conclusion.hasTrials()) {
      page.section("outcomes", "Outcomes").widget("outcomes", summary.outcomes());
    }
    if (conclusion.hasResults()) {
      comparisons(page, summary);
    }
    if (conclusion.hasTrials()) {
      long count = summary.outcomes().trials();
      page.section("trials", "Trials").widget("trials", new Trials(count, summary.trials()));
    }
    return page.render();
  }

  private record Trials(long count, List<List<@Nullable Object>> rows) {}

  private static void open(Page page, Conclusion conclusion) {
    conclusion.warning().ifPresent(page::note);
    List<String> sentences = conclusion.sentences();
    page.html(
        "<div id=\"conclusion\"><p class=\"headline\">%s</p><ul>%s</ul></div>"
            .formatted(
                Html.text(sentences.get(0)),
                sentences.stream()
                    .skip(1)
                    .map(sentence -> "<li>" + Html.text(sentence) + "</li>")
                    .collect(Collectors.joining())));
  }

  /** The sections that set trials against each other. */
  private static void comparisons(Page page, Summary summary) {
    if (!summary.fronts().fronts().isEmpty() && summary.outcomes().count(Status.OK) > 1) {
      page.section("fronts", "Pareto fronts").widget("fronts", summary.fronts());
    }
    if (summary.experiments().stream().anyMatch(experiment -> !experiment.swept().isEmpty())) {
      page.section("maps", "Heat map").widget("maps", summary.maps());
    }
    if (!summary.spreads().isEmpty()) {
      page.section("seeds", "Spread across seeds").widget("seeds", summary.spreads());
    }
  }
}
