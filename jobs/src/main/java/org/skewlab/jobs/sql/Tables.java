package org.skewlab.jobs.sql;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.store.RunRecord;
import scala.Option;

/**
 * The names that a query may use. Each view takes time to analyse, and a store may have many, so
 * one is registered when a statement first mentions it.
 */
final class Tables {
  private final SparkSession spark;
  private final Map<String, Supplier<Dataset<Row>>> definitions = new LinkedHashMap<>();
  private final Map<String, Object> registered = new HashMap<>();
  private final Set<BuiltInView> qualified = EnumSet.noneOf(BuiltInView.class);
  private Snapshot snapshot;
  private @Nullable Dataset<Row> trials;

  Tables(SparkSession spark, Snapshot snapshot) {
    this.spark = spark;
    this.snapshot = snapshot;
    define();
  }

  List<String> names() {
    return List.copyOf(definitions.keySet());
  }

  Dataset<Row> get(String name) {
    return definitions.entrySet().stream()
        .filter(definition -> definition.getKey().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> new InputException(Spelling.unknown("table", name, names())))
        .getValue()
        .get();
  }

  void registerFor(String statement) {
    String text = statement.toLowerCase(Locale.ROOT).replace("``", "`");
    boolean listing = text.matches("(?s).*\\bshow\\s+(table|view).*");
    Predicate<String> needed = name -> listing || text.contains(name.toLowerCase(Locale.ROOT));
    names().stream().filter(needed).forEach(this::add);
    for (BuiltInView view : BuiltInView.values()) {
      if (text.contains(BuiltInView.DATABASE)
          && needed.test(view.toString())
          && !qualified.contains(view)) {
        addQualified(view);
      }
    }
  }

  /** Registers anew what was in use, since a user's own view may be built on it. */
  void moveTo(Snapshot newer) {
    snapshot = newer;
    trials = null;
    define();
    Map<String, Object> older = Map.copyOf(registered);
    registered.clear();
    older.forEach(
        (name, view) -> {
          if (view.equals(viewNamed(name))) {
            spark.sessionState().catalog().dropTempView(name);
          }
        });
    names().stream().filter(older::containsKey).forEach(this::add);
    List.copyOf(qualified).forEach(this::addQualified);
  }

  private void define() {
    Map<String, List<RunRecord.View>> experiments = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (RunRecord run : snapshot.runs()) {
      run.experiments()
          .forEach(
              view -> experiments.computeIfAbsent(view.name(), k -> new ArrayList<>()).add(view));
    }
    definitions.clear();
    definitions.put("trials", this::trials);
    definitions.put("runs", () -> snapshot.runsTable(spark));
    for (BuiltInView view : BuiltInView.values()) {
      if (!experiments.containsKey(view.toString())) {
        definitions.put(view.toString(), () -> view.of(trials()));
      }
    }
    experiments.forEach(
        (name, versions) ->
            definitions.putIfAbsent(name, () -> ExperimentView.of(trials(), versions)));
  }

  private Dataset<Row> trials() {
    if (trials == null) {
      trials = snapshot.trialsTable(spark, spark.sparkContext().isLocal());
    }
    return trials;
  }

  /** A view that the user has made under the same name stays. */
  private void add(String name) {
    if (viewNamed(name).isEmpty()) {
      // The filter makes the view read-only: Spark can insert into a bare scan of files.
      get(name).where("true").createOrReplaceTempView(SqlText.name(name));
      registered.put(name, viewNamed(name));
    }
  }

  private Option<?> viewNamed(String name) {
    return spark.sessionState().catalog().getRawTempView(name);
  }

  private void addQualified(BuiltInView view) {
    view.of(trials()).createOrReplaceGlobalTempView(view.toString());
    qualified.add(view);
  }
}
