package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.jobs.testing.Workspace;

/** {@code relocate} from the command line. */
class RelocateCommandTest {
  private Workspace files;
  private String circuit;

  @BeforeEach
  void writeTheManualsCircuit(@TempDir Path folder) throws IOException {
    files = new Workspace(folder);
    circuit = files.write("detour.bench", Workspace.blocks("docs/relocation.md", "bench").get(0));
  }

  private static JsonNode solve(String arguments) throws IOException {
    return new ObjectMapper()
        .readTree(Cli.run(("solve --json " + arguments).split(" ")).expect(0).out());
  }

  @Test
  void theEmittedNetlistHasThePeriodThatSkewAloneMisses() throws IOException {
    assertThat(solve("schedule " + circuit).get("clock_period").asDouble()).isEqualTo(4);
    JsonNode row =
        solve(
            "relocate "
                + circuit
                + " -p relocate.initial_state=preserve --emit "
                + files.path("out"));
    assertThat(row.get("clock_period").asDouble()).isEqualTo(2.5);
    assertThat(row.get("optimal").asBoolean()).isTrue();
    assertThat(files.folder().resolve("out/register-map.csv"))
        .hasContent(Workspace.blocks("docs/relocation.md", "csv").get(0));
    for (String netlist : List.of("out/netlist.bench", "out/netlist.blif")) {
      assertThat(solve("schedule " + files.path(netlist)).get("clock_period").asDouble())
          .isEqualTo(2.5);
    }
  }

  @Test
  void underLibraryDelaysABlifCircuitIsEmittedAsBlifWithItsInitialValues() throws IOException {
    String blif =
        files.write(
            "and.blif",
            ".model m\n"
                + ".inputs a b\n"
                + ".outputs y\n"
                + ".latch a p 1\n"
                + ".latch b q 1\n"
                + ".names p q y\n"
                + "11 1\n"
                + ".end\n");
    solve(
        "relocate "
            + blif
            + " -p libraries=generic-svt -p relocate.period=5 --emit "
            + files.path("out"));
    assertThat(files.folder().resolve("out/netlist.blif"))
        .content(UTF_8)
        .containsOnlyOnce(".latch")
        .containsPattern("\\.latch \\S+ y 1\n");
  }

  @Test
  void anUnreachablePeriodIsAnInfeasibleRowThatNamesTheBound() throws IOException {
    JsonNode row = solve("relocate " + circuit + " -p relocate.period=0.9*lower-bound");
    assertThat(row.get("status").asText()).isEqualTo("infeasible");
    assertThat(row.get("message").asText()).contains("below the lower bound 2.5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pad,relocate",
        "relocate,pad",
        "relocate,relocate,schedule -p io=free",
        "relocate -p libraries=generic-svt -p delay_model=gate-type",
        "relocate,map,place,tree -p libraries=generic-svt,generic-lvt",
        "map,place,relocate -p libraries=generic-svt,generic-lvt"
      })
  void itWorksInFlows(String flow) throws IOException {
    JsonNode row = solve(flow.replaceFirst("( |$)", " " + circuit + "$1"));
    assertThat(row.get("status").asText()).isEqualTo("ok");
    assertThat(row.get("clock_period").asDouble())
        .isLessThan(row.get("zero_skew_period").asDouble());
  }

  @Test
  void aRealDesignAndItsConstraintsReadBackToTheSamePeriod() throws IOException {
    Path designs = Workspace.HOME.resolve("data/designs");
    String library = " -p libraries=generic-svt --sdc ";
    String mac = designs.resolve("mac.v") + library + designs.resolve("mac.sdc");
    JsonNode row = solve("relocate " + mac + " -p relocate.effort=0.1 --emit " + files.path("out"));
    double period = row.get("clock_period").asDouble();
    assertThat(period).isLessThan(solve("schedule " + mac).get("clock_period").asDouble());
    JsonNode again =
        solve("schedule " + files.path("out/netlist.v") + library + files.path("out/schedule.sdc"));
    assertThat(again.get("clock_period").asDouble()).isCloseTo(period, within(1e-4));
    assertThat(again.get("registers")).isEqualTo(row.get("registers"));
    assertThat(again.get("metrics").get("sdc.unmatched_patterns").asInt()).isZero();
  }
}
