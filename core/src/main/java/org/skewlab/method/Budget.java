package org.skewlab.method;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** What a trial may spend, and the seed for its random choices. */
public final class Budget {
  /** Ends a trial as {@code timeout}. */
  public static final class Expired extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Expired() {
      super("the deadline has passed");
    }
  }

  private final long started = System.nanoTime();
  private final long allowedNanos;
  private final long seed;

  private Budget(long allowedNanos, long seed) {
    this.allowedNanos = allowedNanos;
    this.seed = seed;
  }

  /** A budget whose time runs from now. */
  public static Budget of(Duration time, long seed) {
    return new Budget(TimeUnit.NANOSECONDS.convert(time), seed);
  }

  public static Budget unlimited(long seed) {
    return new Budget(Long.MAX_VALUE, seed);
  }

  public long seed() {
    return seed;
  }

  /**
   * Throws {@link Expired} once time is up or the thread is interrupted. The time left is not
   * exposed, because a result must not depend on the speed of the machine.
   */
  public void checkDeadline() {
    if (System.nanoTime() - started >= allowedNanos || Thread.currentThread().isInterrupted()) {
      throw new Expired();
    }
  }
}
