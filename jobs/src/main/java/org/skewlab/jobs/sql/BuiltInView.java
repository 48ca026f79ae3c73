package org.skewlab.jobs.sql;

import static org.apache.spark.sql.functions.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import scala.collection.Seq;

/**
 * The views for the usual questions; {@code docs/tables.md} defines them. Each is built so that
 * Spark applies a filter on {@code run} before it does the work.
 */
public enum BuiltInView {
  BEST_TRIALS,
  PARAMETER_MEANS,
  PARETO_FRONTS;

  /** Qualifies a view's name, for a store in which an experiment has taken the plain one. */
  static final String DATABASE = "builtin";

  /** Trials compete if these agree. Abstract delay models share a unit, but not a scale. */
  private static final List<String> RIVALS =
      List.of("run", "circuit", "circuit_sha256", "time_unit", "delay_model");

  private static final List<String> OBJECTIVES =
      List.of("clock_period", "wirelength", "registers", "power");

  private static final List<String> AVERAGED =
      List.of(
          "registers",
          "gates",
          "area",
          "wirelength",
          "clock_wirelength",
          "power",
          "leakage_power",
          "peak_power",
          "runtime_ms");

  /** The view over rows of {@code trials}. */
  public Dataset<Row> of(Dataset<Row> trials) {
    Dataset<Row> rows =
        trials.selectExpr(
            "*",
            "params['delay_model'] as delay_model",
            "try_divide(clock_period, zero_skew_period) as period_ratio");
    return switch (this) {
      case BEST_TRIALS -> best(rows.where("status = 'ok'"));
      case PARAMETER_MEANS -> means(rows);
      case PARETO_FRONTS -> fronts(rows.where("status = 'ok'"));
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static Dataset<Row> best(Dataset<Row> trials) {
    String rank =
        """
        row_number() over (partition by %s order by clock_period nulls last, power nulls last,
          registers nulls last, wirelength nulls last, clock_wirelength nulls last,
          experiment, trial_id)
        """
            .formatted(String.join(", ", RIVALS));
    return trials.withColumn("place", expr(rank)).where("place = 1").drop("place");
  }

  private static Dataset<Row> means(Dataset<Row> trials) {
    String oneUnit =
        "min(if(status = 'ok', time_unit, null)) = max(if(status = 'ok', time_unit, null))";
    List<Column> figures = new ArrayList<>();
    figures.add(expr("count_if(status = 'ok')").as("ok"));
    figures.add(expr(geometricMean("period_ratio")).as("period_ratio"));
    figures.add(
        expr("if(" + oneUnit + ", " + geometricMean("clock_period") + ", null)")
            .as("clock_period"));
    figures.add(
        expr("if(" + oneUnit + ", min(if(status = 'ok', time_unit, null)), null)").as("time_unit"));
    AVERAGED.forEach(figure -> figures.add(expr(geometricMean(figure)).as(figure)));
    return trials
        .selectExpr(
            "*",
            "inline(concat(map_entries(params),"
                + " array(struct('seed' as key, string(seed) as value)))) as (parameter, value)")
        .groupBy("run", "experiment", "parameter", "value")
        .agg(expr("count(*)").as("trials"), figures.toArray(Column[]::new))
        .withColumn("settings", expr("count(*) over (partition by run, experiment, parameter)"))
        .where("settings > 1")
        .drop("settings");
  }

  /** The logarithm of zero or less is null, which leaves the value out. */
  private static String geometricMean(String figure) {
    return "exp(avg(if(status = 'ok', ln(" + figure + "), null)))";
  }

  /** Only the points are gathered, a group at a time; those on the front then fetch their rows. */
  private static Dataset<Row> fronts(Dataset<Row> trials) {
    List<String> present = new ArrayList<>();
    List<String> coordinates = new ArrayList<>();
    for (String objective : OBJECTIVES) {
      present.add("if(%1$s is null, null, '%1$s')".formatted(objective));
      coordinates.add("coalesce(double(" + objective + "), 0d)");
    }
    Dataset<Row> points =
        trials
            .selectExpr(
                "*",
                "concat_ws(',', " + String.join(", ", present) + ") as objectives",
                "array(" + String.join(", ", coordinates) + ") as point")
            .where("objectives != ''");
    List<String> keys = new ArrayList<>(RIVALS);
    keys.add("objectives");
    Column front =
        functions
            .udf(
                (UDF1<Seq<Double>, double[][]>) BuiltInView::front,
                DataTypes.createArrayType(DataTypes.createArrayType(DataTypes.DoubleType, false)))
            .apply(functions.col("gathered"));
    Dataset<Row> winners =
        points
            .groupBy(keys.stream().map(key -> expr(key).as("front_" + key)).toArray(Column[]::new))
            .agg(expr("flatten(collect_list(point))").as("gathered"))
            .withColumn("front_point", functions.explode(front))
            .drop("gathered");
    // Spark carries a filter across a plain equality only.
    List<String> equal = new ArrayList<>(List.of("run = front_run", "circuit = front_circuit"));
    keys.forEach(key -> equal.add(key + " <=> front_" + key));
    equal.add("point = front_point");
    return points.join(winners, expr(String.join(" and ", equal)), "left_semi").drop("point");
  }

  private static double[][] front(Seq<Double> coordinates) {
    return ParetoFront.of(
        ScalaItems.of(coordinates.iterator()).stream().mapToDouble(value -> value).toArray());
  }
}
