package org.skewlab.jobs.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.Trial;
import org.skewlab.jobs.trial.TrialRow;

class StoreTest {
  @TempDir Path folder;

  private static TrialRow row(int seed) {
    CircuitInput circuit =
        new CircuitInput("c", FileRef.of("c.bench", "/c.bench", new byte[0]), null, null, null);
    return TrialRow.failed(
        new Trial(
            circuit,
            List.of("schedule"),
            new TreeMap<>(Map.of("io", "tied")),
            seed,
            Map.of(),
            "build"),
        Status.ERROR,
        "größe",
        Map.of("a", "b"));
  }

  @Test
  void aJournalKeepsEveryRowInFewFiles() throws IOException {
    Store store = Store.at(folder.toString(), new Configuration());
    Journal journal = store.journal("run", "attempt");
    List<JournalEntry> entries =
        IntStream.range(0, 10_001).mapToObj(slot -> new JournalEntry(slot, row(slot))).toList();
    try (JournalWriter writer = journal.writer()) {
      for (JournalEntry entry : entries) {
        writer.add(entry.slot(), entry.row());
      }
    }
    assertThat(journal.segments()).hasSize(3);
    assertThat(
            journal.segments().stream()
                .sorted(Comparator.comparingInt(Journal.Segment::first))
                .flatMap(segment -> Journal.read(store, segment).stream())
                .toList())
        .isEqualTo(entries);
  }

  private static RunRecord record(String run, String attempt) {
    return new RunRecord(
        run,
        "sweep",
        RunRecord.State.RUNNING,
        List.of(),
        Instant.EPOCH,
        null,
        1,
        Map.of(),
        null,
        "build",
        Map.of(),
        "",
        List.of(),
        new RunRecord.Inputs("", List.of(), Map.of(), List.of(), 1),
        new RunRecord.Attempt(attempt, "plan", false, false, 1, Instant.EPOCH),
        List.of());
  }

  @Test
  void ofWritersThatAddTheSameRunAtOnceExactlyOneSucceeds() throws Exception {
    RunLog log = Store.at(folder.toString(), new Configuration()).runs();
    ExecutorService pool = Executors.newFixedThreadPool(3);
    try {
      for (int round = 0; round < 40; round++) {
        String run = "run" + round;
        List<Callable<Optional<RunRecord>>> writers = new ArrayList<>();
        for (String attempt : List.of("a", "b", "c")) {
          writers.add(
              () ->
                  log.update(
                      run,
                      now -> now.isEmpty() ? Optional.of(record(run, attempt)) : Optional.empty()));
        }
        List<RunRecord> written = new ArrayList<>();
        for (Future<Optional<RunRecord>> writer : pool.invokeAll(writers)) {
          writer.get().ifPresent(written::add);
        }
        assertThat(written).containsExactly(log.find(run).orElseThrow());
      }
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void aStoreOfANewerFormatIsNeitherReadNorWritten() {
    new Workspace(folder).write("store.json", "{\"format\": 2}");
    assertThatThrownBy(() -> Store.existing(folder.toString(), new Configuration()))
        .hasMessageContaining("upgrade Skewlab");
    assertThatThrownBy(() -> Store.at(folder.toString(), new Configuration()).create())
        .hasMessageContaining("upgrade Skewlab");
  }

  @Test
  void runsWhoseNamesDifferOnlyInCaseOrPunctuationGetFilesOfTheirOwn() {
    assertThat(
            Stream.of("a b", "a/b", "A-B", "../a.b")
                .map(Store::key)
                .map(key -> key.toLowerCase(Locale.ROOT)))
        .doesNotHaveDuplicates()
        .allMatch(key -> key.matches("[a-z][a-z0-9-]+"));
  }
}
