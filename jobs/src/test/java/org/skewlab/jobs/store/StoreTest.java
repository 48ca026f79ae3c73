package org.skewlab.jobs.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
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
