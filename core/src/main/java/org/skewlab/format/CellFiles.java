package org.skewlab.format;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.skewlab.input.InputFile;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.library.Libraries;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.Placement;

/** Reads circuits as netlists of library cells. */
public final class CellFiles {
  /** A netlist, and its placement if a DEF file gave one. */
  public record Read(CellNetlist netlist, Optional<Placement> placement) {}

  private CellFiles() {}

  /**
   * Reads a netlist in any format, binding plain gates to the libraries' cells by function.
   *
   * @param def a placement for a netlist that is not itself a DEF file
   * @param top the module or model to read, if the file holds several
   */
  public static Read read(
      InputFile file,
      Optional<InputFile> def,
      Optional<String> top,
      Libraries libraries,
      Consumer<String> warnings) {
    CircuitFormat format = CircuitFormat.of(file.name());
    SourceText source = file.decode(CircuitFormat.SIZE_LIMIT, warnings);
    TimingMarks.warnOfCells(source);
    DefReader own = format == CircuitFormat.DEF ? new DefReader(source) : null;
    Optional<DefReader> beside =
        def.map(other -> new DefReader(other.decode(CircuitFormat.SIZE_LIMIT, warnings)));
    CellNetlist netlist;
    if (own != null || format == CircuitFormat.VERILOG) {
      FlatNetlist flat = own != null ? own.netlist() : flatten(source, top, libraries);
      beside.ifPresent(reader -> reader.places().addFixedFillers(flat));
      netlist = link(flat, top, libraries, warnings);
    } else {
      netlist = bind(format, source, top, libraries, warnings);
    }
    Optional<DefReader> placer = beside.or(() -> Optional.ofNullable(own));
    return new Read(netlist, placer.flatMap(reader -> reader.places().placement(netlist)));
  }

  private static CellNetlist link(
      FlatNetlist flat, Optional<String> top, Libraries libraries, Consumer<String> warnings) {
    if (top.isPresent() && !top.get().equals(flat.name)) {
      throw flat.source.error(0, Spelling.unknown("design", top.get(), List.of(flat.name)));
    }
    return new CellLinker(flat, libraries).link(warnings);
  }

  private static FlatNetlist flatten(SourceText source, Optional<String> top, Libraries libraries) {
    return new VerilogFlattener(source, top, libraries.corners().get(0).cellNames()::contains)
        .flatten();
  }

  private static CellNetlist bind(
      CircuitFormat format,
      SourceText source,
      Optional<String> top,
      Libraries libraries,
      Consumer<String> warnings) {
    if (format.read(source, top, warnings) instanceof Netlist gates) {
      return CellNetlist.bind(gates, libraries);
    }
    throw source.error(
        0, "a register-pair table has its own delays and no cells; leave out libraries");
  }
}
