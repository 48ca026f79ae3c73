package org.skewlab.jobs.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.jobs.trial.TrialRow;

/**
 * The rows that one attempt at a run has finished, in files that tasks write as they go. A slot may
 * appear more than once, after a retry or speculation; compaction keeps one.
 */
public final class Journal {
  /** A whole journal file, whose name gives the slots that it spans and how many rows it has. */
  public record Segment(String uri, int first, int last, int rows) implements Serializable {
    public boolean overlaps(int from, int to) {
      return first <= to && from <= last;
    }
  }

  private static final Pattern SEGMENT = Pattern.compile("(\\d+)-(\\d+)-(\\d+)-\\w+\\.journal");
  private static final String CRASH_MARK = "crashed";

  private final Store store;
  private final Path folder;

  Journal(Store store, Path folder) {
    this.store = store;
    this.folder = folder;
  }

  public List<Segment> segments() {
    List<Segment> segments = new ArrayList<>();
    for (FileStatus file : store.list(folder)) {
      Matcher name = SEGMENT.matcher(file.getPath().getName());
      if (name.matches()) {
        segments.add(
            new Segment(
                file.getPath().toString(),
                Integer.parseInt(name.group(1)),
                Integer.parseInt(name.group(2)),
                Integer.parseInt(name.group(3))));
      }
    }
    return segments;
  }

  /**
   * A segment's entries; none if it is damaged, or if its writer has since replaced it by a longer
   * one.
   */
  public static List<JournalEntry> read(Store store, Segment segment) {
    try (Stream<JournalEntry> entries = ParquetTable.JOURNAL.read(store, new Path(segment.uri()))) {
      return entries.toList();
    } catch (FileNotFoundException | InputException e) {
      return List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Copies the segments into an empty local folder, while tasks go on replacing them. */
  public void copyTo(java.nio.file.Path target) {
    Set<String> copied = new HashSet<>();
    boolean missed = true;
    // A listing made during a replacement may show neither file, so there are at least two.
    for (int pass = 0; pass < 2 || (missed && pass < 20); pass++) {
      missed = false;
      for (Segment segment : segments()) {
        if (copied.add(segment.uri())) {
          missed |=
              !store.copy(new Path(segment.uri()), target.resolve(copied.size() + ".parquet"));
        }
      }
    }
  }

  public JournalWriter writer() {
    return new JournalWriter(this);
  }

  /** Notes that a JVM died, for all of the attempt's tasks to see. */
  public void markCrash() {
    try {
      store.fileSystem().mkdirs(new Path(folder, CRASH_MARK));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public boolean hasCrashed() {
    try {
      return store.fileSystem().exists(new Path(folder, CRASH_MARK));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void discard() {
    try {
      store.fileSystem().delete(folder, true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Writes finished rows where no reader looks, and returns the name that {@link #publish} takes.
   */
  public String stage(Iterator<TrialRow> rows) throws IOException {
    String name = Store.unique();
    ParquetTable.TRIALS.write(store, new Path(folder, name + ".part"), rows);
    return name;
  }

  /** Moves staged rows into {@code trials/}, and returns the name for {@link RunRecord#files}. */
  public String publish(String run, int part, String staged) throws IOException {
    String name = String.format(Locale.ROOT, "%s.%04d.%s.parquet", Store.key(run), part, staged);
    store.move(new Path(folder, staged + ".part"), store.trialFile(name));
    return name;
  }

  /** Writes a segment, and then removes the one whose rows it repeats. */
  Path write(List<JournalEntry> entries, @Nullable Path replaced) throws IOException {
    IntSummaryStatistics slots = entries.stream().mapToInt(JournalEntry::slot).summaryStatistics();
    String name =
        slots.getMin() + "-" + slots.getMax() + "-" + entries.size() + "-" + Store.unique();
    Path partial = new Path(folder, name + ".partial");
    Path segment = new Path(folder, name + ".journal");
    ParquetTable.JOURNAL.write(store, partial, entries.iterator());
    if (!store.fileSystem().rename(partial, segment)) {
      throw new IOException("cannot move " + partial + " to " + segment);
    }
    if (replaced != null) {
      store.fileSystem().delete(replaced, false);
    }
    return segment;
  }
}
