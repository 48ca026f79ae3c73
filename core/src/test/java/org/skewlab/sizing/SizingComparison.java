package org.skewlab.sizing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.design.Design;
import org.skewlab.library.Libraries;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;
import org.skewlab.testing.Schedules;

/**
 * Prints the figures of {@code docs/sizing.md}. Each argument is a table: {@code map}, {@code
 * real}, {@code ilp}, {@code size}, {@code real-size} or {@code tradeoff}. A time is also given as
 * a multiple of that for scheduling the design.
 */
public final class SizingComparison {
  /** The circuits of fewer gates than this are those that {@code ilp} is tried on. */
  private static final int SMALL = 220;

  private static final String SIZE_COLUMNS =
      "period area base-period base-area equal-area equal-base equal-met seconds";

  private SizingComparison() {}

  public static void main(String[] tables) throws IOException {
    List<String> circuits;
    try (Stream<Path> files = Files.list(PublicSuites.file("iscas89"))) {
      circuits =
          files
              .map(file -> file.getFileName().toString())
              .filter(name -> name.endsWith(".bench"))
              .map(name -> name.replace(".bench", ""))
              .sorted()
              .toList();
    }
    for (String table : tables) {
      switch (table) {
        case "map" ->
            print(
                circuits,
                "power period gap% seconds x-schedule",
                name -> map(Runs.iscas(name, Runs.MIX)));
        case "real" -> real();
        case "ilp" ->
            print(
                circuits.stream()
                    .filter(
                        name ->
                            Runs.iscas(name, Runs.LVT)
                                    .cells()
                                    .orElseThrow()
                                    .netlist()
                                    .instanceCount()
                                < SMALL)
                    .toList(),
                "period power proven best-period best-power seconds",
                SizingComparison::ilp);
        case "real-size" ->
            print(
                List.of("NANGATE_GCD", "NANGATE_AES", "ASAP7_GCD"),
                SIZE_COLUMNS,
                name -> size(PublicDesign.valueOf(name).read()));
        case "tradeoff" ->
            print(circuits, "period area base-period base-area", SizingComparison::tradeoff);
        case "size" -> print(circuits, SIZE_COLUMNS, name -> size(Runs.iscas(name, Cells.SVT)));
        default -> throw new IllegalArgumentException("unknown table " + table);
      }
    }
  }

  /** Power and period are shares of those with every cell from its fastest library. */
  private static double[] map(Design design) {
    long start = System.nanoTime();
    Result mapped = Runs.map(design, "minimum");
    double seconds = since(start);
    start = System.nanoTime();
    Schedules.minimum(design.withCircuit(design.circuit()));
    Map<String, Double> metrics = mapped.metrics();
    return new double[] {
      metrics.get("cost") / metrics.get("fastest_power"),
      Runs.period(mapped).toDouble() / metrics.get("fastest_period"),
      100 * metrics.get("gap"),
      seconds,
      seconds / since(start)
    };
  }

  private static void real() {
    Libraries asap7 = Runs.asap7Libraries();
    print(
        Stream.of(PublicDesign.values()).map(PublicDesign::name).toList(),
        "power period gap% seconds x-schedule",
        name ->
            map(
                name.startsWith("ASAP7")
                    ? Runs.real(PublicDesign.valueOf(name), asap7)
                    : PublicDesign.valueOf(name).read()));
  }

  /** Both algorithms seek the least period. The power of {@code best} is at that of {@code ilp}. */
  private static double[] ilp(String name) {
    Design design = Runs.iscas(name, Runs.MIX);
    long start = System.nanoTime();
    Result exact = Runs.map(design, Runs.mapping(MapMethod.Algorithm.ILP, "minimum"));
    double seconds = since(start);
    Result shortest =
        Runs.map(
            design,
            new MapMethod.Parameters(
                MapMethod.Algorithm.BEST,
                TargetPeriod.parse("minimum"),
                Optional.of(true),
                Optional.empty(),
                Optional.empty(),
                1));
    Map<String, Double> metrics = exact.metrics();
    return new double[] {
      Runs.period(exact).toDouble() / metrics.get("fastest_period"),
      metrics.get("cost") / metrics.get("fastest_power"),
      exact.isOptimal() ? 1 : 0,
      Runs.period(shortest).dividedBy(Runs.period(exact)).toDouble(),
      Runs.power(Runs.design(shortest), Runs.period(exact)) / metrics.get("cost"),
      seconds
    };
  }

