package org.skewlab.jobs.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.store.Store;

/**
 * Measures the size of large runs' reports, and their time beside that of reading every column of
 * the run once in Spark.
 *
 * <p>Arguments: a folder for the stores and pages, the number of trials, and perhaps some of {@link
 * LargeRun}'s shapes. A shape that ends in {@code +} is reported against a baseline of its size.
 */
public final class ReportScale {
  private ReportScale() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    int trials = Integer.parseInt(arguments[1]);
    List<String> shapes =
        arguments.length > 2
            ? Arrays.asList(arguments).subList(2, arguments.length)
            : List.of("grid", "sampled", "circuits", "wordy", "grid+");
    Store small = store(folder, "grid", 400, "run", 1);
    // Every later session borrows this one's Spark.
    try (SqlSession spark = SqlSession.open(small)) {
      System.out.println("Spark " + spark.spark().version());
      Reports.of(small, "run", null);
      System.out.println("shape        trials     MB  report s  scan s  ratio");
      for (String shape : shapes) {
        measure(folder, shape, trials);
      }
    }
  }

  private static void measure(Path folder, String name, int trials) throws IOException {
    String shape = name.replace("+", "");
    String baseline = name.endsWith("+") ? "base" : null;
    if (baseline != null) {
      store(folder, shape, trials, baseline, 0.9);
    }
    Store store = store(folder, shape, trials, "run", 1);
    long start = System.nanoTime();
    try (SqlSession session = SqlSession.open(store)) {
      session.query("select * from trials where run = 'run'").javaRDD().count();
    }
    double scan = (System.nanoTime() - start) / 1e9;
    start = System.nanoTime();
    byte[] page = Reports.of(store, "run", baseline).getBytes(UTF_8);
    double report = (System.nanoTime() - start) / 1e9;
    Files.write(folder.resolve(name + "-" + trials + ".html"), page);
    System.out.printf(
        Locale.ROOT,
        "%-9s %9d %6.2f %9.1f %7.1f %6.1f%n",
        name,
        trials,
        page.length / 1e6,
        report,
        scan,
        report / scan);
  }

  /** A store with this run, which is written unless an earlier measurement left it. */
  private static Store store(Path folder, String shape, int trials, String run, double wire) {
    Store store = Store.at(folder.resolve(shape + "-" + trials).toString(), new Configuration());
    if (store.runs().find(run).isEmpty()) {
      LargeRun.valueOf(shape.toUpperCase(Locale.ROOT)).write(store, run, trials, wire);
    }
    return store;
  }
}
