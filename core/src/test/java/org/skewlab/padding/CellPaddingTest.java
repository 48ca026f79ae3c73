package org.skewlab.padding;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Tolerance;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.generate.Generators;
import org.skewlab.library.Libraries;
import org.skewlab.library.Library;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;
import org.skewlab.padding.PadMethod.Algorithm;
import org.skewlab.testing.CellSimulation;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.OpenSta;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.Schedules;
import org.skewlab.testing.Simulation;

class CellPaddingTest {
  private static final Netlist MULTIPLIER = Generators.multiplier("product", 6, 2);

  /** A hold time of 3 between an input and an output that are tied. */
  private static final String HOLD_TIME =
      "module top (input clk, in, output out); DFFH r (.CK(clk), .D(in), .Q(out)); endmodule";

  private static final Design HELD = Cells.design(HOLD_TIME, "", Cells.WHOLE);

  /** A loop of delay 6, and an enable whose paths take 2 and 10. */
  private static final String GATED =
      """
      module top (input clk);
        DFF a (.CK(clk), .D(loop), .Q(q));
        D6 back (.A(q), .Y(loop));
        D9 slow (.A(q), .Y(late));
        D1 fast (.A(q), .Y(soon));
        XOR join (.A(late), .B(soon), .Y(e));
        %s
        DFF b (.CK(gclk));
      endmodule
      """;

