package org.skewlab.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.input.InputException;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.testing.CellSimulation;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PublicSuites;
import org.skewlab.testing.Simulation;
import org.skewlab.testing.Tools;

class VerilogTest {
  static final String SAMPLE =
      """
      `timescale 1ns / 1ps
      (* top = 1, src = "a *) b" *)
      module top (clk, a, \\b[0] , y, z);
        input clk; input [0:3] a; input \\b[0] ;
        output [3:0] y; output [5:0] z;
        wire [1:0] s, t; supply1 high; /* a comment */
        pair u (.clk(clk), .in({a[0:1]}), .out(s)), v (clk, {a[3], \\b[0] }, t);
        assign {y[1:0], y[3:2]} = {s, t};
      `ifdef NEVER
        always @(posedge clk) nonsense;
      `else
        assign z[5:1] = {2'b10, {2{a[2]}}, high};
      `endif
        nand #1 (z[0], a[0], a[1], implicit);
        not \\and (implicit, a[2]);
      endmodule
      module pair (input wire clk, input [1:0] in, output [1:0] out);
        wire same = in[1];
        xor (out[0], in[0], same);
        dff r (clk, out[1], in[1]);
      endmodule
      """;

  private static Set<String> expected(Predicate<String> now, Predicate<String> before) {
    Map<String, Boolean> outputs =
        Map.of(
            "y[0]",
            now.test("a[0]") ^ now.test("a[1]"),
            "y[1]",
            before.test("a[0]"),
            "y[2]",
            now.test("a[3]") ^ now.test("b[0]"),
            "y[3]",
            before.test("a[3]"),
            "z[5]",
            true,
            "z[3]",
            now.test("a[2]"),
            "z[2]",
            now.test("a[2]"),
            "z[1]",
            true,
            "z[0]",
            !(now.test("a[0]") && now.test("a[1]") && !now.test("a[2]")));
    return outputs.keySet().stream().filter(outputs::get).collect(Collectors.toSet());
  }

  @Test
  void hierarchyBusesAndAssignmentsMeanWhatVerilogSays(@TempDir Path folder) {
    Netlist gates = (Netlist) Circuits.parse("top.v", SAMPLE);
    CellNetlist cells = Cells.netlist(Cells.text("top.v", SAMPLE), Cells.SVT);
    CircuitFormat.VERILOG.write(gates, folder.resolve("gates.v"));
    CircuitFormat.VERILOG.write(cells, folder.resolve("cells.v"));
    CircuitFormat.DEF.write(cells, folder.resolve("cells.def"));
    List<Function<Predicate<String>, Set<String>>> versions =
        List.of(
            new Simulation(gates)::step,
            new CellSimulation(cells)::step,
            new Simulation((Netlist) Circuits.read(folder.resolve("gates.v")))::step,
            new CellSimulation(Cells.netlist(Cells.file(folder.resolve("cells.v")), Cells.SVT))
                ::step,
            new CellSimulation(Cells.netlist(Cells.file(folder.resolve("cells.def")), Cells.SVT))
                ::step);
    Predicate<String> before = name -> false;
    for (int cycle = 0; cycle < 64; cycle++) {
      Predicate<String> now = Simulation.randomInputs(cycle);
      Set<String> high = expected(now, before);
      assertThat(versions).allSatisfy(version -> assertThat(version.apply(now)).isEqualTo(high));
      before = now;
    }
    assertThat(List.of(gates.registerName(0), cells.registerName(1))).containsExactly("u/r", "v/r");
  }

  @Test
  void coversAreWrittenAsPrimitives(@TempDir Path folder) {
    Netlist netlist = Circuits.blif(Samples.BLIF);
    CircuitFormat.VERILOG.write(netlist, folder.resolve("out.v"));
    Simulation.assertAlike(
        netlist, new Simulation((Netlist) Circuits.read(folder.resolve("out.v")))::step);
  }

  @Test
  void yosysGatesAreReadWithoutALibrary(@TempDir Path folder) throws Exception {
    Tools.require("yosys", "yosys");
    Files.writeString(
        folder.resolve("rtl.v"),
        "module top (input clk, s, input [2:0] a, b, output reg [2:0] y); always @(posedge clk) y"
            + " <= s ? a + b : y - a; endmodule");
    Tools.run(
        folder,
        "yosys",
        "-q",
        "-p",
        "read_verilog rtl.v; synth; dffunmap; write_verilog -noexpr gates.v; write_blif"
            + " gates.blif");
    Simulation.assertAlike(
        (Netlist) Circuits.read(folder.resolve("gates.blif")),
        new Simulation((Netlist) Circuits.read(folder.resolve("gates.v")))::step);
  }

