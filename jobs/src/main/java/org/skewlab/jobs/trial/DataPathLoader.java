package org.skewlab.jobs.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.UnitLibrary;
import org.skewlab.design.Design;
import org.skewlab.format.CircuitFormat;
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
    List<String> warnings = new ArrayList<>();
    DataFlowGraph graph =
        (DataFlowGraph)
            CircuitFormat.DOT.read(
                input.netlist().name(),
                contents.apply(input.netlist()),
                Optional.ofNullable(input.top()),
                warnings::add);
    UnitLibrary library = library(trial, warnings::add);
    Design design =
        Design.of(Synthesis.of(graph, library, shared.units()), shared.delayModel(), shared.io());
    return new LoadedDesign(design, PeriodBounds.of(design, budget), warnings, Map.of(), null);
  }

  UnitLibrary library(Trial trial, Consumer<String> warnings) {
    String name = trial.params().getOrDefault(Flow.UNIT_LIBRARY, UnitLibraries.DEFAULT);
    FileRef file = trial.libraries().get(name);
    return file == null
        ? UnitLibraries.builtIn(name)
        : UnitLibraries.read(file.name(), contents.apply(file), warnings);
  }
}
