package org.skewlab.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.power.Power;
import org.skewlab.power.Stimulus;
import org.skewlab.testing.Cells;

class LibertyTest {
  private static final String UNTIDY =
      """
      /* As vendors write them. */
      library(untidy)
      {
        time_unit : "10ps"
        capacitive_load_unit (1,ff) ; leakage_power_unit : 1uW ;
        lu_table_template (t) { variable_1 : total_output_net_capacitance
          variable_2 : input_net_transition; index_1 ("1, 3"); index_2 ("10, 20"); }
        cell ("AO") {
          area : 2.5 // no semicolon
          cell_leakage_power : 2
          pin (A, B) { direction : input; capacitance : 2; fall_capacitance : 1 }
          pin (C) { direction : input }
          pin (Y)
          {
            direction : output
            function : (A B) + C'
            timing () { related_pin : "A B C"
              cell_rise (t) { values ("1, 2", \\
                                      "5, 8") } }
          }
        }
        cell (RAM) { bus (D) { } }
      }
      """;

  private static Cell cell(String liberty, String name) {
    return Cells.libraries(liberty).corners().get(0).cell(name).orElseThrow();
  }

  @Test
  void untidySyntaxAndAnyUnitsAreRead() {
    Cell cell = cell(UNTIDY, "AO");
    assertThat(cell.area()).isEqualTo(2.5);
    assertThat(cell.otherLeakage()).isCloseTo(0.002, within(1e-12));
    assertThat(cell.pins().get(1).fall().max()).isCloseTo(0.001, within(1e-12));
    Logic function = cell.pins().get(3).function().orElseThrow();
    assertThat(IntStream.range(0, 8).filter(function::at)).containsExactly(0, 1, 2, 3, 7);
    assertThat(cell.arcs()).extracting(Cell.Arc::fromFalls).containsExactly(false, false, true);
  }

  @ParameterizedTest
  @CsvSource({
    "0.1,0.001,0.01",
    "0.2,0.001,0.02",
    "0.1,0.003,0.05",
    "0.15,0.002,0.04",
    "0.1,0.005,0.09"
  })
  void tablesAreInterpolatedAndExtrapolatedWhicheverAxisComesFirst(
      double slew, double load, double delay) {
    assertThat(cell(UNTIDY, "AO").arcs().get(0).delay().at(slew, load))
        .isCloseTo(delay, within(1e-12));
  }

  @Test
  void aCellThatCannotBeTimedMattersOnlyIfItIsUsed() {
    assertThat(Cells.libraries(UNTIDY).corners().get(0).cells())
        .extracting(Cell::name)
        .containsExactly("AO");
    assertThatThrownBy(() -> cell(UNTIDY, "RAM"))
        .hasMessageStartingWith("test.lib:22: cell \"RAM\" cannot be timed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "5, 8        | 5       | :18: values: there are 3, but the indexes call for 4",
        "(A B) + C   | (A D) + C | :16: function:",
        "area : 2.5  | area : 2,5 | :9: area: \"2,5\" is not a number",
        "10ps        | 10 days | :4: time_unit:",
        "1, 3        | 3, 1    | rising order",
        "cell_rise   | other   | has no delay table for its output Y",
        "A B C       | A C     | has no delay table from B to Y",
        "bus (D) { } | bus (D) { | never closed"
      })
  void aFaultIsNamedWithItsLine(String good, String bad, String reason) {
    assertThatThrownBy(() -> cell(UNTIDY.replace(good, bad), "AO"))
        .hasMessageStartingWith("test.lib:")
        .hasMessageContaining(reason);
  }

  private static String register(String onReset, String onOutput) {
    return """
    library (l) { cell (R) {
      ff (IQ, IQN) { clocked_on : CK; next_state : D; clear : R; preset : S; }
      pin (CK, D, S) { direction : input; }
      pin (R) { direction : input; %s }
      pin (Q) { direction : output; function : IQ; %s }
      pin (QN) { direction : output; function : IQN; %s } } }
    """
        .formatted(onReset, timing("CK", "rising_edge", "cell_rise"), onOutput);
  }

  private static String timing(String related, String type, String table) {
    return "timing () { related_pin : %s; timing_type : %s; %s (scalar) { values (1); } }"
        .formatted(related, type, table);
  }

