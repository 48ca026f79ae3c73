package org.skewlab.sta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.design.Design;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.testing.Cells;
import org.skewlab.testing.OpenSta;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;
import org.skewlab.testing.Tools;

/** Periods and schedules, judged by OpenSTA. */
class OpenStaTest {
  private static final Path DESIGNS = Cells.DATA.resolve("designs");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(names = {"NANGATE_GCD", "ASAP7_GCD"})
  void smallPublicDesignsAgreeWithinOnePercent(PublicDesign source) throws Exception {
    agree(source);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(
      names = {"NANGATE_GCD", "ASAP7_GCD"},
      mode = EnumSource.Mode.EXCLUDE)
  void largePublicDesignsAgreeWithinOnePercent(PublicDesign source) throws Exception {
    agree(source);
  }

  private void agree(PublicDesign source) throws Exception {
    Design design = source.read();
    TimedCells cells = design.cells().orElseThrow();
    OpenSta peer = source.openSta(folder);
    double expected =
        cells.clocks().get(0).period()
            - cells.netlist().libraries().timeUnit()
                * Collections.min(peer.slacks(source.sdc()).get(0).values());
    double zeroSkew = Cells.bounds(design).zeroSkew().toDouble();
    System.out.printf("%s: zero-skew period %.5f, OpenSTA %.5f%n", source, zeroSkew, expected);
    assertThat(zeroSkew).isCloseTo(expected, withinPercentage(1));
    assertThat(accepted(design, peer)).isLessThan(zeroSkew);
  }

  @Test
  void multicyclePathsHold() throws Exception {
    PublicDesign gcd = PublicDesign.NANGATE_GCD;
    String sdc =
        Files.readString(gcd.sdc())
            + """
            set_multicycle_path 2 -setup -through [get_pins _324_/ZN]
            set_multicycle_path 1 -hold -through [get_pins _324_/ZN]
            set_multicycle_path 3 -setup -from [get_cells {_54? _55?}] -to [all_registers -data_pins]
            set_multicycle_path 2 -hold -from [get_cells {_54? _55?}] -to [all_registers -data_pins]
            """;
    Design design =
        Cells.design(Files.readString(gcd.verilog()), sdc, Cells.libraries(gcd.libraries()));
    assertThat(accepted(design, gcd.openSta(folder))).isLessThan(Cells.period(gcd.read()));
  }

  @Test
  void everyStyleOfClockGateHolds() throws Exception {
    Path verilog = DESIGNS.resolve("gated.v");
    OpenSta peer = new OpenSta(folder, List.of(Cells.SVT_FILE), verilog, "gated");
    accepted(Cells.design(Files.readString(verilog), "", Cells.SVT), peer);
    assertThat(peer.slacks(folder.resolve("schedule.sdc")).get(0))
        .containsKeys("outer/E", "inner/E", "latched/B", "plain/B");
  }

  @Tag("slow")
  @Test
  void thePublicDesignWithClockGatesHolds() throws Exception {
    Path verilog = PublicSuites.file("designs/nangate45_aes_gated/aes_nangate45_gated.v");
    List<Path> libraries = List.of(PublicDesign.nangate("typ"));
    accepted(
        Cells.design(Files.readString(verilog), "", Cells.libraries(libraries)),
        new OpenSta(folder, libraries, verilog, "aes_cipher_top"));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "NANGATE_GCD | CLKGATE_X1 g (.CK(clk), .E(q), .GCK(gclk)); SDFFRS_X1 r (.CK(gclk), .D(d),"
            + " .SE(e), .SI(q), .RN(1'b1), .SN(1'b1), .Q(q));",
        "SKY130_IBEX | sky130_fd_sc_hd__sdlclkp_1 g (.CLK(clk), .GATE(q), .SCE(e), .GCLK(gclk));"
            + " sky130_fd_sc_hd__sedfxtp_1 r (.CLK(gclk), .D(d), .DE(n), .SCE(e), .SCD(q), .Q(q));",
        "ASAP7_GCD | ICGx1_ASAP7_75t_R g (.CLK(clk), .ENA(q), .SE(e), .GCLK(gclk));"
            + " SDFHx1_ASAP7_75t_R r (.CLK(gclk), .D(d), .SE(n), .SI(q), .QN(q));"
      })
  void eachLibrarysClockGateAndScanFlipFlopHold(PublicDesign source, String cells)
      throws Exception {
    String verilog =
        "module top (clk, d, e, n, q); input clk, d, e, n; output q; " + cells + " endmodule\n";
    Design design = Cells.design(verilog, "", Cells.libraries(source.libraries()));
    assertThat(design.delayGraph().orElseThrow().feeds()).hasSize(1);
    accepted(design, new OpenSta(folder, source.libraries(), folder.resolve("netlist.v"), "top"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ourRtlHoldsAfterYosys(boolean osu018) throws Exception {
    Path library =
        osu018 ? Path.of("/usr/share/qflow/tech/osu018/osu018_stdcells.lib") : Cells.SVT_FILE;
    Tools.require("yosys", "yosys");
    Tools.require(Files.exists(library), "qflow-tech-osu018");
    Tools.run(folder, DESIGNS.resolve("synthesise").toString(), library.toString(), "mac.v");
    Path verilog = folder.resolve("mac.v");
    Design design =
        Cells.design(
            Cells.file(verilog),
            Cells.file(DESIGNS.resolve("mac.sdc")),
            Cells.libraries(List.of(library)),
            new ArrayList<>());
    assertThat(accepted(design, new OpenSta(folder, List.of(library), verilog, "mac")))
        .isLessThan(Cells.bounds(design).zeroSkew().toDouble());
    OpenSta flat = new OpenSta(folder, List.of(library), folder.resolve("netlist.v"), "mac");
    accepted(design, flat);
    Path both =
        Files.writeString(
            folder.resolve("both.sdc"),
            Files.readString(DESIGNS.resolve("mac.sdc"))
                + Files.readString(folder.resolve("schedule.sdc")));
    assertThat(flat.slacks(both)).isEqualTo(flat.slacks(folder.resolve("schedule.sdc")));
  }

  @Test
  void aPlacedDesignHoldsWithItsWireLoads() throws Exception {
    Path library = PublicDesign.nangate("typ");
    Design design =
        Cells.design(
            Cells.file(PublicSuites.file("designs/nangate45_gcd_placed/gcd_nangate45_placed.def")),
            Cells.text("none.sdc", ""),
            Cells.libraries(
                List.of(
                    library,
                    PublicSuites.file("liberty/nangate45/NangateOpenCellLibrary.macro.mod.lef"))),
            new ArrayList<>());
    accepted(design, new OpenSta(folder, List.of(library), folder.resolve("netlist.v"), "gcd"));
  }

  @Test
  void aBoundBenchCircuitHolds() throws Exception {
    Design design =
        Cells.design(
            Cells.file(Cells.DATA.resolve("circuits/adder-16x3.bench")),
            Cells.text("none.sdc", ""),
            Cells.SVT,
            new ArrayList<>());
    accepted(
        design,
        new OpenSta(folder, List.of(Cells.SVT_FILE), folder.resolve("netlist.v"), "adder-16x3"));
  }

  @Test
  void oneScheduleHoldsInEveryCorner() throws Exception {
    Path verilog = PublicDesign.NANGATE_GCD.verilog();
    List<Path> corners = Stream.of("typ", "fast", "slow").map(PublicDesign::nangate).toList();
    Design design =
        Cells.scheduled(Cells.design(Files.readString(verilog), "", Cells.libraries(corners)));
    DesignFiles.write(design, CircuitFormat.VERILOG, folder);
    double worst = Double.POSITIVE_INFINITY;
    for (Path corner : corners) {
      worst = Math.min(worst, worstSlack(new OpenSta(folder, List.of(corner), verilog, "gcd")));
    }
    assertThat(worst).isCloseTo(0, within(0.01 * Cells.period(design)));
  }

  /** Returns the minimum period, at which OpenSTA must find neither a violation nor much slack. */
  private double accepted(Design design, OpenSta peer) throws Exception {
    Design scheduled = Cells.scheduled(design);
    DesignFiles.write(scheduled, CircuitFormat.VERILOG, folder);
    double period = Cells.period(scheduled);
    double share =
        worstSlack(peer) * design.cells().orElseThrow().netlist().libraries().timeUnit() / period;
    System.out.printf(
        "%s: period %.5f, OpenSTA's worst slack %.2f%%%n",
        design.cells().orElseThrow().netlist().name(), period, 100 * share);
    assertThat(share).isCloseTo(0, within(0.01));
    return period;
  }

  private double worstSlack(OpenSta peer) throws Exception {
    return peer.slacks(folder.resolve("schedule.sdc")).stream()
        .mapToDouble(ends -> Collections.min(ends.values()))
        .min()
        .orElseThrow();
  }
}
