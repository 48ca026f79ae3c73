package org.skewlab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.generate.Generators;
import org.skewlab.input.InputException;
import org.skewlab.library.Libraries;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.testing.CellSimulation;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PulseCells;
import org.skewlab.testing.Schedules;

class TimedSimulationTest {
  private static final Budget BUDGET = Budget.unlimited(1);
  private static final int CYCLES = 60;

  private static final String SHIFTER =
      "module top (input clk, a, output y); DFF r (.CK(clk), .D(a), .Q(p)); D3 d (.A(p), .Y(q));"
          + " DFF s (.CK(clk), .D(q), .Q(y)); endmodule\n";

  @Test
  void aTogglingRegisterHasTheWaveWorkedOutOnPaper() {
    TimedSimulation.Waves waves =
        TimedSimulation.power(at(PulseCells.design(PulseCells.TOGGLE), 20, 0, 0), 9, 20, BUDGET);
    assertThat(waves.mean()).containsExactly(PulseCells.toggleWave(), within(1e-6));
    assertThat(waves.greatest()).containsExactly(PulseCells.toggleWave(), within(1e-6));
  }

  @Test
  void aTimingShiftsTheWaveRoundThePeriod() {
    for (int timing : new int[] {17, -3, 57}) {
      double[] expected = new double[20];
      Arrays.setAll(expected, time -> PulseCells.toggleWave()[(time + 3) % 20]);
      Design design = at(PulseCells.design(PulseCells.TOGGLE), 20, timing, 0);
      assertThat(TimedSimulation.power(design, 4, 20, BUDGET).mean())
          .containsExactly(expected, within(1e-6));
    }
  }

  @Test
  void aGlitchCostsEnergyOnlyIfItOutlastsTheCellsDelay() {
    // Two clock edges, the register with three loads, the inverter and the buffer.
    double without = 1 + 2.5 + 1.5 + 1.5;
    assertThat(energyWithHazard("BUF1")).isCloseTo(without, within(1e-6));
    assertThat(energyWithHazard("BUF5")).isCloseTo(without + 2, within(1e-6));
  }

  private static double energyWithHazard(String buffer) {
    String cells =
        PulseCells.TOGGLE + buffer + " d (.A(q), .Y(late)); XOR x (.A(q), .B(late), .Y(y));";
    Design design = at(PulseCells.design(cells), 20, 0, 0);
    return Arrays.stream(TimedSimulation.power(design, 6, 20, BUDGET).mean()).sum();
  }

  @Test
  void aSlowerCounterBitShowsInTheGreatestWaveButHalfInTheMean() {
    String cells =
        PulseCells.TOGGLE + "XOR x (.A(q), .B(h), .Y(m)); DFF s (.CK(clk), .D(m), .Q(h));";
    Design design = at(PulseCells.design(cells), 40, 13, 0, 0);
    TimedSimulation.Waves waves = TimedSimulation.power(design, 8, 40, BUDGET);
    // The second register's output peaks at 2 with 1 mW, in every other cycle.
    assertThat(waves.greatest()[2]).isCloseTo(1, within(1e-6));
    assertThat(waves.mean()[2]).isCloseTo(0.5, within(1e-6));
  }

  @Test
  void theTightestSchedulesComputeWhatCyclesDo() {
    int scheduled = 0;
    for (int seed = 0; seed < 24; seed++) {
      Libraries libraries = seed % 2 == 0 ? Cells.SVT : Cells.WHOLE;
      CellNetlist netlist = CellNetlist.bind(Generators.random("r", 80, 8, seed), libraries);
      Design design = Design.of(netlist, DelayModel.LIBRARY, IoTiming.values()[seed / 2 % 2]);
      for (Design tight : Schedules.minimum(design).design().stream().toList()) {
        assertThat(timed(tight)).as("seed " + seed).isEqualTo(untimed(netlist));
        scheduled++;
      }
    }
    assertThat(scheduled).isGreaterThan(18);
  }

