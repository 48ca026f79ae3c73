package org.skewlab.jobs.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.sweep.Durations;
import org.skewlab.jobs.trial.Admission;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.jobs.trial.Memo;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.jobs.trial.Trial;
import org.skewlab.jobs.trial.TrialRunner;
import org.skewlab.jobs.trial.UnitLibraries;
import org.skewlab.method.DeclaredParameter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Runs one trial, without Spark.",
    footer = {
      "",
      "Examples:",
      "  skewlab solve schedule netlist.v -p libraries=cells.lib --sdc top.sdc",
      "  skewlab solve place,tree adder.bench -p libraries=generic-svt --emit out"
    },
    sortOptions = false)
final class SolveCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "FLOW",
      description = "Methods, separated by commas; see `skewlab methods`.")
  String flowNames = "";

  @Parameters(
      index = "1",
      paramLabel = "CIRCUIT",
      description = "A .bench, .blif, .v, .def, .csv, .sinks or .dot file.")
  String circuit = "";

  @Option(
      names = "-p",
      paramLabel = "KEY=VALUE",
      description =
          "Sets a parameter, as in schedule.deviation=0.05, or libraries=a.lib,b.lib for Liberty"
              + " files; may be repeated. `skewlab methods METHOD` lists them.")
  List<String> assignments = new ArrayList<>();

  @Option(names = "--sdc", paramLabel = "FILE", description = "Timing constraints, as an SDC file.")
  @Nullable String sdc;

  @Option(names = "--def", paramLabel = "FILE", description = "A placement, as a DEF file.")
  @Nullable String def;

  @Option(names = "--top", paramLabel = "MODULE", description = "The top module or model.")
  @Nullable String top;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "Gives up after this long, as in 60s (default: never).")
  String timeout = "8760h";

  @Mixin TrialOutput output = new TrialOutput();
  @Mixin PluginOption plugins = new PluginOption();

  private final Terminal terminal;
  private final Map<String, byte[]> contents = new HashMap<>();

  SolveCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (CircuitFormat.recognise(flowNames).isPresent()) {
      throw new InputException(
          "the flow comes before the circuit, as in `skewlab solve schedule "
              + Terminal.shell(flowNames)
              + "`");
    }
    Methods methods = plugins.methods();
    Flow flow = new Flow(methods, List.of(flowNames.split(",")));
    Map<String, String> settings = Flow.complete(flow.defaults(), given(flow));
    CircuitInput input =
        new CircuitInput(
            CircuitFormat.circuitName(circuit),
            read(circuit),
            sdc == null ? null : read(sdc),
            def == null ? null : read(def),
            top);
    Map<String, FileRef> libraries = new HashMap<>();
    for (String name : Flow.libraryNames(settings.get(Flow.LIBRARIES))) {
      try {
        if (Flow.isLibraryFile(name)) {
          libraries.put(name, read(name));
        }
      } catch (InputException e) {
        throw Flow.missingLibrary(name, e);
      }
    }
    String units = settings.get(Flow.UNIT_LIBRARY);
    if (units != null) {
      UnitLibraries.file(units, this::read).ifPresent(file -> libraries.put(units, file));
    }
    Trial trial = Trial.of(input, flow.names(), settings, libraries, flow.build());
    Optional<String> refusal =
        new Admission(methods, file -> Objects.requireNonNull(contents.get(file.name())))
            .refusal(trial);
    if (refusal.isPresent()) {
      throw new InputException(refusal.get());
    }
    TrialRunner runner = new TrialRunner(methods, this::take, Memo.NONE);
    TrialRunner.Outcome outcome = runner.run(trial, Durations.parse(timeout));
    if (outcome.badInput()) {
      throw new InputException(String.valueOf(outcome.row().message()));
    }
    return output.finish(trial, outcome, terminal);
  }

  private Map<String, String> given(Flow flow) {
    Map<String, String> given = new HashMap<>();
    for (String assignment : assignments) {
      int equals = assignment.indexOf('=');
      if (equals < 0) {
        throw new InputException(
            "-p takes KEY=VALUE, but found " + InputException.quote(assignment));
      }
      DeclaredParameter parameter = flow.parameter(assignment.substring(0, equals));
      if (given.put(parameter.key(), parameter.canonical(assignment.substring(equals + 1)))
          != null) {
        throw new InputException(parameter.key() + " is set twice; keep one");
      }
    }
    return given;
  }

  /** Hands a file's bytes over, so that they are freed once they are parsed. */
  private byte[] take(FileRef file) {
    byte[] content = contents.remove(file.name());
    return content != null
        ? content
        : file.verified(SourceText.bytesOf(Path.of(file.location()), CircuitFormat.SIZE_LIMIT));
  }

  private FileRef read(String file) {
    byte[] content = SourceText.bytesOf(Path.of(file), CircuitFormat.SIZE_LIMIT);
    contents.put(file, content);
    return FileRef.of(file, Path.of(file).toAbsolutePath().normalize().toString(), content);
  }
}
