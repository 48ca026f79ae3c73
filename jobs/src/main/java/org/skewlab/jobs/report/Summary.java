package org.skewlab.jobs.report;

import static org.apache.spark.sql.functions.col;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.regression.Rules;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.store.RunRecord;

/** All that Spark works out for a report. */
record Summary(
    List<Experiment> experiments,
    Outcomes outcomes,
    List<Gains> gains,
    Fronts fronts,
    List<Means.Maps> maps,
    List<Seeds.Series> spreads,
    List<List<@Nullable Object>> trials,
    @Nullable Trends trends) {

  /** Up to this many rows, planning a query costs more than running it. */
  private static final long SMALL = 20_000;

  /** With these and one partition, each query is one job, and compiles no code. */
  private static final Map<String, String> FOR_SMALL =
      Map.of(
          "spark.sql.adaptive.enabled", "false",
          "spark.sql.codegen.wholeStage", "false",
          "spark.sql.codegen.factoryMode", "NO_CODEGEN",
          "spark.sql.constraintPropagation.enabled", "false",
          "spark.sql.autoBroadcastJoinThreshold", "-1",
          "spark.sql.shuffle.partitions", "1");

  static Summary of(SqlSession session, RunRecord run, Report.@Nullable Baseline baseline) {
    List<RunRecord> history =
        baseline == null ? List.of(run) : Trends.history(session.runs(), baseline.run(), run);
    List<RunRecord> shown = baseline == null ? history : Trends.shown(history, baseline.run(), run);
    Dataset<Row> all = rowsOf(session, shown);
    Dataset<Row> trials = all.where(col("run").equalTo(run.run()));
    Census census = Census.of(trials);
    List<Experiment> experiments =
        Experiment.listed(run, census, baseline == null ? Rules.defaults() : baseline.rules());

    // The driver plans one query while the executors run another.
    ExecutorService second = Executors.newSingleThreadExecutor();
    try {
      CompletableFuture<Fronts> fronts =
          CompletableFuture.supplyAsync(() -> Fronts.of(trials, census), second);
      CompletableFuture<CircuitPass> passing =
          CompletableFuture.supplyAsync(
              () -> CircuitPass.of(trials, experiments, MapLayout.of(experiments, census)), second);
      List<Gains> gains =
          Gains.of(isSmall(shown) ? trials : Gains.contenders(trials), experiments, census);
      Trends trends =
          baseline == null
              ? null
              : Trends.of(all, shown, history.size() - shown.size(), baseline, experiments);
      List<List<@Nullable Object>> sample =
          TrialSample.of(trials, experiments, census, gains, fronts.join());
      CircuitPass pass = passing.join();
      return new Summary(
          experiments,
          Outcomes.of(census, pass.means()),
          gains,
          fronts.join(),
          maps(pass.means()),
          Seeds.series(pass.seeds()),
          sample,
          trends);
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      second.shutdownNow();
    }
  }

  private static boolean isSmall(List<RunRecord> runs) {
    return runs.stream().mapToLong(RunRecord::trials).sum() <= SMALL;
  }

  private static Dataset<Row> rowsOf(SqlSession session, List<RunRecord> runs) {
    boolean small = isSmall(runs);
    if (small) {
      FOR_SMALL.forEach(session.spark().conf()::set);
    }
    Dataset<Row> rows =
        session
            .table("trials")
            .where(col("run").isInCollection(runs.stream().map(RunRecord::run).toList()));
    return small ? rows.coalesce(1).localCheckpoint() : rows;
  }

  private static List<Means.Maps> maps(List<Means> means) {
    return Allowance.HEAT_MAPS.first(
        IntStream.range(0, means.size())
            .mapToObj(place -> means.get(place).maps(place))
            .filter(maps -> !maps.axes().isEmpty())
            .toList());
  }
}
