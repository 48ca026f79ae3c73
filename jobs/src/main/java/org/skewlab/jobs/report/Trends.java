package org.skewlab.jobs.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.regression.Rules;
import org.skewlab.jobs.sql.SqlText;
import org.skewlab.jobs.store.RunRecord;

/**
 * Each judged figure over the runs of a sweep. A run is measured against the baseline, on the
 * circuits and settings that are ok in both, so a change of circuits does not look like a trend.
 *
 * @param runs oldest first
 * @param base the baseline's place among them
 * @param omitted how many older runs are left out
 * @param more whether some series are left out
 */
record Trends(List<Run> runs, int base, int omitted, List<Series> series, boolean more) {
  private static final int MOST_RUNS = 30;
  private static final int MOST_FIGURES = 32;

  record Run(String name, String started, List<String> tags) {}

  /**
   * One figure of one experiment, with an entry for each run.
   *
   * @param ratios the geometric mean of the figure over the baseline's
   * @param cases how many circuits and settings are in that mean
   */
  record Series(int experiment, String figure, List<@Nullable Number> ratios, List<Long> cases) {}

  /** The baseline, and the finished runs of the sweep up to the later of the two. */
  static List<RunRecord> history(List<RunRecord> all, RunRecord base, RunRecord run) {
    return all.subList(0, 1 + Math.max(all.indexOf(base), all.indexOf(run))).stream()
        .filter(
            other ->
                other.equals(base)
                    || other.equals(run)
                    || (other.isFinished() && other.sweep().equals(run.sweep())))
        .toList();
  }

  static List<RunRecord> shown(List<RunRecord> history, RunRecord base, RunRecord run) {
    List<RunRecord> shown = new ArrayList<>(history);
    for (RunRecord other : history) {
      if (shown.size() > MOST_RUNS && !other.equals(base) && !other.equals(run)) {
        shown.remove(other);
      }
    }
    return shown;
  }

  /**
   * Measures the runs.
   *
   * @param trials the rows of the runs that are shown
   */
  static Trends of(
      Dataset<Row> trials,
      List<RunRecord> shown,
      int omitted,
      Report.Baseline baseline,
      List<Experiment> experiments) {
    List<String> figures =
        experiments.stream()
            .flatMap(experiment -> experiment.figures().stream())
            .filter(
                name ->
                    name.equals(Figures.RUN_TIME) || baseline.rules().figures().containsKey(name))
            .distinct()
            .limit(MOST_FIGURES)
            .toList();
    Map<List<String>, Row> rows = new HashMap<>();
    if (!figures.isEmpty()) {
      Dataset<Row> listed =
          trials.where(col("experiment").isInCollection(Experiment.names(experiments)));
      ratios(cases(listed, shown, figures, baseline.rules()), baseline.run(), figures.size())
          .collectAsList()
          .forEach(row -> rows.put(List.of(row.getString(0), row.getString(1)), row));
    }
    List<Series> series = new ArrayList<>();
    for (int place = 0; place < experiments.size(); place++) {
      String name = experiments.get(place).name();
      List<@Nullable Row> own = new ArrayList<>();
      shown.forEach(run -> own.add(rows.get(List.of(run.run(), name))));
      for (String figure : experiments.get(place).figures()) {
        if (figures.contains(figure)) {
          series.add(series(place, figure, 2 + 2 * figures.indexOf(figure), own));
        }
      }
    }
    // The baseline alone makes no trend.
    series.removeIf(one -> one.cases().stream().filter(count -> count > 0).count() < 2);
    List<Series> kept = Allowance.TRENDS.first(series);
    return new Trends(
        shown.stream()
            .map(
                run ->
                    new Run(
                        run.run(),
                        Subtitle.time(run.started()),
                        run.tags().stream().limit(2).map(Allowance::name).toList()))
            .toList(),
        shown.indexOf(baseline.run()),
        omitted,
        kept,
        kept.size() < series.size());
  }

  private static Series series(int experiment, String figure, int at, List<@Nullable Row> runs) {
    List<@Nullable Number> ratios = new ArrayList<>();
    List<Long> cases = new ArrayList<>();
    for (Row row : runs) {
      ratios.add(row == null ? null : Allowance.number(row.getAs(at)));
      cases.add(row == null ? 0 : row.getLong(at + 1));
    }
    return new Series(experiment, figure, ratios, cases);
  }

  /** The mean logarithm of each figure across seeds, as the columns f0, f1 and so on. */
  private static Dataset<Row> cases(
      Dataset<Row> trials, List<RunRecord> runs, List<String> figures, Rules rules) {
    Column[] logs = new Column[figures.size()];
    Arrays.setAll(
        logs,
        index -> {
          String name = figures.get(index);
          double floor = name.equals(Figures.RUN_TIME) ? rules.runTime().floorMs() : 0;
          Column value = functions.nanvl(expr(Figures.sql(name)), functions.lit(null));
          return functions.avg(functions.ln(value.plus(floor))).as("f" + index);
        });
    String setting = "xxhash64(circuit, flow, sort_array(map_entries(" + shared(runs) + ")))";
    return trials
        .where("status = 'ok'")
        .groupBy(col("run"), col("experiment"), expr(setting).as("setting"))
        .agg(logs[0], Arrays.copyOfRange(logs, 1, logs.length));
  }

  /** The parameters without those that some run did not know, which the gate leaves out too. */
  private static String shared(List<RunRecord> runs) {
    Map<String, List<Set<String>>> known = new HashMap<>();
    runs.stream()
        .flatMap(run -> run.experiments().stream())
        .forEach(
            view ->
                known
                    .computeIfAbsent(view.name(), name -> new ArrayList<>())
                    .add(view.parameters().keySet()));
    Set<String> unshared = new TreeSet<>();
    known.forEach(
        (experiment, versions) ->
            versions.stream()
                .flatMap(Set::stream)
                .filter(key -> !versions.stream().allMatch(keys -> keys.contains(key)))
                .forEach(key -> unshared.add(experiment + "/" + key)));
    return unshared.isEmpty()
        ? "params"
        : unshared.stream()
            .map(SqlText::literal)
            .collect(
                Collectors.joining(
                    ", ",
                    "map_filter(params, (key, value) -> experiment || '/' || key not in (",
                    "))"));
  }

  private static Dataset<Row> ratios(Dataset<Row> cases, RunRecord base, int figures) {
    String change =
        "f%1$s - max(if(run = %2$s, f%1$s, null)) over (partition by experiment, setting) as f%1$s";
    Column[] means =
        IntStream.range(0, figures)
            .boxed()
            .flatMap(index -> Stream.of("exp(avg(f" + index + "))", "count(f" + index + ")"))
            .map(functions::expr)
            .toArray(Column[]::new);
    return cases
        .selectExpr(
            Stream.concat(
                    Stream.of("run", "experiment"),
                    IntStream.range(0, figures)
                        .mapToObj(index -> change.formatted(index, SqlText.literal(base.run()))))
                .toArray(String[]::new))
        .groupBy("run", "experiment")
        .agg(means[0], Arrays.copyOfRange(means, 1, means.length));
  }
}
