package org.skewlab.solver;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.skewlab.method.Budget;

/**
 * Runs a native solver on another thread, so that this one can watch the deadline and interrupts.
 */
public final class SolverThread {
  private static final int POLL_MILLIS = 20;

  private SolverThread() {}

  /** Returns what the search returns. On leaving early, it stops the search and waits for that. */
  public static <T> T await(Callable<T> search, Runnable stopSearch, Budget budget) {
    FutureTask<T> task = new FutureTask<>(search);
    Thread thread = new Thread(task, "solver");
    thread.setDaemon(true);
    thread.start();
    try {
      while (!finishes(task)) {
        budget.checkDeadline();
      }
      return task.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      budget.checkDeadline();
      throw new IllegalStateException(e);
    } finally {
      stop(stopSearch, task);
    }
  }

  /** Asks again and again, because a request before the search has begun is lost. */
  private static void stop(Runnable stopSearch, FutureTask<?> task) {
    boolean interrupted = Thread.interrupted();
    while (!task.isDone()) {
      stopSearch.run();
      try {
        Thread.sleep(1);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static boolean finishes(FutureTask<?> task)
      throws InterruptedException, ExecutionException {
    try {
      task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    }
  }
}
