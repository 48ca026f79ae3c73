package org.skewlab.jobs.store;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.trial.TrialRow;

/**
 * Saves one task's rows every few seconds, also while a long trial is running.
 *
 * <p>Each save rewrites the task's open segment with the new rows added, until it is full. The
 * number of files therefore grows with the number of rows, and not with the hours that they take.
 */
public final class JournalWriter implements Closeable {
  private static final Duration SAVE_INTERVAL = Duration.ofSeconds(3);
  private static final int SEGMENT_ROWS = 5000;

  private final Journal journal;
  private final List<JournalEntry> open = new ArrayList<>();
  private final CountDownLatch closed = new CountDownLatch(1);
  private int saved;
  private @Nullable Path openFile;
  private @Nullable IOException failure;

  JournalWriter(Journal journal) {
    this.journal = journal;
    Thread saver = new Thread(this::saveUntilClosed, "skewlab-journal");
    saver.setDaemon(true);
    saver.start();
  }

  /** Adds a row, or throws if an earlier one could not be saved. */
  public synchronized void add(int slot, TrialRow row) throws IOException {
    if (failure != null) {
      throw failure;
    }
    open.add(new JournalEntry(slot, row));
    if (open.size() == SEGMENT_ROWS) {
      save();
      open.clear();
      saved = 0;
      openFile = null;
    }
  }

  @Override
  public void close() throws IOException {
    closed.countDown();
    save();
  }

  private synchronized void save() throws IOException {
    if (open.size() > saved) {
      openFile = journal.write(open, openFile);
      saved = open.size();
    }
  }

  private void saveUntilClosed() {
    try {
      while (!closed.await(SAVE_INTERVAL.toMillis(), TimeUnit.MILLISECONDS)) {
        save();
      }
    } catch (IOException | InterruptedException | RuntimeException e) {
      synchronized (this) {
        failure = e instanceof IOException io ? io : new IOException(e);
      }
    }
  }
}
