package org.skewlab.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.exact.Rational;
import org.skewlab.generate.Generators;
import org.skewlab.input.InputException;
import org.skewlab.library.Libraries;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.testing.CellSimulation;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.RandomDesigns;
import org.skewlab.testing.Schedules;
import org.skewlab.testing.Settings;

class CutLeakageMethodTest {
  /** As in the paper, each unit of delay saves one of leakage: {@code Dn} leaks 10 - n mW. */
  private static final Libraries LEAKY = leaky();

  /** The paper's ex1, as its text determines it: minimum period 6, lower bound 5. */
  private static final String EX1 =
      """
      module ex1 (input clk, in, output out);
        D3 A (.A(in), .Y(a));        DFF R1 (.CK(clk), .D(a), .Q(r1));
        D7 B (.A(r1), .Y(b));        DFF R2 (.CK(clk), .D(b), .Q(r2));
        D1 C (.A(r1), .Y(c));        D6 D (.A(r2), .Y(d));
        AND E (.A(c), .B(d), .Y(e)); DFF R3 (.CK(clk), .D(e), .Q(r3));
        D3 F (.A(r3), .Y(out));
      endmodule
      """;

  /** The loop of ex2, whose short path has only a gate of the long one: minimum 7, bound 5. */
  private static final String EX2 =
      """
      module ex2 (input clk, in, output out);
        D5 G (.A(in), .Y(g));         DFF R1 (.CK(clk), .D(g), .Q(r1));
        INV B (.A(r1), .Y(b));        AND C (.A(r1), .B(b), .Y(c));
        DFF R3 (.CK(clk), .D(c), .Q(r3)); D2 H (.A(r3), .Y(out));
      endmodule
      """;

  @Test
  void theFirstExampleNeedsASlowerGateAndNoBuffer() {
    Design design = Cells.design(EX1, "", LEAKY);
    assertThat(Cells.period(design)).isEqualTo(6);
    Result paper = run(design, "algorithm=downsizing-only");
    assertThat(period(paper)).isEqualTo(5);
    assertThat(cell(paper, "C")).isEqualTo("D8");
    assertThat(paper.metrics()).containsEntry("swapped_cells", 1.0).containsEntry("buffers", 0.0);
    assertThat(run(design, "algorithm=buffers-only").metrics().get("buffers")).isPositive();
    Result best = run(design);
    assertThat(period(best)).isEqualTo(5);
    assertThat(best.metrics()).containsEntry("buffers", 0.0);
    assertThat(leakage(best)).isBetween(leastLeakageOfEx1() - 1e-6, leakage(paper) + 1e-6);
  }

  /** Tries all delays. Setup round the long loop and the short one, and hold from R1 to R3. */
  private static double leastLeakageOfEx1() {
    int least = Integer.MAX_VALUE;
    for (int code = 0; code < 59_049; code++) {
      int a = 1 + code % 9;
      int b = 1 + code / 9 % 9;
      int c = 1 + code / 81 % 9;
      int d = 1 + code / 729 % 9;
      int f = 1 + code / 6561;
      if (a + b + d + 1 + f <= 20 && a + c + 1 + f <= 15 && b + d + 1 - 10 <= c + 1) {
        least = Math.min(least, 50 - a - b - c - d - f);
      }
    }
    return least;
  }

  @Test
  void theSecondExampleNeedsOneBufferWhichThenTakesAllTheSlack() {
    Design design = Cells.design(EX2, "", LEAKY);
    assertThat(period(run(design, "algorithm=downsizing-only"))).isEqualTo(7);
    Result best = run(design);
    assertThat(period(best)).isEqualTo(5);
    assertThat(best.metrics()).containsEntry("buffers", 1.0);
    // The paper's buffer of delay 7 beside G and H, or any other three that add up to as much.
    assertThat(leakage(best)).isCloseTo(30 - 7 - 5 - 2, within(1e-6));
  }

  @Test
  void thePapersTwoStepsGiveThePapersAnswers() {
    Result first = run(Cells.design(EX1, "", LEAKY), "algorithm=two-step");
    assertThat(period(first)).isEqualTo(5);
    assertThat(cell(first, "C")).isEqualTo("D8");
    assertThat(first.metrics()).containsEntry("swapped_cells", 1.0).containsEntry("buffers", 0.0);
    Result second = run(Cells.design(EX2, "", LEAKY), "algorithm=two-step");
    assertThat(period(second)).isEqualTo(5);
    assertThat(second.metrics()).containsEntry("buffers", 1.0);
    assertThat(leakage(second)).isCloseTo(30 - 7 - 5 - 2, within(1e-6));
  }

