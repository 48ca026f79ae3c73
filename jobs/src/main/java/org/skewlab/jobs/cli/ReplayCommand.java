package org.skewlab.jobs.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.jobs.spark.SparkSetup;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.store.JournalEntry;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.sweep.InputFiles;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.Columns;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.jobs.trial.Memo;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.jobs.trial.Trial;
import org.skewlab.jobs.trial.TrialRow;
import org.skewlab.jobs.trial.TrialRunner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Runs a stored trial again with today's code, without Spark.",
    sortOptions = false)
final class ReplayCommand implements Callable<Integer> {
  private record Stored(RunRecord run, TrialRow row) {}

  private static final Set<String> MAY_DIFFER =
      Set.of("run", "experiment", "trial_id", "build", "runtime_ms");

  @Parameters(
      paramLabel = "TRIAL_ID",
      description = "A trial_id, or at least its first 8 characters.")
  String trialId = "";

  @Mixin StoreOption store = new StoreOption();
  @Mixin TrialOutput output = new TrialOutput();
  @Mixin PluginOption plugins = new PluginOption();

  private final Terminal terminal;

  ReplayCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (!trialId.matches("[0-9a-f]{8,32}")) {
      throw new InputException(
          InputException.quote(trialId)
              + " is not a trial_id; expected 8 to 32 hexadecimal digits");
    }
    Stored stored = find(store.open());
    RunRecord.Inputs inputs = stored.run().inputs();
    if (plugins.jars.isEmpty() && stored.row().build().contains("+")) {
      // Code is loaded only when the user names it, never because a store does.
      throw new InputException(
          "this trial used a plug-in; add --plugin "
              + inputs.plugins().stream()
                  .map(jar -> Terminal.shell(jar.location()))
                  .collect(Collectors.joining(" --plugin ")));
    }
    Methods methods = plugins.methods();
    InputFiles files = new InputFiles(SparkSetup.hadoop());
    Trial trial = today(original(stored), methods, files);
    TrialRunner.Outcome outcome =
        new TrialRunner(methods, files, Memo.NONE)
            .run(trial, Duration.ofMillis(inputs.timeoutMs()));
    int code = output.finish(trial, outcome, terminal);
    reportDifferences(stored, outcome.row());
    return code;
  }

  private Stored find(Store opened) {
    List<RunRecord> runs = new ArrayList<>(opened.runs().all());
    Collections.reverse(runs);
    for (RunRecord run : runs) {
      Stream<TrialRow> journalled =
          opened.journalsOf(run.run()).stream()
              .flatMap(journal -> journal.segments().stream())
              .flatMap(segment -> Journal.read(opened, segment).stream())
              .map(JournalEntry::row);
      try (Stream<TrialRow> rows = Stream.concat(opened.rows(run), journalled)) {
        Map<String, TrialRow> matches =
            rows.filter(row -> row.trialId().startsWith(trialId))
                .collect(Collectors.toMap(TrialRow::trialId, row -> row, (a, b) -> a));
        if (matches.size() > 1) {
          throw new InputException(
              "several trials start with " + trialId + "; give more of the trial_id");
        }
        if (!matches.isEmpty()) {
          return new Stored(run, matches.values().iterator().next());
        }
      }
    }
    throw new InputException("there is no trial " + trialId + " in " + opened);
  }

  private static Trial original(Stored stored) {
    TrialRow row = stored.row();
    Map<String, String> settings = new HashMap<>(row.params());
    settings.put(Flow.SEED, Long.toString(row.seed()));
    RunRecord.Inputs inputs = stored.run().inputs();
    return inputs.circuits().stream()
        .filter(circuit -> circuit.name().equals(row.circuit()))
        .map(
            circuit ->
                Trial.of(
                    circuit,
                    List.of(row.flow().split(",")),
                    settings,
                    inputs.libraries(),
                    row.build()))
        .max(
            Comparator.comparing(
                trial -> Objects.equals(trial.circuit().netlist().sha256(), row.circuitSha256())))
        .orElseThrow(
            () ->
                new InputException(
                    "run " + stored.run().run() + " no longer lists the circuit " + row.circuit()));
  }

  /** The same question, with today's files, code and defaults for any new parameter. */
  private Trial today(Trial old, Methods methods, InputFiles files) {
    Flow flow = new Flow(methods, old.flow());
    Map<String, String> given = new HashMap<>(Map.of(Flow.SEED, Long.toString(old.seed())));
    old.params().forEach((key, value) -> given.put(key, flow.parameter(key).canonical(value)));
    UnaryOperator<FileRef> again =
        file -> {
          FileRef now = files.pin(file.location());
          if (now.problem() == null && !now.identity().equals(file.identity())) {
            terminal.warn(file.location() + " has changed since the run");
          }
          return now;
        };
    CircuitInput was = old.circuit();
    CircuitInput circuit =
        new CircuitInput(
            was.name(),
            again.apply(was.netlist()),
            Optional.ofNullable(was.sdc()).map(again).orElse(null),
            Optional.ofNullable(was.def()).map(again).orElse(null),
            was.top());
    Map<String, FileRef> libraries = new HashMap<>(old.libraries());
    libraries.replaceAll((name, file) -> again.apply(file));
    return Trial.of(
        circuit, flow.names(), Flow.complete(flow.defaults(), given), libraries, flow.build());
  }

  private void reportDifferences(Stored stored, TrialRow now) {
    Map<String, @Nullable Object> before = Columns.values(stored.row());
    Map<String, @Nullable Object> after = Columns.values(now);
    List<String> changed =
        before.keySet().stream()
            .filter(
                column ->
                    !MAY_DIFFER.contains(column)
                        && !Objects.equals(before.get(column), after.get(column)))
            .toList();
    String code =
        stored.row().build().equals(now.build()) ? "" : ", whose build was " + stored.row().build();
    terminal.note(
        "the result "
            + (changed.isEmpty() ? "equals" : "differs from")
            + " that of run "
            + stored.run().run()
            + code);
    changed.forEach(
        column -> terminal.note("  " + column + " was " + Values.readable(before.get(column))));
  }
}
