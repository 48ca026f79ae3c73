package org.skewlab.sta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.testing.Cells;
import org.skewlab.testing.OpenSta;

/** Compares every end point's slack with OpenSTA's, on random logic under random constraints. */
class RandomConstraintsTest {
  private static final int REGISTERS = 6;
  private static final int GATES = 24;
  private static final List<String> CELLS =
      List.of("INV A", "BUF A", "NAND2 AB", "NOR2 AB", "XOR2 AB", "AOI21 ABC", "MUX2 ABS");

  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, 60);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everySlackIsOpenStas(int seed) throws Exception {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    boolean withCase = seed % 3 == 0;
    Path verilog = Files.writeString(folder.resolve("random.v"), verilog(random, withCase));
    Path sdc = Files.writeString(folder.resolve("random.sdc"), sdc(random, withCase));
    Design design =
        Cells.design(Cells.file(verilog), Cells.file(sdc), Cells.SVT, new ArrayList<>());
    OpenSta peer = new OpenSta(folder, List.of(Cells.SVT_FILE), verilog, "random");
    double[] latencies = new double[design.clockPoints().count()];
    compare(design, 1, latencies, peer.slacks(sdc), Files.readString(sdc));

    // The file that we write must mean what the one that we read meant, at any period and timings.
    long[] picoseconds = new long[latencies.length];
    for (int register = 0; register < REGISTERS; register++) {
      picoseconds[register] = random.nextInt(100) - 50;
      latencies[register] = picoseconds[register] / 1000.0;
    }
    DesignFiles.write(
        design.withSchedule(Schedule.of(Rational.of(3, 4), 1000, picoseconds)),
        CircuitFormat.VERILOG,
        folder);
    compare(
        design,
        0.75,
        latencies,
        peer.slacks(folder.resolve("schedule.sdc")),
        Files.readString(folder.resolve("schedule.sdc")));
  }

  /** OpenSTA takes no exception from a register's output, so ours must be written another way. */
  @Test
  void oddNamesAndPathsFromOutputsReachOpenSta() throws Exception {
    List<String> names = List.of("a[exit]", "$x;y", "b{", "c}\"", "d\\e", "-f", "\"g", "h");
    StringBuilder text = new StringBuilder("module odd (clk, n0); input clk, n0;\n");
    for (int i = 0; i < names.size(); i++) {
      text.append(
          "DFF_X1_SVT \\" + names.get(i) + " (.CK(clk), .D(n%d), .Q(n%d));\n".formatted(i, i + 1));
    }
    text.append("DFF_X1_SVT last (.CK(clk), .D(n8));\nendmodule\n");
    Design design =
        Cells.design(
            text.toString(),
            "create_clock -period 1 clk; set_multicycle_path 3 -from h/Q",
            Cells.SVT);
    long[] tenths =
        LongStream.range(0, design.clockPoints().count()).map(point -> point * point).toArray();
    DesignFiles.write(
        design.withSchedule(Schedule.of(Rational.ONE, 10, tenths)), CircuitFormat.VERILOG, folder);
    Map<String, Double> peer =
        new OpenSta(folder, List.of(Cells.SVT_FILE), folder.resolve("netlist.v"), "odd")
            .slacks(folder.resolve("schedule.sdc"))
            .get(0);
    Map<String, Double> ours =
        slacks(design, true, 1, LongStream.of(tenths).mapToDouble(each -> each / 10.0).toArray());
    assertThat(ours.values().stream().mapToDouble(Double::doubleValue).sorted().toArray())
        .hasSize(names.size())
        .containsExactly(
            peer.values().stream().mapToDouble(Double::doubleValue).sorted().toArray(),
            within(0.0003));
  }

  private static void compare(
      Design design,
      double period,
      double[] latencies,
      List<Map<String, Double>> peer,
      String sdc) {
    for (int kind = 0; kind < 2; kind++) {
      Map<String, Double> expected = new TreeMap<>();
      peer.get(kind)
          .forEach(
              (end, slack) ->
                  expected.merge(end.contains("/") ? end.split("/")[0] : "(io)", slack, Math::min));
      Map<String, Double> found = slacks(design, kind == 0, period, latencies);
      assertThat(found.keySet()).as(sdc).isEqualTo(expected.keySet());
      String check = kind == 0 ? "setup" : "hold";
      found.forEach(
          (end, slack) ->
              assertThat(slack)
                  .as("%s at %s under%n%s", check, end, sdc)
                  .isCloseTo(expected.get(end), within(0.0003)));
    }
  }

  private static Map<String, Double> slacks(
      Design design, boolean setup, double period, double[] latencies) {
    DelayGraph graph = design.delayGraph().orElseThrow();
    Paths paths = setup ? graph.setup() : graph.hold();
    int sign = setup ? 1 : -1;
    double[] times = new double[paths.nodeCount()];
    Arrays.setAll(
        times, node -> node < latencies.length ? sign * latencies[node] : Double.NEGATIVE_INFINITY);
    Map<String, Double> slacks = new TreeMap<>();
    for (int edge = 0; edge < paths.edgeCount(); edge++) {
      int head = paths.head(edge);
      double time =
          times[paths.tail(edge)] + sign * (double) paths.delay(edge) / DelayGraph.TICKS_PER_UNIT;
      if (head < latencies.length) {
        slacks.merge(
            graph.pointNames().get(head),
            times[head] + sign * period * paths.phases(edge) / graph.phasesPerPeriod() - time,
            Math::min);
      } else {
        times[head] = Math.max(times[head], time);
      }
    }
    return slacks;
  }

  /** Around a multiplexer with a constant data input, we keep more arcs than OpenSTA does. */
  private static String verilog(Random random, boolean withCase) {
    StringBuilder text =
        new StringBuilder(
            "module random (clk, i0, i1, i2, o0, o1);\n"
                + "input clk, i0, i1, i2;\n"
                + "output o0, o1;\n"
                + "INV_X1_SVT flip (.A(clk), .Y(clkn));\n");
    List<String> nets = new ArrayList<>(List.of("i0", "i1", "i2"));
    IntStream.range(0, REGISTERS).forEach(register -> nets.add("q" + register));
    for (int gate = 0; gate < GATES; gate++) {
      String[] cell = pick(random, CELLS.subList(0, CELLS.size() - (withCase ? 1 : 0))).split(" ");
      String output = gate < GATES - 2 ? "n" + gate : "o" + (GATES - 1 - gate);
      text.append(cell[0]).append("_X1_SVT g").append(gate).append(" (");
      cell[1].chars().forEach(pin -> text.append(".%c(%s), ".formatted(pin, pick(random, nets))));
      text.append(".Y(").append(output).append("));\n");
      nets.add(output);
    }
    for (int register = 0; register < REGISTERS; register++) {
      String cell = pick(random, List.of("DFF", "DFF", "DFFN", "DFFR"));
      text.append(
          "%s_X1_SVT r%d (.CK(%s), .D(%s), %s.Q(q%2$d));\n"
              .formatted(
                  cell,
                  register,
                  random.nextInt(5) == 0 ? "clkn" : "clk",
                  pick(random, nets),
                  cell.equals("DFFR") ? ".RN(i0), " : ""));
    }
    return text + "endmodule\n";
  }

  /** Every input has a delay, because OpenSTA times one without to any output that has one. */
  private static String sdc(Random random, boolean withCase) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "create_clock -name c -period 1 -waveform {0 "
                    + pick(random, List.of("0.5", "0.3"))
                    + "} [get_ports clk]",
                "create_clock -name v -period 1 -waveform {0.1 0.6}",
                "set_input_delay -clock c 0.1 [get_ports {i0 i1}]",
                "set_input_delay -clock v -max 0.2 [get_ports i2]",
                "set_input_delay -clock v -min -0.05 [get_ports i2]",
                withCase ? "set_case_analysis " + random.nextInt(2) + " [get_ports i2]" : ""));
    for (String line :
        List.of(
            "set_input_delay -clock c -clock_fall -add_delay -rise 0.05 [get_ports i1]",
            "set_output_delay -clock c 0.15 [get_ports o0]",
            "set_output_delay -clock v -min -0.02 [get_ports o1]",
            "set_input_transition 0.08 [get_ports i0]",
            "set_driving_cell -lib_cell INV_X1_SVT -pin Y -input_transition_rise 0.1 [get_ports"
                + " i1]",
            "set_clock_transition 0.04 [get_clocks c]",
            "set_clock_uncertainty -setup 0.03 [get_clocks c]",
            "set_clock_uncertainty -hold 0.01 [all_clocks]",
            "set_load 0.02 [all_outputs]",
            "set_load 0.01 [get_nets n3]")) {
      if (random.nextInt(3) > 0) {
        lines.add(line);
      }
    }
    for (int exceptions = random.nextInt(5); exceptions > 0; exceptions--) {
      String path = path(random);
      lines.add(
          pick(
                  random,
                  List.of(
                      "set_false_path",
                      "set_false_path -hold",
                      "set_false_path -setup",
                      "set_multicycle_path 2",
                      "set_multicycle_path 3 -setup"))
              + path);
      if (random.nextInt(3) == 0) {
        lines.add("set_multicycle_path 1 -hold" + path);
      }
    }
    return String.join("\n", lines) + "\n";
  }

  private static String path(Random random) {
    int parts = 1 + random.nextInt(7);
    String register = "r" + random.nextInt(REGISTERS);
    String from =
        pick(
            random,
            List.of("cells " + register, "pins " + register + "/CK", "ports i?", "clocks c"));
    register = "r" + random.nextInt(REGISTERS);
    String to =
        pick(
            random,
            List.of("cells " + register, "pins " + register + "/D", "ports o*", "clocks c"));
    String through = "";
    // OpenSTA 2.0.17 crashes on a net after -from.
    List<String> passages =
        List.of("pins g%d/A", "pins g%d/Y", "nets n%d").subList(0, 3 - (parts & 1));
    for (int gate = random.nextInt(GATES - 2);
        gate < GATES - 2;
        gate += 4 + random.nextInt(GATES)) {
      through += " -through [get_" + pick(random, passages).formatted(gate) + "]";
    }
    return ((parts & 1) == 0 ? "" : " -from [get_" + from + "]")
        + ((parts & 2) == 0 ? "" : through)
        + ((parts & 4) == 0 ? "" : " -to [get_" + to + "]");
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