  @Test
  void bufferedCellsCanStillBeWrittenAsGates() {
    Netlist gates = Generators.multiplier("m", 4, 2);
    Result result = run(bound(gates, Cells.SVT, IoTiming.TIED), "algorithm=buffers-only");
    assertThat(result.metrics().get("buffers")).isPositive();
    Netlist padded = netlist(result.design().orElseThrow()).boundFrom().orElseThrow();
    assertThat(padded.registerCount()).isEqualTo(gates.registerCount());
    assertThat(padded.netCount()).isGreaterThan(gates.netCount());
  }

  @Test
  void onlyBestMakesCellsLarger() {
    Design design = bound(Generators.multiplier("m", 4, 2), Cells.SVT, IoTiming.TIED);
    assertThat(enlarged(design, run(design, "algorithm=two-step", "effort=0"))).isZero();
    assertThat(enlarged(design, run(design, "effort=0"))).isPositive();
  }

  private static long enlarged(Design design, Result result) {
    CellNetlist before = netlist(design);
    CellNetlist after = netlist(result.design().orElseThrow());
    return IntStream.range(0, before.instanceCount())
        .filter(
            i ->
                after.cell(after.findInstance(before.instanceName(i)).orElseThrow()).area()
                    > before.cell(i).area())
        .count();
  }

  @Test
  void aPeriodOutOfReachIsInfeasibleWithItsBound() {
    Design design = Cells.design(EX2, "", LEAKY);
    assertThat(run(design, "period=4").conflict().orElseThrow()).contains("lower bound 5");
    assertThat(run(design, "period=6", "algorithm=downsizing-only").conflict().orElseThrow())
        .contains("period 6 was not reached", "is 7");
    assertThat(period(run(design, "period=1.2*lower-bound"))).isEqualTo(6);
  }

  @Test
  void pipelinesReachTheBoundWithFewerBuffersAndLessLeakageThanPad() {
    double ours = 0;
    double pads = 0;
    for (Netlist netlist :
        List.of(
            Generators.fir("f", 4, 3, 1),
            Generators.multiplier("m", 4, 2),
            Generators.random("r", 200, 12, 1))) {
      Design design = bound(netlist, Runs.MIX, IoTiming.TIED);
      Result best = run(design, "effort=0.2");
      Result pad = run(design, "algorithm=buffers-only");
      assertThat(period(best)).isEqualTo(Cells.bounds(design).lowerBound().toDouble());
      assertThat(leakage(best)).isLessThan(leakage(pad));
      assertThat(best.metrics().get("buffers")).isLessThanOrEqualTo(pad.metrics().get("buffers"));
      assertSameFunction(design, best);
      ours += best.metrics().get("buffers");
      pads += pad.metrics().get("buffers");
    }
    assertThat(ours).isPositive().isLessThan(pads / 5);
  }

  @Test
  void oddCircuitsGetNoLongerAPeriodThanPadGives() {
    Random random = new Random(14);
    for (int round = 0; round < 40; round++) {
      Design gates = RandomDesigns.netlist(random, 4, 14);
      Libraries libraries = round % 2 == 0 ? Runs.MIX : Cells.SVT;
      Design design = bound((Netlist) gates.circuit(), libraries, gates.io());
      if (Cells.bounds(design).lowerBound().signum() == 0) {
        continue;
      }
      Result best = run(design, "effort=0");
      assertThat(period(best))
          .as("round " + round)
          .isLessThanOrEqualTo(period(run(design, "algorithm=buffers-only")));
      assertSameFunction(design, best);
      run(design, "algorithm=downsizing-only", "effort=0")
          .design()
          .ifPresent(
              lighter ->
                  assertThat(netlist(lighter).area()).isLessThanOrEqualTo(netlist(design).area()));
    }
  }

