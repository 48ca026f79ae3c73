package org.skewlab.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.check.Checker;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.format.CircuitFormat;
import org.skewlab.generate.Generators;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.Netlist;
import org.skewlab.pipeline.TrimPipelineMethod.Algorithm;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.RandomDesigns;
import org.skewlab.testing.Schedules;

class TrimPipelineMethodTest {
  /** Two stages of two inverters. Without v, the path from u to w has delay 4 and two cycles. */
  private static final String CHAIN =
      """
      INPUT(in)
      OUTPUT(w)
      u = DFF(in)
      a = NOT(u)
      b = NOT(a)
      v = DFF(b)
      c = NOT(v)
      d = NOT(c)
      w = DFF(d)
      """;

  private static final Design TWO_STAGES = Circuits.design(Circuits.bench(CHAIN));

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void aRegisterGoesOnlyIfThePathOutlastsTheLongestPeriod(Algorithm algorithm) {
    Result result = Trims.run(TWO_STAGES, "3", "1", algorithm, false);
    assertThat(result.files()).containsEntry("trimmed.txt", "v\n");
    assertThat(result.metrics())
        .containsEntry("max_period", 4.0)
        .containsEntry("simulated_cycles", 64.0);
    assertThat(Trims.saved(Trims.run(TWO_STAGES, "3", "1.01", algorithm, false))).isZero();
  }

  @Test
  void aPadTakesARegistersPlaceOnlyIfItIsSmaller() {
    assertThat(Trims.run(TWO_STAGES, "8", "1", Algorithm.BEST, true).metrics())
        .containsEntry("inserted_delay", 5.0)
        .containsEntry("saved_area", 1.0);
    assertThat(Trims.run(TWO_STAGES, "10", "1", Algorithm.BEST, true).metrics())
        .containsEntry("removed_registers", 0.0);
  }

  @Test
  void aTargetOutOfReachNamesItsBound() {
    assertThat(Trims.run(TWO_STAGES, "0.9", "0", Algorithm.BEST, true).conflict().orElseThrow())
        .contains("below the lower bound 1");
    Design adder = Trims.design(Generators.adder("adder", 4, 2), DelayModel.UNIT);
    assertThat(
            Trims.run(adder, "lower-bound", "0", Algorithm.RECOVERY, false)
                .conflict()
                .orElseThrow())
        .contains("below the minimum");
    assertThat(Trims.run(adder, "lower-bound", "0", Algorithm.BEST, true).design()).isPresent();
    assertThatThrownBy(
            () ->
                Trims.run(
                    Circuits.design(Circuits.table("a,b,1,2\n")), "3", "0", Algorithm.BEST, true))
        .isInstanceOf(InputException.class);
  }

  @Test
  void theCheckerAndTheSimulationBothSeeATrimmedCircuitFailOutsideItsRange() {
    Design trimmed = Trims.run(TWO_STAGES, "3", "1", Algorithm.BEST, false).design().orElseThrow();
    Pipeline pipeline = new GatePipeline(TWO_STAGES, 1);
    for (String period : List.of("1.9", "2", "4", "4.1")) {
      Design stretched =
          trimmed.withSchedule(Schedule.of(Decimals.parseFraction(period), 1, new long[3]));
      boolean fails = period.contains(".");
      assertThat(Checker.fault(stretched).isPresent()).as(period).isEqualTo(fails);
      assertThat(
              pipeline.mismatches(stretched, pipeline.all(), 64, Budget.unlimited(1)).orElseThrow()
                  > 0)
          .as(period)
          .isEqualTo(fails);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"BENCH", "BLIF", "VERILOG"})
  void aTrimmedNetlistReadsBackWithItsPeriods(CircuitFormat format, @TempDir Path folder) {
    Path file = folder.resolve("trimmed." + format.extension());
    format.write(
        Trims.run(TWO_STAGES, "3", "1", Algorithm.BEST, false).design().orElseThrow().circuit(),
        file);
    Design read = Circuits.design(Circuits.read(file));
    assertThat(Schedules.minimum(read).metrics())
        .containsEntry("min_period", 1.0)
        .containsEntry("max_period", 4.0);
    assertThat(Cells.bounds(read).zeroSkew()).isEqualTo(Rational.of(2));
  }

