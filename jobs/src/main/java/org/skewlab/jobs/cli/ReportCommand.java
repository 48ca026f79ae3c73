package org.skewlab.jobs.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.page.Page;
import org.skewlab.jobs.page.PageFile;
import org.skewlab.jobs.store.RunRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Writes a run's report as one HTML file.", sortOptions = false)
final class ReportCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "RUN",
      description = "A run's name or tag (default: latest).")
  String runName = RunRecord.LATEST;

  @Mixin StoreOption store = new StoreOption();

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "The file to write (default: report.html).")
  @Nullable Path output;

  private final Terminal terminal;

  ReportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Path path = Objects.requireNonNullElse(output, Path.of("report.html"));
    PageFile file = PageFile.at(path, output != null);
    RunRecord run = store.open().runs().resolve(runName);
    file.write(new Page(run.run(), run.trials() + " trials").render());
    terminal.out().println(path);
    return Skewlab.DONE;
  }
}
