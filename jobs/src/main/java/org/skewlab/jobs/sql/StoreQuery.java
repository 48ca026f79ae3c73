package org.skewlab.jobs.sql;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.spark.SparkSetup;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;

/** Answers one query on a store, as it stood when the query began. */
public final class StoreQuery {
  /** Receives a result. Values are null, strings, numbers, booleans, lists and maps. */
  public interface Sink {
    void accept(List<String> columns, Iterator<List<@Nullable Object>> rows);
  }

  private static final int TRIES = 3;
  private static final ObjectMapper JSON = new ObjectMapper();

  private StoreQuery() {}

  public static void run(Store store, String query, Sink sink, Consumer<String> warnings) {
    String statement = query.strip().replaceAll(";+$", "");
    try (Scratch scratch = new Scratch();
        SparkSession spark =
            SparkSession.builder().config(settings(scratch.folder("warehouse"))).getOrCreate()) {
      for (int attempt = 1; ; attempt++) {
        List<RunRecord> runs = store.runs().all();
        Tables tables = new Tables(spark, store, runs, scratch);
        Result result;
        try {
          tables.register(statement);
          result = new Result(spark.sql(statement));
        } catch (Exception e) {
          // Finishing a run again replaces its files, which may have happened under the query.
          if (attempt < TRIES && !runs.equals(store.runs().all())) {
            continue;
          }
          throw explain(e, tables);
        }
        if (attempt < TRIES && tables.missedACommit()) {
          continue;
        }
        runs.stream()
            .filter(run -> !run.isFinished())
            .forEach(run -> warnings.accept(unfinished(run)));
        sink.accept(result.columns, result.rows());
        return;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String unfinished(RunRecord run) {
    return "run "
        + run.run()
        + " is not finished; "
        + (run.files().isEmpty()
            ? "only its trials so far are shown"
            : "its rows are those of its last finish");
  }

  private static SparkConf settings(Path warehouse) {
    SparkConf settings = SparkSetup.settings("sql", Optional.empty());
    settings.setIfMissing(
        "spark.sql.shuffle.partitions",
        Integer.toString(2 * Runtime.getRuntime().availableProcessors()));
    settings.setIfMissing("spark.sql.session.timeZone", "UTC");
    settings.set("spark.sql.jsonGenerator.ignoreNullFields", "false");
    settings.set("spark.sql.warehouse.dir", warehouse.toUri().toString());
    return settings;
  }

  private static RuntimeException explain(Exception failure, Tables tables) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SparkThrowable) {
        String message =
            String.valueOf(cause.getMessage())
                .replaceAll("(?s)(;\\n|\\n+== SQL).*", "")
                .replaceAll("\\s*SQLSTATE: \\w+", "")
                .strip();
        if (message.startsWith("[TABLE_OR_VIEW_NOT_FOUND]")) {
          Matcher name = Pattern.compile("`([^`]+)`").matcher(message);
          message =
              name.find() ? Spelling.unknown("table", name.group(1), tables.names()) : message;
        }
        return new InputException("the query failed: " + message);
      }
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(failure);
  }

  /** A query's rows, computed in full and held by Spark, which spills them to disk if need be. */
  private static final class Result {
    final List<String> columns;
    private final Iterator<String> lines;

    Result(Dataset<Row> rows) {
      columns = List.of(rows.columns());
      // Columns are renamed by position, since a result may repeat a name.
      JavaRDD<String> json =
          rows.toDF(
                  IntStream.range(0, columns.size()).mapToObj(i -> "c" + i).toArray(String[]::new))
              .toJSON()
              .javaRDD();
      json.persist(StorageLevels.MEMORY_AND_DISK).count();
      lines = json.toLocalIterator();
    }

    Iterator<List<@Nullable Object>> rows() {
      return new Iterator<>() {
        @Override
        public boolean hasNext() {
          return lines.hasNext();
        }

        @Override
        public List<@Nullable Object> next() {
          try {
            Map<?, ?> row = JSON.readValue(lines.next(), LinkedHashMap.class);
            return new ArrayList<>(row.values());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };
    }
  }
}
