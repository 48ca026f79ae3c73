package org.skewlab.jobs.run;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.sweep.Durations;
import org.skewlab.jobs.sweep.Plan;

/**
 * Shows how far a run has come, on the driver. It reads the names of the journal's files, so it
 * counts only work that is safe, and needs nothing from the executors.
 */
public final class Progress {
  private static final int BAR_WIDTH = 24;
  private static final Duration REDRAW = Duration.ofMillis(250);
  private static final Duration FIRST_LINE = Duration.ofSeconds(5);
  private static final Duration SLOWEST_LINES = Duration.ofMinutes(1);

  private final PrintWriter out;
  private final boolean terminal;

  /** On a terminal it redraws a bar; elsewhere it prints a plain line now and then. */
  public Progress(PrintWriter out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  void say(String message) {
    out.println(message);
    out.flush();
  }

  /** Reports on the journal until the work ends. */
  void watch(Future<?> work, Plan plan, Journal journal, long reused)
      throws InterruptedException, ExecutionException {
    long start = System.nanoTime();
    double costAtStart = cost(plan, journal.segments());
    Duration pause = terminal ? REDRAW : FIRST_LINE;
    show(reused, plan.size(), Optional.empty());
    try {
      while (!ended(work, pause)) {
        long listing = System.nanoTime();
        List<Journal.Segment> segments = journal.segments();
        Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
        double done = cost(plan, segments);
        double left = Math.max(0, plan.costBefore(plan.size()) - done) / (done - costAtStart);
        show(
            Math.min(plan.size(), segments.stream().mapToLong(Journal.Segment::rows).sum()),
            plan.size(),
            done > costAtStart
                ? Optional.of(Duration.ofMillis((long) (elapsed.toMillis() * left)))
                : Optional.empty());
        Duration usual =
            terminal
                ? REDRAW
                : Collections.min(List.of(SLOWEST_LINES, FIRST_LINE.plus(elapsed.dividedBy(10))));
        pause =
            Collections.max(List.of(usual, Duration.ofNanos(50 * (System.nanoTime() - listing))));
      }
      show(plan.size(), plan.size(), Optional.empty());
    } finally {
      if (terminal) {
        say("");
      }
    }
  }

  private static boolean ended(Future<?> work, Duration pause)
      throws InterruptedException, ExecutionException {
    try {
      work.get(pause.toMillis(), TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    }
  }

  private static double cost(Plan plan, List<Journal.Segment> segments) {
    return segments.stream()
        .mapToDouble(
            segment ->
                (plan.costBefore(segment.last() + 1) - plan.costBefore(segment.first()))
                    * segment.rows()
                    / (segment.last() + 1 - segment.first()))
        .sum();
  }

  private void show(long done, long total, Optional<Duration> left) {
    String text =
        String.format(
            Locale.ROOT,
            "%,d of %,d trials (%d%%)%s",
            done,
            total,
            100 * done / total,
            left.map(time -> ", about " + Durations.format(time) + " left").orElse(""));
    if (terminal) {
      int filled = (int) (BAR_WIDTH * done / total);
      out.print(
          "\r[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "] " + text + "\u001b[K");
      out.flush();
    } else {
      say(text);
    }
  }
}
