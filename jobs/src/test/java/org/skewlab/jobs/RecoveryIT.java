package org.skewlab.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Assumptions;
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

/** Real processes, stopped in the middle of a sweep. */
@Tag("slow")
class RecoveryIT {
  private static final int TRIALS = 40;
  private static final Duration PROMISED_LOSS = Duration.ofSeconds(5);

  private Workspace files;
  private String[] command;

  @BeforeEach
  void prepare(@TempDir Path folder) throws IOException {
    files = new Workspace(folder);
    command =
        new String[] {
          "run", files.probeSweep("5m", TRIALS, "probe.pause: 15"), "--plugin", files.pluginJar()
        };
  }

  /** Waits until the trials that precede the pause are older than a run may lose. */
  private int awaitPause(Child run) throws InterruptedException {
    run.await("the pause", () -> files.log("done").size() >= 15);
    Thread.sleep(PROMISED_LOSS.toMillis());
    return files.log("done").size();
  }

  private void assertOneRowATrial() {
    assertThat(Workspace.rows(files.path("results")))
        .allMatch(row -> row.status() == Status.OK)
        .extracting(TrialRow::seed)
        .containsExactlyElementsOf(LongStream.rangeClosed(1, TRIALS).boxed().toList());
  }

  @ParameterizedTest
  @CsvSource({"KILL,137,unfinished", "INT,130,interrupted"})
  void theSameCommandContinuesAfterASignal(String signal, int code, String status)
      throws Exception {
    int done;
    try (Child run = Installation.start(files, "", command)) {
      done = awaitPause(run);
      // A process that a background job started cannot receive SIGINT; SIGTERM takes the same path.
      boolean deaf = signal.equals("INT") && ignoresInterrupts();
      Child.run(
              files.folder(),
              "bash",
              "-c",
              "kill -" + (deaf ? "TERM" : signal) + " " + run.handle().pid())
          .expect(0);
      run.finish().expect(deaf ? 143 : code);
    }
    assertThat(Installation.run(files, "runs").lines().get(1)).startsWith("probe " + status);
    assertThat(Installation.run(files, "compare", "latest", "latest").expect(1).out())
        .contains("not finished");

    files.write("go", "");
    assertThat(Installation.run(files, command).expect(0).out())
        .contains("Run probe finished", done + " of them reused");
    assertOneRowATrial();
    assertThat(files.log("done")).hasSize(TRIALS).doesNotHaveDuplicates();
    assertThat(files.folder().resolve("results/_journal")).isEmptyDirectory();
  }

  private boolean ignoresInterrupts() throws IOException, InterruptedException {
    return Child.run(files.folder(), "bash", "-c", "kill -INT $$; sleep 1").code() == 0;
  }

  @Test
  void theSameCommandContinuesAfterAFullDisk() throws Exception {
    Path disk = Files.createDirectory(files.folder().resolve("results"));
    Assumptions.assumeTrue(
        Child.run(files.folder(), "bash", "-c", "mount -t tmpfs -o size=4m skewlab-test results")
                .code()
            == 0,
        "needs the right to mount a small file system");
    try {
      int done;
      try (Child run = Installation.start(files, "", command)) {
        done = awaitPause(run);
        assertThatThrownBy(() -> Files.write(disk.resolve("filler"), new byte[8 << 20]))
            .isInstanceOf(IOException.class);
        files.write("go", "");
        assertThat(run.finish().expect(1).err())
            .contains("No space left on device", "the same command continues");
      }
      Files.delete(disk.resolve("filler"));
      assertThat(Installation.run(files, command).expect(0).out())
          .contains(done + " of them reused");
      assertOneRowATrial();
    } finally {
      Child.run(files.folder(), "umount", "results");
    }
  }

  @Test
  void twoRunsWriteToOneStoreWhileAThirdProcessQueriesIt() throws Exception {
    String count =
        "select count(*), count(distinct run), count(distinct run, trial_id) from trials";
    Installation.run(files, "--version").expect(0);
    try (Child first = Installation.start(files, "", command);
        Child second = Installation.start(files, "", command)) {
      second.await(
          "both to start",
          () -> first.printed().contains("trials (") && second.printed().contains("trials ("));
      int done = awaitPause(first);
      Outcome live = Installation.run(files, "sql", count, "--format", "csv").expect(0);
      assertThat(live.err()).contains("run probe is not finished", "run probe-2 is not finished");
      assertThat(Integer.parseInt(live.lines().get(1).split(",")[0])).isBetween(15, 2 * done);
      assertThat(
              Installation.run(files, "run", command[1], "--plugin", command[3], "--name", "probe")
                  .expect(2)
                  .err())
          .contains("is in progress");

      try (Child racing = Installation.start(files, "", "sql", count, "--format", "csv")) {
        Thread.sleep(2000);
        files.write("go", "");
        String[] counts = racing.finish().expect(0).lines().get(1).split(",");
        assertThat(counts[0]).isEqualTo(counts[2]).isNotEqualTo("0");
      }
      first.finish().expect(0);
      second.finish().expect(0);
    }
    assertThat(Installation.run(files, "sql", count, "--format", "csv").expect(0).lines())
        .endsWith(2 * TRIALS + ",2," + 2 * TRIALS);
  }
}