  @ParameterizedTest
  @ValueSource(strings = {"s27", "s298", "s1423"})
  void theIscasVersionsGiveTheSamePeriodsAsTheBenchFiles(String name) {
    for (DelayModel model : List.of(DelayModel.UNIT, DelayModel.GATE_TYPE)) {
      Design bench =
          Design.of(
              Circuits.read(PublicSuites.file("iscas89/" + name + ".bench")), model, IoTiming.TIED);
      for (String file : List.of("iscas89_verilog/" + name + ".v", "lgsynth91/" + name + ".blif")) {
        Design other = bench.withCircuit(Circuits.read(PublicSuites.file("blif/" + file)));
        assertThat(Cells.bounds(other)).as(file).isEqualTo(Cells.bounds(bench));
        assertThat(Cells.period(other)).as(file).isEqualTo(Cells.period(bench));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "always @(posedge a) y <= a;         | synthesise the design first",
        "assign y = a + b[0];                | synthesise the design first",
        "assign y = ~a;                      | synthesise the design first",
        "bufif1 (y, a, a);                   | tri-state",
        "assign y = b[4];                    | has no bit 4; its range is [3:0]",
        "assign y = c[0];                    | not declared as a bus",
        "assign y = b[0:1];                  | against its declared range",
        "assign y = 2'b12;                   | is not a constant",
        "assign y = 0, y = 1;                | both 0 and 1",
        "not (y, a); not (y, b[0]);          | driven twice",
        "NAND2 g (.A(a), .Y(y));             | name its Liberty file",
        "not (c, a); dff r (c, y, a);        | same edge of one input",
        "\\$_DFFE_PP_ r (.C(a), .Q(y));      | run dffunmap",
        "wire [99999999:0] w;                | too wide",
        "`include \"more.v\"                 | is not expanded",
        "/* open                             | never closed"
      })
  void aFaultIsNamedWithItsLine(String body, String reason) {
    assertThatThrownBy(
            () ->
                Circuits.parse(
                    "bad.v",
                    "module m (input a, input [3:0] b, output y);\n" + body + "\nendmodule"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("bad.v:2: ")
        .hasMessageContaining(reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "INV_X1_SVT g (.B(a), .Y(y));   | unknown pin \"B\"",
        "INV_X1_STV g (.A(a), .Y(y));   | did you mean \"INV_X1_SVT\"?",
        "INV_X1_SVT g (y, a);           | by position",
        "INV_X1_SVT g (.A(b), .Y(y));   | connects a bus"
      })
  void aCellThatDoesNotFitIsNamedWithItsLine(String body, String reason) {
    assertThatThrownBy(
            () ->
                Cells.design(
                    "module m (input a, input [3:0] b, output y);\n" + body + "\nendmodule",
                    "",
                    Cells.SVT))
        .hasMessageStartingWith("test.v:2: instance \"g\"")
        .hasMessageContaining(reason);
  }

  @Test
  void anEmptyModuleWithABidirectionalPortIsAnUnknownCell() {
    assertThatThrownBy(
            () ->
                Cells.design(
                    "module ram (input a, inout d); endmodule module m (input a, output y); ram u"
                        + " (a, y); endmodule",
                    "",
                    Cells.SVT))
        .hasMessageContaining("(ram) carries signals");
  }

  @Test
  void aDffWithMoreThanARegisterInItIsRefused() {
    assertThatThrownBy(
            () ->
                Circuits.parse(
                    "x.v",
                    "module dff (input CK, output reg Q, input D); always @(posedge CK) Q <= ~D;"
                        + " endmodule module x (input c, a, output y); dff r (c, y, a); endmodule"))
        .hasMessageContaining("behavioural");
  }

  @Test
  void theTopModuleIsFoundOrAskedFor() {
    String two =
        "module a (input i, output o); not (o, i); endmodule module b (input i, output o); buf (o,"
            + " i); endmodule";
    assertThatThrownBy(() -> Circuits.parse("x.v", two)).hasMessageContaining("--top", "a, b");
    assertThat(((Netlist) Circuits.parse("b.v", two)).name()).isEqualTo("b");
    assertThat(
            ((Netlist)
                    CircuitFormat.VERILOG.read(
                        "b.v", two.getBytes(UTF_8), Optional.of("a"), warning -> {}))
                .name())
        .isEqualTo("a");
  }

  @Test
  void nestingAndSizeAreLimited() {
    assertThatThrownBy(
            () -> Circuits.parse("x.v", "module x (output y); assign y = " + "{".repeat(100_000)))
        .hasMessageContaining("100 deep");
    assertThatThrownBy(
            () ->
                Circuits.parse(
                    "x.v", "module x (); x again (); endmodule module t (); x u (); endmodule"))
        .hasMessageContaining("contains itself");
    assertThatThrownBy(() -> Circuits.parse("x.v", chain(1000, "u ()")))
        .hasMessageContaining("256 deep");
    assertThatThrownBy(() -> Circuits.parse("x.v", chain(60, "u (), v ()")))
        .hasMessageContaining("more than 10000000");
  }

  private static String chain(int levels, String instances) {
    return IntStream.range(0, levels)
        .mapToObj(
            level -> "module m%d (); m%d %s; endmodule\n".formatted(level, level + 1, instances))
        .collect(Collectors.joining());
  }
}
