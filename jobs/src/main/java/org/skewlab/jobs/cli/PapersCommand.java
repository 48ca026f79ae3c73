package org.skewlab.jobs.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.page.PageFile;
import org.skewlab.jobs.papers.Catalogue;
import org.skewlab.jobs.papers.Finding;
import org.skewlab.jobs.papers.Paper;
import org.skewlab.jobs.papers.PapersPage;
import org.skewlab.jobs.run.DryRun;
import org.skewlab.jobs.run.Progress;
import org.skewlab.jobs.run.RunRequest;
import org.skewlab.jobs.run.SweepRun;
import org.skewlab.jobs.spark.SparkSetup;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.sweep.Durations;
import org.skewlab.jobs.sweep.InputFiles;
import org.skewlab.jobs.sweep.Plan;
import org.skewlab.jobs.sweep.Sweep;
import org.skewlab.jobs.trial.Methods;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Runs the papers' sweeps, and sets our figures beside theirs in Markdown.",
    sortOptions = false)
final class PapersCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "PAPER",
      description = "A paper, by the name of its sweep in configs/ (default: all).")
  List<String> names = new ArrayList<>();

  @Mixin StoreOption store = new StoreOption();

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "A Spark master (default: embedded, on all cores).")
  @Nullable String master;

  @Option(
      names = "--dry-run",
      description = "Lists the papers and the trials that would run, and changes nothing.")
  boolean dryRun;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "The file to write (default: standard output).")
  @Nullable Path output;

  private final Terminal terminal;

  PapersCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Catalogue catalogue = Catalogue.installed(terminal::warn).only(names);
    Optional<String> url = Optional.ofNullable(master).map(SparkSetup::checkedMaster);
    Configuration hadoop = SparkSetup.hadoop();
    Store results = Store.at(store.location, hadoop);
    Map<Paper, RunRequest> requests = requests(catalogue, results, hadoop, url);
    if (dryRun) {
      forecast(requests, results, url);
      return Skewlab.DONE;
    }
    Optional<PageFile> file =
        Optional.ofNullable(output).map(path -> PageFile.at(path, true, results));
    results.create();
    List<Finding> findings = onSpark(url, () -> measure(run(requests), results));
    String page = PapersPage.of(catalogue, findings);
    file.ifPresentOrElse(chosen -> chosen.write(page), () -> terminal.out().print(page));
    List<String> problems =
        findings.stream().flatMap(finding -> finding.problems().stream()).toList();
    problems.forEach(problem -> terminal.error(Values.readable(problem)));
    return problems.isEmpty() ? Skewlab.DONE : Skewlab.FAILED;
  }

  /** Every sweep is read before any runs, so that a fault in the last costs no time. */
  private Map<Paper, RunRequest> requests(
      Catalogue catalogue, Store results, Configuration hadoop, Optional<String> url) {
    SuiteFolder suites = SuiteFolder.fromEnvironment();
    catalogue.requireSuites(suites, terminal::warn);
    InputFiles files = new InputFiles(hadoop);
    Methods methods = Methods.with(List.of());
    Map<Paper, RunRequest> requests = new LinkedHashMap<>();
    for (Paper paper : catalogue.papers()) {
      Sweep sweep = Sweep.read(paper.config().toString(), methods, files, suites, terminal::warn);
      requests.put(
          paper,
          new RunRequest(
              sweep, results, hadoop, Optional.empty(), url, List.of(), false, false, 0));
    }
    return requests;
  }

  private void forecast(Map<Paper, RunRequest> requests, Store results, Optional<String> url) {
    Supplier<TextTable> count = () -> counts(requests);
    (results.exists() ? onSpark(url, count) : count.get()).print(terminal.out());
  }

  private static TextTable counts(Map<Paper, RunRequest> requests) {
    TextTable table = new TextTable("paper", "circuits", "trials", "to run");
    requests.forEach(
        (paper, request) -> {
          Plan plan = request.sweep().plan();
          long reused =
              DryRun.of(request).trials().values().stream()
                  .mapToLong(counts -> counts.getOrDefault(DryRun.Reason.REUSED, 0L))
                  .sum();
          table.add(paper.name(), plan.circuits().size(), plan.size(), plan.size() - reused);
        });
    return table;
  }

  /** The runs and the queries borrow this Spark, so its executors start once. */
  private static <T> T onSpark(Optional<String> url, Supplier<T> work) {
    JavaSparkContext spark = new JavaSparkContext(SparkSetup.settings("papers", url));
    try (spark) {
      return work.get();
    }
  }

  /** Returns the name of each paper's run. */
  private Map<Paper, String> run(Map<Paper, RunRequest> requests) {
    Map<Paper, String> runs = new LinkedHashMap<>();
    requests.forEach(
        (paper, request) -> {
          long start = System.nanoTime();
          RunRecord run =
              SweepRun.execute(request, new Progress(terminal.err(), terminal.isInteractive()))
                  .record();
          runs.put(paper, run.run());
          terminal.note(
              String.format(
                  Locale.ROOT,
                  "paper %d of %d finished in %s, with %d of %d trials reused",
                  runs.size(),
                  requests.size(),
                  Durations.format(Duration.ofNanos(System.nanoTime() - start)),
                  run.reused(),
                  run.trials()));
        });
    return runs;
  }

  private static List<Finding> measure(Map<Paper, String> runs, Store results) {
    try (SqlSession session = SqlSession.open(results)) {
      return runs.entrySet().stream()
          .map(run -> Finding.of(run.getKey(), run.getValue(), session))
          .toList();
    }
  }
}
