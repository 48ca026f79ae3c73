package org.skewlab.retiming;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.retiming.RelocateMethod.Algorithm;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;

/**
 * Prints the tables of {@code docs/relocation.md}: each algorithm's registers on Kohira and
 * Takahashi's circuits, with seconds on one core. The argument is the folder of ISCAS'89.
 */
public final class RelocationReach {
  /**
   * A circuit under {@code gate-type} delays.
   *
   * @param period its lower bound, from an independent linear program
   * @param published the registers of the paper's P&S-CR
   * @param reachable the registers that an independent CP-SAT model reached, or else those again
   */
  record Row(String name, Rational period, int published, int reachable) {
    Design read(Path file) {
      return Design.of(Circuits.read(file), DelayModel.GATE_TYPE, IoTiming.TIED);
    }
  }

  private static final String TABLE =
      """
      s298 10 17 15
      s382 45/4 23 22
      s400 45/4 23 22
      s444 35/3 28 20
      s526 11 22 22
      s526n 11 22
      s635 177/2 61 34
      s991 109 20 20
      s1269 118/3 80 66
      s1423 146 80 76
      s1512 81/2 61 61
      s3271 194/7 174
      s3330 32 74
      s4863 75 144
      s9234 63 231
      prolog 31 78
      s13207 75 611
      s15850 78 603
      s38417 60 1602
      s9234.1 63 223
      s15850.1 103 541
      """;

  private RelocationReach() {}

  static List<Row> rows() {
    return TABLE
        .lines()
        .map(line -> line.split(" "))
        .map(
            cells ->
                new Row(
                    cells[0],
                    Decimals.parseFraction(cells[1]),
                    Integer.parseInt(cells[2]),
                    Integer.parseInt(cells[cells.length - 1])))
        .toList();
  }

  public static void main(String[] arguments) {
    printGates(Path.of(arguments[0]));
    printCells(Path.of(arguments[0]));
  }

  private static void printCells(Path folder) {
    System.out.println(
        "\n"
            + "| circuit | minimum | lower bound | reached | registers as read | `ps-cr` | `best` |"
            + " time |");
    System.out.println("|---".repeat(8) + "|");
    for (String name : List.of("s635", "s1269", "s3271", "s4863", "s15850")) {
      Netlist gates = (Netlist) Circuits.read(folder.resolve(name + ".bench"));
      Design design =
          Design.of(CellNetlist.bind(gates, Cells.SVT), DelayModel.LIBRARY, IoTiming.TIED);
      Result baseline = Relocations.run(design, Algorithm.PS_CR);
      long start = System.nanoTime();
      Result best = Relocations.run(design, Algorithm.BEST);
      double seconds = (System.nanoTime() - start) / 1e9;
      System.out.printf(
          Locale.ROOT,
          "| %s | %.3f | %.3f | %.3f | %d | %d (%.3f) | %d | %.1f s |%n",
          name,
          Cells.period(design),
          best.metrics().get("target_period"),
          Relocations.period(best).toDouble(),
          gates.registerCount(),
          Relocations.registers(baseline),
          Relocations.period(baseline).toDouble(),
          Relocations.registers(best),
          seconds);
    }
  }

  private static void printGates(Path folder) {
    System.out.println(
        "| circuit | period | as read | published | `p-cr` | `ps-cr` | `best` | bound | `zero-skew`"
            + " (period) | `ps-cr` time | `best` time |");
    System.out.println("|---".repeat(11) + "|");
    List<Algorithm> algorithms =
        List.of(Algorithm.P_CR, Algorithm.PS_CR, Algorithm.BEST, Algorithm.ZERO_SKEW);
    double[] logSums = new double[algorithms.size()];
    for (Row row : rows()) {
      Design design = row.read(folder.resolve(row.name() + ".bench"));
      List<Result> results = new ArrayList<>();
      double[] seconds = new double[algorithms.size()];
      for (int i = 0; i < seconds.length; i++) {
        long start = System.nanoTime();
        results.add(Relocations.run(design, algorithms.get(i)));
        seconds[i] = (System.nanoTime() - start) / 1e9;
        logSums[i] += Math.log(Relocations.registers(results.get(i)) / (double) row.published());
      }
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %d | %d | %s | %s | %s | %.0f | %s | %.1f s | %.1f s |%n",
          row.name(),
          row.period(),
          design.circuit().registerCount(),
          row.published(),
          cell(results.get(0), row),
          cell(results.get(1), row),
          cell(results.get(2), row),
          results.get(2).metrics().get("register_bound"),
          cell(results.get(3), row),
          seconds[1],
          seconds[2]);
    }
    double[] means = Arrays.stream(logSums).map(sum -> Math.exp(sum / rows().size())).toArray();
    System.out.printf(
        Locale.ROOT,
        "| geometric mean | | | 1 | %.3f | %.3f | %.3f | | %.3f | | |%n",
        means[0],
        means[1],
        means[2],
        means[3]);
  }

  /** The registers, starred if proven fewest, and the period if it is not the bound. */
  private static String cell(Result result, Row row) {
    Rational period = Relocations.period(result);
    return Relocations.registers(result)
        + (result.isOptimal() ? "\\*" : "")
        + (period.equals(row.period()) ? "" : " (" + period + ")");
  }
}