  @ParameterizedTest
  @EnumSource(names = {"NANGATE_GCD", "ASAP7_GCD"})
  void realCellsComputeWhatCyclesDo(PublicDesign source) {
    Design design = Cells.scheduled(source.read());
    assertThat(timed(design)).isEqualTo(untimed(design.cells().orElseThrow().netlist()));
    double coarse = mean(TimedSimulation.power(design, 30, 50, BUDGET));
    assertThat(mean(TimedSimulation.power(design, 30, 2000, BUDGET)))
        .isCloseTo(coarse, withinPercentage(1));
  }

  @Test
  void aBrokenSetupOrHoldCheckStoresWrongValues() {
    Design design = Cells.design(SHIFTER, "", Cells.WHOLE);
    List<Set<String>> right = untimed(design.cells().orElseThrow().netlist());
    assertThat(timed(at(design, 3, 0, 0, 0))).as("no setup slack").isEqualTo(right);
    assertThat(timed(at(design, 2, 0, 0, 0))).isNotEqualTo(right);
    assertThat(timed(at(design, 9, 0, 3, 0))).as("no hold slack").isEqualTo(right);
    assertThat(timed(at(design, 9, 0, 4, 0))).isNotEqualTo(right);
  }

  @Test
  void everyStyleOfClockGateLetsThroughTheRightPulses() throws IOException {
    Design design =
        Cells.scheduled(
            Cells.design(Files.readString(Cells.DATA.resolve("designs/gated.v")), "", Cells.SVT));
    List<Set<String>> outputs = timed(design);
    boolean running = false;
    boolean kept = false;
    boolean late = false;
    int count = 0;
    for (int cycle = 0; cycle < CYCLES; cycle++) {
      Set<String> ones = outputs.get(cycle);
      for (int bit = 0; bit < 3; bit++) {
        assertThat(ones.contains("count[" + bit + "]")).isEqualTo((count >> bit & 1) == 1);
      }
      assertThat(List.of(ones.contains("kept"), ones.contains("late"))).containsExactly(kept, late);
      late = running ? kept : late;
      kept ^= count >= 4 && (count == 7) == input(cycle, "d");
      count = running ? (count + 1) % 8 : count;
      running = input(cycle, "run");
    }
  }

  @Test
  void itNamesWhatItLacks() {
    Design design = PulseCells.design(PulseCells.TOGGLE);
    assertThatThrownBy(() -> TimedSimulation.power(design, 1, 1, BUDGET))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("needs a schedule");
    Design hasty = design.withSchedule(Schedule.of(Rational.of(1, 1000), 1, new long[2]));
    assertThatThrownBy(() -> TimedSimulation.power(hasty, 1, 1, BUDGET))
        .hasMessageContaining("longer period");
  }

  private static double mean(TimedSimulation.Waves waves) {
    return Arrays.stream(waves.mean()).average().orElseThrow();
  }

  private static Design at(Design design, int period, long... timings) {
    return design.withSchedule(Schedule.of(Rational.of(period), 1, timings));
  }

  private static boolean input(int cycle, String port) {
    return new Random(1_000_003L * cycle + port.hashCode()).ints(3).sum() % 3 != 0;
  }

  private static List<Set<String>> timed(Design design) {
    List<CellNetlist.Port> ports = design.cells().orElseThrow().netlist().ports();
    List<Set<String>> names = new ArrayList<>();
    for (BitSet ones :
        TimedSimulation.outputs(
            design, CYCLES, (cycle, port) -> input(cycle, ports.get(port).name()), BUDGET)) {
      names.add(ones.stream().mapToObj(port -> ports.get(port).name()).collect(Collectors.toSet()));
    }
    return names;
  }

  private static List<Set<String>> untimed(CellNetlist netlist) {
    CellSimulation simulation = new CellSimulation(netlist);
    List<Set<String>> outputs = new ArrayList<>();
    for (int cycle = 0; cycle < CYCLES; cycle++) {
      int now = cycle;
      outputs.add(simulation.step(port -> input(now, port)));
    }
    return outputs;
  }
}
