package org.skewlab.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.testing.Outcome;
import org.skewlab.jobs.testing.Workspace;

class SolveCommandTest {
  private Workspace files;
  private String loop;

  @BeforeEach
  void writeCircuit(@TempDir Path folder) {
    files = new Workspace(folder);
    loop = files.write("loop.bench", Workspace.LOOP);
  }

  @Test
  void jsonHasEveryColumnOfTheContractAndNullWhereNoneApplies() throws IOException {
    JsonNode row =
        new ObjectMapper().readTree(Cli.run("solve", "schedule", loop, "--json").expect(0).out());
    assertThat(row.fieldNames())
        .toIterable()
        .contains(
            "run",
            "experiment",
            "trial_id",
            "build",
            "circuit",
            "circuit_sha256",
            "flow",
            "params",
            "seed",
            "status",
            "message",
            "optimal",
            "clock_period",
            "time_unit",
            "zero_skew_period",
            "period_lower_bound",
            "registers",
            "gates",
            "area",
            "wirelength",
            "clock_wirelength",
            "power",
            "leakage_power",
            "peak_power",
            "metrics",
            "runtime_ms");
    assertThat(
            Stream.of(
                    "circuit",
                    "status",
                    "optimal",
                    "clock_period",
                    "zero_skew_period",
                    "time_unit",
                    "gates",
                    "power",
                    "message")
                .map(column -> row.get(column).asText()))
        .containsExactly("loop", "ok", "true", "2.0", "3.0", "gate", "4", "null", "null");
  }

  @Test
  void textNamesTheExactPeriodAndTheLimitingCycle() {
    Outcome solved = Cli.run("solve", "schedule", loop, "-p", "schedule.deviation=1/3").expect(0);
    assertThat(solved.lines()).contains("schedule.exact_period 8/3");
    assertThat(solved.out()).contains("setup a -> b");
  }

  @Test
  void emitWritesANetlistThatSolvesAlike() {
    Cli.run("solve", "schedule", loop, "--emit", files.path("out")).expect(0);
    assertThat(files.folder().resolve("out").toFile().list())
        .containsExactlyInAnyOrder("netlist.bench", "schedule.csv", "schedule.sdc", "cycle.csv");
    assertThat(Cli.run("solve", "schedule", files.path("out/netlist.bench")).lines())
        .contains("clock_period 2");
    assertThat(
            Cli.run(
                    "solve",
                    "schedule",
                    files.path("out/netlist.bench"),
                    "--emit",
                    files.path("out"))
                .expect(2)
                .err())
        .contains("overwrite the input");
  }

  @Test
  void infeasibleIsAnAnswerButAFailedTrialIsNot() {
    assertThat(Cli.run("solve", "schedule", loop, "-p", "schedule.period=1").expect(0).lines())
        .contains("status infeasible");
    assertThat(Cli.run("solve", "probe", loop, "-p", "probe.behaviour=cheat").expect(1).lines())
        .contains("status invalid");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "solve shcedule LOOP                      | did you mean \"schedule\"?",
        "solve schedule LOOP -p schedule.perod=1  | did you mean \"schedule.period\"?",
        "solve schedule LOOP -p seed              | KEY=VALUE",
        "solve schedule LOOP.missing.bench        | no such file",
        "solve schedule BAD                       | bad.bench:2: unknown gate",
        "solve schedule                           | CIRCUIT",
        "slove                                    | solve",
        "methods pad-                             | unknown method",
        "data generate adder --taps 3             | but not --taps",
        "data fetch iscas85                       | did you mean \"iscas89\"?",
        "sql select --store LOOP.none             | there is no store"
      })
  void badUsageAndBadInputExitWithTwo(String command, String advice) {
    String bad = files.write("bad.bench", "OUTPUT(y)\ny = NADN(y)\n");
    Outcome outcome =
        Cli.run(command.replace("LOOP", loop).replace("BAD", bad).split(" ")).expect(2);
    assertThat(outcome.err()).startsWith("error: ").contains(advice);
    assertThat(outcome.out()).isEmpty();
  }
}