  @Test
  void whereTheSpreadOfAPathSetsTheBoundTheShortestPeriodIsFound() {
    // Without a loop the setup bound is 0. Across two corners, AND takes from 1 to 3.
    Libraries corners = Cells.libraries(Cells.wholeLibrary(1, 1), Cells.wholeLibrary(0.9, 3));
    Design design =
        Cells.design(
            "module top (input clk); DFF r (.CK(clk), .D(1'b0), .Q(q)); AND g (.A(q), .B(q),"
                + " .Y(y)); DFF s (.CK(clk), .D(y)); endmodule",
            "",
            corners);
    Result result = run(design);
    assertThat(result.metrics()).containsEntry("target_period", 0.0).containsEntry("buffers", 0.0);
    assertThat(period(result)).isEqualTo(2);
    assertThat(run(design, "period=1").conflict().orElseThrow()).contains("lower bound 2");
  }

  @Test
  void clockGatesAndExceptionsAreKept() throws IOException {
    Design gated =
        Cells.design(Files.readString(Cells.DATA.resolve("designs/gated.v")), "", Runs.MIX);
    assertThat(period(run(gated))).isLessThanOrEqualTo(Cells.period(gated));
    Design late =
        Cells.design(
            EX2,
            "create_clock -period 9 clk\nset_input_delay 0 -clock clk in\n"
                + "set_output_delay 0 -clock clk out\nset_multicycle_path 2 -from R1 -to R3\n",
            LEAKY);
    Result result = run(late);
    assertThat(Schedules.of(result).period()).isEqualTo(Rational.of(15, 4));
    assertThat(result.metrics().get("buffers")).isPositive();
  }

  @Test
  void theSameSeedGivesTheSameResult() {
    Design design = bound(Generators.fir("f", 3, 2, 1), Runs.MIX, IoTiming.TIED);
    assertThat(run(design, "effort=0.2").metrics()).isEqualTo(run(design, "effort=0.2").metrics());
  }

  @Test
  void abstractDelaysAreRefused() {
    Netlist adder = Generators.adder("a", 4, 1);
    for (Design design :
        List.of(
            Circuits.design(adder),
            Design.of(CellNetlist.bind(adder, Cells.SVT), DelayModel.UNIT, IoTiming.TIED))) {
      assertThatThrownBy(() -> run(design))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("cut-leakage needs libraries");
    }
  }

  private static void assertSameFunction(Design design, Result result) {
    CellSimulation before = new CellSimulation(netlist(design));
    CellSimulation after = new CellSimulation(netlist(result.design().orElseThrow()));
    for (long cycle : new Random(1).longs(40).toArray()) {
      assertThat(after.step(port -> new Random(cycle + port.hashCode()).nextInt(3) == 0))
          .isEqualTo(before.step(port -> new Random(cycle + port.hashCode()).nextInt(3) == 0));
    }
  }

  private static Libraries leaky() {
    String text =
        Cells.wholeLibrary(1, 1)
            .replace("nom_voltage", "leakage_power_unit : \"1mW\"; nom_voltage");
    for (int delay : IntStream.rangeClosed(1, 9).toArray()) {
      String start = "cell (D" + delay + ") {";
      text = text.replace(start, start + " cell_leakage_power : " + (10 - delay) + ";");
    }
    String inverter =
        text.lines().filter(line -> line.startsWith("cell (INV)")).findFirst().orElseThrow();
    return Cells.libraries(text.replace(inverter, inverter.replace("\"1\"", "\"7\"")));
  }

  private static Design bound(Netlist netlist, Libraries libraries, IoTiming io) {
    return Design.of(CellNetlist.bind(netlist, libraries), DelayModel.LIBRARY, io);
  }

  private static CellNetlist netlist(Design design) {
    return design.cells().orElseThrow().netlist();
  }

  private static String cell(Result result, String instance) {
    CellNetlist netlist = netlist(result.design().orElseThrow());
    return netlist.cell(netlist.findInstance(instance).orElseThrow()).name();
  }

  private static double leakage(Result result) {
    return result.metrics().get("leakage_before") * result.metrics().get("leakage_ratio");
  }

  private static double period(Result result) {
    assertThat(result.conflict()).isEmpty();
    return Schedules.of(result).period().toDouble();
  }

  private static Result run(Design design, String... settings) {
    return Settings.run(new CutLeakageMethod(), design, 1, settings);
  }
}