  /**
   * Periods are shares of the given zero-skew period, and areas of the given area, as in the paper.
   * The {@code equal} columns hold {@code cycle} to the baseline's period, and give both areas only
   * where it gets there.
   */
  private static double[] size(Design design) {
    double period = Cells.bounds(design).zeroSkew().toDouble();
    double area = design.cells().orElseThrow().netlist().area();
    long start = System.nanoTime();
    Result cycle = Runs.size(design, SizeMethod.Algorithm.CYCLE);
    double seconds = since(start);
    Result path = Runs.size(design, SizeMethod.Algorithm.CRITICAL_PATH);
    TargetPeriod equal = new TargetPeriod(Runs.period(path), TargetPeriod.Basis.ABSOLUTE);
    Result level = Runs.size(design, Runs.sizing(SizeMethod.Algorithm.CYCLE, Optional.of(equal)));
    return new double[] {
      Runs.period(cycle).toDouble() / period,
      Runs.cells(cycle).area() / area,
      Runs.period(path).toDouble() / period,
      Runs.cells(path).area() / area,
      level.design().isPresent() ? Runs.cells(level).area() / area : Double.NaN,
      level.design().isPresent() ? Runs.cells(path).area() / area : Double.NaN,
      level.design().isPresent() ? 1 : 0,
      seconds
    };
  }

  /** Both algorithms at half the usual tradeoff. */
  private static double[] tradeoff(String name) {
    Design design = Runs.iscas(name, Cells.SVT);
    double period = Cells.bounds(design).zeroSkew().toDouble();
    return Stream.of(SizeMethod.Algorithm.values())
        .map(
            algorithm ->
                new SizeMethod.Parameters(algorithm, 0.9, 1.1, 100, 2, true, Optional.empty()))
        .map(parameters -> Runs.size(design, parameters))
        .flatMapToDouble(
            result ->
                DoubleStream.of(
                    Runs.period(result).toDouble() / period,
                    Runs.cells(result).area() / result.metrics().get("area_before")))
        .toArray();
  }

  /** A row for each name, two at a time, and then the mean and the largest of each column. */
  private static void print(
      List<String> names, String columns, Function<String, double[]> measure) {
    System.out.printf(
        "%-12s%s%n",
        "", Stream.of(columns.split(" ")).map("%12s"::formatted).collect(Collectors.joining()));
    ExecutorService threads = Executors.newFixedThreadPool(2);
    List<double[]> rows = new ArrayList<>();
    try {
      List<CompletableFuture<double[]>> runs =
          names.stream()
              .map(name -> CompletableFuture.supplyAsync(() -> measure.apply(name), threads))
              .toList();
      for (int i = 0; i < names.size(); i++) {
        rows.add(runs.get(i).join());
        row(names.get(i), DoubleStream.of(rows.get(i)));
      }
    } finally {
      threads.shutdownNow();
    }
    List<DoubleSummaryStatistics> all =
        IntStream.range(0, rows.get(0).length)
            .mapToObj(
                column ->
                    rows.stream()
                        .mapToDouble(row -> row[column])
                        .filter(Double::isFinite)
                        .summaryStatistics())
            .toList();
    row("mean", all.stream().mapToDouble(DoubleSummaryStatistics::getAverage));
    row("largest", all.stream().mapToDouble(DoubleSummaryStatistics::getMax));
  }

  private static void row(String name, DoubleStream values) {
    System.out.printf(
        "%-12s%s%n",
        name,
        values
            .mapToObj(value -> String.format(Locale.ROOT, "%12.3f", value))
            .collect(Collectors.joining()));
  }

  private static double since(long start) {
    return (System.nanoTime() - start) / 1e9;
  }
}
