package org.skewlab.format;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.skewlab.clocknet.SinkList;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;

/** The circuit file formats, each plain or gzip. */
public enum CircuitFormat {
  BENCH("bench"),
  BLIF("blif"),
  /** A table of register pairs or, if its header has x and y, of clock sinks. */
  PAIR_TABLE("csv"),
  VERILOG("v"),
  DEF("def"),
  DOT("dot"),
  SINKS("sinks");

  /** The largest circuit file, in bytes after gzip. A million gates take about 40 MB. */
  public static final int SIZE_LIMIT = 512 << 20;

  private static final String GZIP = ".gz";

  private final String extension;

  CircuitFormat(String extension) {
    this.extension = extension;
  }

  /** The format that a file's name indicates, if any. */
  public static Optional<CircuitFormat> recognise(String file) {
    String name = withoutGzip(file).toLowerCase(Locale.ROOT);
    for (CircuitFormat format : values()) {
      if (name.endsWith("." + format.extension)) {
        return Optional.of(format);
      }
    }
    if (name.endsWith(".vg") || name.endsWith(".gv") || name.endsWith(".sv")) {
      return Optional.of(VERILOG);
    }
    // The benchmarks r1 to r5 come without an extension.
    if (name.matches("(.*/)?r\\d+")) {
      return Optional.of(SINKS);
    }
    return name.endsWith(".tsv") ? Optional.of(PAIR_TABLE) : Optional.empty();
  }

  /** The format that a file's name indicates, or an error that lists the formats. */
  public static CircuitFormat of(String file) {
    return recognise(file)
        .orElseThrow(
            () ->
                new InputException(
                    file,
                    0,
                    "unknown circuit format; the name must end in .bench, .blif, .v, .def, .csv,"
                        + " .sinks or .dot, with or without .gz"));
  }

  /** A circuit's name: its file's, without the folder, the extension and {@code .gz}. */
  public static String circuitName(String file) {
    String name = withoutGzip(file.substring(file.lastIndexOf('/') + 1));
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  public String extension() {
    return extension;
  }

  /**
   * Reads a circuit without libraries, or throws an {@link InputException} that names the line.
   *
   * @param file what messages call the file
   * @param top the model to read, in a format that can hold several; by default the first
   */
  public Circuit read(
      String file, byte[] content, Optional<String> top, Consumer<String> warnings) {
    return read(SourceText.decode(file, content, SIZE_LIMIT, warnings), top, warnings);
  }

  Circuit read(SourceText source, Optional<String> top, Consumer<String> warnings) {
    if (top.isPresent() && (this == BENCH || this == PAIR_TABLE || this == DOT || this == SINKS)) {
      throw source.error(
          0, "a ." + extension + " file has no modules to choose from; leave out top");
    }
    return switch (this) {
      case BENCH -> new BenchReader(source).read().build(warnings);
      case BLIF -> BlifFlattener.flatten(source, BlifParser.parse(source), top).build(warnings);
      case PAIR_TABLE ->
          SinkHeader.find(source)
              .<Circuit>map(header -> new SinkCsv(source, header).read())
              .orElseGet(() -> new PairTableReader(source).read());
      case SINKS -> new SinkText(source).read();
      case DOT -> new DotReader(source).read();
      case VERILOG ->
          new GateLinker(new VerilogFlattener(source, top, cell -> false).flatten()).link(warnings);
      case DEF ->
          throw source.error(
              0,
              "a DEF file holds library cells; name their Liberty file in libraries, as in -p"
                  + " libraries=cells.lib");
    };
  }

  /** Writes a circuit to a file, with gzip if its name ends in {@code .gz}. */
  public void write(Circuit circuit, Path file) {
    if (!holds(circuit)) {
      throw new InputException(
          file.toString(),
          0,
          "gates are written as .bench, .blif or .v, library cells as .v or .def, a register-pair"
              + " table as .csv, a sink list as .csv or .sinks, and a data-flow graph as .dot");
    }
    OutputFile.write(
        file,
        out -> {
          switch (this) {
            case BENCH -> BenchWriter.write((Netlist) circuit, out);
            case BLIF -> BlifWriter.write((Netlist) circuit, out);
            case PAIR_TABLE -> {
              if (circuit instanceof SinkList sinks) {
                SinkCsv.write(sinks, out);
              } else {
                PairTableWriter.write((PairTable) circuit, out);
              }
            }
            case SINKS -> SinkText.write((SinkList) circuit, out);
            case DOT -> DotWriter.write(circuit, out);
            case DEF -> new DefWriter((CellNetlist) circuit, Optional.empty(), out).write();
            case VERILOG -> {
              if (circuit instanceof Netlist gates) {
                new VerilogWriter(out).write(gates);
              } else {
                new VerilogWriter(out).write((CellNetlist) circuit);
              }
            }
          }
        });
  }

  boolean holds(Circuit circuit) {
    return switch (this) {
      case BENCH, BLIF -> circuit instanceof Netlist;
      case PAIR_TABLE -> circuit instanceof PairTable || circuit instanceof SinkList;
      case SINKS -> circuit instanceof SinkList;
      case VERILOG -> circuit instanceof Netlist || circuit instanceof CellNetlist;
      case DOT -> circuit instanceof DataFlowGraph || circuit instanceof DataPath;
      case DEF -> circuit instanceof CellNetlist;
    };
  }

  static boolean isGzip(String file) {
    return file.toLowerCase(Locale.ROOT).endsWith(GZIP);
  }

  private static String withoutGzip(String file) {
    return isGzip(file) ? file.substring(0, file.length() - GZIP.length()) : file;
  }
}
