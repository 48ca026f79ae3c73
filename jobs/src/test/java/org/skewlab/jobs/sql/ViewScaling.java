package org.skewlab.jobs.sql;

import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Times each built-in view on N and on 4N generated trials of one circuit. All are on the Pareto
 * front, which is the worst case: comparing pairs would take 16 times as long on the larger.
 */
public final class ViewScaling {
  private ViewScaling() {}

  public static void main(String[] arguments) {
    long larger = arguments.length > 0 ? Long.parseLong(arguments[0]) : 1_000_000;
    try (SparkLease lease = new SparkLease()) {
      for (BuiltInView view : BuiltInView.values()) {
        seconds(view, lease.spark(), larger / 50);
        double small = seconds(view, lease.spark(), larger / 4);
        double large = seconds(view, lease.spark(), larger);
        System.out.printf(
            "%-16s %,d trials in %.1f s, %.1f times as long as a quarter of them%n",
            view, larger, large, large / small);
      }
    }
  }

  private static double seconds(BuiltInView view, SparkSession spark, long count) {
    Dataset<Row> trials =
        spark.sql(
            """
            select 'run' run, 'e' experiment, string(id) trial_id, 'c' circuit, 'sha' circuit_sha256,
              map('delay_model', 'library', 'm.a', string(id % 10), 'm.b', string(id % 7)) params,
              id % 100 seed, 'ok' status, 'ns' time_unit, 1d zero_skew_period, 1L gates, 1d area,
              double(pmod(hash(id, 1), 99991)) clock_period, double(pmod(hash(id, 2), 99991)) wirelength,
              bigint(pmod(hash(id, 3), 991)) registers, 1e6 - clock_period - wirelength - registers power,
              1d clock_wirelength, 1d leakage_power, 1d peak_power, 1d runtime_ms
            from range(:count)
            """,
            Map.<String, Object>of("count", count));
    long start = System.nanoTime();
    long rows = view.of(trials).javaRDD().count();
    if (view == BuiltInView.PARETO_FRONTS && rows != count) {
      throw new AssertionError("the front has " + rows + " of " + count + " trials");
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