  @Test
  void aRecoveryTimeBetweenSetAndResetIsNoCheckAgainstTheClock() {
    Cell cell =
        cell(
            register(
                timing("S", "recovery_rising", "rise_constraint")
                    + timing("CK", "removal_rising", "rise_constraint"),
                timing("CK", "rising_edge", "cell_rise")
                    + timing("R", "combinational", "cell_rise")),
            "R");
    assertThat(cell.checks())
        .filteredOn(check -> check.pin() == cell.pin("R"))
        .extracting(Cell.Check::setup)
        .containsExactly(false);
  }

  @ParameterizedTest
  @CsvSource({"Q,combinational", "D,combinational", "D,rising_edge"})
  void aFlipFlopWithAnArcThatTimingWouldLoseIsRefused(String from, String type) {
    assertThatThrownBy(() -> cell(register("", timing(from, type, "cell_rise")), "R"))
        .hasMessageContaining("has a delay from " + from + " to QN");
  }

  @Test
  void aCellWithChecksButNoStateIsRefused() {
    String check = timing("A", "setup_rising", "rise_constraint");
    assertThatThrownBy(() -> cell(UNTIDY.replace("pin (C) {", "pin (C) {" + check), "AO"))
        .hasMessageContaining("has setup or hold times but no ff or latch group");
  }

  @Test
  void nestingIsLimited() {
    assertThatThrownBy(() -> Cells.libraries("library (x) {" + "g () {".repeat(100_000)))
        .hasMessageContaining("64 deep");
    assertThatThrownBy(() -> cell(UNTIDY.replace("(A B)", "(".repeat(100_000)), "AO"))
        .hasMessageContaining("100 deep");
  }

  @Test
  void filesWithOtherCellsMakeOneCornerAndFilesWithTheSameCellsSeveral() {
    Library whole = Library.read(Cells.text("whole.lib", Cells.wholeLibrary(1, 1)), warning -> {});
    Libraries joined =
        Libraries.of(
            List.of(whole, Library.builtIn("generic-svt"), Library.builtIn("generic-lvt")));
    assertThat(joined.corners())
        .singleElement()
        .satisfies(
            corner -> assertThat(corner.cellNames()).contains("D1", "INV_X1_SVT", "INV_X1_LVT"));
    assertThat(Libraries.of(List.of(whole)).corners().get(0).cellNames())
        .doesNotContain("INV_X1_SVT");
    assertThat(
            Cells.libraries(
                    Cells.wholeLibrary(1, 1),
                    UNTIDY.replace("time_unit", "nom_voltage : 3; time_unit"),
                    Cells.wholeLibrary(0.9, 2))
                .corners())
        .hasSize(2)
        .allSatisfy(corner -> assertThat(corner.cellNames()).contains("D1", "AO"));
  }

  @ParameterizedTest
  @EnumSource
  void theBuiltInLibrariesAreMarkedAndKeepThePapersRatios(GenericLibraries.Flavour flavour) {
    assertThat(Cells.DATA.resolve("libraries/" + flavour.library() + ".lib"))
        .content(UTF_8)
        .isEqualTo(GenericLibraries.text(flavour))
        .startsWith("/* ILLUSTRATIVE");
    Design fast = adder("generic-lvt");
    Design design = adder(flavour.library());
    assertThat(Cells.period(design) / Cells.period(fast))
        .isCloseTo(List.of(1.0, 1.23, 1.59).get(flavour.ordinal()), withinPercentage(0.5));
    assertThat(cellPower(design) / cellPower(fast))
        .isCloseTo(List.of(1.0, 0.81, 0.66).get(flavour.ordinal()), withinPercentage(0.5));
  }

  private static Design adder(String library) {
    return Design.of(
        Cells.netlist(
            Cells.file(Cells.DATA.resolve("circuits/adder-16x3.bench")),
            Libraries.of(List.of(Library.builtIn(library)))),
        DelayModel.LIBRARY,
        IoTiming.TIED);
  }

  private static double cellPower(Design design) {
    Power power =
        Power.of(design.cells().orElseThrow(), new Stimulus(0.1, Stimulus.Model.PROPAGATED));
    return power.leakage() + power.internalEnergy();
  }
}
