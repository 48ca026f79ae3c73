package org.skewlab.jobs.run;

import org.apache.spark.ExecutorLostFailure;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.skewlab.jobs.store.Journal;

/** On the driver, notes that an executor died under a task, so that later tasks isolate trials. */
final class CrashWatch extends SparkListener {
  private final Journal journal;

  CrashWatch(Journal journal) {
    this.journal = journal;
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    if (end.reason() instanceof ExecutorLostFailure lost && lost.exitCausedByApp()) {
      journal.markCrash();
    }
  }
}
