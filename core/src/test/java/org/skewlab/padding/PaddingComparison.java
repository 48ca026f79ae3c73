package org.skewlab.padding;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Tolerance;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.padding.PadMethod.Algorithm;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PublicSuites;
import org.skewlab.testing.Schedules;

/**
 * Prints the tables of {@code docs/padding.md}. The arguments choose among them: {@code speed},
 * against the full linear program in HiGHS; {@code papers}; and {@code cells}.
 */
final class PaddingComparison {
  private static final int ROUNDS = 3;
  private static final long CAP_MILLIS = 10_000;
  private static final Duration PAPER_LIMIT = Duration.ofSeconds(60);

  private PaddingComparison() {}

  public static void main(String[] arguments) {
    List<String> tables =
        List.of(arguments.length == 0 ? new String[] {"speed", "papers", "cells"} : arguments);
    if (tables.contains("speed")) {
      speed();
    }
    if (tables.contains("papers")) {
      papers();
    }
    if (tables.contains("cells")) {
      cells();
    }
  }

  /** The whole method, from the design to its schedule, against HiGHS's solving alone. */
  private static void speed() {
    List<Reference> rows = Reference.all();
    List<Design> designs = rows.stream().map(Reference::design).toList();
    for (int round = 0; round < 2; round++) {
      designs.forEach(design -> run(design, Algorithm.BEST));
    }
    System.out.println(
        "| circuit | gates | delay | best, ms | HiGHS, ms | ratio |\n|---|---|---|---|---|---|");
    for (int i = 0; i < rows.size(); i++) {
      Design design = designs.get(i);
      List<Double> ours = new ArrayList<>();
      List<Double> theirs = new ArrayList<>();
      double inserted = 0;
      OptionalDouble optimum = OptionalDouble.empty();
      for (int round = 0; round < ROUNDS; round++) {
        long start = System.nanoTime();
        inserted = Pads.inserted(run(design, Algorithm.BEST));
        ours.add((System.nanoTime() - start) / 1e6);
        if (round == 0 || theirs.get(0) < 1000) {
          try (FullProgram full =
              new FullProgram("HIGHS_LP", design, rows.get(i).period().toDouble(), 0)) {
            start = System.nanoTime();
            optimum = full.solve(CAP_MILLIS);
            theirs.add((System.nanoTime() - start) / 1e6);
          }
        }
      }
      if (Math.abs(optimum.orElse(rows.get(i).least()) - inserted) > 0.01) {
        throw new AssertionError(rows.get(i) + ": " + inserted + " against " + optimum);
      }
      System.out.printf(
          Locale.ROOT,
          "| %s | %d | %.2f | %.1f | %s%.1f | %.1f |%n",
          rows.get(i),
          ((Netlist) design.circuit()).gateCount(),
          inserted,
          median(ours),
          optimum.isPresent() ? "" : "over ",
          median(theirs),
          median(theirs) / median(ours));
    }
  }

  private static void papers() {
    System.out.println(
        "| circuit | period | published | slack | graph-reduction | best |\n"
            + "|---|---|---|---|---|---|");
    List<Algorithm> order = List.of(Algorithm.SLACK, Algorithm.GRAPH_REDUCTION, Algorithm.BEST);
    double[] logRatios = new double[order.size()];
    int[] reached = new int[order.size()];
    for (Reference row : Reference.all()) {
      Design design = row.design();
      StringBuilder line =
          new StringBuilder("| " + row + " | " + row.period() + " | " + row.published());
      for (int i = 0; i < order.size(); i++) {
        try {
          Result result = run(design, order.get(i));
          boolean met = Schedules.of(result).period().equals(row.period());
          reached[i] += met ? 1 : 0;
          logRatios[i] += met ? Math.log(Pads.inserted(result) / row.least()) : 0;
          line.append(
              String.format(
                  Locale.ROOT, " | %.2f%s", Pads.inserted(result), met ? "" : " (missed)"));
        } catch (Budget.Expired e) {
          line.append(" | timeout");
        }
      }
      System.out.println(line + " |");
    }
    Arrays.setAll(logRatios, i -> Math.exp(logRatios[i] / reached[i]));
    System.out.println("bound reached: " + Arrays.toString(reached));
    System.out.println("geometric mean over the least: " + Arrays.toString(logRatios));
  }

  private static void cells() {
    System.out.println(
        "| circuit | unpadded | bound | slack | graph-reduction | best |\n"
            + "|---|---|---|---|---|---|");
    for (String name : List.of("s444", "s635", "s1269", "s1423", "s3271", "s4863")) {
      Netlist gates = (Netlist) Circuits.read(PublicSuites.file("iscas89/" + name + ".bench"));
      Design design =
          Design.of(CellNetlist.bind(gates, Cells.SVT), DelayModel.LIBRARY, IoTiming.TIED);
      String line = "";
      double bound = 0;
      for (Algorithm algorithm :
          List.of(Algorithm.SLACK, Algorithm.GRAPH_REDUCTION, Algorithm.BEST)) {
        try {
          Result result = run(design, algorithm);
          bound = result.metrics().get("target_period");
          line +=
              String.format(
                  Locale.ROOT,
                  " | %.4f, +%.1f%%",
                  Schedules.of(result).period().toDouble(),
                  100
                      * result.metrics().get("added_area")
                      / ((CellNetlist) design.circuit()).area());
        } catch (Budget.Expired e) {
          line += " | timeout";
        }
      }
      System.out.printf(
          Locale.ROOT, "| %s | %.4f | %.4f%s |%n", name, Cells.period(design), bound, line);
    }
  }

  private static Result run(Design design, Algorithm algorithm) {
    return new PadMethod()
        .run(
            design,
            Pads.parameters("lower-bound", algorithm, Tolerance.NONE),
            Budget.of(PAPER_LIMIT, 0));
  }

  private static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }
}
