package org.skewlab.peakpower;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.skewlab.design.Conditions;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.generate.Generators;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.power.Power;
import org.skewlab.power.Stimulus;
import org.skewlab.simulation.TimedSimulation;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PulseCells;

class WaveEstimateTest {
  private static final Budget BUDGET = Budget.unlimited(1);

  @Test
  void aTogglingRegisterHasTheWaveWorkedOutOnPaper() {
    assertThat(wave(PulseCells.design(PulseCells.TOGGLE), 20, 20))
        .containsExactly(PulseCells.toggleWave(), within(1e-5));
  }

  @Test
  void aWaveLongerThanThePeriodWrapsRound() {
    double[] expected = new double[4];
    for (int time = 0; time < 11; time++) {
      expected[time % 4] += PulseCells.toggleWave()[time];
    }
    // The clock now falls at 2.
    expected[3] += 0.5;
    assertThat(wave(PulseCells.design(PulseCells.TOGGLE), 4, 4))
        .containsExactly(expected, within(1e-5));
  }

  @Test
  void aChangePassesANandAsOftenAsItsOtherInputIsOne() {
    // Both inputs are 1 a quarter of the time, so m is 1 in the other three.
    Design design =
        PulseCells.design(
            PulseCells.TOGGLE + "NAND g (.A(a), .B(b), .Y(m)); NAND h (.A(q), .B(m), .Y(y));");
    design = design.withConditions(new Conditions(new Stimulus(0, Stimulus.Model.PROPAGATED), 0));
    // The second load adds 0.5 pJ to the register, and h spends 1 pJ from 2 over 4 to 5.
    double[] expected = PulseCells.toggleWave();
    expected[1] += 1.0 / 6;
    expected[2] += 1.0 / 3;
    expected[3] += 0.75 / 3;
    expected[4] += 0.75 * 2 / 3;
    assertThat(wave(design, 20, 20)).containsExactly(expected, within(1e-5));
  }

  @Test
  void withoutGlitchesTheMeanIsTheRowsPower() {
    Design design =
        Cells.design(
            "module top (input clk, a, output y); DFF_X1_SVT r (.CK(clk), .D(a), .Q(p));"
                + " INV_X1_SVT i (.A(p), .Y(q)); DFFN_X1_SVT s (.CK(clk), .D(q), .Q(y)); endmodule",
            "",
            Cells.SVT);
    Power power = Power.of(design.cells().orElseThrow(), design.conditions().stimulus());
    for (int samples : new int[] {3, 50, 2000}) {
      assertThat(Statistics.mean(wave(design, 0.7, samples)))
          .isCloseTo(power.at(0.7), withinPercentage(0.01));
    }
  }

  @Test
  void itFollowsTheSimulationOfRandomLogicAndOfAnAdder() {
    agree(
        Design.of(
            CellNetlist.bind(Generators.random("r", 300, 10, 3), Cells.SVT),
            DelayModel.LIBRARY,
            IoTiming.TIED));
    agree(
        Design.of(
            CellNetlist.bind(Generators.adder("a", 16, 2), Cells.SVT),
            DelayModel.LIBRARY,
            IoTiming.TIED));
  }

  @Test
  void itFollowsTheSimulationOfGatedClocks() throws IOException {
    agree(Cells.design(Files.readString(Cells.DATA.resolve("designs/gated.v")), "", Cells.SVT));
  }

  private static void agree(Design design) {
    Rational period = Cells.bounds(design).zeroSkew().times(Rational.of(6, 5));
    Design scheduled =
        design.withSchedule(Schedule.of(period, 1, new long[design.clockPoints().count()]));
    double[] simulated = TimedSimulation.power(scheduled, 600, 400, BUDGET).mean();
    double[] estimated = wave(design, period.toDouble(), 400);
    assertThat(Statistics.correlation(estimated, simulated).orElseThrow()).isGreaterThan(0.95);
    assertThat(Statistics.mean(estimated))
        .isCloseTo(Statistics.mean(simulated), withinPercentage(20));
  }

  /** The whole wave at zero skew. */
  private static double[] wave(Design design, double period, int samples) {
    WaveEstimate estimate = new WaveEstimate(design, period, samples, BUDGET);
    double[] total = new double[samples];
    Arrays.setAll(
        total,
        time ->
            estimate.fixed[time]
                + Arrays.stream(estimate.waves).mapToDouble(wave -> wave[time]).sum());
    return total;
  }
}
