package org.skewlab.jobs.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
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

  private Figures() {}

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
