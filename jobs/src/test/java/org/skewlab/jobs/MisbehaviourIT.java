package org.skewlab.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.testing.Child;
import org.skewlab.jobs.testing.Installation;
import org.skewlab.jobs.testing.Outcome;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/** Real processes, and a plug-in whose third seed misbehaves. */
@Tag("slow")
class MisbehaviourIT {
  private Workspace files;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    files = new Workspace(folder);
  }

  private Outcome run(String behaviour, String... options)
      throws IOException, InterruptedException {
    String config =
        files.probeSweep(
            behaviour.matches("spin|stubborn") ? "3s" : "2m",
            6,
            "probe.only: 3, probe.behaviour: " + behaviour);
    return Installation.run(
        files,
        Stream.concat(
                Stream.of("run", config, "--plugin", files.pluginJar()), Arrays.stream(options))
            .toArray(String[]::new));
  }

  private void assertOnlyTheThirdEnded(Status status, String cause) {
    List<TrialRow> rows = Workspace.rows(files.path("results"));
    assertThat(rows)
        .extracting(TrialRow::status)
        .containsExactly(Status.OK, Status.OK, status, Status.OK, Status.OK, Status.OK);
    assertThat(rows.get(2).message()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "spin,TIMEOUT,stopped by force",
    "hog,ERROR,out of memory",
    "halt,ERROR,exit code 134",
    "exit,ERROR,killed its JVM"
  })
  void anIsolatedTrialEndsAsARowWhateverItDoes(String behaviour, Status status, String cause)
      throws Exception {
    run(behaviour, "--isolate", "--worker-memory", "200m").expect(1);
    assertOnlyTheThirdEnded(status, cause);
  }

  @ParameterizedTest
  @CsvSource({
    "spin,TIMEOUT,stopped by force",
    "stubborn,TIMEOUT,stopped by force",
    "hog,ERROR,out of memory"
  })
  void withoutIsolationHangingOrHoggingEndsAsARow(String behaviour, Status status, String cause)
      throws Exception {
    run(behaviour).expect(1);
    assertOnlyTheThirdEnded(status, cause);
  }

  @ParameterizedTest
  @CsvSource({"halt,134", "exit,1"})
  void withoutIsolationATrialKillsItsJvmTwiceAndIsThenSkipped(String behaviour, int code)
      throws Exception {
    run(behaviour).expect(code);
    run(behaviour).expect(1);
    run(behaviour).expect(1);
    assertOnlyTheThirdEnded(Status.ERROR, "skipped unless run with --isolate");
    assertThat(files.log("misdeeds")).hasSize(2);
  }

  @Test
  void workersAreLongLivedAndDieWithTheirDriver() throws Exception {
    String config = files.probeSweep("5m", 40, "probe.pause: 30");
    try (Child run =
        Installation.start(
            files,
            "",
            "run",
            config,
            "--plugin",
            files.pluginJar(),
            "--isolate",
            "--master",
            "local[2]")) {
      Set<ProcessHandle> workers = new HashSet<>();
      run.await(
          "thirty trials",
          () -> {
            run.handle()
                .children()
                .filter(child -> child.info().commandLine().orElse("").contains("WorkerMain"))
                .forEach(workers::add);
            return files.log("done").size() >= 30 && !workers.isEmpty();
          });
      run.handle().destroyForcibly();
      assertThat(workers).hasSizeBetween(1, 2);
      for (int wait = 0;
          wait < 600 && workers.stream().anyMatch(worker -> worker.info().command().isPresent());
          wait++) {
        Thread.sleep(100);
      }
      assertThat(workers).noneMatch(worker -> worker.info().command().isPresent());
    }
  }
}
