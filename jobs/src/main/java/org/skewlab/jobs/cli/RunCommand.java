package org.skewlab.jobs.cli;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputException;
import org.skewlab.jobs.run.DryRun;
import org.skewlab.jobs.run.Progress;
import org.skewlab.jobs.run.RunRequest;
import org.skewlab.jobs.run.SweepRun;
import org.skewlab.jobs.spark.SparkSetup;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.sweep.InputFiles;
import org.skewlab.jobs.sweep.Sweep;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Runs a sweep on Spark. The same command continues one that was stopped.",
    sortOptions = false)
final class RunCommand implements Callable<Integer> {
  private static final Pattern MEMORY =
      Pattern.compile("(\\d{1,6})([mg])b?", Pattern.CASE_INSENSITIVE);

  @Parameters(
      paramLabel = "CONFIG",
      description = "The sweep file, in YAML; configs/ has examples, and docs/sweeps.md the keys.")
  String config = "";

  @Mixin StoreOption store = new StoreOption();

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description =
          "The run's name (default: the sweep's, numbered if that is taken). An existing run of"
              + " this name is replaced, unless it has a tag.")
  @Nullable String name;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "A Spark master, as in local[4] (default: embedded, on all cores).")
  @Nullable String master;

  @Option(
      names = "--fresh",
      description = "Runs every trial, even if the store already has its answer.")
  boolean fresh;

  @Option(
      names = "--dry-run",
      description = "Counts the trials, says why each would run, and changes nothing.")
  boolean dryRun;

  @Option(
      names = "--isolate",
      description =
          "Runs trials in worker processes, so that one that crashes cannot stop the run.")
  boolean isolate;

  @Option(
      names = "--worker-memory",
      paramLabel = "SIZE",
      description = "Each worker process's heap, as in 2g (default: Java's, divided by the cores).")
  @Nullable String workerMemory;

  @Mixin PluginOption plugins = new PluginOption();

  private final Terminal terminal;

  RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (CircuitFormat.recognise(config).isPresent()) {
      throw new InputException(
          config
              + " is a circuit, and `run` takes a sweep file; list it under circuits in one, or try"
              + " `skewlab solve schedule "
              + Terminal.shell(config)
              + "`");
    }
    long start = System.nanoTime();
    Configuration hadoop = SparkSetup.hadoop();
    InputFiles files = new InputFiles(hadoop);
    Sweep sweep =
        Sweep.read(config, plugins.methods(), files, SuiteFolder.fromEnvironment(), terminal::warn);
    RunRequest request =
        new RunRequest(
            sweep,
            Store.at(store.location, hadoop),
            hadoop,
            Optional.ofNullable(name).map(RunRecord::checkedName),
            Optional.ofNullable(master).map(SparkSetup::checkedMaster),
            plugins.jars.stream().map(jar -> files.pin(jar.toString())).toList(),
            fresh,
            isolate,
            workerMemory == null ? 0 : bytes(workerMemory));
    if (dryRun) {
      RunSummary.printForecast(DryRun.of(request), sweep.plan(), terminal);
      return Skewlab.DONE;
    }
    SweepRun.Finished finished =
        SweepRun.execute(request, new Progress(terminal.err(), terminal.isInteractive()));
    RunSummary.print(finished, Duration.ofNanos(System.nanoTime() - start), store, terminal);
    return finished.tally().failures().isEmpty() ? Skewlab.DONE : Skewlab.FAILED;
  }

  private static long bytes(String size) {
    Matcher parts = MEMORY.matcher(size);
    long bytes =
        parts.matches()
            ? Long.parseLong(parts.group(1)) << (parts.group(2).equalsIgnoreCase("g") ? 30 : 20)
            : 0;
    if (bytes < 32 << 20) {
      throw new InputException(
          "--worker-memory takes a size of at least 32m, as in 512m or 2g, but found "
              + InputException.quote(size));
    }
    return bytes;
  }
}
