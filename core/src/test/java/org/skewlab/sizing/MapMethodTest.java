package org.skewlab.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.library.Libraries;
import org.skewlab.library.Library;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.RandomDesigns;
import org.skewlab.testing.Schedules;

class MapMethodTest {
  private static final Path CRC = Cells.DATA.resolve("circuits/crc32-8.blif");

  private static MapMethod.Parameters weighted(String weights) {
    return new MapMethod.Parameters(
        MapMethod.Algorithm.BEST,
        TargetPeriod.parse("1.2*minimum"),
        Optional.empty(),
        Optional.empty(),
        Optional.of(weights),
        0);
  }

  @Test
  void itKeepsTheFastestLibrarysPeriodWithLessPowerWhicheverIsListedFirst() {
    Design fastest = Cells.scheduled(Runs.read(CRC, Runs.LVT));
    Rational period = fastest.schedule().orElseThrow().period();
    Design slowFirst =
        Runs.read(
            CRC,
            Libraries.of(
                Stream.of("generic-hvt", "generic-svt", "generic-lvt")
                    .map(Library::builtIn)
                    .toList()));
    Result result = Runs.map(slowFirst, "minimum");
    assertThat(Runs.period(result)).isEqualTo(period);
    Map<String, Double> metrics = result.metrics();
    assertThat(metrics.get("fastest_power"))
        .isCloseTo(Runs.power(fastest, period), withinPercentage(1e-6));
    assertThat(metrics.get("cost"))
        .isEqualTo(Runs.power(Runs.design(result), period), within(1e-12))
        .isLessThan(0.95 * metrics.get("fastest_power"));
    assertThat(metrics.get("gap")).isBetween(0.0, 0.03);
    assertThat(
            Stream.of("lvt", "svt", "hvt")
                .mapToDouble(each -> metrics.get("share.generic_" + each))
                .sum())
        .isCloseTo(1, within(1e-12));
    assertThat(Runs.cells(result).area()).isEqualTo(fastest.cells().orElseThrow().netlist().area());
    assertThat(Runs.map(slowFirst, "minimum").metrics()).isEqualTo(metrics);
  }

  @Test
  void aLongPeriodTakesTheSlowestLibraryAndProvesIt() {
    Result result = Runs.map(Runs.read(CRC, Runs.MIX), "2*minimum");
    assertThat(result.metrics()).containsEntry("share.generic_hvt", 1.0).containsEntry("gap", 0.0);
    assertThat(result.isOptimal()).isTrue();
  }

  @Test
  void pinsMayHaveOtherNamesAndAnotherOrder() throws IOException {
    Design design =
        Runs.read(
            Cells.DATA.resolve("circuits/random-600.bench"),
            Cells.libraries(Samples.scrambled().toArray(String[]::new)));
    Result result = Runs.map(design, "minimum");
    assertThat(result.metrics().get("share.generic_hvt")).isGreaterThan(0.5);
    Samples.assertSameBehaviour(design, Runs.design(result));
  }

  @Test
  void aPinThatAConstraintNamesKeepsItsName() throws IOException {
    Design design =
        Cells.design(
            "module top (clk, q); input clk; output q; DFF_X1_LVT r (.CK(clk), .D(m), .Q(q));"
                + " INV_X1_LVT named (.A(q), .Y(n)); INV_X1_LVT free (.A(n), .Y(m)); endmodule",
            "create_clock -period 1 [get_ports clk]\n"
                + "set_multicycle_path 2 -through [get_pins named/A]\n"
                + "set_multicycle_path 1 -hold -through [get_pins named/A]",
            Cells.libraries(Samples.scrambled().toArray(String[]::new)));
    CellNetlist cells = Runs.cells(Runs.map(design, "1"));
    assertThat(cells.cell(cells.findInstance("named").orElseThrow()).name())
        .isEqualTo("INV_X1_LVT");
    assertThat(cells.cell(cells.findInstance("free").orElseThrow()).name()).isEqualTo("INV_X1_HVT");
  }

