package org.skewlab.jobs.cli;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.store.RunLog;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.sweep.Durations;
import org.skewlab.jobs.trial.Status;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Lists the store's runs, or tags one.",
    customSynopsis = "skewlab runs [list | tag RUN TAG | untag RUN TAG] [--store URI]",
    sortOptions = false)
final class RunsCommand implements Callable<Integer> {
  private static final List<String> ACTIONS = List.of("list", "tag", "untag");

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "list|tag|untag",
      description = "What to do (default: list).")
  String action = "list";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "RUN",
      description = "A run's name or tag, or latest.")
  @Nullable String reference;

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "TAG",
      description =
          "A second name, such as baseline. It moves from any run that had it, and keeps its run"
              + " from being replaced.")
  @Nullable String tagName;

  @Mixin StoreOption store = new StoreOption();

  private final Terminal terminal;

  RunsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (!ACTIONS.contains(action)) {
      throw new InputException(Spelling.unknown("action", action, ACTIONS));
    }
    if (action.equals("list")) {
      if (reference != null) {
        throw new InputException("expected `skewlab runs list`");
      }
      list(store.open().runs().all());
      return Skewlab.DONE;
    }
    if (reference == null || tagName == null) {
      throw new InputException("expected `skewlab runs " + action + " RUN TAG`");
    }
    RunLog log = store.open().runs();
    RunRecord run = log.resolve(reference);
    String tag = RunRecord.checkedName(tagName);
    if (action.equals("tag")) {
      log.tag(run.run(), tag);
      terminal.out().println(tag + " now names run " + run.run());
    } else if (run.tags().contains(tag)) {
      log.untag(run.run(), tag);
      terminal.out().println(tag + " no longer names run " + run.run());
    } else {
      throw new InputException("run " + run.run() + " has no tag " + InputException.quote(tag));
    }
    return Skewlab.DONE;
  }

  private void list(List<RunRecord> runs) {
    TextTable table =
        new TextTable(
            "run",
            "status",
            "started",
            "took",
            "trials",
            "ok",
            "infeasible",
            "failed",
            "build",
            "tags");
    for (RunRecord run : runs) {
      Predicate<Status> failed = status -> !status.isAnswer();
      Instant finished = run.finished();
      table.add(
          run.run(),
          run.status() == RunRecord.State.RUNNING && !run.attempt().isAlive()
              ? "unfinished"
              : run.status(),
          run.started().truncatedTo(ChronoUnit.SECONDS),
          finished == null ? "" : Durations.format(Duration.between(run.started(), finished)),
          run.trials(),
          count(run, Status.OK::equals),
          count(run, Status.INFEASIBLE::equals),
          count(run, failed),
          run.build(),
          String.join(", ", run.tags()));
    }
    table.print(terminal.out());
  }

  private static Object count(RunRecord run, Predicate<Status> statuses) {
    if (!run.isFinished()) {
      return "";
    }
    return Arrays.stream(Status.values())
        .filter(statuses)
        .mapToLong(status -> run.counts().getOrDefault(status.toString(), 0L))
        .sum();
  }
}
