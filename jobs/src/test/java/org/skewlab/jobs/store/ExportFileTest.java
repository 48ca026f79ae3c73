package org.skewlab.jobs.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportFileTest {
  @TempDir Path folder;
  private Store store;

  @BeforeEach
  void makeStore() throws IOException {
    store = Store.at(folder.resolve("results").toString(), new Configuration());
    store.create();
    Files.createSymbolicLink(folder.resolve("link"), folder.resolve("results"));
  }

  @ParameterizedTest
  @CsvSource({
    "results/trials/a.parquet, belongs to the store",
    "link/runs/deep/a.parquet, belongs to the store",
    "new/../results/_journal/a.csv, belongs to the store",
    "results/store.json, belongs to the store",
    "results/store.json/a.csv, is not a folder",
    "results, it is a folder"
  })
  void aFileThatWouldDoHarmIsRefused(String name, String cause) {
    assertThatThrownBy(() -> ExportFile.at(folder.resolve(name), store))
        .hasMessageContaining(cause);
  }

  @Test
  void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
    Path path = folder.resolve("out/a.csv");
    ExportFile file = ExportFile.at(path, store);
    file.write(partial -> Files.writeString(partial, "old"));
    assertThatThrownBy(
            () ->
                file.write(
                    partial -> {
                      Files.writeString(partial, "ne");
                      throw new IOException("disk full");
                    }))
        .hasMessage("cannot write " + path + ": disk full");
    assertThat(path).hasContent("old");
    assertThat(path.getParent().toFile().list()).containsExactly("a.csv");
  }
}
