package org.skewlab.jobs.run;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.roaringbitmap.RoaringBitmap;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.store.JournalWriter;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.sweep.Plan;
import org.skewlab.jobs.trial.TrialRow;
import org.skewlab.jobs.worker.Workers;

/** Runs one batch of trials into the journal. All of this runs on an executor. */
final class BatchTask {
  /** By attempt. An executor's tasks share one memo and one set of worker processes. */
  private static final Map<String, Workers> WORKERS = new HashMap<>();

  private BatchTask() {}

  static void run(Job job, RoaringBitmap batch) throws IOException, InterruptedException {
    TaskContext task = TaskContext.get();
    Store store = job.openStore();
    Journal journal = store.journal(job.run(), job.attempt());
    RoaringBitmap pending = batch.clone();
    boolean retry = task.attemptNumber() > 0;
    if (retry) {
      for (Journal.Segment segment : journal.segments()) {
        if (segment.overlaps(batch.first(), batch.last())) {
          Journal.read(store, segment).forEach(entry -> pending.remove(entry.slot()));
        }
      }
    }
    BooleanSupplier suspect = () -> !job.isolate() && (job.guarded() || journal.hasCrashed());
    // Whatever ended this task's last attempt must not end this one too.
    boolean isolated = job.isolate() || retry || suspect.getAsBoolean();
    try (JournalWriter writer = journal.writer();
        Workers.Lane lane = workers(job).lane()) {
      for (int slot : pending) {
        if (task.isInterrupted()) {
          throw new TaskKilledException();
        }
        Plan.Planned planned = job.plan().at(slot);
        TrialRow row = lane.run(planned.trial(), isolated, suspect);
        writer.add(slot, row.placed(job.run(), planned.experiment(), planned.trial()));
      }
    }
  }

  private static synchronized Workers workers(Job job) throws IOException {
    Workers workers = WORKERS.get(job.attempt());
    if (workers == null) {
      // An executor that serves several runs serves them in turn.
      for (String earlier : List.copyOf(WORKERS.keySet())) {
        release(earlier);
      }
      workers =
          new Workers(
              job.workers(),
              job::read,
              job.lanes() > 0 ? job.lanes() : Runtime.getRuntime().availableProcessors());
      WORKERS.put(job.attempt(), workers);
    }
    return workers;
  }

  /** For embedded Spark. On a cluster the workers end with their executor, or its next run. */
  static synchronized void release(String attempt) throws IOException {
    Workers workers = WORKERS.remove(attempt);
    if (workers != null) {
      workers.close();
    }
  }
}
