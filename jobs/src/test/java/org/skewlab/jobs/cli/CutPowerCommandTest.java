package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.testing.Outcome;
import org.skewlab.jobs.testing.Workspace;

/** The methods cut-peak-power and cut-leakage, from the command line. */
class CutPowerCommandTest {
  private static final String ADDER = "data/circuits/adder-16x3.bench";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"cut-peak-power, docs/peak-power.md", "cut-leakage, docs/leakage.md"})
  void theManualHasTheParametersAndItsCommandsWork(String method, String page) throws IOException {
    assertThat(Workspace.HOME.resolve(page))
        .content(UTF_8)
        .contains(Cli.run("methods", method, "--markdown").out().strip());
    assertThat(Workspace.blocks(page, "sh"))
        .isNotEmpty()
        .allSatisfy(
            command ->
                assertThat(run(command.replace("./skewlab", "").replace("\\", "")).lines())
                    .contains("status ok"));
  }

  @ParameterizedTest
  @CsvSource({"cut-peak-power", "cut-leakage"})
  void anAbstractDelayModelIsRefused(String method) {
    Outcome outcome = run("solve " + method + " " + ADDER);
    assertThat(outcome.code()).isNotZero();
    assertThat(outcome.out() + outcome.err()).contains(method + " needs libraries");
  }

  @Test
  void peakPowerIsCutAtThePeriodOfTheMethodBeforeAndIsThePeakOfTheEmittedWave() throws IOException {
    String flow =
        "solve cut-leakage,cut-peak-power %s -p libraries=generic-lvt,generic-hvt --json --emit"
            + " out";
    JsonNode row = new ObjectMapper().readTree(run(flow.formatted(ADDER)).expect(0).out());
    JsonNode metrics = row.get("metrics");
    assertThat(row.get("clock_period")).isEqualTo(row.get("period_lower_bound"));
    assertThat(row.get("leakage_power").asDouble())
        .isCloseTo(
            metrics.get("cut-leakage.leakage_before").asDouble()
                * metrics.get("cut-leakage.leakage_ratio").asDouble(),
            withinPercentage(1e-6));
    double peak =
        Files.readAllLines(folder.resolve("power-waves.csv")).stream()
            .skip(1)
            .mapToDouble(line -> Double.parseDouble(line.split(",")[4]))
            .max()
            .orElseThrow();
    assertThat(row.get("peak_power").asDouble())
        .isCloseTo(peak, withinPercentage(1e-3))
        .isGreaterThan(row.get("power").asDouble())
        .isLessThan(metrics.get("cut-peak-power.peak_before").asDouble());
  }

  private Outcome run(String command) {
    String[] words = command.strip().split("\\s+");
    for (int i = 0; i < words.length; i++) {
      if (words[i].startsWith("data/")) {
        words[i] = Workspace.HOME.resolve(words[i]).toString();
      } else if (words[i].equals("out")) {
        words[i] = folder.toString();
      }
    }
    return Cli.run(words);
  }
}
