package org.skewlab.jobs.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.clocknet.SinkList;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;
import org.skewlab.timing.PeriodBounds;

/** Reads trials' designs, parsing each circuit once. */
final class DesignLoader {
  private static final int BYTES_A_NET = 120;
  private static final int BYTES_AN_OPERATION = 600;
  private static final int BYTES_A_SINK = 200;
  private static final int BYTES_A_CELL = 900;

  /** A parsed file, or why it cannot be parsed, which is as well worth remembering. */
  private record Parsed(@Nullable Circuit circuit, List<String> warnings, String problem) {}

  private final FileRef.Source files;
  private final Memo memo;

  DesignLoader(FileRef.Source files, Memo memo) {
    this.files = files;
    this.memo = memo;
  }

  static long bytesOf(Design design) {
    return bytesOf(design.cells().isPresent() ? design.cells().get().netlist() : design.circuit())
        + (long) BYTES_A_SINK * design.tree().map(tree -> tree.nodes().size()).orElse(0);
  }

  static long bytesOf(Circuit circuit) {
    if (circuit instanceof DataPath path) {
      return (long) BYTES_AN_OPERATION * path.graph().size();
    }
    if (circuit instanceof SinkList list) {
      return (long) BYTES_A_SINK * list.registerCount();
    }
    if (circuit instanceof CellNetlist cells) {
      return (long) BYTES_A_CELL * cells.instanceCount() * cells.libraries().corners().size();
    }
    return (long) BYTES_A_NET
        * (circuit instanceof Netlist netlist
            ? netlist.netCount()
            : ((PairTable) circuit).pairs().size());
  }

  LoadedDesign load(Trial trial, Budget budget) {
    List<String> key = trial.identityAfter(0);
    for (FileRef file : trial.files()) {
      key.add(file.name());
    }
    return memo.get(
        key, LoadedDesign.class, () -> read(trial, budget), loaded -> bytesOf(loaded.design()));
  }

  /** Why a trial's files and shared parameters do not go together, if the names show that. */
  static Optional<String> misfit(Trial trial) {
    CircuitInput input = trial.circuit();
    SharedParameters shared = SharedParameters.DECLARATION.bind(trial.params());
    CircuitFormat format = CircuitFormat.of(input.netlist().name());
    boolean annotated = input.files().size() > 1;
    boolean libraries = shared.libraries().isPresent();
    String advice =
        "; set libraries to the design's Liberty files, or to a built-in library such as"
            + " generic-svt";
    Optional<String> fault = Optional.empty();
    if (format == CircuitFormat.DOT) {
      if (annotated || libraries) {
        fault =
            Optional.of(
                "a data-flow graph takes a unit_library, and no cell libraries, SDC or DEF");
      }
    } else if (format == CircuitFormat.PAIR_TABLE || format == CircuitFormat.SINKS) {
      if (annotated) {
        fault =
            Optional.of("SDC and DEF files apply to a netlist of library cells; leave them out");
      }
    } else if (!libraries && (annotated || format == CircuitFormat.DEF)) {
      fault = Optional.of("SDC and DEF files apply to a netlist of library cells" + advice);
    } else if (!libraries && shared.delayModel() == DelayModel.LIBRARY) {
      fault = Optional.of("delay_model library needs libraries" + advice);
    }
    return fault.map(reason -> InputException.place(input.netlist().name(), 0) + reason);
  }

  private LoadedDesign read(Trial trial, Budget budget) {
    Optional<String> misfit = misfit(trial);
    if (misfit.isPresent()) {
      throw new InputException(misfit.get());
    }
    CircuitInput input = trial.circuit();
    SharedParameters shared = SharedParameters.DECLARATION.bind(trial.params());
    CircuitFormat format = CircuitFormat.of(input.netlist().name());
    if (format == CircuitFormat.DOT) {
      return new DataPathLoader(this::content).load(trial, shared, budget);
    }
    // A pair table has its own delays, so that a sweep may list one among netlists.
    if (shared.libraries().isPresent()
        && format != CircuitFormat.PAIR_TABLE
        && format != CircuitFormat.SINKS) {
      return new CellLoader(this::content, memo).load(trial, shared, budget);
    }
    List<String> key = new ArrayList<>(input.identity());
    key.add(input.netlist().name());
    Parsed parsed =
        memo.get(
            key,
            Parsed.class,
            () -> parse(input),
            done -> done.circuit() == null ? 0 : bytesOf(done.circuit()));
    if (parsed.circuit() == null) {
      throw new InputException(parsed.problem());
    }
    List<String> warnings = new ArrayList<>(parsed.warnings());
    Circuit circuit =
        parsed.circuit() instanceof SinkList list && shared.libraries().isPresent()
            ? list.withLibraries(new CellLoader(this::content, memo).libraries(trial, warnings))
            : parsed.circuit();
    Design design = Design.of(circuit, shared.delayModel(), shared.io());
    return new LoadedDesign(design, PeriodBounds.of(design, budget), warnings, Map.of(), null);
  }

  private Parsed parse(CircuitInput input) {
    List<String> warnings = new ArrayList<>();
    byte[] content = content(input.netlist());
    try {
      String file = input.netlist().name();
      return new Parsed(
          CircuitFormat.of(file)
              .read(file, content, Optional.ofNullable(input.top()), warnings::add),
          warnings,
          "");
    } catch (InputException e) {
      return new Parsed(null, warnings, String.valueOf(e.getMessage()));
    }
  }

  private byte[] content(FileRef file) {
    if (file.problem() != null) {
      throw new InputException(file.problem());
    }
    return files.read(file);
  }
}