  /** Static timing allows a period of 6, but no wave that short passes a cell of delay 9. */
  @Test
  void aChoiceWhoseWavesACellSwallowsIsRejected() {
    Design design =
        Cells.design(
            """
            module top (input clk, in, output out);
              DFF u (.CK(clk), .D(in), .Q(a));
              D9 slow (.A(a), .Y(b));
              DFF v (.CK(clk), .D(b), .Q(c));
              D5 first (.A(c), .Y(late));
              D1 second (.A(c), .Y(soon));
              AND both (.A(late), .B(soon), .Y(d));
              DFF w (.CK(clk), .D(d), .Q(out));
            endmodule
            """,
            "",
            Cells.WHOLE);
    Result result = Trims.run(design, "6", "0", Algorithm.BEST, true);
    assertThat(result.metrics().get("rejected_choices")).isPositive();
    assertThat(result.metrics()).containsEntry("removed_registers", 0.0);
  }

  @ParameterizedTest
  @EnumSource(names = {"UNIT", "LIBRARY"})
  void portRegistersLoopsAndRememberedInitialValuesStay(DelayModel model) {
    String blif =
        """
        .model m
        .inputs in
        .outputs out
        .latch in first 0
        .latch first feeder %s
        .names feeder sum next
        01 1
        10 1
        .latch next sum 0
        .latch sum after 0
        .latch after out 0
        .end
        """;
    assertThat(names(Trims.design(Circuits.blif(blif.formatted(0)), model)))
        .containsExactly("after");
    assertThat(names(Trims.design(Circuits.blif(blif.formatted(3)), model)))
        .containsExactly("feeder", "after");
  }

  @Test
  void amongCellsOnlyPlainRegistersWithoutExceptionsGo() {
    String verilog =
        """
        module top (input clk, in, e, output o1, o2, o3, o4);
          DFF u (.CK(clk), .D(in), .Q(q));
          DFF plain (.CK(clk), .D(q), .Q(q1));
          SDFF tied (.CK(clk), .D(q), .E(1'b1), .SE(1'b0), .SI(e), .Q(q2));
          SDFF enabled (.CK(clk), .D(q), .E(q1), .SE(1'b0), .SI(1'b0), .Q(q3));
          DFFN falling (.CK(clk), .D(q2), .Q(q4));
          DFF w1 (.CK(clk), .D(q1), .Q(o1));
          DFF w3 (.CK(clk), .D(q3), .Q(o3));
          DFF w4 (.CK(clk), .D(q4), .Q(o4));
          SDFF tied2 (.CK(clk), .D(q3), .E(1'b1), .SE(1'b0), .SI(1'b0), .Q(q5));
          DFF w2 (.CK(clk), .D(q5), .Q(o2));
        endmodule
        """;
    assertThat(names(Cells.design(verilog, "", Cells.WHOLE))).containsExactly("plain", "tied2");
    assertThat(names(Cells.design(verilog, "set_false_path -to [get_cells w1]", Cells.WHOLE)))
        .containsExactly("tied2");
  }

  @ParameterizedTest
  @CsvSource({"c, e, plain", "e, c, shield"})
  void aRegisterBeforeAResetPinStays(String reset, String data, String free) {
    String verilog =
        """
        module top (input clk, in, output out);
          DFF_X1_SVT u (.CK(clk), .D(in), .Q(a));
          DFF_X1_SVT shield (.CK(clk), .D(a), .Q(b));
          INV_X1_SVT invert (.A(b), .Y(c));
          DFF_X1_SVT plain (.CK(clk), .D(a), .Q(e));
          DFFR_X1_SVT w (.CK(clk), .RN(%s), .D(%s), .Q(out));
        endmodule
        """;
    assertThat(names(Cells.design(verilog.formatted(reset, data), "", Cells.SVT)))
        .containsExactly(free);
  }

