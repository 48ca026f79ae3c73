package org.skewlab.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.input.InputFile;
import org.skewlab.library.Libraries;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;
import org.skewlab.testing.CellSimulation;
import org.skewlab.testing.Cells;
import org.skewlab.testing.OpenSta;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;

class PowerTest {
  private static final Stimulus USUAL = new Stimulus(0.1, Stimulus.Model.PROPAGATED);
  private static final Stimulus UNIFORM = new Stimulus(0.1, Stimulus.Model.UNIFORM);

  /** An inverter at 2 V that spends 3 pJ to rise and 1 pJ to fall, and leaks 10 or 30 mW. */
  private static final String INVERTER =
      """
      library (one) {
      operating_conditions (usual) { voltage : 2; } default_operating_conditions : usual;
      delay_model : table_lookup; leakage_power_unit : "1mW";
      time_unit : "1ns"; voltage_unit : "1V"; capacitive_load_unit (1, pf);
      input_threshold_pct_rise : 50; input_threshold_pct_fall : 50;
      output_threshold_pct_rise : 50; output_threshold_pct_fall : 50;
      slew_lower_threshold_pct_rise : 20; slew_lower_threshold_pct_fall : 20;
      slew_upper_threshold_pct_rise : 80; slew_upper_threshold_pct_fall : 80;
      cell (INV) {
        leakage_power () { when : "A"; value : 10; } leakage_power () { when : "!A"; value : 30; }
        pin (A) { direction : input; capacitance : 1; }
        pin (Y) { direction : output; function : "!A";
          timing () { related_pin : "A"; timing_sense : negative_unate;
            cell_rise (scalar) { values ("1"); } cell_fall (scalar) { values ("1"); }
            rise_transition (scalar) { values ("1"); } fall_transition (scalar) { values ("1"); } }
          internal_power () { related_pin : "A";
            rise_power (scalar) { values ("3"); } fall_power (scalar) { values ("1"); } } } } }
      """;

  private static final String ONE_GATE =
      "module top (a, y); input a; output y; INV g (.A(a), .Y(y)); endmodule\n";
  private static final String LOADED =
      "create_clock -name c -period 1\nset_input_delay -clock c 0 a\nset_load 5 y\n";

  @TempDir Path folder;

