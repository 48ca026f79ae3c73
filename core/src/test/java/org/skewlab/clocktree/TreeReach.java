package org.skewlab.clocktree;

import static org.skewlab.clocktree.Trees.build;
import static org.skewlab.clocktree.Trees.metric;
import static org.skewlab.clocktree.Trees.wire;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.skewlab.clustering.ClusterMethod;
import org.skewlab.clustering.QuantizeMethod;
import org.skewlab.design.Design;
import org.skewlab.generate.RandomSinks;
import org.skewlab.generate.RandomSinks.Timings;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;
import org.skewlab.testing.Settings;

/**
 * Prints the tables of docs/clock-trees.md. The arguments are any of {@code sinks}, {@code
 * circuits}, {@code clusters} and {@code speed}, or single circuits' names; by default all four.
 */
public final class TreeReach {
  /** A row of Inoue et al.'s tables 1, 2 and 5. */
  record Case(int sinks, int width, int height, double zeroSkew, double random, double gentle) {
    Design drawn(Timings timings, long seed) {
      return Circuits.design(RandomSinks.of(sinks, width, height, timings, seed));
    }

    /** Zero-skew wire; then wire, buffers and error under random and under gentle timings. */
    double[] measured() {
      return means(
          seed -> {
            Result balanced = build(drawn(Timings.ZERO, seed), "algorithm=zero-skew");
            Result scattered = build(drawn(Timings.RANDOM, seed), "algorithm=dme");
            Result sloping = build(drawn(Timings.GENTLE, seed), "algorithm=dme");
            return new double[] {
              wire(balanced),
              wire(scattered) / wire(balanced),
              metric(scattered, "buffers"),
              wire(sloping) / wire(balanced),
              metric(sloping, "buffers"),
              Math.max(metric(scattered, "worst_error"), metric(sloping, "worst_error"))
            };
          });
    }
  }

  static final List<Case> CASES =
      List.of(
          new Case(267, 6998, 7000, 149_044, 1.52, 1.10),
          new Case(598, 9401, 9313, 307_403, 1.56, 1.23),
          new Case(862, 9700, 9850, 390_316, 1.49, 1.20),
          new Case(1903, 12697, 12698, 776_362, 1.48, 1.03),
          new Case(3101, 14292, 14522, 1_180_594, 1.40, 1.06));

  private static final int SEEDS = 5;

  private TreeReach() {}

  public static void main(String[] args) {
    for (String part :
        args.length > 0 ? args : new String[] {"sinks", "circuits", "clusters", "speed"}) {
      switch (part) {
        case "sinks" -> sinks();
        case "circuits" -> circuits(PublicSuites.LARGEST);
        case "clusters" -> clusters();
        case "speed" -> speed();
        default -> circuits(List.of(part.split(",")));
      }
    }
  }

  private static double[] means(LongFunction<double[]> figures) {
    return mean(LongStream.rangeClosed(1, SEEDS).parallel().mapToObj(figures).toList());
  }

  private static double[] mean(List<double[]> rows) {
    return IntStream.range(0, rows.get(0).length)
        .mapToDouble(column -> rows.stream().mapToDouble(row -> row[column]).average().orElse(0))
        .toArray();
  }

  private static void print(String name, String format, double... figures) {
    System.out.printf(
        Locale.ROOT,
        "| " + name + " | " + format + " |%n",
        Arrays.stream(figures).boxed().toArray());
  }

  private static void sinks() {
    System.out.println("| sinks | zero-skew | random | buffers | gentle | buffers | error, ns |");
    for (Case each : CASES) {
      print("" + each.sinks(), "%,.0f | %.2f | %.0f | %.3f | %.0f | %.6f", each.measured());
    }
    System.out.println("| file | zero-skew | without refinement |");
    for (int size = 1; size <= CASES.size(); size++) {
      Design real = Circuits.design(Circuits.read(PublicSuites.file("sinks/bst/r" + size)));
      print(
          "r" + size,
          "%,.0f | %,.0f",
          wire(build(real, "algorithm=zero-skew")),
          wire(build(real, "algorithm=zero-skew", "passes=0")));
    }
  }

  static Design circuit(String name) {
    if (!name.equals("aes")) {
      return Trees.cells(Circuits.read(PublicSuites.file("iscas89/" + name + ".bench")));
    }
    String folder = "designs/nangate45_aes_placed/";
    return Cells.design(
        Cells.file(PublicSuites.file(folder + "aes_cipher_top_replace.def")),
        Cells.file(PublicSuites.file(folder + "aes_nangate45.sdc")),
        Cells.libraries(
            List.of(
                PublicDesign.nangate("typ"),
                PublicSuites.file("liberty/nangate45/NangateOpenCellLibrary.macro.mod.lef"))),
        new ArrayList<>());
  }

