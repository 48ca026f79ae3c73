package org.skewlab.jobs.sql;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.store.ParquetTable;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;

/** Registers a store's tables, and each experiment's typed view. */
final class Tables {
  /** Columns of {@code trials} that a view unpacks or does not need. */
  private static final Set<String> PACKED = Set.of("experiment", "params", "metrics", "details");

  private final SparkSession spark;
  private final Store store;
  private final List<RunRecord> runs;
  private final Scratch scratch;
  private final Map<String, List<RunRecord.View>> views =
      new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  Tables(SparkSession spark, Store store, List<RunRecord> runs, Scratch scratch) {
    this.spark = spark;
    this.store = store;
    this.runs = runs;
    this.scratch = scratch;
    runs.forEach(
        run ->
            run.experiments()
                .forEach(
                    view ->
                        views.computeIfAbsent(view.name(), name -> new ArrayList<>()).add(view)));
  }

  List<String> names() {
    return Stream.concat(Stream.of("trials", "runs"), views.keySet().stream()).toList();
  }

  /**
   * Registers what the query may use. Each view takes time to analyse, and a store may have many.
   */
  void register(String query) {
    String text = query.toLowerCase(Locale.ROOT);
    Predicate<String> needed =
        name -> text.startsWith("show") || text.contains(name.toLowerCase(Locale.ROOT));
    if (needed.test("runs")) {
      Path folder = scratch.folder("runs");
      store.runs().export(runs, folder.resolve("runs.parquet"));
      publish("runs", read(ParquetTable.RUNS, List.of("file:" + folder)));
    }
    List<String> wanted = views.keySet().stream().filter(needed).toList();
    if (needed.test("trials") || !wanted.isEmpty()) {
      Dataset<Row> trials = trials();
      publish("trials", trials);
      wanted.forEach(name -> publish(name, view(trials, Objects.requireNonNull(views.get(name)))));
    }
  }

  /** Whether a run finished, and cleared its journal, while that was being copied. */
  boolean missedACommit() {
    return runs.stream()
        .filter(Tables::isLive)
        .anyMatch(run -> store.runs().find(run.run()).filter(RunRecord::isFinished).isPresent());
  }

  private static boolean isLive(RunRecord run) {
    return !run.isFinished() && run.files().isEmpty();
  }

  /** The filter makes the view read-only: Spark can insert into a bare scan of files. */
  private static void publish(String name, Dataset<Row> rows) {
    rows.where("true").createOrReplaceTempView("`" + name + "`");
  }

  private Dataset<Row> trials() {
    Dataset<Row> trials =
        read(
            ParquetTable.TRIALS,
            runs.stream().flatMap(run -> run.files().stream()).map(store::trialFileUri).toList());
    List<String> journals = new ArrayList<>();
    for (RunRecord run : runs.stream().filter(Tables::isLive).toList()) {
      for (Journal journal : store.journalsOf(run.run())) {
        Path folder = scratch.folder("journal");
        journal.copyTo(folder);
        journals.add("file:" + folder);
      }
    }
    if (journals.isEmpty()) {
      return trials;
    }
    return trials.unionByName(
        read(ParquetTable.JOURNAL, journals)
            .select("row.*")
            .dropDuplicates(new String[] {"run", "experiment", "circuit", "trial_id"}));
  }

  private Dataset<Row> read(ParquetTable<?> table, List<String> files) {
    // Spark takes every path as a glob.
    return spark
        .read()
        .schema(table.ddl())
        .parquet(
            files.stream()
                .map(uri -> uri.replaceAll("[*?\\[\\]{}\\\\]", "\\\\$0"))
                .toArray(String[]::new));
  }

  private static Dataset<Row> view(Dataset<Row> trials, List<RunRecord.View> versions) {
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
    return map + "['" + key.replace("\\", "\\\\").replace("'", "\\'") + "']";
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
    return " as `" + column + "`";
  }
}
