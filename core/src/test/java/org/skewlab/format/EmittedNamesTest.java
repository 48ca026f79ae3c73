package org.skewlab.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.input.InputFile;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Placement;
import org.skewlab.sdc.Constraints;
import org.skewlab.testing.Cells;
import org.skewlab.testing.OpenSta;

/** Names that mean something to Tcl, DEF or a spreadsheet come back from our files as they were. */
class EmittedNamesTest {
  private static final List<String> NAMES =
      List.of(
          "=1+1",
          "@x",
          "-a",
          "+b",
          "'=c",
          "[exit]",
          "$x",
          "{",
          "}",
          "{d}",
          "e{f",
          "\"g",
          "h\"i\"",
          "j\\k",
          "l\\",
          "*",
          "m*",
          "m1",
          "?",
          "<b>",
          "&",
          "]]>",
          "--",
          "-",
          "+",
          "n;o",
          "p,q",
          "#r",
          "(",
          "PIN",
          "END",
          "s\u009b\u007f",
          "s__",
          "t/u",
          "//",
          "/*",
          "`v",
          "w[0]");

  @TempDir Path folder;

  /** A ring of registers with these names, in which every other stage has two more inverters. */
  private static String ring(List<String> names, boolean cells) {
    StringBuilder ports = new StringBuilder("input clk");
    StringBuilder body = new StringBuilder();
    String inverter = cells ? "INV_X1_SVT g%d_%d (.Y(%s), .A(%s));\n" : "not g%d_%d (%s, %s);\n";
    for (int i = 0; i < names.size(); i++) {
      String net = "\\" + port(names.get(i)) + " ";
      ports.append(", output ").append(net);
      for (int stage = 0; stage < 1 + i % 2 * 2; stage++) {
        body.append(inverter.formatted(i, stage, "n" + i + "_" + stage, net));
        net = "n" + i + "_" + stage;
      }
      String next = names.get((i + 1) % names.size());
      body.append(
          "%s \\%s (.CK(clk), .D(%s), .Q(\\%s ));\n"
              .formatted(cells ? "DFF_X1_SVT" : "dff", next, net, port(next)));
    }
    return "module ring (" + ports + ");\n" + body + "endmodule\n";
  }

  /** OpenSTA cannot constrain a port with a slash, or with brackets but for a last index. */
  private static String port(String register) {
    return register.matches(".*[\\[\\]/].*")
        ? "q" + NAMES.indexOf(register) + "[0]"
        : register + "_q";
  }

  private static List<String> registers(Circuit circuit) {
    return IntStream.range(0, circuit.registerCount()).mapToObj(circuit::registerName).toList();
  }

  private static Circuit read(InputFile file) {
    return CircuitFormat.of(file.name())
        .read(file.decode(Integer.MAX_VALUE, warning -> {}), Optional.empty(), warning -> {});
  }

  private Design emit(Design design, CircuitFormat format) throws IOException {
    Design scheduled = Cells.scheduled(design);
    for (Path file : DesignFiles.write(scheduled, format, folder)) {
      if (file.toString().endsWith(".csv")) {
        assertThat(
                CsvReader.builder().ofCsvRecord(Files.readString(file)).stream()
                    .flatMap(row -> row.getFields().stream()))
            .as(file.toString())
            .noneMatch(cell -> cell.matches("(?s)[=+@].*|-(?![\\d./]+$).*"));
      }
    }
    return scheduled;
  }

  @Test
  void cellsComeBackFromVerilogAndDefUnderTheirConstraints() throws IOException {
    Design plain = Cells.design(ring(NAMES, true), "", Cells.SVT);
    CellNetlist netlist = (CellNetlist) plain.circuit();
    Map<String, Placement.Spot> spots = new HashMap<>();
    for (int cell = 0; cell < netlist.instanceCount(); cell++) {
      spots.put(netlist.instanceName(cell), new Placement.Spot(cell, 0, "N", false, ""));
    }
    emit(
        plain.withPlacement(new Placement(spots, Map.of(), 1000, List.of())),
        CircuitFormat.VERILOG);

    for (String file : List.of("netlist.v", "netlist.def")) {
      CellNetlist back = Cells.netlist(Cells.file(folder.resolve(file)), Cells.SVT);
      assertThat(registers(back)).containsExactlyInAnyOrderElementsOf(NAMES);
      assertEachPortIsNamedOnce(back);
    }
  }

