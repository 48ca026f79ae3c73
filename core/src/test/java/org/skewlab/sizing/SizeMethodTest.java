package org.skewlab.sizing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.skewlab.design.Design;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Constraints;
import org.skewlab.sta.TimedCells;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Schedules;

class SizeMethodTest {
  private static SizeMethod.Parameters parameters(double alpha, double beta, boolean buffers) {
    return new SizeMethod.Parameters(
        SizeMethod.Algorithm.CYCLE, alpha, beta, 100, 4, buffers, Optional.empty());
  }

  private static Design logic() {
    return Runs.read(Cells.DATA.resolve("circuits/random-600.bench"), Cells.SVT);
  }

  @Test
  void theCycleBeatsTheCriticalPathAndNeedsLessAreaForItsPeriod() {
    Design design = logic();
    Result path = Runs.size(design, SizeMethod.Algorithm.CRITICAL_PATH);
    Result cycle = Runs.size(design, SizeMethod.Algorithm.CYCLE);
    assertThat(path.metrics().get("zero_skew_period"))
        .isLessThan(0.9 * Cells.bounds(design).zeroSkew().toDouble());
    assertThat(Runs.period(cycle)).isLessThanOrEqualTo(Runs.period(path));
    assertThat(Runs.period(cycle).toDouble())
        .isEqualTo(Cells.period(Runs.design(cycle).withCircuit(Runs.cells(cycle))));
    Result level =
        Runs.size(
            design,
            Runs.sizing(
                SizeMethod.Algorithm.CYCLE,
                Optional.of(new TargetPeriod(Runs.period(path), TargetPeriod.Basis.ABSOLUTE))));
    assertThat(Runs.period(level)).isEqualTo(Runs.period(path));
    assertThat(Runs.cells(level).area()).isLessThan(Runs.cells(path).area());
    Stream.of(path, cycle, level)
        .forEach(result -> Samples.assertSameBehaviour(design, Runs.design(result)));
    assertThat(Runs.size(design, SizeMethod.Algorithm.CYCLE).metrics()).isEqualTo(cycle.metrics());
  }

  @Test
  void betaSlowsAHoldPathWithABuffer() {
    Design design =
        Samples.bench(
            Samples.RACE.replace("back = NOT(b)\n", "").replace("DFF(back)", "DFF(in)")
                + "INPUT(in)\n",
            Cells.SVT);
    Result slowed = Runs.size(design, parameters(0.9, 1.1, true));
    Result unslowed = Runs.size(design, parameters(0.9, 1, true));
    assertThat(slowed.metrics().get("buffers_added")).isPositive();
    assertThat(Runs.period(slowed)).isLessThan(Runs.period(unslowed));
  }

  @Test
  void withNothingToAimAtTheSmallestCellsStay() {
    Result result = Runs.size(logic(), parameters(1, 1, true));
    assertThat(result.metrics()).containsEntry("resized", 0.0).containsEntry("buffers_added", 0.0);
    assertThat(Runs.period(result).toDouble()).isEqualTo(Cells.period(logic()));
  }

  @Test
  void aLargeFanOutIsBufferedUnlessBuffersAreForbidden() {
    StringBuilder text = new StringBuilder("a = DFF(n0)\n");
    IntStream.range(0, 200)
        .forEach(
            sink ->
                text.append(
                    "n%1$d = NAND(a, r%1$d)\nr%1$d = DFF(n%1$d)\nOUTPUT(r%1$d)\n".formatted(sink)));
    Design design = Samples.bench(text.toString(), Cells.SVT);
    Result plain = Runs.size(design, parameters(0.9, 1.1, false));
    Result buffered = Runs.size(design, parameters(0.9, 1.1, true));
    assertThat(plain.metrics()).containsEntry("buffers_added", 0.0);
    assertThat(Runs.period(plain).toDouble()).isLessThan(Cells.period(design) / 2);
    assertThat(Runs.period(buffered).toDouble()).isLessThan(0.8 * Runs.period(plain).toDouble());
  }

  @Test
  void holdThatFailsAtEveryPeriodIsMended() {
    Design design = Samples.bench("INPUT(a)\nOUTPUT(y)\nr = DFF(a)\ny = NOT(r)\n", Cells.SVT);
    CellNetlist cells = design.cells().orElseThrow().netlist();
    String sdc =
        "create_clock -period 1 clk\n"
            + "set_input_delay -clock clk 0 a\n"
            + "set_output_delay -clock clk -max 0 y\n"
            + "set_output_delay -clock clk -min -0.3 y\n";
    Design racing =
        design.withCircuit(cells, Constraints.read(Cells.text("a.sdc", sdc), cells, warning -> {}));
    assertThat(Schedules.minimum(racing).design()).isEmpty();
    Result result = Runs.size(racing, SizeMethod.Algorithm.CYCLE);
    Samples.assertSameBehaviour(racing, Runs.design(result));
    assertThat(result.metrics()).doesNotContainKey("period_before");
    assertThat(Runs.size(racing, SizeMethod.Algorithm.CRITICAL_PATH).conflict().orElseThrow())
        .contains("no period works");
  }

  @Test
  void aTargetOutOfReachNamesWhatWasReached() {
    Result result =
        Runs.size(
            Samples.bench(Samples.RACE, Cells.SVT),
            Runs.sizing(SizeMethod.Algorithm.CYCLE, Optional.of(TargetPeriod.parse("0.01"))));
    assertThat(result.conflict().orElseThrow())
        .startsWith("period 0.01 was not reached; the sized design's minimum is 0.");
  }

  @Test
  void noBufferIsInsertedThatALaterCornerBans() throws IOException {
    String first = Files.readString(Cells.SVT_FILE);
    String second =
        first
            .replace("nom_voltage : 1;", "nom_voltage : 0.9;")
            .replaceAll("cell \\((BUF|CLKBUF|DLY)_\\w+\\) \\{", "$0 dont_use : true;");
    Design design =
        Runs.read(Cells.DATA.resolve("circuits/crc32-8.blif"), Cells.libraries(first, second));
    assertThat(Runs.size(design, SizeMethod.Algorithm.CYCLE).metrics())
        .containsEntry("buffers_added", 0.0);
    assertThat(
            Runs.size(
                    Runs.read(Cells.DATA.resolve("circuits/crc32-8.blif"), Cells.SVT),
                    SizeMethod.Algorithm.CYCLE)
                .metrics()
                .get("buffers_added"))
        .isPositive();
  }

  @Test
  void constraintsClockGatesAndPlacementsAreKept() throws IOException {
    for (Design design :
        List.of(Samples.mac(Cells.SVT, ""), Samples.gated(Cells.SVT), Samples.placedGcd())) {
      Result result = Runs.size(design, SizeMethod.Algorithm.CYCLE);
      assertThat(Runs.period(result).toDouble()).isLessThan(Cells.period(design));
      TimedCells sized = Runs.design(result).cells().orElseThrow();
      assertThat(sized.inputs().constraints())
          .isEqualTo(design.cells().orElseThrow().inputs().constraints());
      assertThat(sized.wirelength().isPresent())
          .isEqualTo(design.cells().orElseThrow().wirelength().isPresent());
      assertThat(sized.graph().feeds()).hasSameSizeAs(design.delayGraph().orElseThrow().feeds());
    }
  }
}