  @Test
  void aPatternThatFitsNoLibraryIsWarnedOf() {
    Design design = Samples.bench(Samples.RACE, Runs.MIX);

    assertThat(Runs.map(design, weighted("*_ulvt=9,*lvt=2,*=1")).warnings())
        .singleElement()
        .asString()
        .startsWith("map.weights: \"*_ulvt\" fits none of the libraries generic_");
  }

  @Test
  void weightsDecideInPlaceOfPower() {
    Design design = Runs.read(CRC, Runs.MIX);
    assertThat(Runs.map(design, weighted("generic-lvt=1,*=2")).metrics())
        .containsEntry("share.generic_lvt", 1.0);
    Result tied = Runs.map(design, weighted("generic_hvt=5,*=1"));
    assertThat(tied.metrics())
        .containsEntry("share.generic_hvt", 0.0)
        .containsEntry("cost", (double) Runs.cells(tied).instanceCount());
    assertThat(tied.metrics().get("share.generic_svt")).isGreaterThan(0.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "generic-lvt | is not a library and its weight",
        "generic-lvtt=1,*=1 | did you mean \"generic_lvt\"",
        "generic-lvt=1,*s*t=1 | \"generic_hvt\" has no weight",
        "*=-1 | is out of range",
        "*=much | is not a number"
      })
  void badWeightsAreNamed(String weights, String message) {
    assertThatThrownBy(() -> Runs.map(Samples.bench(Samples.RACE, Runs.MIX), weighted(weights)))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("map.weights: ")
        .hasMessageContaining(message);
  }

  @Test
  void aPeriodBelowTheBoundIsInfeasible() {
    Result result = Runs.map(Runs.read(CRC, Runs.MIX), "0.5*minimum");
    assertThat(result.conflict().orElseThrow())
        .contains("which no mapping beats on the paths through");
  }

  @Test
  void slowerCellsMendHoldAndSayWhenTheyCannot() {
    String verilog =
        "module top (clk, a, y); input clk, a; output y; BUF_X1_LVT b (.A(a), .Y(y)); endmodule";
    String sdc =
        "create_clock -name c -period 1\n"
            + "set_input_delay -clock c 0 a\n"
            + "set_output_delay -clock c 0 -max y\n"
            + "set_output_delay -clock c -min %s y\n";
    Design design = Cells.design(verilog, sdc.formatted("-0.025"), Runs.MIX);
    assertThat(Schedules.minimum(design).design()).isEmpty();
    assertThat(Runs.cells(Runs.map(design, "minimum")).cell(0).name()).isEqualTo("BUF_X1_HVT");
    assertThat(
            Runs.map(Cells.design(verilog, sdc.formatted("-0.2"), Runs.MIX), "1")
                .conflict()
                .orElseThrow())
        .contains("no mapping has a schedule at any period", "through y");
  }

  @Test
  void clockGatesStayAsTheyAre() throws IOException {
    Result result = Runs.map(Samples.gated(Runs.MIX), "minimum");
    CellNetlist cells = Runs.cells(result);
    for (String gate : List.of("outer", "inner", "enable_latch", "latched", "plain")) {
      assertThat(cells.cell(cells.findInstance(gate).orElseThrow()).name()).endsWith("_SVT");
    }
    assertThat(result.metrics().get("cost")).isLessThan(result.metrics().get("fastest_power"));
  }

  @Test
  void aPlacedDesignMeetsItsPeriodThoughItsPinsMove() {
    Design design = Samples.placedGcd();
    Result result = Runs.map(design, "0.9*minimum");
    assertThat(Runs.period(result).toDouble()).isCloseTo(0.9 * Cells.period(design), within(1e-6));
    assertThat(Runs.design(result).cells().orElseThrow().wirelength()).isPresent();
  }

  @Test
  void logicMayBeVeryDeepAndHaveNoRegisters() {
    StringBuilder text = new StringBuilder("INPUT(n0)\nOUTPUT(n10000)\n");
    IntStream.range(0, 10_000)
        .forEach(gate -> text.append("n" + (gate + 1) + " = NOT(n" + gate + ")\n"));
    MapMethod.Parameters quick =
        new MapMethod.Parameters(
            MapMethod.Algorithm.BEST,
            TargetPeriod.parse("1.3*minimum"),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            0);
    assertThat(Runs.map(Samples.bench(text.toString(), Runs.MIX), quick).metrics().get("gap"))
        .isLessThan(0.03);
  }

