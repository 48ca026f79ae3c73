package org.skewlab.sdc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.input.InputException;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.testing.Cells;

class SdcReaderTest {
  private static final CellNetlist NETLIST =
      Cells.netlist(
          Cells.text(
              "test.v",
              """
              module top (input clk, input [2:0] a, output y);
                part u (clk, a[0], x); DFF \\r[1] (.CK(clk), .D(x), .Q(y));
              endmodule
              module part (input clk, d, output q); DFF r (.CK(clk), .D(d), .Q(q)); endmodule
              """),
          Cells.WHOLE);

  private final List<String> warnings = new ArrayList<>();

  private Constraints read(String sdc) {
    return Constraints.read(Cells.text("test.sdc", sdc), NETLIST, warnings::add);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "set x [expr 5 / 2]                                                      @ 2",
        "set x [expr {5 / 2.0 + -2 ** 2 * (1 < 2 ? 3 : 4)}]                      @ 14.5",
        "set x [expr {max(1, 2.5) + round(1.5) + (0 && [nothing])}]              @ 4.5",
        "set x 0; foreach {a b} {1 2 3 4} { set x [expr {$x + $a * $b}] }        @ 14",
        "set x 1; while 1 { incr x 2; if {$x > 6} break }                        @ 7",
        "proc f {n {k 2}} { if {$n < 2} {return $k}; expr {$n * [f [expr $n-1]]} }; set x [f 4] @"
            + " 48",
        "set a(k) 3; set k k; set x \"$a($k).[llength {a {b c}}]\"               @ 3.2",
        "set x [llength [lsearch -all -inline -not [all_inputs] [get_ports clk]]] @ 3"
      })
  void tclMeansWhatItDoesInTclsh(String script, double value) {
    assertThat(read(script + "\ncreate_clock -period $x clk").clocks().get(0).period())
        .isEqualTo(value);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "get_ports a              | a[2] a[1] a[0]",
        "get_ports {a[*]}         | a[2] a[1] a[0]",
        "get_ports a[1]           | a[1]",
        "get_cells r*             | r[1]",
        "get_cells {r\\[1\\]}     | r[1]",
        "get_cells -hier r*       | u/r r[1]",
        "get_pins u/*/C?          | u/r/CK",
        "remove_from_collection [all_inputs] {clk a[1]} | a[2] a[0]",
        "remove_from_collection [all_inputs] [list [get_ports a] [get_ports y]] | clk",
        "all_registers -data_pins | u/r/D r[1]/D"
      })
  void patternsFindObjects(String query, String names) {
    assertThat(read("set_false_path -through [" + query + "]").exceptions().get(0).through().get(0))
        .extracting(Target::name)
        .containsExactly(names.split(" "));
  }

  @Test
  void ignoredCommandsAndEmptyPatternsAreWarnedOfAndCounted() {
    Constraints constraints =
        read(
            """
            create_clock -period 1 clk
            foreach i {1 2} {
              set_max_fanout $i top
            }
            set_false_path -from [get_cells nothing*] -to y
            """);
    assertThat(warnings)
        .containsExactly(
            "test.sdc:3: \"set_max_fanout\" is ignored: it is not a supported command",
            "test.sdc:5: get_cells: nothing matches \"nothing*\"",
            "test.sdc:5: \"set_false_path\" is ignored: one of its lists of objects is empty");
    assertThat(
            List.of(
                constraints.ignoredCommands(),
                constraints.unmatchedPatterns(),
                constraints.exceptions().size()))
        .containsExactly(2, 1, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "remove_from_collection [all_inputs] $q",
        "lsearch -all -inline -not [all_inputs] $q"
      })
  void anIgnoredQueryNeverWidensAnException(String others) {
    assertThat(
            read("set q [get_ports -regexp a.+]\nset_false_path -from [" + others + "]")
                .exceptions())
        .isEmpty();
    assertThat(warnings)
        .contains(
            "test.sdc:2: \"set_false_path\" is ignored: it uses the result of a query that is"
                + " ignored");
  }

  @Test
  void nothingRunsAProgramOrTouchesAFile(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.sdc"), "create_clock -period 1 clk");
    Constraints constraints =
        read(
            "exec touch %1$s/a\nopen %1$s/b w\nfile delete %2$s\nsource %2$s"
                .formatted(folder, other));
    assertThat(folder.toFile().list()).containsExactly("other.sdc");
    assertThat(constraints.clocks()).isEmpty();
    assertThat(warnings)
        .hasSize(4)
        .allMatch(warning -> warning.endsWith("may not run programs or touch files"));
  }

  @Test
  void unitsAreTheLibrarysUnlessTheFileNamesItsOwn() {
    Constraints constraints =
        read("set_units -time ps -capacitance fF\ncreate_clock -period 500 clk\nset_load 4 y");
    assertThat(constraints.clocks().get(0).period()).isCloseTo(0.5, within(1e-12));
    assertThat(constraints.all(Setting.Kind.LOAD).get(0).lateRise())
        .isCloseTo(0.004, within(1e-12));
  }

  @ParameterizedTest
  @Timeout(60)
  @CsvSource(
      delimiter = '|',
      value = {
        "while 1 {}                         | more than 100000 rounds",
        "proc f {} {f}; f                   | more than 100 deep",
        "set x a; while 1 {append x $x}     | beyond 32 MiB",
        "set period 1; set x $perod         | did you mean \"period\"?",
        "set x $::env(PERIOD)               | are not read",
        "set x [expr 1 / 0]                 | divide by zero",
        "create_clock -period 1ns clk       | with no unit",
        "create_clock -period 1 clock       | whose inputs include clk, a",
        "set_multicycle_path 0 -to y        | must be from 1",
        "set x [list a                      | never closed"
      })
  void aFaultIsNamedWithItsLine(String script, String reason) {
    assertThatThrownBy(() -> read("# first\n" + script))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.sdc:2: ")
        .hasMessageContaining(reason);
  }

  @Test
  void writtenNamesAreQuotedSoThatTheyReadBackAsThemselves(@TempDir Path folder) {
    List<String> names =
        List.of("a[exit]", "$x;y", "b{", "c}\"", "d\\e", "f*", "fg", "-h", "\"i", "{j", "-k{");
    String cells =
        names.stream()
            .map(name -> "DFF \\" + name + " (.CK(clk), .D(a));\n")
            .collect(Collectors.joining());
    String verilog = "module top (input clk, a);\n" + cells + "endmodule";
    Design design =
        Cells.scheduled(
            Cells.design(
                verilog,
                "create_clock -period 1 clk; set_input_delay 1 a; foreach r [all_registers] {"
                    + " set_false_path -hold -to $r }",
                Cells.WHOLE));
    DesignFiles.write(
        design.withSchedule(Schedule.of(Rational.ONE, 1, new long[names.size() + 1])),
        CircuitFormat.VERILOG,
        folder);
    Constraints again =
        Constraints.read(
            Cells.file(folder.resolve("schedule.sdc")),
            Cells.netlist(Cells.file(folder.resolve("netlist.v")), Cells.WHOLE),
            warnings::add);
    assertThat(again.exceptions())
        .flatExtracting(PathException::to)
        .extracting(Target::name)
        .isEqualTo(names);
    assertThat(warnings).allMatch(warning -> warning.contains("\"set_clock_latency\" is ignored"));
  }
}
