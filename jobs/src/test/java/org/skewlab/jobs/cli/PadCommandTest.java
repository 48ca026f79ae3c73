package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.jobs.testing.Workspace;

/** The methods {@code pad} and {@code trim-pipeline}, as a user runs them. */
class PadCommandTest {
  private static final String ADDER =
      Workspace.HOME.resolve("data/pipelines/adder-4x2.bench").toString();

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"pad, docs/padding.md", "trim-pipeline, docs/pipelines.md"})
  void theManualShowsTheParametersAndItsCommandsRun(String method, String page) throws IOException {
    assertThat(Workspace.HOME.resolve(page))
        .content(UTF_8)
        .contains(Cli.run("methods", method, "--markdown").out().strip());
    for (String command :
        Workspace.blocks(page, "sh").get(0).replace("\\\n", "").lines().toList()) {
      String[] words =
          command
              .replace("./skewlab ", "")
              .replace("'", "")
              .replace(" data/", " " + Workspace.HOME + "/data/")
              .replace(" out", " " + folder)
              .split(" +");
      assertThat(Cli.run(words).expect(0).lines()).contains("status ok");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"4", "8"})
  void theAddersAreTheGeneratorsOwn(String width) {
    String name = "adder-" + width + "x2.bench";
    Cli.run(
            "data",
            "generate",
            "adder",
            "--width",
            width,
            "--stages",
            "2",
            "-o",
            folder.resolve(name).toString())
        .expect(0);
    assertThat(folder.resolve(name))
        .hasSameTextualContentAs(Workspace.HOME.resolve("data/pipelines/" + name));
  }

  @Test
  void anEmittedNetlistKeepsThePaddedPeriod() {
    List<String> padded =
        Cli.run("solve", "pad", ADDER, "--emit", folder.toString()).expect(0).lines();
    String period = value(padded, "period_lower_bound");
    assertThat(value(padded, "clock_period")).isEqualTo(period);
    assertThat(value(Cli.run("solve", "schedule", ADDER).expect(0).lines(), "clock_period"))
        .isNotEqualTo(period);
    assertThat(
            Cli.run("solve", "schedule", folder.resolve("netlist.bench").toString())
                .expect(0)
                .lines())
        .contains("clock_period " + period);
  }

  @Test
  void aTrimmedDesignKeepsItsRangeThroughItsFiles() {
    String library = "libraries=generic-svt";
    List<String> trimmed =
        Cli.run(
                "solve",
                "trim-pipeline",
                ADDER,
                "-p",
                library,
                "-p",
                "trim-pipeline.period=1.2*minimum",
                "--emit",
                folder.toString())
            .expect(0)
            .lines();
    assertThat(trimmed).contains("trim-pipeline.simulated_cycles 64");
    assertThat(folder.resolve("trimmed.txt")).isNotEmptyFile();
    assertThat(
            Cli.run(
                    "solve",
                    "schedule",
                    folder.resolve("netlist.v").toString(),
                    "-p",
                    library,
                    "--sdc",
                    folder.resolve("schedule.sdc").toString())
                .expect(0)
                .lines())
        .contains(
            "schedule.min_period " + value(trimmed, "trim-pipeline.min_period"),
            "schedule.max_period " + value(trimmed, "trim-pipeline.max_period"));
  }

  @ParameterizedTest
  @CsvSource({
    "'trim-pipeline,pad,schedule', delay_model=gate-type",
    "'pad,trim-pipeline', io=free",
    "'pad,pad', delay_model=unit",
    "'schedule,place,pad', libraries=generic-svt",
    "'place,trim-pipeline,schedule', libraries=generic-svt"
  })
  void bothWorkInFlows(String flow, String setting) {
    assertThat(
            Cli.run("solve", flow, ADDER, "-p", setting, "--emit", folder.toString())
                .expect(0)
                .lines())
        .contains("status ok");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pad", "trim-pipeline"})
  void aTargetBelowTheBoundIsAnAnswer(String method) {
    assertThat(
            Cli.run("solve", method, ADDER, "-p", method + ".period=0.9*lower-bound")
                .expect(0)
                .out())
        .contains("infeasible", "below the lower bound");
  }

  private static String value(List<String> lines, String key) {
    return lines.stream()
        .filter(line -> line.startsWith(key + " "))
        .findFirst()
        .orElseThrow()
        .substring(key.length() + 1);
  }
}
