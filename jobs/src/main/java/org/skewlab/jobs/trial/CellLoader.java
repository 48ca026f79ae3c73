package org.skewlab.jobs.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.skewlab.design.Conditions;
import org.skewlab.design.Design;
import org.skewlab.format.CellFiles;
import org.skewlab.input.InputException;
import org.skewlab.input.InputFile;
import org.skewlab.library.Libraries;
import org.skewlab.library.Library;
import org.skewlab.method.Budget;
import org.skewlab.power.Stimulus;
import org.skewlab.sdc.Constraints;
import org.skewlab.sta.Wiring;
import org.skewlab.timing.PeriodBounds;

/** Reads the designs that have libraries, parsing each library and each netlist once. */
final class CellLoader {
  private static final double PICOFARADS_A_FEMTOFARAD = 1e-3;

  /** A parsed file, or why it cannot be parsed, which is as well worth remembering. */
  private record ParsedLibrary(@Nullable Library library, List<String> warnings, String problem) {}

  private record ParsedCells(
      CellFiles.@Nullable Read read,
      Constraints constraints,
      List<String> warnings,
      String problem) {}

  private final Function<FileRef, byte[]> contents;
  private final Memo memo;

  CellLoader(Function<FileRef, byte[]> contents, Memo memo) {
    this.contents = contents;
    this.memo = memo;
  }

  LoadedDesign load(Trial trial, SharedParameters shared, Budget budget) {
    List<String> key = new ArrayList<>(trial.circuit().identity());
    key.addAll(trial.libraryIdentity());
    trial.files().forEach(file -> key.add(file.name()));
    ParsedCells parsed =
        memo.get(
            key,
            ParsedCells.class,
            () -> parse(trial),
            done -> done.read() == null ? 0 : DesignLoader.bytesOf(done.read().netlist()));
    if (parsed.read() == null) {
      throw new InputException(parsed.problem());
    }
    budget.checkDeadline();
    List<String> warnings = new ArrayList<>(parsed.warnings());
    if (trial.circuit().sdc() != null && parsed.constraints().clocks().isEmpty()) {
      warnings.add(
          InputException.place(trial.circuit().sdc().name(), 0)
              + "there is no create_clock, so the clock is found in the netlist, and every port has"
              + " delay 0");
    }
    Conditions conditions =
        new Conditions(
            new Stimulus(shared.activity(), shared.activityModel()),
            shared.wireCapacitance() * PICOFARADS_A_FEMTOFARAD);
    Optional<Wiring> wiring =
        parsed
            .read()
            .placement()
            .map(placement -> new Wiring(placement, conditions.wireCapacitance()));
    Design design =
        Design.of(
                parsed.read().netlist(),
                parsed.constraints(),
                wiring,
                shared.delayModel(),
                shared.io(),
                warnings::add)
            .withConditions(conditions);
    Map<String, Double> metrics =
        trial.circuit().sdc() == null
            ? Map.of()
            : Map.of(
                "sdc.ignored_commands",
                (double) parsed.constraints().ignoredCommands(),
                "sdc.unmatched_patterns",
                (double) parsed.constraints().unmatchedPatterns());
    PowerMeter meter = new PowerMeter(design.cells().orElseThrow(), conditions.stimulus());
    return new LoadedDesign(design, PeriodBounds.of(design, budget), warnings, metrics, meter);
  }

  /** The trial's netlist and placement, untimed. */
  CellFiles.Read cells(Trial trial) {
    ParsedCells parsed = parse(trial);
    return Optional.ofNullable(parsed.read())
        .orElseThrow(() -> new InputException(parsed.problem()));
  }

  private ParsedCells parse(Trial trial) {
    CircuitInput input = trial.circuit();
    List<ParsedLibrary> files = libraryFiles(trial);
    // A file that cannot be fetched now may be there for the next trial, so that is not remembered.
    InputFile netlist = fetch(input.netlist());
    Optional<InputFile> def = Optional.ofNullable(input.def()).map(this::fetch);
    Optional<InputFile> sdc = Optional.ofNullable(input.sdc()).map(this::fetch);
    List<String> warnings = new ArrayList<>();
    try {
      CellFiles.Read read =
          CellFiles.read(
              netlist,
              def,
              Optional.ofNullable(input.top()),
              combined(files, warnings),
              warnings::add);
      return new ParsedCells(
          read,
          sdc.map(file -> Constraints.read(file, read.netlist(), warnings::add))
              .orElse(Constraints.NONE),
          warnings,
          "");
    } catch (InputException e) {
      return new ParsedCells(null, Constraints.NONE, warnings, String.valueOf(e.getMessage()));
    }
  }

  /** The trial's libraries alone, with their warnings added to the list. */
  Libraries libraries(Trial trial, List<String> warnings) {
    return combined(libraryFiles(trial), warnings);
  }

  private List<ParsedLibrary> libraryFiles(Trial trial) {
    return Flow.libraryNames(trial.params().get(Flow.LIBRARIES)).stream()
        .distinct()
        .map(name -> library(name, trial.libraries().get(name)))
        .toList();
  }

  private static Libraries combined(List<ParsedLibrary> files, List<String> warnings) {
    List<Library> libraries = new ArrayList<>();
    for (ParsedLibrary file : files) {
      libraries.add(
          Optional.ofNullable(file.library())
              .orElseThrow(() -> new InputException(file.problem())));
      warnings.addAll(file.warnings());
    }
    return Libraries.of(libraries);
  }

  private ParsedLibrary library(String name, @Nullable FileRef file) {
    return memo.get(
        file == null ? List.of(name) : List.of(file.name(), file.identity()),
        ParsedLibrary.class,
        () ->
            file == null
                ? new ParsedLibrary(Library.builtIn(name), List.of(), "")
                : parseLibrary(fetch(file)),
        done -> done.library() == null ? 0 : done.library().heapSize());
  }

  private static ParsedLibrary parseLibrary(InputFile file) {
    List<String> warnings = new ArrayList<>();
    try {
      return new ParsedLibrary(Library.read(file, warnings::add), warnings, "");
    } catch (InputException e) {
      return new ParsedLibrary(null, warnings, String.valueOf(e.getMessage()));
    }
  }

  private InputFile fetch(FileRef file) {
    return new InputFile(file.name(), contents.apply(file));
  }
}