  private static void circuits(List<String> names) {
    System.out.println(
        "| circuit | gain kept | wire ratio | buffers | zero-skew's | variation over ideal | hold"
            + " met | buffers | dme over ideal | hold met |");
    String format = "%.3f | %.2f | %.0f | %.0f | %.3f | %.2f | %.0f | %.3f | %.2f";
    table(names, format, TreeReach::onPlaced);
  }

  private static void table(List<String> names, String format, Function<Design, double[]> figures) {
    List<double[]> rows =
        names.parallelStream()
            .map(TreeReach::circuit)
            .map(design -> means(seed -> figures.apply(Trees.placed(design, seed))))
            .toList();
    IntStream.range(0, rows.size()).forEach(row -> print(names.get(row), format, rows.get(row)));
    print("mean", format, mean(rows));
  }

  private static void clusters() {
    System.out.println(
        "| circuit | clustered: period | wire | energy | levelled: period | wire | energy |");
    table(
        List.of("s9234", "s13207", "s15850"),
        "%.3f | %.2f | %.2f | %.3f | %.2f | %.2f",
        placed -> {
          Result balanced = build(placed, "algorithm=zero-skew");
          Design clustered = Trees.designOf(Settings.run(new ClusterMethod(), placed, 1));
          Design quantized = Trees.designOf(Settings.run(new QuantizeMethod(), placed, 1));
          return Stream.of(
                  build(clustered, "algorithm=clustered"), build(quantized, "algorithm=levelled"))
              .flatMapToDouble(
                  tree ->
                      DoubleStream.of(
                          metric(tree, "period_tt") / metric(tree, "ideal_period"),
                          wire(tree) / wire(balanced),
                          energy(tree) / energy(balanced)))
              .toArray();
        });
  }

  private static double energy(Result tree) {
    return metric(tree, "power") * metric(tree, "period_tt");
  }

  /** The baseline is the shorter of the zero-skew trees with and without buffers. */
  private static double[] onPlaced(Design placed) {
    Result best = build(placed);
    Result buffered = build(placed, "algorithm=zero-skew");
    Result bare = build(placed, "algorithm=zero-skew", "buffered=false");
    Result aware = build(placed, "algorithm=variation");
    Result unaware = build(placed, "algorithm=dme", "period=minimum");
    return new double[] {
      best.metrics().getOrDefault("gain_kept", 1.0),
      wire(best) / Math.min(wire(buffered), wire(bare)),
      metric(best, "buffers"),
      metric(buffered, "buffers"),
      overIdeal(aware),
      metric(aware, "variation_hold_slack") >= 0 ? 1 : 0,
      metric(aware, "buffers"),
      overIdeal(unaware),
      metric(unaware, "variation_hold_slack") >= 0 ? 1 : 0
    };
  }

  static double overIdeal(Result result) {
    return metric(result, "variation_period") / metric(result, "variation_ideal_period");
  }

  /** On one thread, at the density of the paper's largest case. */
  private static void speed() {
    System.out.println("| algorithm | 10,000 sinks, s | 100,000 sinks, s | ratio |");
    for (String algorithm : List.of("zero-skew", "best", "clustered", "levelled")) {
      double small = seconds(algorithm, 10_000);
      double large = seconds(algorithm, 100_000);
      print(algorithm, "%.2f | %.1f | %.1f", small, large, large / small);
    }
  }

  /** The best of three runs, or of as many as start within ten seconds. */
  private static double seconds(String algorithm, int sinks) {
    int side = (int) (260 * Math.sqrt(sinks));
    Design design = Circuits.design(RandomSinks.of(sinks, side, side, Timings.RANDOM, 1));
    TreeMethod method = new TreeMethod();
    TreeMethod.Parameters parameters = Settings.of(method.parameters(), "algorithm=" + algorithm);
    DoubleSummaryStatistics runs = new DoubleSummaryStatistics();
    while (runs.getCount() < 3 && runs.getSum() < 10) {
      long start = System.nanoTime();
      Result result = method.run(design, parameters, Budget.unlimited(1));
      runs.accept((System.nanoTime() - start) / 1e9);
      Settings.checked(method, result);
    }
    return runs.getMin();
  }
}
