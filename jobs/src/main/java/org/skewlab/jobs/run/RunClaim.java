package org.skewlab.jobs.run;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.input.InputException;
import org.skewlab.jobs.store.RunLog;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.sweep.Plan;
import org.skewlab.jobs.sweep.Sweep;
import org.skewlab.jobs.trial.Build;

/**
 * Which run an invocation works on.
 *
 * <p>With {@code --name}, it is that run, whose rows are replaced when it finishes. Without, it is
 * the newest run of the very same plan, or else a new one named after the sweep. So the same
 * command continues, and a changed one never overwrites.
 *
 * @param continuing whether it takes up an unfinished attempt at the same plan
 */
record RunClaim(RunRecord record, Optional<RunRecord> previous, boolean continuing) {
  /** Chooses a run, and records this process as the one that works on it. */
  static RunClaim take(RunRequest request) {
    RunLog log = request.store().runs();
    while (true) {
      RunClaim claim = choose(request, log.all());
      if (claim.previous().filter(RunClaim::isBusy).isPresent()) {
        throw new InputException(
            "run "
                + claim.record().run()
                + " is in progress, in process "
                + claim.previous().get().attempt().pid()
                + "; wait for it, or choose another --name");
      }
      if (log.update(
              claim.record().run(),
              now -> now.equals(claim.previous()) ? Optional.of(claim.record()) : Optional.empty())
          .isPresent()) {
        return claim;
      }
    }
  }

  static RunClaim choose(RunRequest request, List<RunRecord> runs) {
    String plan = request.sweep().fingerprint();
    String name = request.name().orElseGet(() -> defaultName(request, plan, runs));
    if (runs.stream().anyMatch(run -> run.tags().contains(name))) {
      throw new InputException(
          InputException.quote(name) + " is a tag in this store; choose another --name");
    }
    Optional<RunRecord> previous = runs.stream().filter(run -> run.run().equals(name)).findFirst();
    previous
        .filter(run -> !run.tags().isEmpty() && !run.files().isEmpty())
        .filter(run -> request.fresh() || !run.attempt().plan().equals(plan))
        .ifPresent(
            run -> {
              throw new InputException(
                  "run "
                      + name
                      + " is tagged "
                      + String.join(", ", run.tags())
                      + ", so its rows are not replaced; choose another --name, or untag it");
            });
    Optional<RunRecord> unfinished =
        previous.filter(run -> !run.isFinished() && run.attempt().plan().equals(plan));
    boolean continuing =
        unfinished.filter(run -> run.attempt().fresh() == request.fresh()).isPresent();
    boolean guarded =
        unfinished
            .filter(run -> run.status() == RunRecord.State.RUNNING || run.attempt().guarded())
            .isPresent();
    ProcessHandle self = ProcessHandle.current();
    RunRecord.Attempt attempt =
        new RunRecord.Attempt(
            UUID.randomUUID().toString(),
            plan,
            request.fresh(),
            guarded,
            self.pid(),
            self.info().startInstant().orElse(Instant.EPOCH));
    return new RunClaim(describe(request, name, attempt, previous), previous, continuing);
  }

  private static boolean isBusy(RunRecord run) {
    return run.status() == RunRecord.State.RUNNING && run.attempt().isAlive();
  }

  private static String defaultName(RunRequest request, String plan, List<RunRecord> runs) {
    String sweep = request.sweep().name();
    Optional<RunRecord> same =
        runs.stream()
            .filter(
                run ->
                    run.sweep().equals(sweep) && run.attempt().plan().equals(plan) && !isBusy(run))
            .filter(run -> run.run().matches(Pattern.quote(sweep) + "(-\\d+)?"))
            .reduce((older, newer) -> newer)
            .filter(run -> !request.fresh() || (run.attempt().fresh() && !run.isFinished()));
    if (same.isPresent()) {
      return same.get().run();
    }
    Set<String> taken =
        runs.stream()
            .flatMap(run -> Stream.concat(Stream.of(run.run()), run.tags().stream()))
            .collect(Collectors.toSet());
    return IntStream.iterate(1, n -> n + 1)
        .mapToObj(n -> n == 1 ? sweep : sweep + "-" + n)
        .filter(name -> !taken.contains(name))
        .findFirst()
        .orElseThrow();
  }

  /** The run's record while it runs. Its earlier files stay committed until it finishes. */
  private static RunRecord describe(
      RunRequest request, String name, RunRecord.Attempt attempt, Optional<RunRecord> previous) {
    Sweep sweep = request.sweep();
    Plan plan = sweep.plan();
    return new RunRecord(
        name,
        sweep.name(),
        RunRecord.State.RUNNING,
        previous.map(RunRecord::tags).orElse(List.of()),
        Instant.now(),
        null,
        plan.size(),
        Map.of(),
        null,
        Build.fingerprint(),
        Map.of(
            "skewlab",
            Build.version(),
            "spark",
            org.apache.spark.package$.MODULE$.SPARK_VERSION(),
            "java",
            System.getProperty("java.version"),
            "format",
            Integer.toString(Store.FORMAT)),
        sweep.text(),
        plan.experiments().stream()
            .map(
                experiment ->
                    new RunRecord.View(
                        experiment.name(),
                        experiment.parameterTypes(),
                        experiment.metrics(),
                        List.of()))
            .toList(),
        new RunRecord.Inputs(
            sweep.location(),
            plan.circuits(),
            plan.libraries(),
            request.plugins(),
            sweep.timeout().toMillis()),
        attempt,
        previous.map(RunRecord::files).orElse(List.of()));
  }
}
