package org.skewlab.jobs.run;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.skewlab.jobs.spark.SparkSetup;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.sweep.InputFiles;
import org.skewlab.jobs.sweep.Plan;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.worker.Workers;

/**
 * All that an executor needs for one attempt at a run. It is broadcast once.
 *
 * @param guarded whether a JVM died during an earlier attempt
 * @param shipped the driver's local files by SHA-256, each fetched only by executors that need it
 */
record Job(
    String run,
    String attempt,
    String store,
    SerializableConfiguration hadoop,
    Plan plan,
    Workers.Settings workers,
    boolean isolate,
    boolean guarded,
    int lanes,
    Map<String, Broadcast<byte[]>> shipped)
    implements Serializable {

  /** Runs on the driver. */
  static Broadcast<Job> broadcast(JavaSparkContext spark, RunRequest request, RunRecord record) {
    Plan plan = request.sweep().plan();
    boolean embedded = SparkSetup.isEmbedded(spark.getConf());
    Map<String, Broadcast<byte[]>> shipped = new HashMap<>();
    if (!embedded) {
      InputFiles files = new InputFiles(request.hadoop());
      Stream.of(
              plan.circuits().stream().flatMap(circuit -> circuit.files().stream()),
              plan.libraries().values().stream(),
              request.plugins().stream())
          .flatMap(Function.identity())
          .filter(file -> file.problem() == null && !FileRef.isUri(file.location()))
          .forEach(
              file ->
                  shipped.computeIfAbsent(
                      file.identity(), digest -> spark.broadcast(files.read(file))));
    }
    return spark.broadcast(
        new Job(
            record.run(),
            record.attempt().id(),
            request.store().uri(),
            new SerializableConfiguration(request.hadoop()),
            plan,
            new Workers.Settings(
                request.plugins(), request.sweep().timeout(), request.workerHeap()),
            request.isolate(),
            record.attempt().guarded(),
            embedded
                ? spark.defaultParallelism()
                : spark.getConf().getInt("spark.executor.cores", 0),
            shipped));
  }

  Store openStore() {
    return Store.at(store, hadoop.value());
  }

  Journal journal() {
    return openStore().journal(run, attempt);
  }

  byte[] read(FileRef file) {
    Broadcast<byte[]> content = shipped.get(file.identity());
    return content != null ? content.value() : new InputFiles(hadoop.value()).read(file);
  }
}
