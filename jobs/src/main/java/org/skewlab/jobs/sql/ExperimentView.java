package org.skewlab.jobs.sql;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.skewlab.jobs.store.RunRecord;

/** An experiment's rows, with its parameters, metrics and details as typed columns. */
final class ExperimentView {
  /** Columns of {@code trials} that a view unpacks or does not need. */
  private static final Set<String> PACKED = Set.of("experiment", "params", "metrics", "details");

  private ExperimentView() {}

  /** The view of an experiment, which each of its runs describes in its own way. */
  static Dataset<Row> of(Dataset<Row> trials, List<RunRecord.View> versions) {
    Map<String, String> parameters = new TreeMap<>();
    Set<String> metrics = new TreeSet<>();
    Set<String> details = new TreeSet<>();
    for (RunRecord.View version : versions) {
      version
          .parameters()
          .forEach(
              (key, type) -> parameters.merge(key, type, (a, b) -> a.equals(b) ? a : "string"));
      metrics.addAll(version.metrics());
      details.addAll(version.details());
    }
    Set<String> taken = new HashSet<>(List.of(trials.columns()));
    List<String> columns = new ArrayList<>();
    for (String column : trials.columns()) {
      if (column.equals("params")) {
        parameters.forEach(
            (key, type) ->
                columns.add(typed(entry("params", key), type) + alias(key, "param", taken)));
      } else if (!PACKED.contains(column)) {
        columns.add(column);
      }
    }
    metrics.forEach(key -> columns.add(entry("metrics", key) + alias(key, "metric", taken)));
    details.forEach(key -> columns.add(entry("details", key) + alias(key, "detail", taken)));
    Object[] spellings = versions.stream().map(RunRecord.View::name).distinct().toArray();
    return trials
        .where(trials.col("experiment").isin(spellings))
        .selectExpr(columns.toArray(String[]::new));
  }

  private static String entry(String map, String key) {
    return map + "[" + SqlText.literal(key) + "]";
  }

  /** A decimal parameter may be a fraction such as 1/3. */
  private static String typed(String text, String type) {
    if (!type.equals("double")) {
      return "try_cast(" + text + " as " + type + ")";
    }
    return "try_cast(split_part("
        + text
        + ", '/', 1) as double) / coalesce(try_cast(split_part("
        + text
        + ", '/', 2) as double), 1)";
  }

  /** {@code schedule.period} becomes {@code schedule_period}, which needs no quoting. */
  private static String alias(String key, String kind, Set<String> taken) {
    StringBuilder column =
        new StringBuilder(key.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "_"));
    while (!taken.add(column.toString())) {
      column.append('_').append(kind);
    }
    return " as " + SqlText.name(column.toString());
  }
}
