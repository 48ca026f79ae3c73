package org.skewlab.jobs.trial;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.skewlab.clocknet.SinkList;
import org.skewlab.dataflow.DataPath;
import org.skewlab.format.CellFiles;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.method.Method.Kind;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.PairTable;

/**
 * Finds out what input files hold, while a run is planned. That is on the driver, so a circuit is
 * parsed whole only where a glance leaves a doubt.
 */
final class Survey {
  /** Enough for a CSV file's titles, its header and some rows. */
  private static final int HEAD_LINES = 200;

  private static final Pattern COMPONENTS =
      Pattern.compile("\\bCOMPONENTS\\s+\\d+\\s*;(.*?)\\bEND\\s+COMPONENTS", Pattern.DOTALL);
  private static final Pattern POSITION = Pattern.compile("\\+\\s+(PLACED|FIXED|COVER)\\s");

  private final FileRef.Source files;
  private final Map<FileRef, Optional<Kind>> tables = new HashMap<>();
  private final Map<FileRef, Boolean> placed = new HashMap<>();
  private final Map<CircuitInput, Boolean> readable = new HashMap<>();

  Survey(FileRef.Source files) {
    this.files = files;
  }

  static Kind kindOf(Circuit circuit) {
    if (circuit instanceof SinkList) {
      return Kind.SINK_LIST;
    } else if (circuit instanceof DataPath) {
      return Kind.DATA_FLOW_GRAPH;
    }
    return circuit instanceof PairTable ? Kind.PAIR_TABLE : Kind.NETLIST;
  }

  /** Empty if neither the file's name nor its first lines tell. */
  Optional<Kind> kind(CircuitInput circuit) {
    if (circuit.files().stream().anyMatch(file -> file.problem() != null)) {
      return Optional.empty();
    }
    return CircuitFormat.recognise(circuit.netlist().name())
        .flatMap(
            format ->
                switch (format) {
                  case BENCH, BLIF, VERILOG, DEF -> Optional.of(Kind.NETLIST);
                  case DOT -> Optional.of(Kind.DATA_FLOW_GRAPH);
                  case SINKS -> Optional.of(Kind.SINK_LIST);
                  case PAIR_TABLE ->
                      tables.computeIfAbsent(
                          circuit.netlist(), file -> attempt(() -> kindOfTable(file)));
                });
  }

  /** Verilog and DEF count as readable, since that depends on the libraries. */
  boolean isReadable(CircuitInput circuit) {
    FileRef file = circuit.netlist();
    CircuitFormat format = CircuitFormat.of(file.name());
    return format == CircuitFormat.VERILOG
        || format == CircuitFormat.DEF
        || readable.computeIfAbsent(
            circuit, first -> attempt(() -> parse(file, files.read(file))).isPresent());
  }

  /** Whether a trial's netlist can be read, and has a register without a place. */
  boolean lacksPlacement(Trial trial) {
    CircuitInput circuit = trial.circuit();
    FileRef def = circuit.def() != null ? circuit.def() : circuit.netlist();
    if ((circuit.def() != null || CircuitFormat.of(def.name()) == CircuitFormat.DEF)
        && placed.computeIfAbsent(def, file -> attempt(() -> placesAll(file)).orElse(true))) {
      return false;
    }
    return !trial.params().containsKey(Flow.LIBRARIES)
        || attempt(() -> new CellLoader(files::read, Memo.NONE).cells(trial))
            .filter(read -> !placesRegisters(read))
            .isPresent();
  }

  /** Whether a trial's unit library can be read, and has no module that leaks. */
  boolean lacksLeakage(Trial trial) {
    return attempt(() -> new DataPathLoader(files::read).library(trial, warning -> {}))
        .filter(
            library ->
                library.types().stream()
                    .flatMap(type -> type.variants().stream())
                    .allMatch(module -> module.leakage().signum() == 0))
        .isPresent();
  }

  private Kind kindOfTable(FileRef file) {
    String head = text(file).lines().limit(HEAD_LINES).collect(Collectors.joining("\n", "", "\n"));
    return kindOf(parse(file, head.getBytes(UTF_8)));
  }

  private boolean placesAll(FileRef def) {
    Matcher section = COMPONENTS.matcher(text(def));
    if (!section.find()) {
      return false;
    }
    String components = section.group(1);
    long positions = POSITION.matcher(components).results().count();
    return positions > 0
        && components.contains("PLACED")
        && positions == components.chars().filter(c -> c == ';').count();
  }

  private static boolean placesRegisters(CellFiles.Read read) {
    return IntStream.range(0, read.netlist().registerCount())
        .allMatch(
            register ->
                read.placement().flatMap(all -> all.pinOf(read.netlist(), register)).isPresent());
  }

  private String text(FileRef file) {
    return SourceText.decode(file.name(), files.read(file), CircuitFormat.SIZE_LIMIT, warning -> {})
        .text();
  }

  private static Circuit parse(FileRef file, byte[] content) {
    return CircuitFormat.of(file.name())
        .read(file.name(), content, Optional.empty(), warning -> {});
  }

  /** Empty if a file is at fault, which is for the trial to report. */
  private static <T> Optional<T> attempt(Supplier<T> reading) {
    try {
      return Optional.of(reading.get());
    } catch (InputException e) {
      return Optional.empty();
    }
  }
}