  /** The enable's spread of 8 must fit in the period, or without a latch in half of it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ICG g (.CK(clk), .E(e), .Y(gclk));                                  |  8 | 2",
        "LATCH l (.CK(clk), .D(e), .Q(h)); AND g (.A(clk), .B(h), .Y(gclk)); |  8 | 2",
        "AND g (.A(clk), .B(e), .Y(gclk));                                   | 16 | 5"
      })
  void anEnablesShortPathIsPadded(String gate, double unpadded, double pad) {
    Design design = Cells.design(GATED.formatted(gate), "", Cells.WHOLE);
    assertThat(Cells.period(design)).isEqualTo(unpadded);
    Result result = Pads.toBound(design, Algorithm.BEST);
    assertThat(Cells.period(result.design().orElseThrow())).isEqualTo(6);
    assertThat(result.metrics()).containsEntry("inserted_delay", pad).containsEntry("buffers", 1.0);
  }

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void aHoldCheckThatFailsAtEveryPeriodIsMended(Algorithm algorithm) {
    assertThat(Schedules.minimum(HELD).conflict().orElseThrow()).contains("pad");
    Result result = Pads.to(HELD, "10", algorithm, Tolerance.NONE);
    assertThat(Cells.period(result.design().orElseThrow())).isEqualTo(10);
    assertThat(Pads.inserted(result)).isBetween(3.0, algorithm == Algorithm.SLACK ? 20 : 3.0);
  }

  @Test
  void theBoundCountsTheHoldTimeAsSpread() {
    assertThat(Pads.to(HELD, "2", Algorithm.BEST, Tolerance.NONE).conflict().orElseThrow())
        .contains("lower bound 3", "spread");
    assertThat(Cells.period(Pads.toBound(HELD, Algorithm.BEST).design().orElseThrow()))
        .isEqualTo(3);
  }

  @Test
  void buffersThatOnlyCallForMoreBuffersAreGivenUp() {
    Libraries three =
        Libraries.of(
            Stream.of("generic-svt", "generic-lvt", "generic-hvt").map(Library::builtIn).toList());
    Design design =
        Design.of(
            CellNetlist.bind(Generators.multiplier("m", 2, 2), three),
            DelayModel.LIBRARY,
            IoTiming.FREE);
    Design padded = Pads.toBound(design, Algorithm.SLACK).design().orElseThrow();
    assertThat(Cells.period(padded)).isLessThanOrEqualTo(Cells.period(design));
  }

  @Test
  void pinsOnOneNetShareABuffer() {
    String stages =
        IntStream.range(0, 6)
            .mapToObj(
                "AND g%1$d (.A(in), .B(late), .Y(d%1$d)); DFF r%1$d (.CK(clk), .D(d%1$d));"
                    ::formatted)
            .collect(Collectors.joining("\n"));
    Design design =
        Cells.design(
            "module top (input clk, in); D9 slow (.A(in), .Y(late));" + stages + " endmodule",
            "",
            Cells.WHOLE);
    assertThat(Pads.to(design, "4", Algorithm.BEST, Tolerance.NONE).metrics())
        .containsEntry("sites", 6.0)
        .containsEntry("buffers", 1.0)
        .containsEntry("inserted_delay", 5.0);
  }

  @Test
  void aLibraryWithoutBuffersPadsWithPairsOfInverters() {
    Libraries inverters =
        Cells.libraries(Cells.wholeLibrary(1, 1).replaceAll("cell \\(D\\d\\).*\n.*\n", ""));
    Design design = Cells.design(HOLD_TIME, "", inverters);
    assertThat(Pads.to(design, "10", Algorithm.BEST, Tolerance.NONE).metrics())
        .containsEntry("buffers", 4.0);
  }

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void realBuffersShortenThePeriodAndKeepTheFunction(Algorithm algorithm) {
    Design design =
        Design.of(CellNetlist.bind(MULTIPLIER, Cells.SVT), DelayModel.LIBRARY, IoTiming.TIED);
    Result result = Pads.toBound(design, algorithm);
    Design padded = result.design().orElseThrow();
    assertThat(Cells.period(padded)).isLessThan(Cells.period(design));
    assertThat(((CellNetlist) padded.circuit()).area())
        .isEqualTo(((CellNetlist) design.circuit()).area() + result.metrics().get("added_area"));
    assertThat(result.isOptimal()).isFalse();
    Simulation.assertAlike(MULTIPLIER, new CellSimulation((CellNetlist) padded.circuit())::step);
  }

  @Test
  void paddedCellsKeepTheirGatesAndInitialValues() {
    Netlist gates =
        Circuits.blif(
            """
            .model forked
            .outputs c
            .latch c a 1
            .latch join b 0
            .latch b c 1
            %s
            .names n12 a join
            11 1
            .end
            """
                .formatted(
                    IntStream.range(0, 12)
                        .mapToObj(
                            i -> ".names %s n%d\n0 1".formatted(i == 0 ? "a" : "n" + i, i + 1))
                        .collect(Collectors.joining("\n"))));
    Result result =
        Pads.toBound(
            Design.of(CellNetlist.bind(gates, Cells.SVT), DelayModel.LIBRARY, IoTiming.FREE),
            Algorithm.BEST);
    assertThat(result.metrics().get("buffers")).isPositive();
    Netlist padded =
        ((CellNetlist) result.design().orElseThrow().circuit()).boundFrom().orElseThrow();
    assertThat(IntStream.range(0, 3).mapToObj(padded::initialValue))
        .containsExactly(InitialValue.ONE, InitialValue.ZERO, InitialValue.ONE);
    Simulation.assertAlike(gates, new Simulation(padded)::step);
  }

  @Tag("slow")
  @Test
  void openStaAcceptsPaddedDesigns(@TempDir Path folder) throws Exception {
    for (List<Path> files :
        List.of(
            List.of(Cells.SVT_FILE),
            PublicDesign.ASAP7_GCD.libraries(),
            List.of(PublicDesign.nangate("typ")),
            List.of(PublicDesign.nangate("slow"), PublicDesign.nangate("fast")))) {
      Libraries libraries = Cells.libraries(files);
      Design design =
          Design.of(CellNetlist.bind(MULTIPLIER, libraries), DelayModel.LIBRARY, IoTiming.TIED);
      Design padded = Pads.toBound(design, Algorithm.BEST).design().orElseThrow();
      Schedules.minimum(design)
          .design()
          .ifPresent(plain -> assertThat(Cells.period(padded)).isLessThan(Cells.period(plain)));
      DesignFiles.write(padded, CircuitFormat.VERILOG, folder);
      assertThat(Files.readString(folder.resolve("netlist.v"))).contains("_pad_buf");
      for (List<Path> corner :
          libraries.corners().size() == 1
              ? List.of(files)
              : files.stream().map(List::of).toList()) {
        for (Map<String, Double> slacks :
            new OpenSta(folder, corner, folder.resolve("netlist.v"), "product")
                .slacks(folder.resolve("schedule.sdc"))) {
          assertThat(Collections.min(slacks.values()) * libraries.timeUnit())
              .as("%s", corner)
              .isGreaterThan(-0.01 * Cells.period(padded));
        }
      }
    }
  }
}
