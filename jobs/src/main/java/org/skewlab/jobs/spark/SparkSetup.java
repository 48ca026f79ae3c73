package org.skewlab.jobs.spark;

import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.skewlab.input.InputException;
import org.skewlab.jobs.worker.OwnJars;

/** Spark's settings. Whatever the user sets, through {@code spark-submit} or properties, wins. */
public final class SparkSetup {
  private static final String LOOPBACK = "127.0.0.1";

  private SparkSetup() {}

  /** The Hadoop settings that Spark would use, without starting Spark. */
  public static Configuration hadoop() {
    Configuration hadoop = new Configuration();
    // Hadoop would otherwise try an unreachable name node for a quarter of an hour.
    hadoop.setInt(
        "ipc.client.connect.max.retries.on.timeouts",
        Math.min(3, hadoop.getInt("ipc.client.connect.max.retries.on.timeouts", 3)));
    String prefix = "spark.hadoop.";
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(prefix)) {
        hadoop.set(key.substring(prefix.length()), System.getProperty(key));
      }
    }
    return hadoop;
  }

  /** Settings for the given master, or for {@code spark-submit}'s, or else for embedded Spark. */
  public static SparkConf settings(String application, Optional<String> master) {
    SparkConf settings = new SparkConf();
    boolean submitted = settings.contains("spark.submit.deployMode");
    master.ifPresent(settings::setMaster);
    settings.setIfMissing("spark.master", "local[*]");
    settings.setAppName("skewlab " + application);
    // Kryo cannot serialise records.
    settings.set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
    settings.setIfMissing("spark.ui.showConsoleProgress", "false");
    // A trial that kills an executor also fails the innocent tasks beside it.
    settings.setIfMissing("spark.task.maxFailures", "16");
    if (settings.get("spark.master").startsWith("local")) {
      settings.set("spark.driver.bindAddress", LOOPBACK);
      settings.set("spark.driver.host", LOOPBACK);
      settings.setIfMissing("spark.ui.enabled", "false");
    }
    if (!isEmbedded(settings) && !submitted) {
      settings.setIfMissing(
          "spark.jars",
          OwnJars.paths().stream()
              .map(jar -> jar.toUri().toString())
              .collect(Collectors.joining(",")));
    }
    return settings;
  }

  /** Whether tasks run in the driver's own JVM. */
  public static boolean isEmbedded(SparkConf settings) {
    return settings.get("spark.master").matches("local(\\[.*])?");
  }

  /** How many tasks can run at once, counting executors that were asked for and are yet to come. */
  public static int cores(JavaSparkContext spark) {
    SparkConf settings = spark.getConf();
    int executors =
        Math.max(
            settings.getInt("spark.executor.instances", 0),
            settings.getInt("spark.dynamicAllocation.maxExecutors", 0));
    long asked =
        Math.max(
            settings.getInt("spark.cores.max", 0),
            (long) executors * settings.getInt("spark.executor.cores", 1));
    return (int) Math.max(spark.defaultParallelism(), Math.min(asked, 100_000));
  }

  public static String checkedMaster(String master) {
    if (!master.matches(
        "local(\\[(\\*|[1-9]\\d*)(, ?\\d+)?])?|local-cluster\\[.+]|yarn|(spark|k8s)://.+")) {
      throw new InputException(
          "unknown master "
              + InputException.quote(master)
              + "; expected local[N], spark://HOST:PORT, yarn or k8s://URL");
    }
    return master;
  }
}
