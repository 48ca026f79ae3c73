package org.skewlab.retiming;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.library.Libraries;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.Placement;
import org.skewlab.retiming.RelocateMethod.Algorithm;
import org.skewlab.retiming.RelocateMethod.Start;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Simulation;

class CellRelocationTest {
  private static final String HEAD =
      "module m(clk, rst, rst2, en, a, b, y, z); input clk, rst, rst2, en, a, b; output y, z;\n";
  private static final String CLOCK =
      "create_clock -name c -period 50 [get_ports clk]\n"
          + "set_input_delay 0 -clock c {rst rst2 en a b}\n"
          + "set_output_delay 0 -clock c [all_outputs]\n";

  /** Each with its control pins as the random circuits wire them. */
  private static final List<List<String>> CLASSES =
      List.of(
          List.of("CLR %s(.R(rst), ", "SET %s(.S(rst), ", "CLRN %s(.R(rst), "),
          List.of("CLR %s(.R(rst2), "),
          List.of("CLRE %s(.R(rst), .E(en), "),
          List.of("SYNC %s(.R(rst), "));

  private static final Libraries LIBRARY = library();

  private static Libraries library() {
    String arc =
        "timing () { related_pin : \"%s\"; timing_type : %s; cell_rise (scalar) { values (\"1\"); }"
            + " cell_fall (scalar) { values (\"1\"); } }";
    String output = "pin (%s) { direction : output; function : \"%s\"; %s }\n";
    String edge = arc.formatted("CK", "rising_edge");
    String q = output.formatted("Q", "IQ", edge);
    String qn = output.formatted("QN", "IQN", edge);
    String register =
        "cell (%s) { area : 5; ff (IQ, IQN) { clocked_on : CK; %s } pin (CK, D, %s) { direction :"
            + " input; } %s }\n";
    String through = arc.formatted("A B", "combinational");
    String whole = Cells.wholeLibrary(1, 1);
    return Cells.libraries(
        whole.substring(0, whole.lastIndexOf('}'))
            + register.formatted("CLR", "next_state : D; clear : R;", "R", q + qn)
            + register.formatted("SET", "next_state : D; preset : S;", "S", q)
            + register
                .formatted("CLRN", "next_state : D; clear : R;", "R", qn)
                .replace("area : 5", "area : 4")
            + register.formatted("CLRE", "next_state : \"D & E | IQ & !E\"; clear : R;", "E, R", q)
            + register.formatted("SYNC", "next_state : \"D & !R\";", "R", q)
            + "cell (HA) { area : 2; pin (A, B) { direction : input; } "
            + output.formatted("S", "A ^ B", through)
            + output.formatted("C", "A & B", through)
            + "} }");
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "EXACT")
  void mixedRegistersGiveTheSameOutputsAfterAReset(Algorithm algorithm) {
    int changed = 0;
    for (int seed = 0; seed < 30; seed++) {
      Design design = Cells.design(randomCircuit(new Random(seed)), CLOCK, LIBRARY);
      Result result = Relocations.run(design, algorithm);
      Design relocated = Relocations.design(result);
      assertThat(outputs(relocated)).as("seed " + seed).isEqualTo(outputs(design));
      if (algorithm != Algorithm.ZERO_SKEW) {
        assertThat(Cells.period(relocated)).isLessThanOrEqualTo(Cells.period(design));
      }
      changed += result.metrics().get("moved_gates") > 0 ? 1 : 0;
    }
    assertThat(changed).isGreaterThan(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CLR p(.R(rst), .CK(clk) | CLR q(.R(rst), .CK(clk) | 1",
        "CLR p(.R(rst), .CK(clk) | SET q(.S(rst), .CK(clk) | 1",
        "CLR p(.R(rst), .CK(clk) | D1 t(.A(rst), .Y(r)); CLR q(.R(r), .CK(clk) | 1",
        "CLR p(.R(rst), .CK(clk) | CLR q(.R(rst2), .CK(clk) | 2",
        "CLR p(.R(rst), .CK(clk) | SYNC q(.R(rst), .CK(clk) | 2",
        "CLR p(.R(rst), .CK(clk) | CLRE q(.R(rst), .E(en), .CK(clk) | 2",
        "CLR p(.R(rst), .CK(clk) | CLRE q(.R(rst), .E(1'b1), .CK(clk) | 1",
        "DFF p(.CK(clk) | DFFN q(.CK(clk) | 2",
        "DFF p(.CK(clk) | ICG g(.CK(clk), .E(en), .Y(g1)); DFF q(.CK(g1) | 2",
        "DFF p(.CK(g1) | ICG g(.CK(clk), .E(en), .Y(g1)); DFF q(.CK(g1) | 1",
        "SDFF p(.CK(clk), .E(en), .SE(1'b0), .SI(a) | SDFF q(.CK(clk), .E(en), .SE(1'b0), .SI(b) |"
            + " 1",
        "SDFF p(.CK(clk), .E(en), .SE(rst), .SI(b) | SDFF q(.CK(clk), .E(en), .SE(rst), .SI(a) | 2"
      })
  void registersMergeOnlyWithinTheirClass(String first, String second, int registers) {
    assertThat(Relocations.registers(relaxed(merging(first, second), CLOCK))).isEqualTo(registers);
  }

  @ParameterizedTest
  @CsvSource({
    "set_false_path -from [get_cells p], 2",
    "set_false_path -to [get_pins q/D], 2",
    "set_false_path -through [get_pins gate/A], 2",
    "set_false_path -from [get_ports a], 2",
    "set_multicycle_path 2 -to [get_ports y]; set_multicycle_path 1 -hold -to y, 2",
    "set_load 0.01 [get_nets u], 2",
    "set_false_path -to [get_ports z], 1",
    "set_false_path -from [get_ports rst], 1"
  })
  void whatAConstraintSpeaksOfStaysPut(String command, int registers) {
    Result result =
        relaxed(
            merging("CLR p(.R(rst), .CK(clk)", "CLR q(.R(rst), .CK(clk)"), CLOCK + command + "\n");
    assertThat(Relocations.registers(result)).isEqualTo(registers);
  }

  @Test
  void noLogicIsPushedOntoAPortThatIsNotTimed() {
    String untimed = CLOCK.replace("en a b", "en b");
    assertThat(Relocations.registers(relaxed(merging("DFF p(.CK(clk)", "DFF q(.CK(clk)"), untimed)))
        .isEqualTo(2);
  }

  @Test
  void aRegisterThatMustStartAtOneBecomesACellWithASet() {
    String verilog =
        merging("CLR p(.R(rst), .CK(clk)", "CLR q(.R(rst), .CK(clk)")
            .replace("AND gate(.A(u)", "INV i(.A(u), .Y(w)); OR gate(.A(w)");
    CellNetlist relocated = (CellNetlist) Relocations.design(relaxed(verilog, CLOCK)).circuit();
    assertThat(relocated.registerCount()).isEqualTo(1);
    assertThat(relocated.cell(0).name()).isEqualTo("SET");
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 2"})
  void aPlacementGainsTheNewRegistersAndKeepsTheFixedOnes(boolean fixed, int registers) {
    Design design = Cells.design(merging("DFF p(.CK(clk)", "DFF q(.CK(clk)"), CLOCK, LIBRARY);
    Map<String, Placement.Spot> spots = new HashMap<>();
    List.of("p", "q", "gate", "other")
        .forEach(name -> spots.put(name, new Placement.Spot(spots.size(), 0, "N", fixed, "")));
    Design placed = design.withPlacement(new Placement(spots, Map.of(), 1000, List.of()));
    Design relocated =
        Relocations.design(Relocations.run(placed, "50", Algorithm.BEST, Start.AUTO, 1));
    assertThat(relocated.circuit().registerCount()).isEqualTo(registers);
    assertThat(relocated.cells().orElseThrow().wirelength()).isPresent();
  }

  @Test
  @Tag("slow")
  void gatesBoundToCellsGetNearTheirBoundAndHaveTheirInitialValuesInTheMap() {
    double before = 0;
    double after = 0;
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      Netlist netlist =
          Starts.withRandomValues(
              (Netlist) new BruteForce(random, 40, IoTiming.TIED).original().circuit(), random);
      Design design =
          Design.of(CellNetlist.bind(netlist, Cells.SVT), DelayModel.LIBRARY, IoTiming.TIED);
      Result result = Relocations.run(design, Algorithm.BEST);
      CellNetlist cells = (CellNetlist) Relocations.design(result).circuit();
      ResetSimulation simulation = new ResetSimulation(cells);
      Relocations.map(result).forEach(row -> simulation.start(row.get(0), row.get(4).equals("1")));
      Simulation.assertAlike(Starts.startingAtZero(netlist), simulation::step);
      Result greedy = Relocations.run(design, Algorithm.PS_CR);
      assertThat(Relocations.period(result)).isLessThanOrEqualTo(Relocations.period(greedy));
      if (Relocations.period(result).equals(Relocations.period(greedy))) {
        assertThat(Relocations.registers(result))
            .isLessThanOrEqualTo(Relocations.registers(greedy));
      }
      before += Cells.period(design) - Cells.bounds(design).lowerBound().toDouble();
      after += result.metrics().get("period_gap");
    }
    assertThat(after).isLessThan(before / 2);
  }

  private static String merging(String first, String second) {
    return HEAD
        + first
        + ", .D(a), .Q(u));\n"
        + second
        + ", .D(b), .Q(v));\n"
        + "AND gate(.A(u), .B(v), .Y(y)); D1 other(.A(en), .Y(z));\nendmodule\n";
  }

  private static Result relaxed(String verilog, String sdc) {
    return Relocations.run(
        Cells.design(verilog, sdc, LIBRARY), "50", Algorithm.BEST, Start.AUTO, 1);
  }

  private static String randomCircuit(Random random) {
    int gates = 14;
    int classes = 1 + random.nextInt(2);
    int firstClass = random.nextInt(CLASSES.size());
    List<String> nets = new ArrayList<>(List.of("a", "b"));
    StringBuilder text = new StringBuilder(HEAD);
    for (int gate = 0; gate < gates; gate++) {
      String[] inputs = new String[2];
      for (int pin = 0; pin < inputs.length; pin++) {
        boolean loops = pin == 1 && random.nextInt(6) == 0;
        inputs[pin] =
            loops
                ? "n" + random.nextInt(gates)
                : nets.get(pin == 0 ? nets.size() - 1 : random.nextInt(nets.size()));
        if (loops || random.nextInt(3) == 0) {
          List<String> cells = CLASSES.get((firstClass + gate * classes / gates) % CLASSES.size());
          String cell = cells.get(random.nextInt(cells.size()));
          String output =
              cell.startsWith("CLRN") || (cell.startsWith("CLR ") && random.nextBoolean())
                  ? "QN"
                  : "Q";
          String net = "q" + gate + "_" + pin;
          text.append(cell.formatted("r" + net))
              .append(".CK(clk), .D(%s), .%s(%s));\n".formatted(inputs[pin], output, net));
          inputs[pin] = net;
        }
      }
      String shape =
          switch (random.nextInt(6)) {
            case 0 -> "HA g%3$d(.A(%1$s), .B(%2$s), .S(n%3$d), .C(c%3$d));\n";
            case 1 -> "D9 s%3$d(.A(%1$s), .Y(c%3$d)); OR g%3$d(.A(c%3$d), .B(%2$s), .Y(n%3$d));\n";
            case 2 ->
                "INV s%3$d(.A(%1$s), .Y(c%3$d)); AND g%3$d(.A(c%3$d), .B(%2$s), .Y(n%3$d));\n";
            default ->
                "D5 s%3$d(.A(%1$s), .Y(c%3$d)); XOR g%3$d(.A(c%3$d), .B(%2$s), .Y(n%3$d));\n";
          };
      text.append(shape.formatted(inputs[0], inputs[1], gate));
      nets.addAll(List.of("c" + gate, "n" + gate));
    }
    return text + "assign y = n%d; assign z = c%d;\nendmodule\n".formatted(gates - 1, gates / 2);
  }

  /** The outputs after both resets, under random data and enables and now and then one reset. */
  private static List<Set<String>> outputs(Design design) {
    ResetSimulation simulation = new ResetSimulation((CellNetlist) design.circuit());
    simulation.step(name -> name.startsWith("rst"));
    List<Set<String>> outputs = new ArrayList<>();
    for (int cycle = 1; cycle < 100; cycle++) {
      Predicate<String> data = Simulation.randomInputs(cycle);
      String reset = cycle % 17 == 0 ? "rst" : cycle % 23 == 0 ? "rst2" : "";
      outputs.add(
          simulation.step(name -> name.startsWith("rst") ? name.equals(reset) : data.test(name)));
    }
    return outputs;
  }
}
