package org.skewlab.jobs.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * The rows of the table of trials. If not all fit, they are some of the failures, the circuits'
 * best trials, and a sample by hash of the rest.
 */
final class TrialSample {
  private static final int MOST = 6000;
  private static final int MOST_FAILURES = 400;
  private static final int MOST_BEST = 400;

  private TrialSample() {}

  /**
   * Each row is a list, which is half the size of an object: the experiment's place, circuit,
   * status, the swept values, seed, the figures, time unit, optimal, message, trial_id, and the
   * place of its front.
   */
  static List<List<@Nullable Object>> of(
      Dataset<Row> trials,
      List<Experiment> experiments,
      Census census,
      List<Gains> gains,
      Fronts fronts) {
    List<String> names = Experiment.names(experiments);
    return Allowance.TRIALS.first(
        query(trials, names, census, gains).takeAsList(MOST).stream()
            .map(row -> values(row, experiments, names, fronts))
            .toList());
  }

  private static Dataset<Row> query(
      Dataset<Row> trials, List<String> names, Census census, List<Gains> gains) {
    Set<String> best =
        gains.stream()
            .filter(group -> group.experiment() < 0)
            .flatMap(group -> group.best().stream())
            .map(Gains.Best::trialId)
            .limit(MOST_BEST)
            .collect(Collectors.toSet());
    long listed = names.stream().mapToLong(name -> census.share(name).trials()).sum();
    Column draw = expr("pmod(xxhash64(trial_id, experiment, circuit), 1000000000) / 1e9d");
    Column failure =
        expr("status not in ('ok', 'infeasible')")
            .and(draw.lt(MOST_FAILURES / Math.max(1.0, (double) census.failed())));
    Column wanted = failure.or(col("trial_id").isInCollection(best));
    return trials
        .where(col("experiment").isInCollection(names))
        .where(wanted.or(draw.lt(1.2 * MOST / Math.max(1.0, (double) listed))))
        .drop("details")
        .withColumn("delay_model", expr(Figures.DELAYS))
        .withColumn(Figures.RATIO, expr(Figures.sql(Figures.RATIO)))
        .orderBy(functions.not(wanted), draw);
  }

  private static List<@Nullable Object> values(
      Row row, List<Experiment> experiments, List<String> names, Fronts fronts) {
    int place = names.indexOf(row.<String>getAs("experiment"));
    Experiment experiment = experiments.get(place);
    Map<String, String> params = row.getJavaMap(row.fieldIndex("params"));
    Map<String, Double> metrics = row.getJavaMap(row.fieldIndex("metrics"));
    List<@Nullable Number> figures = new ArrayList<>();
    for (String name : experiment.figures()) {
      figures.add(Allowance.number(Figures.isMetric(name) ? metrics.get(name) : row.getAs(name)));
    }
    String message = row.getAs("message");
    String status = row.getAs("status");
    return Arrays.asList(
        place,
        Allowance.name(row.getAs("circuit")),
        status,
        experiment.swept().stream()
            .map(key -> Allowance.name(params.getOrDefault(key, Census.ABSENT)))
            .toList(),
        row.getAs("seed"),
        figures,
        row.getAs("time_unit"),
        row.getAs("optimal"),
        message == null ? null : Allowance.message(message),
        row.getAs("trial_id"),
        status.equals("ok") ? fronts.placeOf(row) : -1);
  }
}
