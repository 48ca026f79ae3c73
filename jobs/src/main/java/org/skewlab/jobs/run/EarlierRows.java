package org.skewlab.jobs.run;

import java.io.FileNotFoundException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.TaskCompletionListener;
import org.skewlab.input.InputException;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.store.JournalEntry;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.trial.Build;
import org.skewlab.jobs.trial.TrialRow;

/** The files of a store that may hold results for a plan. It is made on the driver. */
final class EarlierRows {
  private final List<String> files = new ArrayList<>();
  private final List<Journal.Segment> segments = new ArrayList<>();
  private long rows;

  /** The rows that a run can reuse: those of the same code on any of the same circuits. */
  static EarlierRows reusableBy(
      RunRequest request, List<RunRecord> runs, String run, boolean continuing) {
    EarlierRows earlier = new EarlierRows();
    Store store = request.store();
    if (request.fresh()) {
      earlier.addJournals(store, continuing ? List.of(run) : List.of());
      return earlier;
    }
    Set<String> circuits =
        request.sweep().plan().circuits().stream()
            .map(circuit -> circuit.netlist().identity())
            .collect(Collectors.toSet());
    Set<String> plansSeen = new HashSet<>();
    for (int i = runs.size() - 1; i >= 0; i--) {
      RunRecord other = runs.get(i);
      boolean relevant =
          other.build().equals(Build.fingerprint())
              && other.inputs().circuits().stream()
                  .anyMatch(circuit -> circuits.contains(circuit.netlist().identity()));
      // A finished run has all that the older runs of its plan have.
      if (relevant && !plansSeen.contains(other.attempt().plan())) {
        earlier.add(store, other);
        if (other.isFinished()) {
          plansSeen.add(other.attempt().plan());
        }
      }
    }
    return earlier;
  }

  static EarlierRows of(Store store, Optional<RunRecord> run) {
    EarlierRows earlier = new EarlierRows();
    run.ifPresent(record -> earlier.add(store, record));
    return earlier;
  }

  private void add(Store store, RunRecord run) {
    files.addAll(run.files());
    rows += run.files().isEmpty() ? 0 : run.trials();
    addJournals(store, run.isFinished() ? List.of() : List.of(run.run()));
  }

  private void addJournals(Store store, List<String> runs) {
    runs.stream()
        .flatMap(run -> store.journalsOf(run).stream())
        .flatMap(journal -> journal.segments().stream())
        .forEach(
            segment -> {
              segments.add(segment);
              rows += segment.rows();
            });
  }

  boolean isEmpty() {
    return files.isEmpty() && segments.isEmpty();
  }

  long rows() {
    return rows;
  }

  /**
   * The rows. A file that is damaged, or that another run has removed meanwhile, only means less to
   * reuse.
   */
  JavaRDD<TrialRow> read(JavaSparkContext spark, Broadcast<Job> job) {
    int groups =
        Math.max(
            1,
            Math.min(segments.size(), Math.max(spark.defaultParallelism(), segments.size() / 40)));
    return spark
        .parallelize(files, Math.max(1, files.size()))
        .flatMap(file -> committed(job.value().openStore(), file))
        .union(
            spark
                .parallelize(segments, groups)
                .flatMap(
                    segment ->
                        Journal.read(job.value().openStore(), segment).stream()
                            .map(JournalEntry::row)
                            .iterator()));
  }

  private static Iterator<TrialRow> committed(Store store, String file) {
    try {
      Stream<TrialRow> rows = store.rows(file);
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> rows.close());
      return rows.iterator();
    } catch (InputException e) {
      return Collections.emptyIterator();
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof FileNotFoundException) {
        return Collections.emptyIterator();
      }
      throw e;
    }
  }
}
