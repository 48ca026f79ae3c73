package org.skewlab.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.skewlab.clocknet.SinkList;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.Placement;

/** Writes everything that a design holds into a folder. */
public final class DesignFiles {
  private DesignFiles() {}

  /**
   * Writes {@code netlist.*} in the given format and, for a scheduled design, {@code schedule.csv},
   * {@code schedule.sdc} and, if the period is the minimum, {@code cycle.csv}. Library cells are
   * also written as {@code netlist.v} and, if they are placed, as {@code netlist.def}. A data path
   * adds {@code binding.csv} and {@code datapath.svg}, and a clock tree {@code tree.json} and
   * {@code tree.svg}.
   *
   * @return the files written
   */
  public static List<Path> write(Design design, CircuitFormat format, Path folder) {
    List<Path> files = new ArrayList<>();
    if (design.circuit() instanceof CellNetlist cells) {
      if (cells.boundFrom().isPresent() && !format.holds(cells)) {
        files.addAll(writeGates(cells.boundFrom().get(), format, folder));
      }
      files.add(writeNetlist(cells, CircuitFormat.VERILOG, folder));
    } else {
      files.addAll(writeGates(design.circuit(), format, folder));
    }
    BiConsumer<String, OutputFile.Content> emit =
        (name, content) -> {
          files.add(folder.resolve(name));
          OutputFile.write(folder.resolve(name), content);
        };
    Optional<Placement> placement = design.placement();
    if (design.circuit() instanceof CellNetlist cells
        && (placement.isPresent() || format == CircuitFormat.DEF)) {
      emit.accept("netlist.def", out -> new DefWriter(cells, placement, out).write());
    }
    if (design.tree().isPresent()) {
      emit.accept("tree.json", out -> TreeJson.write(design.tree().get(), out));
      emit.accept("tree.svg", out -> new TreeChart(design.tree().get(), out).write());
    } else {
      OutputFile.remove(folder.resolve("tree.json"));
      OutputFile.remove(folder.resolve("tree.svg"));
    }
    // A sink list has no period to state, and its tree holds its timings.
    if (design.schedule().isPresent() && !(design.circuit() instanceof SinkList)) {
      Schedule schedule = design.schedule().get();
      emit.accept("schedule.csv", out -> ScheduleCsv.writeTimings(design, schedule, out));
      emit.accept(
          "schedule.sdc",
          out -> {
            if (design.circuit() instanceof CellNetlist) {
              new CellSdc(design.cells().orElseThrow(), schedule, out).write();
            } else {
              new ScheduleSdc(design, schedule, out).write();
            }
          });
      schedule
          .limit()
          .ifPresentOrElse(
              cycle -> emit.accept("cycle.csv", out -> ScheduleCsv.writeCycle(design, cycle, out)),
              () -> OutputFile.remove(folder.resolve("cycle.csv")));
      if (design.circuit() instanceof DataPath path) {
        DataPathFiles.write(path, schedule, folder, emit);
      }
    }
    return files;
  }

  /** Writes texts by their file names, such as those of a method's result. */
  public static List<Path> write(Map<String, String> texts, Path folder) {
    texts.forEach((name, text) -> OutputFile.write(folder.resolve(name), out -> out.write(text)));
    return texts.keySet().stream().map(folder::resolve).toList();
  }

  /** Adds a BLIF file where a register starts at 1, since only BLIF has a place for that. */
  private static List<Path> writeGates(Circuit circuit, CircuitFormat format, Path folder) {
    Path file = writeNetlist(circuit, format, folder);
    return format != CircuitFormat.BLIF
            && circuit instanceof Netlist gates
            && IntStream.range(0, gates.registerCount())
                .anyMatch(register -> gates.initialValue(register) == InitialValue.ONE)
        ? List.of(file, writeNetlist(gates, CircuitFormat.BLIF, folder))
        : List.of(file);
  }

  private static Path writeNetlist(Circuit circuit, CircuitFormat format, Path folder) {
    Path file = folder.resolve("netlist." + format.extension());
    format.write(circuit, file);
    return file;
  }
}
