package org.skewlab.jobs.worker;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.skewlab.input.InputException;
import org.skewlab.jobs.trial.BoundedMemo;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.Trial;
import org.skewlab.jobs.trial.TrialRow;
import org.skewlab.jobs.trial.TrialRunner;

/**
 * What all tasks of one JVM share to run trials: the methods, the memo and the worker processes.
 *
 * <p>Trials run in this JVM unless they are isolated. One that exhausts the heap here is run again
 * in a worker, because the shortage may have been another trial's doing.
 */
public final class Workers implements AutoCloseable {
  /**
   * How trials are to be run.
   *
   * @param workerHeap the heap of each worker process, in bytes; 0 for a share of this JVM's
   */
  public record Settings(List<FileRef> plugins, Duration timeout, long workerHeap)
      implements Serializable {}

  /** Runs one task's trials, one at a time. */
  public final class Lane implements AutoCloseable {
    private ThreadWorker thread = new ThreadWorker(runner);

    private Lane() {}

    /**
     * The trial's row, however it behaves.
     *
     * @param suspect whether a JVM has already died during this run, so that a trial which now
     *     kills its worker has done so twice
     */
    public TrialRow run(Trial trial, boolean isolated, BooleanSupplier suspect)
        throws IOException, InterruptedException {
      if (!isolated && !threadLost) {
        try {
          return thread.run(trial, settings.timeout(), patience);
        } catch (TimeoutException e) {
          // Threads that cannot be stopped must not pile up.
          if (!thread.abandon()) {
            threadLost = true;
          }
          thread = new ThreadWorker(runner);
          return overdue(trial);
        } catch (ExecutionException e) {
          return runIsolated(trial, suspect);
        }
      }
      return runIsolated(trial, suspect);
    }

    @Override
    public void close() {
      thread.close();
    }
  }

  private static final long SMALLEST_WORKER_HEAP = 256 << 20;

  private final Settings settings;
  private final Duration patience;
  private final long workerHeap;
  private final LocalCopies copies;
  private final List<Path> plugins = new ArrayList<>();
  private final TrialRunner runner;
  private final Queue<ProcessWorker> idle = new ConcurrentLinkedQueue<>();
  private volatile boolean threadLost;

  /** {@code lanes} is how many tasks this JVM runs at once. */
  public Workers(Settings settings, FileRef.Source files, int lanes) throws IOException {
    this.settings = settings;
    long grace = Math.max(1000, Math.min(10_000, settings.timeout().toMillis() / 10));
    patience = settings.timeout().plusMillis(grace);
    workerHeap =
        settings.workerHeap() > 0
            ? settings.workerHeap()
            : Math.max(SMALLEST_WORKER_HEAP, Runtime.getRuntime().maxMemory() / lanes);
    copies = new LocalCopies(files);
    for (FileRef plugin : settings.plugins()) {
      plugins.add(copies.of(plugin));
    }
    runner = new TrialRunner(Methods.with(plugins), files, BoundedMemo.forThisHeap());
  }

  public Lane lane() {
    return new Lane();
  }

  private TrialRow runIsolated(Trial trial, BooleanSupplier suspect)
      throws IOException, InterruptedException {
    Map<String, String> files = new HashMap<>();
    try {
      for (FileRef file : trial.files()) {
        if (file.problem() == null) {
          files.put(file.identity(), copies.of(file).toString());
        }
      }
    } catch (InputException e) {
      return TrialRow.failed(trial, Status.ERROR, String.valueOf(e.getMessage()), Map.of());
    }
    ProcessWorker worker = take();
    boolean healthy = false;
    try {
      TrialRow row =
          worker.run(new Wire.Request(trial, settings.timeout().toMillis(), files), patience);
      healthy = true;
      return row;
    } catch (TimeoutException e) {
      return overdue(trial);
    } catch (ProcessWorker.Died e) {
      return crashed(trial, String.valueOf(e.getMessage()), suspect.getAsBoolean());
    } finally {
      if (healthy) {
        idle.add(worker);
      } else {
        worker.close();
      }
    }
  }

  private ProcessWorker take() throws IOException, InterruptedException {
    for (ProcessWorker worker = idle.poll(); worker != null; worker = idle.poll()) {
      if (worker.isAlive()) {
        return worker;
      }
    }
    return new ProcessWorker(plugins, workerHeap);
  }

  private TrialRow overdue(Trial trial) {
    return TrialRow.failed(
        trial,
        Status.TIMEOUT,
        TrialRunner.timeoutMessage(settings.timeout()) + ", and stopped by force",
        Map.of());
  }

  private TrialRow crashed(Trial trial, String how, boolean twice) {
    if (how.contains(OutOfMemoryError.class.getSimpleName())) {
      return TrialRow.failed(
          trial,
          Status.ERROR,
          "out of memory in a heap of "
              + (workerHeap >> 20)
              + " MiB; give it more with --isolate --worker-memory",
          Map.of());
    }
    if (!twice) {
      return TrialRow.failed(trial, Status.ERROR, "killed its JVM (" + how + ")", Map.of());
    }
    return TrialRow.failed(
        trial,
        Status.ERROR,
        "killed its JVM ("
            + how
            + ") after another had died in this run, so it is skipped unless run with --isolate",
        Map.of(TrialRow.CRASHES, "2"));
  }

  @Override
  public void close() throws IOException {
    for (ProcessWorker worker = idle.poll(); worker != null; worker = idle.poll()) {
      worker.close();
    }
    copies.close();
  }
}
