package org.skewlab.jobs.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;

/**
 * The {@code runs} table: one small file a run. A change writes the next revision of that file and
 * then removes the older ones, so a reader takes the highest that it finds.
 *
 * <p>There are no locks. A writer looks again after it has written, and withdraws its file if it
 * finds a rival of the same revision. Of two rivals, at least the later one sees the other.
 */
public final class RunLog {
  private static final Pattern FILE = Pattern.compile("([^.]+)\\.(\\d{9})\\.\\w+\\.parquet");
  private static final Duration LONGEST_PAUSE = Duration.ofMillis(100);

  private final Store store;

  RunLog(Store store) {
    this.store = store;
  }

  /** Every run, oldest first. */
  public List<RunRecord> all() {
    return consistently(
        () ->
            current().values().stream()
                .map(this::read)
                .sorted(Comparator.comparing(RunRecord::started).thenComparing(RunRecord::run))
                .toList());
  }

  public Optional<RunRecord> find(String run) {
    return consistently(() -> Optional.ofNullable(current().get(Store.key(run))).map(this::read));
  }

  /** The run with this name or tag, or the {@code latest} one. */
  public RunRecord resolve(String reference) {
    List<RunRecord> runs = all();
    if (runs.isEmpty()) {
      throw new InputException(store + " holds no runs");
    }
    Map<String, RunRecord> byName =
        new LinkedHashMap<>(Map.of(RunRecord.LATEST, runs.get(runs.size() - 1)));
    runs.forEach(run -> run.tags().forEach(tag -> byName.put(tag, run)));
    runs.forEach(run -> byName.put(run.run(), run));
    RunRecord run = byName.get(reference);
    if (run == null) {
      List<String> close = Spelling.closest(reference, byName.keySet()).stream().toList();
      throw new InputException(
          Spelling.unknown("run or tag", reference, close)
              + (close.isEmpty() ? "; `skewlab runs` lists them" : ""));
    }
    return run;
  }

  /**
   * Changes or adds a run's record. If another process changes it meanwhile, the change is worked
   * out again from the new record.
   *
   * @param change gives the new record, or nothing to leave it
   * @return the record that was written
   */
  public Optional<RunRecord> update(
      String run, Function<Optional<RunRecord>, Optional<RunRecord>> change) {
    String key = Store.key(run);
    return consistently(
        () -> {
          Optional<String> before = Optional.ofNullable(current().get(key));
          Optional<RunRecord> after = change.apply(before.map(this::read));
          try {
            if (after.isPresent()) {
              publish(key, before, after.get());
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return after;
        });
  }

  private void publish(String key, Optional<String> before, RunRecord record) throws IOException {
    Path staged = store.staged();
    ParquetTable.RUNS.write(store, staged, List.of(record).iterator());
    if (!before.equals(Optional.ofNullable(current().get(key)))) {
      throw withdraw(staged, record);
    }
    int revision = before.map(RunLog::revisionOf).orElse(0) + 1;
    String name = String.format(Locale.ROOT, "%s.%09d.%s.parquet", key, revision, Store.unique());
    store.move(staged, file(name));
    List<String> others =
        names().stream()
            .filter(other -> other.startsWith(key + ".") && !other.equals(name))
            .toList();
    if (others.stream().anyMatch(other -> revisionOf(other) >= revision)) {
      throw withdraw(file(name), record);
    }
    for (String older : others) {
      store.fileSystem().delete(file(older), false);
    }
  }

  private static int revisionOf(String file) {
    int start = file.indexOf('.') + 1;
    return Integer.parseInt(file.substring(start, file.indexOf('.', start)));
  }

  /** Gives way to another writer. Both may have, so each pauses for a time of its own. */
  private IOException withdraw(Path file, RunRecord record) throws IOException {
    store.fileSystem().delete(file, false);
    LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(LONGEST_PAUSE.toNanos()));
    return new FileNotFoundException("the record of run " + record.run() + " keeps changing");
  }

  /** Gives a run a tag, which no other run then has. */
  public void tag(String run, String tag) {
    List<RunRecord> runs = all();
    if (runs.stream().anyMatch(other -> other.run().equals(tag))) {
      throw new InputException(InputException.quote(tag) + " is a run's name; choose another tag");
    }
    retag(run, tag, true);
    runs.stream()
        .filter(other -> !other.run().equals(run) && other.tags().contains(tag))
        .forEach(other -> retag(other.run(), tag, false));
  }

  public void untag(String run, String tag) {
    retag(run, tag, false);
  }

  private void retag(String run, String tag, boolean present) {
    update(
        run,
        current ->
            current.map(
                record ->
                    record.withTags(
                        Stream.concat(
                                record.tags().stream().filter(other -> !other.equals(tag)),
                                present ? Stream.of(tag) : Stream.of())
                            .sorted()
                            .toList())));
  }

  /** The newest file of each run, by key. */
  private Map<String, String> current() {
    Map<String, String> newest = new TreeMap<>();
    names().forEach(name -> newest.put(name.substring(0, name.indexOf('.')), name));
    return newest;
  }

  /** A listing can miss a file that is replaced while it is made, so two in a row must agree. */
  private List<String> names() {
    List<String> previous = null;
    while (true) {
      List<String> names =
          store.list(store.path("runs")).stream()
              .map(file -> file.getPath().getName())
              .filter(FILE.asMatchPredicate())
              .sorted()
              .toList();
      if (names.equals(previous)) {
        return names;
      }
      previous = names;
    }
  }

  private Path file(String name) {
    return store.path("runs/" + name);
  }

  private RunRecord read(String name) {
    try (Stream<RunRecord> records = ParquetTable.RUNS.read(store, file(name))) {
      return records.findFirst().orElseThrow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Repeats work during which a file was replaced by a newer revision. */
  private static <T> T consistently(Supplier<T> work) {
    for (int tries = 1; ; tries++) {
      try {
        return work.get();
      } catch (UncheckedIOException e) {
        if (tries == 20 || !(e.getCause() instanceof FileNotFoundException)) {
          throw e;
        }
      }
    }
  }
}
