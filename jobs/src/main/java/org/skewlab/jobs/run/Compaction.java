package org.skewlab.jobs.run;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.roaringbitmap.RoaringBitmap;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.store.JournalEntry;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.sweep.Plan;
import org.skewlab.jobs.trial.TrialRow;

/**
 * Turns the journal into a few files with exactly one row a slot. Each part is one task, which
 * streams the segments that overlap its slots, so nothing is shuffled.
 */
final class Compaction {
  /** A staged file, and what it holds. */
  record Part(String staged, Tally tally) implements Serializable {}

  private record Work(int first, int last, List<Journal.Segment> segments)
      implements Serializable {}

  private static final int SMALLEST_PART = 100_000;
  private static final int LARGEST_PART = 5_000_000;
  private static final int USUAL_PARTS = 32;

  /** A run this small is put back in the order of its sweep file, for people who read it whole. */
  private static final int SORTED_ROWS = 20_000;

  private Compaction() {}

  /** Runs on the driver. */
  static List<Part> run(JavaSparkContext spark, Broadcast<Job> job, Journal journal) {
    long slots = job.value().plan().size();
    int parts =
        (int)
            Math.max(Math.min(USUAL_PARTS, 1 + (slots - 1) / SMALLEST_PART), slots / LARGEST_PART);
    List<Journal.Segment> segments = journal.segments();
    List<Work> work = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      int first = (int) (slots * part / parts);
      int last = (int) (slots * (part + 1) / parts) - 1;
      work.add(
          new Work(
              first,
              last,
              segments.stream().filter(segment -> segment.overlaps(first, last)).toList()));
    }
    spark.setJobDescription("compact the journal");
    return spark.parallelize(work, parts).map(part -> compact(job.value(), part)).collect();
  }

  private static Part compact(Job job, Work work) throws IOException {
    Store store = job.openStore();
    Journal journal = store.journal(job.run(), job.attempt());
    Tally tally = new Tally();
    Iterator<JournalEntry> entries = new OnePerSlot(store, journal, work);
    if (job.plan().size() <= SORTED_ROWS) {
      entries = inWrittenOrder(entries, job.plan());
    }
    Iterator<JournalEntry> source = entries;
    String staged =
        journal.stage(
            new Iterator<>() {
              @Override
              public boolean hasNext() {
                return source.hasNext();
              }

              @Override
              public TrialRow next() {
                TrialRow row = source.next().row();
                tally.add(row);
                return row;
              }
            });
    return new Part(staged, tally);
  }

  private static Iterator<JournalEntry> inWrittenOrder(Iterator<JournalEntry> entries, Plan plan) {
    List<JournalEntry> all = new ArrayList<>();
    entries.forEachRemaining(all::add);
    all.sort(
        Comparator.comparing((JournalEntry entry) -> entry.row().circuit())
            .thenComparingInt(entry -> plan.placeOf(entry.slot())));
    return all.iterator();
  }

  /** The first entry for each of a part's slots. It fails rather than end with one missing. */
  private static final class OnePerSlot implements Iterator<JournalEntry> {
    private final Store store;
    private final Journal journal;
    private final Work work;
    private final RoaringBitmap missing;
    private final Set<Journal.Segment> opened = new HashSet<>();
    private Iterator<Journal.Segment> segments;
    private Iterator<JournalEntry> entries = Collections.emptyIterator();

    OnePerSlot(Store store, Journal journal, Work work) {
      this.store = store;
      this.journal = journal;
      this.work = work;
      missing = new RoaringBitmap();
      missing.add((long) work.first(), work.last() + 1L);
      segments = work.segments().iterator();
    }

    @Override
    public boolean hasNext() {
      return !missing.isEmpty();
    }

    @Override
    public JournalEntry next() {
      while (true) {
        while (entries.hasNext()) {
          JournalEntry entry = entries.next();
          if (missing.checkedRemove(entry.slot())) {
            return entry;
          }
        }
        Journal.Segment segment = nextSegment();
        opened.add(segment);
        entries = Journal.read(store, segment).iterator();
      }
    }

    /** A speculative task that is still running may have replaced a segment that was listed. */
    private Journal.Segment nextSegment() {
      if (!segments.hasNext()) {
        segments =
            journal.segments().stream()
                .filter(
                    segment ->
                        segment.overlaps(work.first(), work.last()) && !opened.contains(segment))
                .iterator();
      }
      if (!segments.hasNext()) {
        throw new IllegalStateException(
            "the journal lacks "
                + missing.getCardinality()
                + " rows; do the driver and all executors see the same "
                + store
                + "?");
      }
      return segments.next();
    }
  }
}