  @Test
  void anyRandomNetlistGetsACheckedAnswerFromBothMethods() {
    Random random = new Random(7);
    for (int i = 0; i < 60; i++) {
      Design gates = RandomDesigns.netlist(random, 4, 14);
      Design design = Samples.bound((Netlist) gates.circuit(), Runs.MIX, gates.io());
      Result given = Schedules.minimum(design);
      for (Result result :
          List.of(Runs.map(design, "minimum"), Runs.size(design, SizeMethod.Algorithm.CYCLE))) {
        given
            .design()
            .ifPresent(
                known -> assertThat(Runs.period(result)).isLessThanOrEqualTo(Runs.period(given)));
        result.design().ifPresent(changed -> Samples.assertSameBehaviour(design, changed));
      }
    }
  }

  @Test
  void theDeadlineStopsTheIntegerProgram() {
    Design design = Runs.read(Cells.DATA.resolve("circuits/adder-16x3.bench"), Runs.MIX);

    Swapping swapping =
        new Swapping(
            design, new Offers(Runs.MIX, true), true, Budget.of(Duration.ofMillis(700), 1));
    assertThatThrownBy(
            () ->
                new ExactMapping(swapping, new Ranges(swapping.timer), 1000)
                    .leastPeriod(new Fastest(swapping)))
        .isInstanceOf(Budget.Expired.class);
  }

  @Test
  void aPeriodWithManyDigitsJustAboveTheMinimumIsMet() {
    Design ring = Samples.bench("a = DFF(m)\nb = DFF(a)\nc = DFF(b)\nm = NOT(c)\n", Runs.LVT);
    Rational minimum = Cells.scheduled(ring).schedule().orElseThrow().period();
    assertThat(minimum.denominator().intValue() % 3).isZero();
    String rounded =
        new BigDecimal(minimum.numerator())
            .divide(new BigDecimal(minimum.denominator()), 12, RoundingMode.UP)
            .toPlainString();
    MapMethod.Parameters fixed =
        new MapMethod.Parameters(
            MapMethod.Algorithm.BEST,
            TargetPeriod.parse(rounded),
            Optional.empty(),
            Optional.of(false),
            Optional.empty(),
            1);
    assertThat(Runs.period(Runs.map(ring, fixed)).toDouble())
        .isEqualTo(Double.parseDouble(rounded));
  }

  @Test
  void aPeriodTooLongForHoldIsBlamedOnHold() {
    Design design =
        Cells.design(
            "module top (input clk, output q); DFF_X1_LVT r (.CK(clk), .D(n), .Q(q));"
                + " INV_X1_LVT g (.A(q), .Y(n)); endmodule",
            "create_clock -period 1 [get_ports clk]\nset_multicycle_path 2 -to [get_cells r]",
            Runs.MIX);
    assertThat(Runs.map(design, "5").conflict().orElseThrow()).contains("hold checks that span");
    assertThat(
            Runs.size(
                    design,
                    Runs.sizing(SizeMethod.Algorithm.CYCLE, Optional.of(TargetPeriod.parse("5"))))
                .conflict()
                .orElseThrow())
        .contains("hold checks that span");
  }

  @Test
  void aRefusalSaysWhatItsProofHoldsFixed() throws IOException {
    assertThat(Runs.map(Samples.gated(Runs.MIX), "0.01").conflict().orElseThrow())
        .endsWith("the delays of clock gates as given");
  }

  @Test
  void abstractDelaysAreRefused() {
    Design design = Circuits.design(Circuits.bench(Samples.RACE));
    assertThatThrownBy(() -> Runs.map(design, "minimum"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("map needs libraries");
    assertThatThrownBy(() -> Runs.size(design, SizeMethod.Algorithm.CYCLE))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("size needs libraries");
  }
}