  /** Each net's share of cycles at 1, and its changes a cycle, under inputs that flip at random. */
  private static double[][] simulate(CellNetlist netlist, double activity, int cycles) {
    CellSimulation simulation = new CellSimulation(netlist);
    Random random = new Random(4);
    Map<String, Boolean> inputs = new HashMap<>();
    double[][] counts = new double[2][netlist.netCount()];
    boolean[] before = simulation.values();
    for (int cycle = 0; cycle < cycles; cycle++) {
      simulation.step(
          name ->
              inputs.compute(
                  name,
                  (key, old) ->
                      old == null ? random.nextBoolean() : old ^ (random.nextDouble() < activity)));
      boolean[] now = simulation.values();
      for (int net = 0; net < now.length; net++) {
        counts[0][net] += now[net] ? 1.0 / cycles : 0;
        counts[1][net] += now[net] != before[net] ? 1.0 / cycles : 0;
      }
      before = now;
    }
    return counts;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 0.9})
  void whereSignalsAreIndependentEveryNetMatchesSimulation(double activity) {
    TimedCells cells =
        Cells.design(
                """
                module top (input a, b, c, d, e, f, g, output y);
                  nand (p, a, b); xor (q, c, d); nor (r, e, f); MUX2_X1_SVT m (.A(p), .B(r), .S(q), .Y(s)); and (y, s, g);
                endmodule\
                """,
                "",
                Cells.SVT)
            .cells()
            .orElseThrow();
    Activity estimate = new Activity(cells, new Stimulus(activity, Stimulus.Model.PROPAGATED));
    double[][] simulated = simulate(cells.netlist(), activity, 60_000);
    assertThat(Arrays.copyOf(estimate.ones, simulated[0].length))
        .containsExactly(simulated[0], within(0.02));
    assertThat(Arrays.copyOf(estimate.toggles, simulated[1].length))
        .containsExactly(simulated[1], within(0.01));
  }

  @Test
  void aRegisterThatHoldsOrFlipsAndAGatedClockAreSolvedExactly() {
    TimedCells cells =
        Cells.design(
                """
                module top (input clk, a, b, d);
                  AND e (.A(a), .B(b), .Y(en)); MUX m (.A(held), .B(d), .S(en), .Y(next)); DFF h (.CK(clk), .D(next), .Q(held));
                  INV i (.A(flips), .Y(n)); DFF f (.CK(clk), .D(n), .Q(flips));
                  ICG g (.CK(clk), .E(en), .Y(gclk)); DFF r (.CK(gclk), .D(d), .Q(gated));
                endmodule\
                """,
                "",
                Cells.WHOLE)
            .cells()
            .orElseThrow();
    Activity estimate = new Activity(cells, new Stimulus(0.5, Stimulus.Model.PROPAGATED));
    assertThat(
            Stream.of("held", "flips", "gclk", "gated")
                .mapToDouble(net -> estimate.toggles[cells.netlist().findNet(net).orElseThrow()])
                .toArray())
        .containsExactly(new double[] {0.125, 1, 0.5, 0.125}, within(0.002));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "adder-16x3.bench",
        "multiplier-8x2.bench",
        "fir-6x4.bench",
        "crc32-8.blif",
        "random-600.bench"
      })
  void ourCircuitsPowerIsNearThatOfSimulatedActivities(String circuit) {
    nearSimulation(circuit, Cells.file(Cells.DATA.resolve("circuits/" + circuit)), Cells.SVT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"s298", "s1196", "s1423", "s5378"})
  void soIsThatOfPublicCircuits(String circuit) {
    nearSimulation(
        circuit, Cells.file(PublicSuites.file("iscas89/" + circuit + ".bench")), Cells.SVT);
  }

  private static void nearSimulation(String name, InputFile circuit, Libraries libraries) {
    TimedCells cells =
        Design.of(Cells.netlist(circuit, libraries), DelayModel.LIBRARY, IoTiming.TIED)
            .cells()
            .orElseThrow();
    Activity measured = new Activity(cells, USUAL);
    double estimate = new PowerSum(cells, measured).total().at(1);
    double[][] simulated = simulate(cells.netlist(), USUAL.activity(), 3000);
    for (int net = 0; net < cells.netlist().netCount(); net++) {
      if (!cells.carriesClock(net)) {
        measured.ones[net] = Math.min(1, simulated[0][net]);
        measured.toggles[net] = simulated[1][net];
      }
    }
    double expected = new PowerSum(cells, measured).total().at(1);
    System.out.printf("%s: %.3f of simulated power%n", name, estimate / expected);
    assertThat(estimate).isCloseTo(expected, withinPercentage(25));
  }

  @Test
  void anInvertersPowerIsAsLibertyDefinesIt() {
    Power power =
        Power.of(
            Cells.design(ONE_GATE, LOADED, Cells.libraries(INVERTER)).cells().orElseThrow(), USUAL);
    assertThat(
            new double[] {
              power.internalEnergy(), power.switchingEnergy(), power.leakage(), power.at(2)
            })
        .containsExactly(
            new double[] {0.1 * (3 + 1) / 2, 0.1 * 5 * 2 * 2 / 2, 20, 20.6}, within(1e-9));
  }

  /**
   * What docs/power.md says of OpenSTA 2.0.17: it charges both edges' energies for each change,
   * adds up the states' leakages, and takes a cell's outputs to be independent of its inputs.
   */
  @Test
  void openStaDiffersInTheWaysThatTheManualGives() throws Exception {
    assertThat(sharesOfOpenSta(INVERTER)).containsExactly(new double[] {0.5, 1, 0.5}, within(1e-4));
    String state =
        "internal_power () { when : \"%s\"; rise_power (scalar) { values (\"3\"); } fall_power"
            + " (scalar) { values (\"1\"); } }\n";
    String byState =
        INVERTER
            .replaceFirst("(?s)internal_power.*", "} } }")
            .replace(
                "capacitance : 1;",
                "capacitance : 1;\n" + state.formatted("A & !Y") + state.formatted("!A & Y"));
    assertThat(sharesOfOpenSta(byState)[0]).isCloseTo(1, within(1e-4));
  }

  private double[] sharesOfOpenSta(String liberty) throws Exception {
    return sharesOfOpenSta(
        List.of(Files.writeString(folder.resolve("one.lib"), liberty)),
        Files.writeString(folder.resolve("top.v"), ONE_GATE),
        "top",
        LOADED);
  }

  /** Our internal, switching and leakage power over OpenSTA's. */
  private double[] sharesOfOpenSta(List<Path> libraries, Path verilog, String top, String sdc)
      throws Exception {
    TimedCells cells =
        Cells.design(Files.readString(verilog), sdc, Cells.libraries(libraries))
            .cells()
            .orElseThrow();
    Power power = Power.of(cells, UNIFORM);
    double period = cells.clocks().get(0).period();
    double[] peer =
        new OpenSta(folder, libraries, verilog, top)
            .power(Files.writeString(folder.resolve("top.sdc"), sdc), UNIFORM.activity());
    double[] shares = {
      power.internalEnergy() / period / peer[0],
      power.switchingEnergy() / period / peer[1],
      power.leakage() / peer[2]
    };
    System.out.printf(
        "%s: of OpenSTA's, internal %.2f, switching %.2f, leakage %.2f, total %.2f%n",
        verilog.getFileName(),
        shares[0],
        shares[1],
        shares[2],
        power.at(period) / Arrays.stream(peer).sum());
    return shares;
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void switchingPowerOfPublicDesignsIsOpenStas(PublicDesign source) throws Exception {
    // OpenSTA gives no dynamic power to a cell that no clocked path reaches.
    String sdc =
        Files.readString(source.sdc()) + "\nset_input_delay 0 -clock [all_clocks] [all_inputs]\n";
    assertThat(sharesOfOpenSta(source.libraries(), source.verilog(), source.top(), sdc)[1])
        .isCloseTo(1, within(0.03));
  }
}
