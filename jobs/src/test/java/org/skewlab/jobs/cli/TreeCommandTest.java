package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.testing.Workspace;

/** Clock trees from the command line. */
class TreeCommandTest {
  private static final String ADDER =
      Workspace.HOME.resolve("data/circuits/adder-16x3.bench").toString();
  private static final String SVT = "libraries=generic-svt";

  @TempDir Path folder;

  private static JsonNode solve(String... arguments) throws IOException {
    String[] all =
        Stream.concat(Stream.of("solve", "--json"), Stream.of(arguments)).toArray(String[]::new);
    return new ObjectMapper().readTree(Cli.run(all).expect(0).out());
  }

  private static double metric(JsonNode row, String name) {
    return row.get("metrics").get(name).asDouble();
  }

  @Test
  void oneRowHoldsPeriodWireRegistersAndPower() throws IOException {
    JsonNode row = solve("place,tree", ADDER, "-p", SVT, "--emit", folder.toString());
    JsonNode placed = solve("place", ADDER, "-p", SVT);
    double period = row.get("clock_period").asDouble();
    double leakage = placed.get("leakage_power").asDouble();
    double cells =
        leakage
            + (placed.get("power").asDouble() - leakage)
                * placed.get("clock_period").asDouble()
                / period;
    double power = row.get("power").asDouble();
    assertThat(power).isCloseTo(cells + metric(row, "tree.power"), within(1e-9));
    assertThat(metric(row, "tree.power_share") * power)
        .isCloseTo(metric(row, "tree.power"), within(1e-9));
    assertThat(row.get("area").asDouble()).isGreaterThan(placed.get("area").asDouble());
    assertThat(row.get("wirelength")).isEqualTo(placed.get("wirelength"));
    double length = 0;
    for (JsonNode node :
        new ObjectMapper().readTree(folder.resolve("tree.json").toFile()).get("nodes")) {
      length += node.get("length").asDouble();
    }
    assertThat(row.get("clock_wirelength").asDouble()).isCloseTo(length, within(1e-6));
    assertThat(folder.resolve("tree.svg")).exists();
    assertThat(
            solve("tree", folder.resolve("netlist.def").toString(), "-p", SVT)
                .get("status")
                .asText())
        .isEqualTo("ok");
  }

  @Test
  void theManualsSinkListHasATreeAndNoPeriod() throws IOException {
    Workspace files = new Workspace(folder);
    for (String kind : new String[] {"csv", "sinks"}) {
      String list =
          files.write("pins." + kind, Workspace.blocks("docs/clock-trees.md", kind).get(0));
      JsonNode row = solve("tree", list);
      assertThat(row.get("clock_wirelength").asDouble()).isPositive();
      assertThat(Stream.of("clock_period", "zero_skew_period", "power").map(row::get))
          .allMatch(JsonNode::isNull);
      assertThat(solve("tree", list, "-p", SVT).get("status").asText()).isEqualTo("ok");
      assertThat(Cli.run("solve", "schedule", list).expect(2).err())
          .contains("run tree on this one");
    }
  }

  @Test
  void aFlowThatWouldLoseItsTreeIsRefusedBeforeItRuns() {
    assertThat(Cli.run("solve", "place,tree,schedule", ADDER, "-p", SVT).expect(2).err())
        .contains("schedule would lose the clock tree that tree made");
  }

  @Test
  void clustersWithALatchFreeGateKeepTheirPeriod() throws IOException {
    String design = Workspace.HOME.resolve("data/designs/enables.v").toString();
    JsonNode row = solve("place,cluster,tree", design, "--top", "latch_free", "-p", SVT);
    assertThat(row.get("clock_period").asDouble())
        .isCloseTo(metric(row, "tree.ideal_period"), within(0.005));
  }

  @Test
  void aTrimmedPipelineKeepsItsRangeOfPeriods() throws IOException {
    JsonNode row =
        solve(
            "place,trim-pipeline,tree",
            Workspace.HOME.resolve("data/pipelines/adder-4x2.bench").toString(),
            "-p",
            SVT,
            "-p",
            "trim-pipeline.period=0.17",
            "-p",
            "trim-pipeline.period_range=0.02");
    assertThat(row.get("status").asText()).as("%s", row).isEqualTo("ok");
    assertThat(row.get("clock_period").asDouble()).isLessThan(0.1701);
  }

  @Test
  void whatIsMissingIsNamed() {
    assertThat(Cli.run("solve", "tree", ADDER).expect(2).err()).contains("tree needs libraries");
    assertThat(Cli.run("solve", "tree", ADDER, "-p", SVT).expect(2).err())
        .contains("put place before it");
  }

  @Test
  void theManualHasTheParameters() {
    assertThat(Workspace.HOME.resolve("docs/clock-trees.md"))
        .content(UTF_8)
        .contains(Cli.run("methods", "tree", "--markdown").out().strip());
  }
}
