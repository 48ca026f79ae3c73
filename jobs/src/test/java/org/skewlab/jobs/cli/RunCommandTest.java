package org.skewlab.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.Decimals;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.testing.Outcome;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.TrialRow;

class RunCommandTest {
  private Workspace files;
  private String store;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    files = new Workspace(folder);
    store = files.path("results");
  }

  private Outcome run(String config, String... options) {
    return Cli.on(
        store,
        Stream.concat(Stream.of("run", config), Arrays.stream(options)).toArray(String[]::new));
  }

  private List<String> runNames() {
    return Cli.on(store, "runs").lines().stream().skip(1).map(line -> line.split(" ")[0]).toList();
  }

  @Test
  void aRunEndsWithTheCommandsThatReadIt() {
    files.write("loop.bench", Workspace.LOOP);
    String config =
        files.write(
            "sweep.yaml",
            "{name: first, circuits: [loop.bench], experiments: [{name: e, flow: [schedule]}]}");
    assertThat(run(config).expect(0).lines())
        .containsSequence("Try next:", "skewlab report first --store " + Terminal.shell(store))
        .last()
        .asString()
        .startsWith("skewlab sql ");
  }

  @Test
  void allOfIscas89IsSweptAndReadBack() throws IOException {
    Workspace.suite("iscas89");
    Outcome run = run(Workspace.HOME.resolve("configs/iscas89.yaml").toString()).expect(0);
    List<String> expected =
        Files.readAllLines(Workspace.HOME.resolve("core/src/test/resources/periods.tsv")).stream()
            .filter(line -> line.startsWith("iscas89/"))
            .map(line -> line.split("\t"))
            .map(
                row ->
                    String.join(
                        ",",
                        CircuitFormat.circuitName(row[0]),
                        row[1],
                        row[2],
                        row[3],
                        row[4],
                        row[5],
                        Values.exact(Decimals.parseFraction(row[6]).toDouble())))
            .toList();
    assertThat(
            Cli.query(
                store,
                "select circuit, delay_model, gates, registers, zero_skew_period,"
                    + " schedule_exact_period, period_lower_bound from periods where optimal"))
        .hasSize(96)
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(run.err()).containsOnlyOnce("Phi1H");
  }

  @Test
  void oneBadCircuitGivesErrorRowsAndTheOthersFinish() {
    files.write("good.bench", Workspace.LOOP);
    files.write("bad.bench", "OUTPUT(y)\ny = NOT(y)\n");
    Outcome run =
        run(files.write(
                "sweep.yaml",
                "circuits: ['*.bench']\n"
                    + "experiments: [{name: my-first try, flow: [schedule], grid: {seed: [1,"
                    + " 2]}}]"))
            .expect(1);
    assertThat(run.out()).contains("bad.bench:2: combinational loop", "(2 trials)");
    assertThat(
            Cli.query(
                store,
                "select circuit, status, clock_period, count(*) from `my-first try` group by all"
                    + " order by 1"))
        .containsExactly("bad,error,,2", "good,ok,2,2");
  }

  @Test
  void theRowsDoNotDependOnTheNumberOfCoresOrOnIsolation() {
    String config = Workspace.HOME.resolve("configs/quickstart.yaml").toString();
    run(config, "--master", "local[1]", "--name", "one").expect(0);
    run(config, "--master", "local[3]", "--name", "three", "--fresh", "--isolate").expect(0);
    List<String> rows = Cli.query(store, "select * except (run, runtime_ms) from trials");
    assertThat(rows).hasSize(2 * new HashSet<>(rows).size());
  }

  @Test
  void extendingAGridRunsOnlyTheNewTrialsAndKeepsTheOldRun() {
    run(files.probeSweep("1m", 3, "")).expect(0);
    String extended = files.probeSweep("1m", 5, "");
    assertThat(run(extended, "--dry-run").expect(0).lines())
        .contains("experiment trials reused new", "probes 5 3 2");
    run(extended).expect(0);
    run(extended).expect(0);

    assertThat(files.log("done")).containsExactlyInAnyOrder("1", "2", "3", "4", "5");
    assertThat(
            Cli.query(
                store,
                "select run, count(*), sum(probe_twice) from probes group by run order by run"))
        .containsExactly("probe,3,12", "probe-2,5,30");
  }

  @Test
  void aChangedInputRerunsOnlyItsOwnTrials() {
    files.write("a.bench", Workspace.LOOP);
    files.write("b.bench", Workspace.LOOP + "# b\n");
    String config =
        files.write("sweep.yaml", "circuits: ['*.bench']\nexperiments: [{flow: [schedule]}]");
    run(config, "--name", "same").expect(0);
    files.write("b.bench", Workspace.LOOP.replace("NOT(b)", "NOT(v)\nv = NOT(b)"));
    assertThat(run(config, "--dry-run").lines())
        .contains("experiment trials reused input changed", "schedule 2 1 1");

    assertThat(run(config, "--name", "same").expect(0).out()).contains("1 of them reused");
    assertThat(Workspace.rows(store)).extracting(TrialRow::clockPeriod).containsExactly(2.0, 2.5);
    assertThat(Path.of(store, "trials").toFile().list()).hasSize(1);
  }

  @Test
  void failedRowsAreRetriedAndFreshRedoesAll() {
    String config = files.probeSweep("1m", 3, "probe.behaviour: throw, probe.only: 2");
    run(config).expect(1);
    assertThat(run(config, "--dry-run").lines())
        .contains("experiment trials reused retried", "probes 3 2 1");
    run(config).expect(1);
    assertThat(files.log("misdeeds")).hasSize(2);
    assertThat(files.log("done")).hasSize(2);

    run(config, "--fresh").expect(1);
    assertThat(files.log("done")).hasSize(4);
    assertThat(runNames()).containsExactly("probe", "probe-2");
  }

  @Test
  void halfWrittenFilesAreNeverRead() {
    String config = files.probeSweep("1m", 2, "");
    run(config).expect(0);
    String key = Path.of(store, "runs").toFile().list()[0].split("\\.")[0];
    for (String junk :
        List.of(
            "trials/" + key + ".0001.abc.parquet",
            "_journal/abc.partial",
            "_journal/" + key + "/old/0-1-2-abc.partial")) {
      files.write("results/" + junk, "PAR1");
    }
    assertThat(Cli.query(store, "select count(*) from trials")).containsExactly("2");
    run(config).expect(0);
    assertThat(Path.of(store, "trials").toFile().list()).hasSize(1);
  }

  @Test
  void aDamagedFileIsNamedAndItsTrialsRunAgain() throws IOException {
    String config = files.probeSweep("1m", 2, "");
    run(config).expect(0);
    String file = Path.of(store, "trials").toFile().list()[0];
    files.write("results/trials/" + file, "PAR1 and then nothing");
    assertThat(Cli.on(store, "compare", "latest", "latest").expect(2).err())
        .contains(file, "is damaged");
    run(config).expect(0);
    assertThat(Workspace.rows(store)).hasSize(2);
    assertThat(files.log("done")).hasSize(4);
  }

  @Test
  void aTaggedRunIsNeverReplacedAndStaysABaseWhileItIsRunAgain() {
    String config = files.probeSweep("1m", 2, "");
    run(config, "--name", "old").expect(0);
    run(config, "--name", "new").expect(0);
    Cli.on(store, "runs", "tag", "old", "baseline").expect(0);
    assertThat(run(config, "--name", "old", "--fresh").expect(2).err())
        .contains("is tagged baseline");
    Store.existing(store, new Configuration())
        .runs()
        .update("old", run -> run.map(now -> now.withStatus(RunRecord.State.INTERRUPTED)));
    Cli.on(store, "compare", "baseline", "new").expect(0);
    assertThat(Cli.on(store, "compare", "new", "baseline").expect(1).out())
        .contains("not finished");
  }

  @Test
  void theGateComparesTaggedRunsAndItsReplayCommandWorks() {
    files.write("a.bench", Workspace.LOOP);
    String config =
        files.write("sweep.yaml", "circuits: [a.bench]\nexperiments: [{flow: [schedule]}]");
    run(config, "--name", "monday").expect(0);
    Cli.on(store, "runs", "tag", "latest", "baseline").expect(0);
    run(config, "--name", "tuesday", "--fresh").expect(0);
    assertThat(Cli.on(store, "compare", "baseline", "latest").expect(0).out())
        .startsWith("PASS: no regression in tuesday against monday");

    files.write("a.bench", Workspace.LOOP.replace("NOT(b)", "NOT(v)\nv = NOT(b)"));
    run(config, "--name", "wednesday").expect(0);
    Outcome gate =
        Cli.on(
                store,
                "compare",
                "baseline",
                "latest",
                "--junit",
                files.path("ci/gate.xml"),
                "--markdown",
                files.path("gate.md"))
            .expect(1);
    assertThat(gate.out()).contains("clock_period was proven to be 2, but is 2.5");
    assertThat(files.folder().resolve("ci/gate.xml")).content().contains("<failure");
    assertThat(files.folder().resolve("gate.md")).content().contains("| optimum | schedule | a |");
    String replay =
        gate.lines().stream()
            .filter(line -> line.startsWith("skewlab replay"))
            .findFirst()
            .orElseThrow();
    assertThat(Cli.run(replay.substring("skewlab ".length()).split(" ")).expect(0).lines())
        .contains("clock_period 2.5");

    Cli.on(store, "runs", "tag", "wednesday", "baseline").expect(0);
    assertThat(Cli.query(store, "select run from runs where array_contains(tags, 'baseline')"))
        .containsExactly("wednesday");
    assertThat(Cli.on(store, "compare", "basline", "latest").expect(2).err())
        .contains("did you mean \"baseline\"?");
  }
}