  /** At a period of 5 the waves overtake, which no output shows until the pipeline has filled. */
  @Test
  void aShortSimulationStillReachesTheOutputs() {
    Design trimmed = Trims.run(TWO_STAGES, "3", "1", Algorithm.BEST, false).design().orElseThrow();
    Design tooSlow = trimmed.withSchedule(Schedule.of(Rational.of(5), 1, new long[3]));
    Pipeline pipeline = new GatePipeline(TWO_STAGES, 1);
    assertThat(LongStream.range(0, 10))
        .anyMatch(
            seed ->
                pipeline
                        .mismatches(tooSlow, pipeline.all(), 1, Budget.unlimited(seed))
                        .orElseThrow()
                    > 0);
  }

  @Test
  void bestEqualsExhaustiveSearchOnRandomCircuits() {
    Random random = new Random(8);
    int trimmed = 0;
    for (int trial = 0; trial < 120; trial++) {
      Design design =
          trial % 2 == 0
              ? RandomDesigns.netlist(random, 7, 16)
              : Circuits.design(RandomPipelines.of(random, 7, 14));
      String period = (10 + random.nextInt(6)) / 10.0 + "*minimum";
      String range = String.valueOf(random.nextInt(3) / 4.0);
      trimmed += agreesWithExhaustiveSearch(design, period, range) > 0 ? 1 : 0;
    }
    assertThat(trimmed).isGreaterThan(40);
  }

  @ParameterizedTest
  @CsvSource({
    "UNIT, 1.1",
    "UNIT, 1.6",
    "GATE_TYPE, 1.2",
    "LIBRARY, 1.1",
    "LIBRARY, 1.4",
    "LIBRARY, 1.8"
  })
  void bestEqualsExhaustiveSearchOnTheFourBitAdder(DelayModel model, String factor) {
    Design adder = Trims.design(Generators.adder("adder", 4, 2), model);
    assertThat(agreesWithExhaustiveSearch(adder, factor + "*minimum", "0.1*minimum")).isPositive();
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"UNIT, 1.1", "LIBRARY, 1.1"})
  void bestEqualsExhaustiveSearchOnTheEightBitAdder(DelayModel model, String factor) {
    Design adder = Trims.design(Generators.adder("adder", 8, 2), model);
    assertThat(agreesWithExhaustiveSearch(adder, factor + "*minimum", "0.1*minimum")).isPositive();
  }

  @Test
  void aDeepPipelineIsTrimmedAgainAndScheduledAgain() {
    Design deep = Trims.design(Generators.adder("adder", 12, 5), DelayModel.UNIT);
    Result first = Trims.run(deep, "6", "0.5", Algorithm.BEST, true);
    Design trimmed = first.design().orElseThrow();
    assertThat(trimmed.circuit().registerCount()).isLessThan(deep.circuit().registerCount());
    Tolerance range = new Tolerance(Rational.ZERO, Rational.of(1, 2));
    assertThat(Schedules.at(trimmed, "6", "skew", range).design()).isPresent();
    Result second = Trims.run(trimmed, "6", "0", Algorithm.BEST, true);
    assertThat(((Netlist) second.design().orElseThrow().circuit()).hasTrimmedRegisters()).isTrue();
  }

  /** Returns what best saves with pads. */
  private static double agreesWithExhaustiveSearch(Design design, String period, String range) {
    Result unpadded = Trims.run(design, period, range, Algorithm.BEST, false);
    Result padded = Trims.run(design, period, range, Algorithm.BEST, true);
    Goal goal = Trims.goalOf(unpadded);
    assertThat(Trims.saved(unpadded))
        .isCloseTo(Trims.exhaustive(design, goal, false), within(1e-6));
    assertThat(Trims.saved(Trims.run(design, period, range, Algorithm.RECOVERY, false)))
        .isBetween(0.0, Trims.saved(unpadded));
    assertThat(Trims.saved(padded)).isGreaterThanOrEqualTo(Trims.saved(unpadded));
    if (design.circuit() instanceof Netlist) {
      assertThat(Trims.saved(padded)).isCloseTo(Trims.exhaustive(design, goal, true), within(1e-6));
      assertThat(unpadded.isOptimal() && padded.isOptimal()).isTrue();
    }
    return Trims.saved(padded);
  }

  private static List<String> names(Design design) {
    Pipeline pipeline =
        design.circuit() instanceof Netlist
            ? new GatePipeline(design, 1)
            : new CellPipeline(design);
    BitSet all = pipeline.all();
    return all.stream().mapToObj(pipeline::name).toList();
  }
}
