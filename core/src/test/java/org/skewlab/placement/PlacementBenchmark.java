package org.skewlab.placement;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.clustering.ClusterMethod;
import org.skewlab.clustering.QuantizeMethod;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;
import org.skewlab.testing.Schedules;
import org.skewlab.testing.Settings;

/**
 * Prints the figures of {@code docs/placement.md}. The first argument is {@code moves}, {@code
 * maps}, {@code starts} or {@code clusters}, and the second is the number of seeds, by default 5.
 */
final class PlacementBenchmark {
  /** One row's figures under one seed. */
  private interface Trial {
    double[] run(Design design, int seed);
  }

  private PlacementBenchmark() {}

  public static void main(String[] arguments) {
    int seeds = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 5;
    switch (arguments[0]) {
      case "moves" -> moves();
      case "maps" ->
          table(
              "flat map: period, ns | wire, mm | alpha 1: period, % | wire, % | alpha 3: period, %"
                  + " | wire, %",
              List.of("s1423", "s5378", "s9234", "s13207", "s15850", "s35932", "s38417"),
              seeds,
              PlacementBenchmark::maps);
      case "starts" ->
          table(
              "quadratic start: period, ns | wire, mm | annealed: period | wire | random start:"
                  + " period | wire",
              List.of("s1423", "s5378", "s9234"),
              seeds,
              PlacementBenchmark::starts);
      case "clusters" -> {
        List<String> circuits = PublicSuites.LARGEST;
        table(
            "first clusters | their period | last clusters | their period | registers moved | exact"
                + " levels | annealed levels",
            circuits,
            seeds,
            PlacementBenchmark::clusters);
      }
      default -> throw new IllegalArgumentException("expected moves, maps, starts or clusters");
    }
  }

  static Design read(String circuit) {
    if (circuit.equals("aes")) {
      Path folder = PublicSuites.file("designs/nangate45_aes_placed");
      Design read =
          Cells.design(
              Cells.file(folder.resolve("aes_cipher_top_replace.def")),
              Cells.file(folder.resolve("aes_nangate45.sdc")),
              Cells.libraries(
                  List.of(
                      PublicDesign.nangate("typ"),
                      PublicSuites.file("liberty/nangate45/NangateOpenCellLibrary.macro.mod.lef"))),
              new ArrayList<>());
      // Under the default wire_capacitance, as the command line has it.
      return read.withPlacement(
          read.cells().orElseThrow().inputs().wiring().orElseThrow().placement());
    }
    return Design.of(
        Cells.netlist(Cells.file(PublicSuites.file("iscas89/" + circuit + ".bench")), Cells.SVT),
        DelayModel.LIBRARY,
        IoTiming.TIED);
  }

  private static double[] maps(Design design, int seed) {
    double[] figures = new double[6];
    int column = 0;
    for (int alpha : new int[] {0, 1, 3}) {
      Design placed =
          Settings.run(new PlaceMethod(), design, seed, "alpha=" + alpha).design().orElseThrow();
      for (double value :
          new double[] {
            Cells.period(placed), placed.cells().orElseThrow().wirelength().orElseThrow() / 1000
          }) {
        figures[column] = alpha == 0 ? value : 100 * (value / figures[column % 2] - 1);
        column++;
      }
    }
    return figures;
  }

  private static double[] starts(Design design, int seed) {
    return Stream.of("effort=0", "effort=1", "start=random temperature=20 cooling=0.95")
        .map(
            settings ->
                Settings.run(new PlaceMethod(), design, seed, settings.split(" ", -1))
                    .design()
                    .orElseThrow())
        .flatMapToDouble(
            placed ->
                DoubleStream.of(
                    Cells.period(placed),
                    placed.cells().orElseThrow().wirelength().orElseThrow() / 1000))
        .toArray();
  }

  /** Periods are over the minimum. A design that has a placement keeps it. */
  private static double[] clusters(Design design, int seed) {
    Design placed =
        design.cells().orElseThrow().wirelength().isPresent()
            ? design
            : Settings.run(new PlaceMethod(), design, seed).design().orElseThrow();
    double minimum = Schedules.of(Schedules.minimum(placed)).period().toDouble();
    Result clustered = Settings.run(new ClusterMethod(), placed, seed);
    return new double[] {
      clustered.metrics().get("initial_clusters"),
      clustered.metrics().get("initial_period") / minimum,
      Schedules.clusterCount(Schedules.of(clustered)),
      Schedules.of(clustered).period().toDouble() / minimum,
      clustered.metrics().get("moved_registers"),
      Schedules.of(Settings.run(new QuantizeMethod(), placed, seed)).period().toDouble() / minimum,
      Schedules.of(Settings.run(new QuantizeMethod(), placed, seed, "solver=annealing"))
              .period()
              .toDouble()
          / minimum
    };
  }

