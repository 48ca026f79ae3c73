package org.skewlab.jobs.report;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.trial.Status;

/** What a run holds, found in one pass: statuses and their causes, parameters and figures. */
final class Census implements Serializable {
  private static final long serialVersionUID = 1;

  /** The value of a parameter that a row lacks. */
  static final String ABSENT = "none";

  /** What one experiment holds. */
  static final class Share implements Serializable {
    private static final long serialVersionUID = 1;

    final String flow;
    private final Map<Status, Long> counts = new EnumMap<>(Status.class);
    final Map<String, ValueSample> parameters = new HashMap<>();
    final ValueSample seeds = new ValueSample();
    final ValueSample circuits = new ValueSample();
    final Set<String> timeUnits = new TreeSet<>();

    /** The figures of its {@code ok} trials, and whether each is always above zero. */
    final Map<String, Boolean> figures = new HashMap<>();

    private Share(String flow) {
      this.flow = flow;
    }

    long count(Status status) {
      return counts.getOrDefault(status, 0L);
    }

    long trials() {
      return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    /** The parameters that vary, by name. */
    List<String> swept() {
      return parameters.entrySet().stream()
          .filter(parameter -> parameter.getValue().varies())
          .map(Map.Entry::getKey)
          .sorted()
          .toList();
    }

    private void note(String figure, @Nullable Double value) {
      if (value != null && Double.isFinite(value)) {
        figures.merge(figure, value > 0, Boolean::logicalAnd);
      }
    }

    private void merge(Share other) {
      other.counts.forEach((status, count) -> counts.merge(status, count, Long::sum));
      other.parameters.forEach((key, values) -> valuesOf(key).merge(values));
      seeds.merge(other.seeds);
      circuits.merge(other.circuits);
      timeUnits.addAll(other.timeUnits);
      other.figures.forEach((name, positive) -> figures.merge(name, positive, Boolean::logicalAnd));
    }

    ValueSample valuesOf(String key) {
      return parameters.computeIfAbsent(key, name -> new ValueSample());
    }
  }

  final Map<String, Share> experiments = new TreeMap<>();
  private final Map<Status, Causes> causes = new EnumMap<>(Status.class);

  static Census of(Dataset<Row> trials) {
    Census whole = new Census();
    trials
        .selectExpr(
            "experiment",
            "flow",
            "status",
            "circuit",
            "seed",
            "flatten(array(map_keys(params), map_values(params)))",
            "time_unit",
            Figures.columnsInSql(),
            "map_keys(metrics)",
            "map_values(metrics)",
            "message",
            "trial_id")
        .javaRDD()
        .mapPartitions(Census::ofPartition)
        .collect()
        .forEach(whole::merge);
    for (Share share : whole.experiments.values()) {
      share.parameters.values().forEach(values -> values.fill(share.trials(), ABSENT));
    }
    return whole;
  }

  Share share(String experiment) {
    return Objects.requireNonNull(experiments.get(experiment));
  }

  /** What tells a trial from others on its circuit, as {@code io=free seed=3}. */
  String setting(Row trial) {
    Share share = share(trial.getAs("experiment"));
    Map<String, String> params = trial.getJavaMap(trial.fieldIndex("params"));
    StringBuilder text = new StringBuilder();
    share.swept().forEach(key -> text.append(" " + key + "=" + params.getOrDefault(key, ABSENT)));
    text.append(share.seeds.varies() ? " seed=" + trial.<Long>getAs("seed") : "");
    return Allowance.message(text.toString().strip());
  }

  long count(Status status) {
    return experiments.values().stream().mapToLong(share -> share.count(status)).sum();
  }

  long failed() {
    return count(Status.TIMEOUT) + count(Status.INVALID) + count(Status.ERROR);
  }

  List<Causes.Cause> causes(Status status) {
    return causesOf(status).commonest(status);
  }

  private Causes causesOf(Status status) {
    return causes.computeIfAbsent(status, key -> new Causes());
  }

  private static Iterator<Census> ofPartition(Iterator<Row> rows) {
    Census census = new Census();
    rows.forEachRemaining(census::add);
    return List.of(census).iterator();
  }

  private void add(Row row) {
    Share share =
        experiments.computeIfAbsent(row.getString(0), name -> new Share(row.getString(1)));
    Status status = Status.valueOf(row.getString(2).toUpperCase(Locale.ROOT));
    share.counts.merge(status, 1L, Long::sum);
    share.circuits.add(row.getString(3));
    share.seeds.add(Long.toString(row.getLong(4)));
    List<String> params = row.getList(5);
    for (int key = 0; key < params.size() / 2; key++) {
      share.valuesOf(params.get(key)).add(params.get(params.size() / 2 + key));
    }
    if (status != Status.OK) {
      String message = Objects.requireNonNullElse(row.getString(10), "");
      causesOf(status).add(message, row.getString(3), row.getString(11));
      return;
    }
    if (!row.isNullAt(6)) {
      share.timeUnits.add(row.getString(6));
    }
    List<@Nullable Double> columns = Figures.array(row, 7);
    for (int column = 0; column < columns.size(); column++) {
      share.note(Figures.COLUMNS.get(column), columns.get(column));
    }
    List<String> keys = row.getList(8);
    List<@Nullable Double> metrics = Figures.array(row, 9);
    for (int metric = 0; metric < keys.size(); metric++) {
      share.note(keys.get(metric), metrics.get(metric));
    }
  }

  private void merge(Census other) {
    other.experiments.forEach(
        (name, share) ->
            experiments.computeIfAbsent(name, key -> new Share(share.flow)).merge(share));
    other.causes.forEach((status, more) -> causesOf(status).merge(more));
  }
}
