package org.skewlab.jobs.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.format.CircuitFormat;
import org.skewlab.generate.Generators;
import org.skewlab.generate.RandomSinks;
import org.skewlab.generate.SignalGraphs;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.netlist.Netlist;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Generates a circuit. The same options always give the same file.",
    footer = {"", "Example: skewlab data generate adder --width 16 --stages 3 -o adder.bench"},
    sortOptions = false)
final class GenerateCommand implements Runnable {
  private static final Map<String, List<String>> OPTIONS_OF_KIND =
      new TreeMap<>(
          Map.of(
              "adder",
              List.of("width", "stages"),
              "multiplier",
              List.of("width", "stages"),
              "fir",
              List.of("width", "taps"),
              "crc",
              List.of("width"),
              "random",
              List.of("gates", "depth"),
              "sinks",
              List.of("sinks", "width", "height", "timings")));
  private static final Map<String, String> OPTION_OF_GRAPH =
      Map.of("fir", "taps", "fft", "points", "dct", "points", "lattice", "order", "wave", "order");
  private static final int LARGEST = 10_000_000;

  /** The kinds of circuit, in order. */
  static final class Kinds implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return kinds().iterator();
    }
  }

  @Parameters(
      paramLabel = "KIND",
      completionCandidates = Kinds.class,
      description =
          "The netlists adder, multiplier, fir, crc and random, or the data-flow graphs fir (to a"
              + " .dot file), fft, dct, lattice and wave, or sinks for a random sink list.")
  String kind = "";

  @Option(
      names = "--width",
      paramLabel = "N",
      description =
          "The bits of an operand, a sample or a CRC's data word (default: 8), or the micrometres"
              + " across a sink list (default: 7000).")
  @Nullable Integer width;

  @Option(
      names = "--stages",
      paramLabel = "N",
      description = "An adder's or a multiplier's pipeline stages (default: 2).")
  @Nullable Integer stages;

  @Option(names = "--taps", paramLabel = "N", description = "A filter's taps (default: 4).")
  @Nullable Integer taps;

  @Option(names = "--points", paramLabel = "N", description = "A transform's points (default: 8).")
  @Nullable Integer points;

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "A lattice or wave filter's order (default: 5).")
  @Nullable Integer order;

  @Option(
      names = "--gates",
      paramLabel = "N",
      description = "Random logic's gates (default: 1000).")
  @Nullable Integer gates;

  @Option(
      names = "--depth",
      paramLabel = "N",
      description = "Random logic's levels between registers (default: 24).")
  @Nullable Integer depth;

  @Option(names = "--sinks", paramLabel = "N", description = "A sink list's sinks (default: 267).")
  @Nullable Integer sinks;

  @Option(
      names = "--height",
      paramLabel = "N",
      description = "A sink list's height in micrometres (default: its width).")
  @Nullable Integer height;

  @Option(
      names = "--timings",
      paramLabel = "zero|random|gentle",
      description =
          "When a sink list's sinks should tick: together (the default), at random, or later with"
              + " distance.")
  RandomSinks.@Nullable Timings timings;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds random logic, sinks and a filter's coefficients (default: 1).")
  long seed = 1;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "A .bench, .blif, .v, .dot, .csv or .sinks file, optionally .gz (default: a new file that"
              + " is named after KIND).")
  @Nullable Path output;

  private final Terminal terminal;

  GenerateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    String chosen = kind.toLowerCase(Locale.ROOT);
    if (!kinds().contains(chosen)) {
      throw new InputException(Spelling.unknown("kind of circuit", kind, kinds()));
    }
    List<String> ofNetlist = OPTIONS_OF_KIND.getOrDefault(chosen, List.of());
    String usual = chosen.equals("sinks") ? ".csv" : ofNetlist.isEmpty() ? ".dot" : ".bench";
    Path file = output != null ? output : Path.of(chosen + usual);
    if (output == null && Files.exists(file)) {
      throw new InputException(file + " exists; name the file to write with --output");
    }
    CircuitFormat format = CircuitFormat.of(file.toString());
    String ofGraph =
        ofNetlist.isEmpty() || format == CircuitFormat.DOT ? OPTION_OF_GRAPH.get(chosen) : null;
    List<String> takes = ofGraph == null ? ofNetlist : List.of(ofGraph);
    int bits = size("width", width, chosen.equals("sinks") ? 7000 : 8, takes);
    int cuts = size("stages", stages, 2, takes);
    int length = size("taps", taps, 4, takes);
    int count = size("gates", gates, 1000, takes);
    int levels = size("depth", depth, 24, takes);
    int samples = size("points", points, 8, takes);
    int poles = size("order", order, 5, takes);
    int pins = size("sinks", sinks, 267, takes);
    int tall = size("height", height, bits, takes);
    size("timings", timings == null ? null : 1, 1, takes);
    if (chosen.equals("sinks")) {
      RandomSinks.Timings wished = timings == null ? RandomSinks.Timings.ZERO : timings;
      format.write(RandomSinks.of(pins, bits, tall, wished, seed), file);
      terminal.out().println(file + ": " + pins + " sinks");
      return;
    }
    String name = CircuitFormat.circuitName(file.toString());
    if (ofGraph != null) {
      DataFlowGraph graph =
          switch (chosen) {
            case "fir" -> SignalGraphs.fir(name, length);
            case "fft" -> SignalGraphs.fft(name, samples);
            case "dct" -> SignalGraphs.dct(name, samples);
            case "lattice" -> SignalGraphs.lattice(name, poles);
            default -> SignalGraphs.wave(name, poles);
          };
      format.write(graph, file);
      terminal.out().println(file + ": " + graph.size() + " operations");
      return;
    }
    Netlist netlist =
        switch (chosen) {
          case "adder" -> Generators.adder(name, bits, cuts);
          case "multiplier" -> Generators.multiplier(name, bits, cuts);
          case "fir" -> Generators.fir(name, bits, length, seed);
          case "crc" -> Generators.crc(name, bits);
          default -> Generators.random(name, count, levels, seed);
        };
    format.write(netlist, file);
    terminal
        .out()
        .println(
            file
                + ": "
                + netlist.gateCount()
                + " gates, "
                + netlist.registerCount()
                + " registers");
  }

  private static Set<String> kinds() {
    Set<String> kinds = new TreeSet<>(OPTIONS_OF_KIND.keySet());
    kinds.addAll(OPTION_OF_GRAPH.keySet());
    return kinds;
  }

  private int size(String option, @Nullable Integer given, int byDefault, List<String> takes) {
    if (given == null) {
      return byDefault;
    }
    if (!takes.contains(option)) {
      throw new InputException(
          kind + " takes --" + String.join(" and --", takes) + ", but not --" + option);
    }
    if (given < 1 || given > LARGEST) {
      throw new InputException(
          "--" + option + " must be from 1 to " + LARGEST + ", but is " + given);
    }
    return given;
  }
}
