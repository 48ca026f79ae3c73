package org.skewlab.jobs.sql;

import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext$;
import org.apache.spark.sql.SparkSession;
import org.skewlab.jobs.spark.SparkSetup;

/**
 * A Spark session with a catalogue of its own. A process has one Spark context, so this borrows the
 * one that is running, and stops only one that it started.
 */
final class SparkLease implements AutoCloseable {
  private final Scratch warehouse = new Scratch();
  private final boolean borrowed = SparkContext$.MODULE$.getActive().isDefined();
  private final SparkSession spark = create(settings());

  SparkSession spark() {
    return spark;
  }

  /** Spark 3.5 has no {@code create}, but makes a new session if it knows of none. */
  private static synchronized SparkSession create(SparkConf settings) {
    SparkSession.clearActiveSession();
    SparkSession.clearDefaultSession();
    return SparkSession.builder().config(settings).getOrCreate();
  }

  private SparkConf settings() {
    SparkConf settings = SparkSetup.settings("sql", Optional.empty());
    if (SparkSetup.isEmbedded(settings)) {
      settings.setIfMissing(
          "spark.sql.shuffle.partitions",
          Integer.toString(2 * Runtime.getRuntime().availableProcessors()));
    }
    settings.setIfMissing("spark.sql.session.timeZone", "UTC");
    // Spark would replace ${...}, even inside a quoted name or value.
    settings.set("spark.sql.variable.substitute", "false");
    settings.set("spark.sql.datetime.java8API.enabled", "true");
    settings.setIfMissing("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    settings.set("spark.sql.globalTempDatabase", BuiltInView.DATABASE);
    settings.set("spark.sql.warehouse.dir", warehouse.folder("warehouse").toUri().toString());
    return settings;
  }

  @Override
  public void close() {
    if (borrowed) {
      spark.catalog().clearCache();
    } else {
      spark.stop();
    }
    warehouse.close();
  }
}
