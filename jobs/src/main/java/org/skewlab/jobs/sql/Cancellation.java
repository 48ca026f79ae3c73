package org.skewlab.jobs.sql;

import java.util.Iterator;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;

/** Lets another thread stop the queries that this thread makes until it closes this. */
public final class Cancellation implements AutoCloseable {
  private static final int PAUSE_MS = 100;
  private static final ThreadLocal<Cancellation> CURRENT = new ThreadLocal<>();

  private final String group = UUID.randomUUID().toString();
  private final SparkContext spark;
  private volatile boolean cancelled;
  private volatile boolean closed;

  public Cancellation(SqlSession session) {
    spark = session.spark().sparkContext();
    spark.setJobGroup(group, "a statement from the prompt", true);
    CURRENT.set(this);
  }

  /** Rows that end in an exception once this thread is cancelled, even if Spark's part is done. */
  static <T> Iterator<T> watched(Iterator<T> rows) {
    Cancellation current = CURRENT.get();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        if (current != null && current.cancelled) {
          throw new CancellationException();
        }
        return rows.hasNext();
      }

      @Override
      public T next() {
        return rows.next();
      }
    };
  }

  /**
   * Goes on until this is closed, since a query that is still being planned has no job to stop yet.
   * Spark's own ban on a group's future jobs lets map stages through.
   */
  public void cancel() {
    cancelled = true;
    if (!closed) {
      spark.cancelJobGroup(group);
      CompletableFuture.delayedExecutor(PAUSE_MS, TimeUnit.MILLISECONDS).execute(this::cancel);
    }
  }

  public boolean isCancelled() {
    return cancelled;
  }

  @Override
  public void close() {
    closed = true;
    CURRENT.remove();
    spark.clearJobGroup();
  }
}
