package org.skewlab.jobs.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.sql.BuiltInView;

/**
 * Each circuit's shortest period under one delay model, in the whole run or in one experiment. The
 * counts and means are over all circuits, also when only some are listed.
 *
 * @param experiment its place, or -1 for the whole run
 * @param ratio the geometric mean of the period over the zero-skew period, without periods of zero
 *     unless all are
 * @param boundRatio likewise of the lower bound; null if a circuit's is zero, as without loops
 * @param best from the largest gain to the smallest
 */
record Gains(
    int experiment,
    String delayModel,
    String timeUnit,
    long circuits,
    double ratio,
    @Nullable Double boundRatio,
    Kinds kinds,
    List<Best> best) {

  /** A circuit's best trial. */
  record Best(
      String circuit,
      String experiment,
      String setting,
      @Nullable Number period,
      @Nullable Number zeroSkew,
      @Nullable Number bound,
      String trialId) {}

  private static final int MOST_CIRCUITS = 1200;
  private static final int MOST_GROUPS = 300;

  /** A period is rounded up to its grid, so one this close above the bound has reached it. */
  private static final double AT_BOUND = 1.0001;

  /** Whether a method was told the period. Alone, one method takes the zero-skew period. */
  private static final String PERIOD_SET =
      """
      exists(map_entries(all_params), one -> endswith(one.key, '.period')
        and one.value not in ('none', 'minimum', 'lower-bound'))
      or flow = 'cut-peak-power' and coalesce(all_params['cut-peak-power.period'], 'none') = 'none'
      """;

  /** Of all circuits' best trials, how many are of each kind that a reader must know of. */
  record Kinds(long atBound, long pastBound, long periodSet, long placed, long zero) {}

  /** The whole run's come first, and of those the one with the most circuits. */
  static List<Gains> of(Dataset<Row> trials, List<Experiment> experiments, Census census) {
    List<String> names = Experiment.names(experiments);
    Map<List<Object>, List<Row>> groups = new LinkedHashMap<>();
    for (Row row : query(trials, names, census.experiments.size() > 1).collectAsList()) {
      groups
          .computeIfAbsent(
              Arrays.asList(row.getAs("run"), row.getAs("time_unit"), row.getAs("delay_model")),
              key -> new ArrayList<>())
          .add(row);
    }
    List<Gains> all =
        groups.values().stream()
            .map(rows -> of(rows, names, census))
            .sorted(
                Comparator.comparingInt(Gains::experiment)
                    .thenComparingLong(gains -> -gains.circuits)
                    .thenComparing(Gains::timeUnit, Comparator.reverseOrder())
                    .thenComparing(Gains::delayModel))
            .limit(MOST_GROUPS)
            .toList();
    List<Gains> kept = new ArrayList<>();
    kept.addAll(fitted(all.stream().filter(one -> one.experiment < 0).toList(), Allowance.GAINS));
    kept.addAll(
        fitted(
            all.stream().filter(one -> one.experiment >= 0).toList(),
            Allowance.GAINS_BY_EXPERIMENT));
    return kept;
  }

  /**
   * The trials that have the shortest period of their kind. Finding them takes no sort, which then
   * leaves the view few rows to rank.
   */
  static Dataset<Row> contenders(Dataset<Row> trials) {
    Column kind =
        expr("xxhash64(experiment, circuit, circuit_sha256, time_unit, params['delay_model'])");
    Dataset<Row> ok = trials.where("status = 'ok' and clock_period >= 0 and zero_skew_period > 0");
    Dataset<Row> shortest =
        ok.groupBy(kind.as("of_kind")).agg(expr("min(clock_period)").as("shortest"));
    return ok.withColumn("kind", kind)
        .join(shortest, expr("kind = of_kind and clock_period = shortest"), "left_semi");
  }

  /** The view ranks within each run, so each scope poses as one; the whole run's name is empty. */
  private static Dataset<Row> query(Dataset<Row> trials, List<String> names, boolean several) {
    Dataset<Row> scoped =
        Figures.byDelays(trials)
            .where("clock_period >= 0 and zero_skew_period > 0")
            .withColumn("run", expr(several ? "explode(array('', experiment))" : "''"))
            .where(col("run").equalTo("").or(col("run").isInCollection(names)));
    String group = "over (partition by run, time_unit, delay_model";
    String count = "count(if(%s, 1, null)) " + group + ") as %s";
    int each = Math.max(10, 2 * MOST_CIRCUITS / Math.max(2, names.size()));
    return BuiltInView.BEST_TRIALS
        .of(scoped)
        .selectExpr(
            "run",
            "time_unit",
            "delay_model",
            "circuit",
            "experiment",
            "all_params as params",
            "seed",
            "clock_period",
            "zero_skew_period",
            "period_lower_bound",
            "trial_id",
            "count(*) " + group + ") as size",
            "coalesce(exp(avg(ln(period_ratio)) " + group + ")), 0d) as ratio",
            "if(min(coalesce(period_lower_bound, 0)) %1$s) > 0,".formatted(group)
                + " exp(avg(ln(period_lower_bound / zero_skew_period)) %1$s)), null)"
                    .formatted(group)
                + " as bound_ratio",
            count.formatted("clock_period <= " + AT_BOUND + "d * period_lower_bound", "reaching"),
            count.formatted(AT_BOUND + "d * clock_period < period_lower_bound", "past_bound"),
            count.formatted(PERIOD_SET, "period_set"),
            count.formatted("array_contains(split(flow, ','), 'place')", "placed"),
            count.formatted("clock_period = 0", "zero"),
            "row_number() " + group + " order by period_ratio, circuit, trial_id) as place")
        .where(
            "if(run = '', %s, %s)"
                .formatted(Allowance.thinnedInSql(MOST_CIRCUITS), Allowance.thinnedInSql(each)));
  }

  private static Gains of(List<Row> rows, List<String> names, Census census) {
    rows.sort(Comparator.comparing(row -> row.<Integer>getAs("place")));
    Row first = rows.get(0);
    return new Gains(
        names.indexOf(first.<String>getAs("run")),
        Objects.requireNonNullElse(first.getAs("delay_model"), ""),
        Objects.requireNonNullElse(first.getAs("time_unit"), ""),
        first.<Long>getAs("size"),
        first.<Double>getAs("ratio"),
        first.getAs("bound_ratio"),
        new Kinds(
            first.<Long>getAs("reaching") - first.<Long>getAs("past_bound"),
            first.<Long>getAs("past_bound"),
            first.<Long>getAs("period_set"),
            first.<Long>getAs("placed"),
            first.<Long>getAs("zero")),
        rows.stream().map(row -> best(row, census)).toList());
  }

  private static Best best(Row row, Census census) {
    return new Best(
        Allowance.name(row.getAs("circuit")),
        row.getAs("experiment"),
        census.setting(row),
        Allowance.number(row.getAs("clock_period")),
        Allowance.number(row.getAs("zero_skew_period")),
        Allowance.number(row.getAs("period_lower_bound")),
        row.getAs("trial_id"));
  }

  private static List<Gains> fitted(List<Gains> groups, Allowance allowance) {
    List<List<Best>> lists =
        allowance.shared(groups.stream().map(Gains::best).toList(), Allowance::thinned);
    List<Gains> fitted = new ArrayList<>();
    for (Gains one : groups) {
      fitted.add(
          new Gains(
              one.experiment,
              one.delayModel,
              one.timeUnit,
              one.circuits,
              one.ratio,
              one.boundRatio,
              one.kinds,
              lists.get(fitted.size())));
    }
    return fitted;
  }
}
