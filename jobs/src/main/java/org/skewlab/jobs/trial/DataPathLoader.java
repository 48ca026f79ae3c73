package org.skewlab.jobs.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.UnitLibrary;
import org.skewlab.design.Design;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.synthesis.Synthesis;
import org.skewlab.timing.PeriodBounds;

/** Reads a trial's data-flow graph and unit library, and makes the conventional data path. */
final class DataPathLoader {
  private final Function<FileRef, byte[]> contents;

  DataPathLoader(Function<FileRef, byte[]> contents) {
    this.contents = contents;
  }

  LoadedDesign load(Trial trial, SharedParameters shared, Budget budget) {
    CircuitInput input = trial.circuit();
    if (input.files().size() > 1 || shared.libraries().isPresent()) {
      throw new InputException(
          input.netlist().name(),
          0,
          "a data-flow graph takes a unit_library, and no cell libraries, SDC or DEF");
    }
    List<String> warnings = new ArrayList<>();
    DataFlowGraph graph =
        (DataFlowGraph)
            CircuitFormat.DOT.read(
                input.netlist().name(),
                contents.apply(input.netlist()),
                Optional.ofNullable(input.top()),
                warnings::add);
    String name = shared.unitLibrary().orElse(UnitLibraries.DEFAULT);
    FileRef file = trial.libraries().get(name);
    UnitLibrary library =
        file == null
            ? UnitLibraries.builtIn(name)
            : UnitLibraries.read(file.name(), contents.apply(file), warnings::add);
    Design design =
        Design.of(Synthesis.of(graph, library, shared.units()), shared.delayModel(), shared.io());
    return new LoadedDesign(design, PeriodBounds.of(design, budget), warnings, Map.of(), null);
  }
}
