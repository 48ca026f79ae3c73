package org.skewlab.jobs.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.sql.BuiltInView;

/**
 * The run's Pareto fronts, largest first. Trials compete only on the same circuit, delay model and
 * time unit, and only if they have the same objectives.
 *
 * @param more whether there are further fronts, none of them larger
 */
record Fronts(List<Front> fronts, boolean more) {
  private static final List<String> OBJECTIVES =
      List.of("clock_period", "wirelength", "registers", "power");
  private static final List<String> RIVALS =
      List.of("circuit", "circuit_sha256", "time_unit", "delay_model", "objectives");
  private static final int MOST_FRONTS = 100;
  private static final int MOST_POINTS = 200;
  private static final int MOST_ROWS = 2500;

  /**
   * One front.
   *
   * @param size how many distinct points it has
   * @param points all of them or an even selection, by period
   */
  record Front(
      String circuit,
      @Nullable String file,
      String timeUnit,
      String delayModel,
      List<String> objectives,
      long size,
      List<Choice> points) {

    /** Whether a trial competed for this front. */
    boolean judged(Row trial) {
      return circuit.equals(Allowance.name(trial.getAs("circuit")))
          && Objects.equals(file, trial.getAs("circuit_sha256"))
          && timeUnit.equals(trial.getAs("time_unit"))
          && delayModel.equals(Objects.requireNonNullElse(trial.getAs("delay_model"), ""))
          && objectives.equals(
              OBJECTIVES.stream().filter(name -> trial.getAs(name) != null).toList());
    }
  }

  /**
   * A point of a front, with one of the trials that tie there.
   *
   * @param values of the front's objectives
   */
  record Choice(
      List<@Nullable Number> values,
      String experiment,
      String setting,
      long ties,
      String trialId) {}

  static Fronts of(Dataset<Row> trials, Census census) {
    List<Row> rows = query(trials).takeAsList(MOST_ROWS);
    Map<List<Object>, List<Row>> groups = new LinkedHashMap<>();
    for (Row row : rows) {
      groups
          .computeIfAbsent(
              Arrays.asList(RIVALS.stream().map(row::getAs).toArray()), key -> new ArrayList<>())
          .add(row);
    }
    // The limit may have cut the last front short.
    int whole = groups.size() - (rows.size() == MOST_ROWS ? 1 : 0);
    List<List<Row>> kept = groups.values().stream().limit(Math.min(whole, MOST_FRONTS)).toList();
    List<List<Choice>> points =
        Allowance.FRONTS.shared(
            kept.stream()
                .map(front -> front.stream().map(row -> choice(row, census)).toList())
                .toList(),
            Allowance::thinned);
    List<Front> fronts = new ArrayList<>();
    for (List<Row> front : kept) {
      Row first = front.get(0);
      fronts.add(
          new Front(
              Allowance.name(first.getAs("circuit")),
              first.getAs("circuit_sha256"),
              Objects.requireNonNullElse(first.getAs("time_unit"), ""),
              Objects.requireNonNullElse(first.getAs("delay_model"), ""),
              objectives(first),
              first.<Long>getAs("size"),
              points.get(fronts.size())));
    }
    return new Fronts(fronts, fronts.size() < groups.size());
  }

  /** The place of the front for which a trial competed, or -1. */
  int placeOf(Row trial) {
    for (int place = 0; place < fronts.size(); place++) {
      if (fronts.get(place).judged(trial)) {
        return place;
      }
    }
    return -1;
  }

  private static Dataset<Row> query(Dataset<Row> trials) {
    String rivals = String.join(", ", RIVALS);
    String objectives = String.join(", ", OBJECTIVES);
    String point = "over (partition by " + rivals + ", " + objectives;
    String front = "over (partition by " + rivals;
    return BuiltInView.PARETO_FRONTS
        .of(Figures.byDelays(trials))
        .where("contains(objectives, ',')")
        .withColumn("ties", expr("count(*) " + point + ")"))
        .withColumn("tie", expr("row_number() " + point + " order by experiment, seed, trial_id)"))
        .where("tie = 1")
        .selectExpr(
            Stream.of(
                    RIVALS,
                    OBJECTIVES,
                    List.of("experiment", "all_params as params", "seed", "trial_id", "ties"),
                    List.of(
                        "count(*) " + front + ") as size",
                        "row_number() " + front + " order by " + objectives + ") as place"))
                .flatMap(List::stream)
                .toArray(String[]::new))
        .where(Allowance.thinnedInSql(MOST_POINTS))
        .orderBy(
            Stream.of(
                    Stream.of(col("size").desc()),
                    RIVALS.stream().map(name -> col(name)),
                    Stream.of(col("place")))
                .flatMap(columns -> columns)
                .toArray(Column[]::new));
  }

  private static List<String> objectives(Row row) {
    return List.of(row.<String>getAs("objectives").split(","));
  }

  private static Choice choice(Row row, Census census) {
    List<@Nullable Number> values = new ArrayList<>();
    objectives(row).forEach(name -> values.add(Allowance.number(row.getAs(name))));
    return new Choice(
        values,
        row.getAs("experiment"),
        census.setting(row),
        row.<Long>getAs("ties"),
        row.getAs("trial_id"));
  }
}