  @Test
  void gatesComeBackFromVerilogUnderTheirConstraints() throws IOException {
    Circuit gates = read(Cells.text("ring.v", ring(NAMES, false)));
    emit(Design.of(gates, DelayModel.UNIT, IoTiming.FREE), CircuitFormat.VERILOG);

    CellNetlist back = Cells.netlist(Cells.file(folder.resolve("netlist.v")), Cells.SVT);
    assertThat(registers(back)).containsExactlyInAnyOrderElementsOf(NAMES);
    assertEachPortIsNamedOnce(back);
  }

  /** A name read as a pattern would give some port a second delay, and one read wrongly none. */
  private void assertEachPortIsNamedOnce(CellNetlist netlist) throws IOException {
    List<String> named = new ArrayList<>();
    for (String line : Files.readAllLines(folder.resolve("schedule.sdc"))) {
      if (line.startsWith("set_output_delay")) {
        InputFile one = Cells.text("one.sdc", "create_clock -name clk -period 1 clk\n" + line);
        Constraints.read(one, netlist, warning -> named.add(warning))
            .settings()
            .forEach(setting -> named.add(setting.target().name()));
      }
    }
    assertThat(named)
        .containsExactlyInAnyOrderElementsOf(NAMES.stream().map(EmittedNamesTest::port).toList());
    assertThat(
            Constraints.read(Cells.file(folder.resolve("schedule.sdc")), netlist, warning -> {})
                .unmatchedPatterns())
        .isZero();
  }

  @Test
  void openStaGivesEachRegisterItsOwnLatency() throws IOException, InterruptedException {
    Design design = emit(Cells.design(ring(NAMES, true), "", Cells.SVT), CircuitFormat.VERILOG);
    Schedule schedule = design.schedule().orElseThrow();
    List<Map<String, Double>> slacks =
        new OpenSta(folder, List.of(Cells.SVT_FILE), folder.resolve("netlist.v"), "ring")
            .slacks(folder.resolve("schedule.sdc"));

    assertThat(schedule.period()).isLessThan(Cells.bounds(design).zeroSkew());
    assertThat(slacks.get(0)).hasSize(2 * NAMES.size());
    assertThat(
            slacks.stream()
                .flatMap(ends -> ends.values().stream())
                .mapToDouble(Double::doubleValue)
                .min()
                .orElseThrow())
        .isCloseTo(0, within(1e-3));
  }

  @Test
  void aPairTableComesBackWithNoFormulaInIt() throws IOException {
    List<String> names =
        Stream.concat(NAMES.stream(), Stream.of("x y", "=HYPERLINK(\"a\")", "z;=1")).toList();
    StringBuilder table = new StringBuilder("from,to,min,max\n");
    for (int i = 0; i < names.size(); i++) {
      for (String name : List.of(names.get(i), names.get((i + 1) % names.size()))) {
        table.append('"').append(name.replace("\"", "\"\"").replace("'", "''")).append("\",");
      }
      table.append("1,").append(2 + i % 2).append('\n');
    }
    Circuit pairs = read(Cells.text("pairs.csv", table.toString()));
    emit(Design.of(pairs, DelayModel.UNIT, IoTiming.TIED), CircuitFormat.PAIR_TABLE);

    assertThat(registers(read(Cells.file(folder.resolve("netlist.csv"))))).isEqualTo(names);
    assertThat(folder.resolve("schedule.sdc")).content().doesNotContain("{x y/CK}", "{m*/CK}");
  }

  @Test
  void onlyWhatASpreadsheetWouldRunIsGuarded() {
    StringWriter text = new StringWriter();
    new CsvOutput(text, List.of("=a", "b-c", "'d", "'@e")).row("-1.5", "-3/2", "-1+1", " +x;=y");

    assertThat(text).hasToString("'=a,b-c,'d,''@e\n-1.5,-3/2,'-1+1,\"' +x;=y\"\n");
  }
}
