package org.skewlab.jobs.sql;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.store.JournalEntry;
import org.skewlab.jobs.store.ParquetTable;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;

/** A store at one moment: its runs, and a copy of the journals that tasks go on replacing. */
final class Snapshot implements AutoCloseable {
  private static final int TRIES = 3;

  private final Store store;
  private final List<RunRecord> runs;
  private final Set<Journal.Segment> segments;
  private final Scratch scratch;
  private final List<Path> journalCopies = new ArrayList<>();

  private Snapshot(Store store) {
    this.store = store;
    runs = store.runs().all();
    segments = segments();
    scratch = new Scratch();
    for (Journal journal : journals()) {
      Path folder = scratch.folder("journal");
      journal.copyTo(folder);
      journalCopies.add(folder);
    }
  }

  static Snapshot of(Store store) {
    for (int attempt = 1; ; attempt++) {
      Snapshot snapshot = new Snapshot(store);
      if (attempt == TRIES || !snapshot.missedACommit()) {
        return snapshot;
      }
      snapshot.close();
    }
  }

  List<RunRecord> runs() {
    return runs;
  }

  boolean isCurrent() {
    return runs.equals(store.runs().all()) && segments.equals(segments());
  }

  /** Whether a run has since replaced the files that it had. */
  boolean hasLostFiles() {
    return !Set.copyOf(files(store.runs().all())).containsAll(files(runs));
  }

  Dataset<Row> runsTable(SparkSession spark) {
    return DriverRows.of(spark, ParquetTable.RUNS, runs);
  }

  /** Executors that may be on other machines are sent the journals' rows, and not their paths. */
  Dataset<Row> trialsTable(SparkSession spark, boolean sharesDisk) {
    Dataset<Row> trials =
        read(spark, ParquetTable.TRIALS, files(runs).stream().map(store::trialFileUri).toList());
    if (journalCopies.isEmpty()) {
      return trials;
    }
    Dataset<Row> entries =
        sharesDisk
            ? read(
                spark,
                ParquetTable.JOURNAL,
                journalCopies.stream().map(folder -> "file:" + folder).toList())
            : DriverRows.of(spark, ParquetTable.JOURNAL, copiedEntries());
    return trials.unionByName(
        entries
            .select("row.*")
            .dropDuplicates(new String[] {"run", "experiment", "circuit", "trial_id"}));
  }

  @Override
  public void close() {
    scratch.close();
  }

  private List<JournalEntry> copiedEntries() {
    List<JournalEntry> entries = new ArrayList<>();
    for (Path folder : journalCopies) {
      Store local = Store.at(folder.toString(), new Configuration(false));
      for (File file : Objects.requireNonNull(folder.toFile().listFiles())) {
        entries.addAll(Journal.read(local, new Journal.Segment("file:" + file, 0, 0, 0)));
      }
    }
    return entries;
  }

  /** Whether a run finished, and cleared its journal, while that was being copied. */
  private boolean missedACommit() {
    return live().stream()
        .anyMatch(run -> store.runs().find(run).filter(RunRecord::isFinished).isPresent());
  }

  private List<String> live() {
    return runs.stream()
        .filter(run -> !run.isFinished() && run.files().isEmpty())
        .map(RunRecord::run)
        .toList();
  }

  private List<Journal> journals() {
    return live().stream().flatMap(run -> store.journalsOf(run).stream()).toList();
  }

  private Set<Journal.Segment> segments() {
    return journals().stream()
        .flatMap(journal -> journal.segments().stream())
        .collect(Collectors.toSet());
  }

  private static List<String> files(List<RunRecord> runs) {
    return runs.stream().flatMap(run -> run.files().stream()).toList();
  }

  private static Dataset<Row> read(SparkSession spark, ParquetTable<?> table, List<String> files) {
    // Spark takes every path as a glob.
    return spark
        .read()
        .schema(table.ddl())
        .parquet(
            files.stream()
                .map(uri -> uri.replaceAll("[*?\\[\\]{}\\\\]", "\\\\$0"))
                .toArray(String[]::new));
  }
}
