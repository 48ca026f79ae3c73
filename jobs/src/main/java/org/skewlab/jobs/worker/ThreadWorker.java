package org.skewlab.jobs.worker;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.trial.Trial;
import org.skewlab.jobs.trial.TrialRow;
import org.skewlab.jobs.trial.TrialRunner;

/** Runs trials one at a time on a thread of this JVM that can be given up. */
final class ThreadWorker implements AutoCloseable {
  private final TrialRunner runner;
  private final ExecutorService executor;
  private volatile @Nullable Thread thread;

  ThreadWorker(TrialRunner runner) {
    this.runner = runner;
    executor =
        Executors.newSingleThreadExecutor(
            work -> {
              Thread created = new Thread(work, "skewlab-trial");
              created.setDaemon(true);
              thread = created;
              return created;
            });
  }

  /**
   * The trial's row.
   *
   * @throws TimeoutException if it is still running after {@code patience}
   * @throws ExecutionException if it ran out of memory, or failed in some such way
   */
  TrialRow run(Trial trial, Duration timeout, Duration patience)
      throws InterruptedException, ExecutionException, TimeoutException {
    return executor
        .submit(() -> runner.run(trial, timeout).row())
        .get(patience.toMillis(), TimeUnit.MILLISECONDS);
  }

  /**
   * Tries to end a trial that ignores its deadline, and says whether the thread is gone. Stopping a
   * thread is safe enough here: all that trials share is a memo, which stores only whole values.
   */
  @SuppressWarnings({"deprecation", "removal"})
  boolean abandon() throws InterruptedException {
    executor.shutdownNow();
    Thread stuck = Objects.requireNonNull(thread);
    stuck.join(200);
    try {
      stuck.stop();
    } catch (UnsupportedOperationException e) {
      // Java 20 and later cannot stop a thread.
      return !stuck.isAlive();
    }
    stuck.join(1000);
    return !stuck.isAlive();
  }

  @Override
  public void close() {
    executor.shutdownNow();
  }
}
