package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.testing.Outcome;
import org.skewlab.jobs.testing.Workspace;

/** {@code solve} on designs with libraries. */
class RealDesignTest {
  private static final String MAC = Workspace.HOME.resolve("data/designs/mac.v").toString();
  private static final String SDC = Workspace.HOME.resolve("data/designs/mac.sdc").toString();

  private Workspace files;
  private String loop;

  @BeforeEach
  void writeCircuit(@TempDir Path folder) {
    files = new Workspace(folder);
    loop = files.write("loop.bench", Workspace.LOOP);
  }

  private static JsonNode solve(String arguments) throws IOException {
    return Cli.run(("solve schedule --json " + arguments).split(" ")).expect(0).json();
  }

  @Test
  void oneCommandGivesAPeriodPowerAndFilesThatSolveAlike() throws IOException {
    JsonNode row =
        solve(MAC + " -p libraries=generic-svt --sdc " + SDC + " --emit " + files.path("out"));
    assertThat(
            Stream.of("status", "optimal", "time_unit", "registers")
                .map(column -> row.get(column).asText()))
        .containsExactly("ok", "true", "ns", "41");
    assertThat(row.get("clock_period").asDouble())
        .isLessThan(row.get("zero_skew_period").asDouble());
    JsonNode metrics = row.get("metrics");
    assertThat(row.get("power").asDouble())
        .isPositive()
        .isCloseTo(
            row.get("leakage_power").asDouble()
                + metrics.get("power.internal").asDouble()
                + metrics.get("power.switching").asDouble(),
            withinPercentage(1e-6));
    assertThat(files.folder().resolve("out/schedule.csv"))
        .content(UTF_8)
        .contains("\nmultiplier/p[0]");
    JsonNode again =
        solve(
            files.path("out/netlist.v")
                + " -p libraries=generic-svt --sdc "
                + files.path("out/schedule.sdc"));
    assertThat(again.get("clock_period")).isEqualTo(row.get("clock_period"));
    assertThat(
            solve(MAC + " -p libraries=generic-svt -p schedule.max_skew=0 --sdc " + SDC)
                .get("clock_period"))
        .isEqualTo(row.get("zero_skew_period"));
  }

  @Test
  void aSweepFindsLibraryFilesAndGivesTheRowOfSolve() throws IOException {
    files.write(
        "cells.lib", Files.readString(Workspace.HOME.resolve("data/libraries/generic-svt.lib")));
    String sweep =
        files.write(
            "sweep.yaml",
            "circuits: [{netlist: '%s', sdc: '%s'}]\nexperiments: [{name: power, flow: schedule, grid: {libraries: [cells.lib, generic-svt]}}]"
                .formatted(MAC, SDC));
    Cli.on(files.path("store"), "run", sweep).expect(0);
    JsonNode row = solve(MAC + " -p libraries=generic-svt --sdc " + SDC);
    assertThat(Cli.query(files.path("store"), "select power, sdc_ignored_commands = 0 from power"))
        .containsExactly(row.get("power").asText() + ",true", row.get("power").asText() + ",true");
  }

  @Test
  void everyIgnoredCommandIsWarnedOfAndCountedInTheRow() throws IOException {
    String sdc =
        files.write("noisy.sdc", "set_max_fanout 8 mac\n".repeat(30) + "get_ports nothing");
    Outcome solved =
        Cli.run("solve", "schedule", MAC, "-p", "libraries=generic-svt", "--sdc", sdc).expect(0);
    assertThat(solved.err())
        .contains("noisy.sdc:1: ", "noisy.sdc:30: ", "noisy.sdc:31: ", "there is no create_clock");
    assertThat(solved.lines()).contains("sdc.ignored_commands 30", "sdc.unmatched_patterns 1");
  }

  @Test
  void aBenchCircuitBindsToALibraryAndIsWrittenBothWays() throws IOException {
    JsonNode row = solve(loop + " -p libraries=generic-lvt --emit " + files.path("out"));
    assertThat(files.folder().resolve("out").toFile().list())
        .contains("netlist.bench", "netlist.v", "schedule.sdc");
    assertThat(solve(loop + " -p libraries=generic-lvt -p activity=0.5").get("area"))
        .isEqualTo(row.get("area"));
    JsonNode unit = solve(loop + " -p libraries=generic-lvt -p delay_model=unit");
    assertThat(unit.get("clock_period")).isEqualTo(solve(loop).get("clock_period"));
    assertThat(unit.get("leakage_power")).isEqualTo(row.get("leakage_power"));
    assertThat(unit.get("power").isNull()).isTrue();
  }

  @Test
  void aPlacementGivesWireLengthAndLoad() throws IOException {
    String verilog =
        files.write(
            "t.v",
            "module t (input clk); DFF_X1_SVT r (.CK(clk), .D(d), .Q(q)); INV_X1_SVT g (.A(q),"
                + " .Y(d)); endmodule");
    String def =
        files.write(
            "t.def",
            "DESIGN t ; UNITS DISTANCE MICRONS 100 ; COMPONENTS 2 ; - r DFF_X1_SVT + PLACED ( 0 0 )"
                + " N ; - g INV_X1_SVT + PLACED ( 3000 4000 ) N ; END COMPONENTS END DESIGN");
    String placed = verilog + " -p libraries=generic-svt --def " + def;
    JsonNode row = solve(placed);
    assertThat(row.get("wirelength").asDouble()).isEqualTo(140);
    assertThat(solve(placed + " -p wire_capacitance=0.3").get("clock_period").asDouble())
        .isGreaterThan(row.get("clock_period").asDouble());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MAC                                 | name its Liberty file in libraries",
        "MAC -p libraries=generic-svtt       | did you mean \"generic-svt\"?",
        "MAC -p libraries=generic-lvt        | neither in the libraries",
        "MAC -p libraries=generic-svt --top x | unknown module",
        "RTL -p libraries=generic-svt        | synthesise the design first",
        "LOOP --sdc SDC                      | set libraries",
        "LOOP -p delay_model=library         | needs libraries"
      })
  void whatIsMissingIsNamed(String arguments, String advice) {
    String[] words =
        Stream.of(("solve schedule " + arguments).split(" "))
            .map(
                word ->
                    Map.of(
                            "MAC",
                            MAC,
                            "RTL",
                            MAC.replace("mac.v", "mac-rtl.v"),
                            "LOOP",
                            loop,
                            "SDC",
                            SDC)
                        .getOrDefault(word, word))
            .toArray(String[]::new);
    assertThat(Cli.run(words).expect(2).err()).startsWith("error: ").contains(advice);
  }
}
