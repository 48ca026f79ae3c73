package org.skewlab.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.design.Design;
import org.skewlab.input.InputException;
import org.skewlab.input.InputFile;
import org.skewlab.library.Libraries;
import org.skewlab.library.Library;
import org.skewlab.power.Power;
import org.skewlab.power.Stimulus;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Mutations;
import org.skewlab.testing.Schedules;

/** Whatever happens to one of a design's files, there is a checked result or a named error. */
class MutatedDesignTest {
  private static final String SDC =
      """
      set_units -time ns -capacitance pF
      set t(0) 2; proc half {x} { return [expr {$x / 2.0}] }
      create_clock -name c -period $t(0) -waveform [list 0 [half $t(0)]] [get_ports clk]
      set n 0; while {$n < 1} {incr n}
      foreach i [list 0 $n] { set_output_delay -clock c -max 0.$i [get_ports "count\\[$i\\]"] }
      foreach p [remove_from_collection [all_inputs] [get_ports clk]] { if {[llength $p] > 0} { set_input_delay -clock c 0.1 $p } }
      set_driving_cell -lib_cell INV_X1_SVT [get_ports d]; set_load 0.01 [all_outputs]
      set_clock_uncertainty 0.01 c; set_case_analysis 1 [get_pins mix3/B]
      set_multicycle_path 2 -from [get_cells count*] -through [get_nets mix*] -to [lindex [all_registers] end]
      set_multicycle_path 1 -hold -from [get_cells count*]
      set_false_path -to [format "%s_reg/D" [string tolower LATE]]
      """;
  private static final Pattern NAMED =
      Pattern.compile("(?s)(test\\.\\w+(:\\d+)?: |the libraries|cell ).+");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"gates.v", "cells.v", "def", "lef", "lib", "sdc"})
  @Timeout(120)
  void aMutatedFileGivesACheckedResultOrANamedError(String kind) throws IOException {
    String gated = Files.readString(Cells.DATA.resolve("designs/gated.v"));
    String liberty =
        Files.readString(Cells.SVT_FILE)
            .replaceAll("(?s)  cell \\((?!INV_X1|DFF_X1)\\w+\\) \\{.*?\\n  }\\n", "");
    String original =
        Map.of(
                "gates.v",
                VerilogTest.SAMPLE,
                "cells.v",
                gated,
                "def",
                DefTest.DEF,
                "lef",
                DefTest.LEF,
                "lib",
                liberty,
                "sdc",
                SDC)
            .get(kind);
    Library svt = Library.builtIn("generic-svt");
    Random random = new Random(4);
    int results = 0;
    int tries = Integer.getInteger("skewlab.mutations", 600);
    for (int i = 0; i < tries; i++) {
      String text =
          i % 2 == 0
              ? Mutations.of(original, "\n\\\"#=,;.:()[]{}$*/'`+- 019e", random)
              : Mutations.swapWord(original, random);
      InputFile file = Cells.text("test." + kind.substring(kind.indexOf('.') + 1), text);
      InputFile none = Cells.text("test.sdc", "");
      InputFile def = Cells.text("test.def", DefTest.DEF);
      try {
        finish(
            switch (kind) {
              case "gates.v" -> Circuits.design(Circuits.parse("test.v", text));
              case "lib" ->
                  design(def, none, Libraries.of(List.of(Library.read(file, warning -> {}))));
              case "lef" ->
                  design(def, none, Libraries.of(List.of(svt, Library.read(file, warning -> {}))));
              case "sdc" -> design(Cells.text("test.v", gated), file, Cells.SVT);
              default -> design(file, none, Cells.SVT);
            });
        results++;
      } catch (InputException e) {
        assertThat(e.getMessage()).matches(NAMED);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(text, e);
      }
    }
    assertThat(results).as("both outcomes occur").isBetween(tries / 20, tries - tries / 20);
  }

  private static Design design(InputFile netlist, InputFile sdc, Libraries libraries) {
    return Cells.design(netlist, sdc, libraries, new ArrayList<>());
  }

  private void finish(Design design) {
    design
        .cells()
        .ifPresent(
            cells ->
                assertThat(Power.of(cells, new Stimulus(0.1, Stimulus.Model.PROPAGATED)).at(1))
                    .isFinite());
    Cells.bounds(design);
    Schedules.minimum(design)
        .design()
        .ifPresent(done -> DesignFiles.write(done, CircuitFormat.VERILOG, folder));
  }
}
