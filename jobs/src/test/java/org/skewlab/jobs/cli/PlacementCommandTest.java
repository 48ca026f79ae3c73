package org.skewlab.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.jobs.testing.Workspace;

/** {@code place}, {@code cluster} and {@code quantize} on the command line. */
class PlacementCommandTest {
  private static final String MAC =
      Workspace.HOME.resolve("data/designs/mac.v")
          + " -p libraries=generic-svt --sdc "
          + Workspace.HOME.resolve("data/designs/mac.sdc");

  private static JsonNode solve(String arguments, int exit) throws IOException {
    return new ObjectMapper()
        .readTree(Cli.run(("solve --json " + arguments).split(" ")).expect(exit).out());
  }

  @Test
  void anEmittedPlacementGivesTheSameClustersUnderTheLoadThatBetaSet(@TempDir Path out)
      throws IOException {
    JsonNode row =
        solve("place,cluster " + MAC + " -p place.effort=0.1 -p place.beta=2 --emit " + out, 0);
    JsonNode metrics = row.get("metrics");
    assertThat(row.get("wirelength").asDouble()).isPositive();
    assertThat(row.get("clock_period").asDouble())
        .isLessThan(metrics.get("place.zero_skew_period").asDouble());
    assertThat(Files.readAllLines(out.resolve("clusters.csv")))
        .hasSize(row.get("registers").asInt() + 1);

    JsonNode again =
        solve(
            "cluster "
                + MAC
                + " --def "
                + out.resolve("netlist.def")
                + " -p wire_capacitance="
                + metrics.get("place.wire_capacitance").asText(),
            0);
    assertThat(again.get("wirelength")).isEqualTo(row.get("wirelength"));
    assertThat(again.get("clock_period").asDouble())
        .isCloseTo(row.get("clock_period").asDouble(), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"pad,place,quantize", "place,pad,cluster", "place,place,quantize,cluster"})
  void theMethodsTakeWhatOthersMade(String flow) throws IOException {
    JsonNode row = solve(flow + " " + MAC + " -p place.effort=0.1", 0);
    assertThat(row.get("status").asText()).isEqualTo("ok");
    assertThat(row.get("wirelength").asDouble()).isPositive();
  }

  @Test
  void padMendsAPlacementInWhichNoScheduleMeetsHold(@TempDir Path folder) throws IOException {
    Path verilog =
        Files.writeString(
            folder.resolve("loop.v"),
            "module loop (input clk); DFF_X1_SVT r (.CK(clk), .D(d), .Q(q));"
                + " INV_X1_SVT g (.A(q), .Y(d)); endmodule");
    Path sdc =
        Files.writeString(
            folder.resolve("loop.sdc"),
            "create_clock -period 1 [get_ports clk]\nset_clock_uncertainty -hold 0.3 clk\n");
    String loop = " " + verilog + " -p libraries=generic-svt --sdc " + sdc;
    for (String flow : List.of("place", "place,cluster", "place,tree")) {
      JsonNode refused = solve(flow + loop, 0);
      assertThat(refused.get("status").asText()).isEqualTo("infeasible");
      assertThat(refused.get("message").asText()).contains("hold r -> r");
    }
    JsonNode mended = solve("place,pad" + loop, 0);
    assertThat(mended.get("status").asText()).isEqualTo("ok");
    assertThat(mended.get("metrics").get("pad.buffers").asInt()).isPositive();
    assertThat(mended.get("wirelength").asDouble()).isPositive();
  }
}
