package org.skewlab.jobs.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.jobs.notebook.Notebook;
import org.skewlab.jobs.page.PageFile;
import org.skewlab.jobs.regression.Rules;
import org.skewlab.jobs.report.Report;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Writes a run's report as one HTML file that works offline.",
    sortOptions = false)
final class ReportCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "RUN",
      description = "A run's name or tag (default: latest).")
  String runName = RunRecord.LATEST;

  @Mixin StoreOption store = new StoreOption();

  @Option(
      names = "--notebook",
      paramLabel = "FILE",
      description = "Runs this notebook in place of the report.")
  @Nullable Path notebook;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "The file to write (default: report.html). A notebook may also be .ipynb.")
  @Nullable Path output;

  @Option(
      names = "--baseline",
      paramLabel = "RUN",
      description = "Adds the regressions against this run, and each figure's trend.")
  @Nullable String baselineName;

  @Mixin RulesOption rules = new RulesOption();

  private final Terminal terminal;

  ReportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Path path = Objects.requireNonNullElse(output, Path.of("report.html"));
    Notebook.Format format = Notebook.Format.of(path);
    checkOptions(format);
    Store opened = store.open();
    PageFile file = PageFile.at(path, output != null, opened);
    RunRecord run = opened.runs().resolve(runName);
    Function<SqlSession, String> page =
        notebook == null ? report(opened, run) : export(notebook, run, format);
    if (!run.isFinished()) {
      terminal.warn("run " + run.run() + " is not finished");
    }
    try (SqlSession session = SqlSession.open(opened)) {
      file.write(page.apply(session));
    }
    terminal.out().println(path);
    return Skewlab.DONE;
  }

  private void checkOptions(Notebook.Format format) {
    if (notebook != null && (baselineName != null || rules.file != null)) {
      throw new InputException("--baseline and --rules are for the report, not for a notebook");
    } else if (rules.file != null && baselineName == null) {
      throw new InputException("--rules says what is worse than a baseline; add --baseline RUN");
    } else if (notebook == null && format != Notebook.Format.HTML) {
      throw new InputException("a report is HTML; only --notebook can be exported as .ipynb");
    }
  }

  private Function<SqlSession, String> export(Path file, RunRecord run, Notebook.Format format) {
    Notebook read = Notebook.read(file, terminal::warn);
    return session -> read.export(session, current(session, run), format);
  }

  /** Checks all that the user gave, and returns the work that needs Spark. */
  private Function<SqlSession, String> report(Store opened, RunRecord run) {
    Rules chosen = rules.read(terminal);
    RunRecord base = baselineName == null ? null : opened.runs().resolve(baselineName);
    if (base != null && base.run().equals(run.run())) {
      terminal.warn("the baseline is the run itself, " + run.run());
    }
    // The page may be read in any folder, so its commands name the store in full.
    Report.Options options =
        new Report.Options(
            " --store " + Terminal.shell(opened.toString()),
            CompareCommand.pluginOptions(run),
            rules.repeated());
    return session ->
        session.answer(
            () ->
                Report.of(
                    opened,
                    session,
                    current(session, run),
                    base == null ? null : new Report.Baseline(current(session, base), chosen),
                    options));
  }

  /** A run as the session sees it, which may be later than when its name was resolved. */
  private static RunRecord current(SqlSession session, RunRecord run) {
    return session.runs().stream()
        .filter(other -> other.run().equals(run.run()))
        .findFirst()
        .orElseThrow(() -> new InputException("run " + run.run() + " has left the store"));
  }
}