  private static void table(String heading, List<String> circuits, int seeds, Trial trial) {
    System.out.println(
        "| circuit | " + heading + " |\n|---" + "|---".repeat(heading.split("\\|").length) + "|");
    List<List<double[]>> rows =
        circuits.parallelStream()
            .map(PlacementBenchmark::read)
            .map(
                design ->
                    IntStream.rangeClosed(1, seeds)
                        .parallel()
                        .mapToObj(seed -> trial.run(design, seed))
                        .toList())
            .toList();
    IntStream.range(0, rows.size()).forEach(row -> printMeans(circuits.get(row), rows.get(row)));
    printMeans("mean", rows.stream().flatMap(List::stream).toList());
  }

  private static void printMeans(String name, List<double[]> trials) {
    System.out.println(
        IntStream.range(0, trials.get(0).length)
            .mapToDouble(
                column ->
                    trials.stream().mapToDouble(figures -> figures[column]).average().orElseThrow())
            .mapToObj(mean -> String.format(Locale.ROOT, "%.4g", mean))
            .collect(Collectors.joining(" | ", "| " + name + " | ", " |")));
  }

  /** The annealer's rounds include the renewal of their estimates. */
  private static void moves() {
    Placing placing =
        new Placing(read("s38417"), Settings.of(PlaceMethod.Parameters.class), Budget.unlimited(1));
    Weights weights = placing.start();
    Annealer annealer = placing.annealer(weights);
    TimingModel timing = weights.timing();
    int draws = 8 * placing.layout.cells;
    double estimated = micros(() -> counted(annealer, () -> annealer.estimatedRound(0.15, draws)));
    annealer.startTiming();
    double timed = micros(() -> counted(annealer, () -> annealer.timedRound(0.08, draws)));
    Proposals proposals = new Proposals(placing.layout, new SplittableRandom(1), false);
    double unscreened = micros(() -> timeEveryMove(placing, proposals, timing));
    double afresh = micros(() -> repeated(50, timing::reset));
    double tables = micros(() -> repeated(1, placing::placed));
    System.out.println("| on s38417 | µs | times cheaper than afresh |\n|---|---|---|");
    row("a move at the first temperatures, by the estimate", estimated, afresh);
    row("a move at the last temperatures, timed if it passes the estimate", timed, afresh);
    row("a move timed for setup and hold, whatever the estimate", unscreened, afresh);
    row("the same cost afresh", afresh, afresh);
    row("timing afresh from the cells' tables", tables, afresh);
  }

  private static long timeEveryMove(Placing placing, Proposals proposals, TimingModel timing) {
    Move move = new Move(placing.layout);
    long moves = 0;
    for (int draw = 0; draw < proposals.objectCount(); draw++) {
      if (proposals.next(move, 0)) {
        move.tryOut();
        placing.wires.follow(move);
        for (PathTimer timer : List.of(timing.setup, timing.hold)) {
          timing.follow(move, timer);
          timer.undo();
        }
        move.undo();
        moves++;
      }
    }
    return moves;
  }

  private static long repeated(int times, Runnable operation) {
    IntStream.range(0, times).forEach(again -> operation.run());
    return times;
  }

  private static long counted(Annealer annealer, Runnable round) {
    long before = annealer.moves();
    round.run();
    return annealer.moves() - before;
  }

  /** The median time of one operation, over batches that return how many they made. */
  private static double micros(LongSupplier batch) {
    double[] times = new double[7];
    for (int i = 0; i < times.length; i++) {
      long start = System.nanoTime();
      long operations = batch.getAsLong();
      times[i] = (System.nanoTime() - start) / 1e3 / operations;
    }
    Arrays.sort(times);
    return times[times.length / 2];
  }

  private static void row(String name, double micros, double afresh) {
    System.out.printf(Locale.ROOT, "| %s | %.2f | %.2f |%n", name, micros, afresh / micros);
  }
}
