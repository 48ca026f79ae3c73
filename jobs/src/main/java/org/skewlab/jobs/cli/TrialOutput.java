package org.skewlab.jobs.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.skewlab.design.Design;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.input.InputException;
import org.skewlab.jobs.trial.Columns;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.Trial;
import org.skewlab.jobs.trial.TrialRow;
import org.skewlab.jobs.trial.TrialRunner;
import picocli.CommandLine.Option;

/** The options and the output that {@code solve} and {@code replay} share. */
final class TrialOutput {
  private static final Set<String> NOT_SHOWN =
      Set.of("run", "experiment", "build", "circuit_sha256");

  @Option(
      names = "--emit",
      paramLabel = "DIR",
      description =
          "Writes the netlist, and its schedule, placement and clock tree, into this folder.")
  @Nullable Path folder;

  @Option(names = "--json", description = "Prints the trial's row as one JSON object.")
  boolean json;

  /** Prints the row, writes the files, and returns the exit code. */
  int finish(Trial trial, TrialRunner.Outcome outcome, Terminal terminal) {
    TrialRow row = outcome.row();
    outcome.warnings().forEach(terminal::warn);
    if (json) {
      terminal.out().println(Values.json(Columns.values(row)));
    } else {
      describe(row).print(terminal.out());
    }
    terminal.out().flush();
    if (folder != null && outcome.design().isPresent()) {
      emit(trial, outcome.design().get(), outcome.files(), folder, terminal);
    } else if (folder != null) {
      terminal.warn(
          "nothing was written to " + folder + ", because the trial ended " + row.status());
    }
    return row.status().isAnswer() ? Skewlab.DONE : Skewlab.FAILED;
  }

  private static void emit(
      Trial trial, Design design, Map<String, String> texts, Path folder, Terminal terminal) {
    Path target = folder.toAbsolutePath().normalize();
    for (FileRef input : trial.files()) {
      Path source = Path.of(input.location());
      String name = source.getFileName().toString();
      if (target.equals(source.getParent())
          && (texts.containsKey(name)
              || name.matches("(netlist|schedule|cycle|placement|tree)\\.\\w+"))) {
        throw new InputException(
            "--emit could overwrite the input " + source + "; choose another folder");
      }
    }
    List<Path> files =
        new ArrayList<>(
            DesignFiles.write(design, CircuitFormat.of(trial.circuit().netlist().name()), folder));
    files.addAll(DesignFiles.write(texts, folder));
    terminal.note("wrote " + files.stream().map(Path::toString).collect(Collectors.joining(", ")));
  }

  private static TextTable describe(TrialRow row) {
    TextTable table = new TextTable("circuit", row.circuit());
    Columns.values(row)
        .forEach(
            (column, value) -> {
              if (value instanceof Map<?, ?> entries) {
                entries.forEach(
                    (key, entry) -> {
                      if (!key.equals(TrialRow.WARNINGS)) {
                        table.add(key, Values.readable(entry));
                      }
                    });
              } else if (value != null
                  && !NOT_SHOWN.contains(column)
                  && !column.equals("circuit")) {
                table.add(column, Values.readable(value));
              }
            });
    return table;
  }
}
