package org.skewlab.jobs.report;

import static org.apache.spark.sql.functions.col;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.sql.SqlText;

/**
 * The second pass over a run, which goes circuit by circuit and setting by setting. Executors add
 * the trials up into arrays. In SQL, each trial would become a row for every pair of parameters.
 *
 * @param means of each experiment
 * @param seeds likewise
 */
record CircuitPass(List<Means> means, List<Seeds> seeds) implements Serializable {

  static CircuitPass of(
      Dataset<Row> trials, List<Experiment> experiments, List<MapLayout> layouts) {
    if (experiments.isEmpty()) {
      return empty(experiments, layouts);
    }
    // Hashes bring equals together just as well, and compare far faster.
    Dataset<Row> points =
        points(trials, experiments)
            .selectExpr(
                "*",
                "xxhash64(place, circuit, file) as circuit_key",
                "xxhash64(setting) as setting_key");
    return points
        .repartition(col("circuit_key"))
        .sortWithinPartitions("circuit_key", "setting_key")
        .javaRDD()
        .mapPartitions(
            rows -> List.of(empty(experiments, layouts).read(rows, experiments)).iterator())
        .treeReduce(CircuitPass::merge);
  }

  private static CircuitPass empty(List<Experiment> experiments, List<MapLayout> layouts) {
    return new CircuitPass(
        IntStream.range(0, experiments.size())
            .mapToObj(index -> new Means(experiments.get(index), layouts.get(index)))
            .toList(),
        experiments.stream().map(Seeds::new).toList());
  }

  private static Dataset<Row> points(Dataset<Row> trials, List<Experiment> experiments) {
    return trials
        .selectExpr(
            "*",
            "int(array_position(%s, experiment)) - 1 as place"
                .formatted(array(Experiment.names(experiments))))
        .where("place >= 0")
        .selectExpr(
            "place",
            "circuit",
            "coalesce(circuit_sha256, '') as file",
            "transform(%s[place], key -> coalesce(params[key], '%s')) as setting"
                .formatted(arrays(experiments, Experiment::swept), Census.ABSENT),
            "seed",
            "status = 'ok' as ok",
            Figures.columnsInSql() + " as columns",
            "transform(%s[place], key -> metrics[key]) as metrics"
                .formatted(arrays(experiments, CircuitPass::metricsOf)));
  }

  private static List<String> metricsOf(Experiment experiment) {
    return experiment.figures().stream().filter(Figures::isMetric).toList();
  }

  private static String arrays(List<Experiment> all, Function<Experiment, List<String>> items) {
    return all.stream()
        .map(experiment -> array(items.apply(experiment)))
        .collect(Collectors.joining(", ", "array(", ")"));
  }

  private static String array(List<String> items) {
    return items.stream()
        .map(SqlText::literal)
        .collect(Collectors.joining(", ", "cast(array(", ") as array<string>)"));
  }

  private CircuitPass read(Iterator<Row> rows, List<Experiment> experiments) {
    Point last = null;
    while (rows.hasNext()) {
      Point trial = point(rows.next(), experiments);
      if (last != null) {
        endBetween(last, trial);
      }
      means.get(trial.experiment()).add(trial);
      seeds.get(trial.experiment()).add(trial);
      last = trial;
    }
    if (last != null) {
      endBetween(last, null);
    }
    return this;
  }

  private void endBetween(Point last, @Nullable Point next) {
    if (next == null || !last.sharesCircuit(next)) {
      means.get(last.experiment()).endCircuit(last);
      seeds.get(last.experiment()).endSetting(last);
    } else if (!last.setting().equals(next.setting())) {
      seeds.get(last.experiment()).endSetting(last);
    }
  }

  private static Point point(Row row, List<Experiment> experiments) {
    List<String> names = experiments.get(row.getInt(0)).figures();
    double[] figures = new double[names.size()];
    Arrays.fill(figures, Double.NaN);
    if (row.getBoolean(5)) {
      List<@Nullable Double> columns = Figures.array(row, 6);
      List<@Nullable Double> metrics = Figures.array(row, 7);
      int firstMetric = names.size() - metrics.size();
      for (int figure = 0; figure < figures.length; figure++) {
        Double value =
            figure < firstMetric
                ? columns.get(Figures.COLUMNS.indexOf(names.get(figure)))
                : metrics.get(figure - firstMetric);
        figures[figure] = value == null ? Double.NaN : value;
      }
    }
    return new Point(
        row.getInt(0),
        row.getString(1),
        row.getString(2),
        new ArrayList<>(row.<String>getList(3)),
        row.getLong(4),
        row.getBoolean(5),
        figures);
  }

  private CircuitPass merge(CircuitPass other) {
    for (int index = 0; index < means.size(); index++) {
      means.get(index).merge(other.means.get(index));
      seeds.get(index).merge(other.seeds.get(index));
    }
    return this;
  }
}
