package org.skewlab.jobs.sql;

import java.util.Iterator;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import org.apache.spark.SparkContext;

/** Lets another thread stop the queries that this thread makes until it closes this. */
public final class Cancellation implements AutoCloseable {
  private static final ThreadLocal<Cancellation> CURRENT = new ThreadLocal<>();

  private final String group = UUID.randomUUID().toString();
  private final SparkContext spark;
  private volatile boolean cancelled;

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

  /** Also stops a query that is still being planned, at its first job. */
  public void cancel() {
    cancelled = true;
    spark.cancelJobGroupAndFutureJobs(group);
  }

  public boolean isCancelled() {
    return cancelled;
  }

  @Override
  public void close() {
    CURRENT.remove();
    spark.clearJobGroup();
  }
}
