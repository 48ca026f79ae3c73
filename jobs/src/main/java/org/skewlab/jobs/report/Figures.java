package org.skewlab.jobs.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.sql.SqlText;

/** The numbers of a row that the report draws. A metric goes by its key, which has a dot. */
final class Figures {
  /** The period over the zero-skew period. The page shows one less this, as the gain. */
  static final String RATIO = "period_ratio";

  static final String RUN_TIME = "runtime_ms";

  /** All but the metrics, the most asked for first. */
  static final List<String> COLUMNS =
      List.of(
          RATIO,
          "clock_period",
          "wirelength",
          "power",
          "registers",
          "clock_wirelength",
          "area",
          "leakage_power",
          "peak_power",
          "gates",
          RUN_TIME,
          "zero_skew_period",
          "period_lower_bound");

  /**
   * SQL for where a row's delays come from. A circuit without gates brings its own, whatever the
   * parameter says.
   */
  static final String DELAYS =
      "if(time_unit = 'ns' and gates is null, 'given', params['delay_model'])";

  private Figures() {}

  /** Rows for a built-in view, which then goes by {@link #DELAYS}. They keep {@code all_params}. */
  static Dataset<Row> byDelays(Dataset<Row> trials) {
    return trials
        .withColumn("all_params", functions.col("params"))
        .withColumn("params", functions.expr("map('delay_model', " + DELAYS + ")"));
  }

  static boolean isMetric(String figure) {
    return figure.contains(".");
  }

  /** Whether it may be in the trial's time unit, as any metric may. */
  static boolean mayBeTime(String figure) {
    return isMetric(figure) || (figure.contains("period") && !figure.equals(RATIO));
  }

  /** SQL for one figure of a row of {@code trials}. */
  static String sql(String figure) {
    if (figure.equals(RATIO)) {
      return "try_divide(clock_period, zero_skew_period)";
    }
    return isMetric(figure) ? "metrics[" + SqlText.literal(figure) + "]" : "double(" + figure + ")";
  }

  /** SQL for an array of the {@link #COLUMNS}. */
  static String columnsInSql() {
    return COLUMNS.stream().map(Figures::sql).collect(Collectors.joining(", ", "array(", ")"));
  }

  /** An array of numbers, some of which may be null. */
  static List<@Nullable Double> array(Row row, int column) {
    return new ArrayList<>(row.<Double>getList(column));
  }
}
