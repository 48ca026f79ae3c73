package org.skewlab.jobs.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.roaringbitmap.RoaringBitmap;
import org.skewlab.input.InputException;
import org.skewlab.jobs.spark.SparkSetup;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.sweep.Plan;
import org.skewlab.jobs.trial.Status;
import scala.Option;

/**
 * One attempt at a run, on the driver. The phases are: claim the run; copy the earlier results that
 * stand into the journal; run the rest in batches; compact the journal; commit.
 */
public final class SweepRun {
  /** A finished run's record, and what its rows add up to. */
  public record Finished(RunRecord record, Tally tally) {}

  /** Above Spark's and the file systems' own, so that the store is still open. */
  private static final int HOOK_PRIORITY = 100;

  private final RunRequest request;
  private final Progress progress;
  private final Store store;
  private final RunClaim claim;
  private final String name;
  private final Journal journal;

  private SweepRun(RunRequest request, Progress progress, RunClaim claim) {
    this.request = request;
    this.progress = progress;
    this.claim = claim;
    store = request.store();
    name = claim.record().run();
    journal = store.journal(name, claim.record().attempt().id());
  }

  /** Runs the sweep to its end, or throws {@link RunFailure}. */
  public static Finished execute(RunRequest request, Progress progress) {
    request.store().create();
    SweepRun run = new SweepRun(request, progress, RunClaim.take(request));
    Runnable hook = run::onShutdown;
    ShutdownHookManager hooks = ShutdownHookManager.get();
    hooks.addShutdownHook(hook, HOOK_PRIORITY);
    try {
      return run.attempt();
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      while (hooks.isShutdownInProgress()) {
        // The hook says why the run stopped, and then the JVM ends.
        LockSupport.park();
      }
      run.record(RunRecord.State.FAILED);
      throw e instanceof InputException || e instanceof RunFailure
          ? (RuntimeException) e
          : new RunFailure(run.name, e);
    } finally {
      if (!hooks.isShutdownInProgress()) {
        hooks.removeShutdownHook(hook);
      }
    }
  }

  /** A process has one Spark context, so one that is running is borrowed, and stays open. */
  static JavaSparkContext startSpark(RunRequest request, String run) {
    Option<SparkContext> running = SparkContext$.MODULE$.getActive();
    if (running.isEmpty()) {
      return new JavaSparkContext(SparkSetup.settings(run, request.master()));
    }
    return new JavaSparkContext(running.get()) {
      @Override
      public void close() {}
    };
  }

  private Finished attempt() throws IOException, InterruptedException, ExecutionException {
    announce();
    if (request.fresh() && !claim.continuing()) {
      store.journalsOf(name).forEach(Journal::discard);
    }
    Plan plan = request.sweep().plan();
    try (JavaSparkContext spark = startSpark(request, name)) {
      if (store.isLocal() && !spark.master().startsWith("local")) {
        progress.say(
            "warning: every executor must see "
                + store
                + " at that path; without a shared disk, give --store a URI such as hdfs://");
      }
      CrashWatch crashes = new CrashWatch(journal);
      spark.sc().addSparkListener(crashes);
      Broadcast<Job> job = Job.broadcast(spark, request, claim.record());
      RoaringBitmap reused =
          new Reuse(spark, job)
              .intoJournal(
                  EarlierRows.reusableBy(request, store.runs().all(), name, claim.continuing()));
      List<RoaringBitmap> batches =
          Batches.of(plan, RoaringBitmap.flip(reused, 0L, plan.size()), SparkSetup.cores(spark));
      if (!batches.isEmpty()) {
        spark.setJobDescription("run " + batches.size() + " batches of trials");
        progress.watch(
            spark
                .parallelize(batches, batches.size())
                .foreachAsync(batch -> BatchTask.run(job.value(), batch)),
            plan,
            journal,
            reused.getLongCardinality());
      }
      requireOwnership(store.runs().find(name));
      List<Compaction.Part> parts = Compaction.run(spark, job, journal);
      spark.sc().removeSparkListener(crashes);
      return commit(parts, reused.getLongCardinality());
    } finally {
      BatchTask.release(claim.record().attempt().id());
    }
  }

  private void announce() {
    String verb =
        claim.continuing() ? "continuing" : claim.previous().isPresent() ? "updating" : "starting";
    progress.say(
        String.format(Locale.ROOT, "%s run %s: %,d trials", verb, name, claim.record().trials()));
    if (claim.record().attempt().guarded() && !request.isolate()) {
      progress.say(
          "the last attempt was killed or crashed, so the remaining trials run in worker"
              + " processes");
    }
  }

  private Finished commit(List<Compaction.Part> parts, long reused) throws IOException {
    Tally tally = new Tally();
    List<String> files = new ArrayList<>();
    for (Compaction.Part part : parts) {
      tally.merge(part.tally());
      files.add(journal.publish(name, files.size(), part.staged()));
    }
    Map<String, Long> counts =
        Arrays.stream(Status.values()).collect(Collectors.toMap(Status::toString, tally::count));
    List<RunRecord.View> views =
        claim.record().experiments().stream().map(tally::complete).toList();
    RunRecord finished =
        store
            .runs()
            .update(
                name,
                now ->
                    Optional.of(requireOwnership(now).finishedWith(counts, reused, views, files)))
            .orElseThrow();
    store.tidy(finished);
    return new Finished(finished, tally);
  }

  private boolean isOurs(RunRecord run) {
    return run.attempt().id().equals(claim.record().attempt().id());
  }

  private RunRecord requireOwnership(Optional<RunRecord> now) {
    return now.filter(this::isOurs)
        .orElseThrow(
            () ->
                new RunFailure(
                    "another process has taken over run "
                        + name
                        + ", and finishes it in place of this one"));
  }

  private void record(RunRecord.State state) {
    try {
      store
          .runs()
          .update(
              name,
              now ->
                  now.filter(run -> isOurs(run) && !run.isFinished())
                      .map(run -> run.withStatus(state)));
    } catch (UncheckedIOException e) {
      progress.say("warning: could not record that run " + name + " is " + state);
    }
  }

  /**
   * Tells Ctrl-C from a method that calls {@code System.exit}. The JVM runs its hooks from a thread
   * named after the signal, if there was one. Without a signal the run stays {@code running}, which
   * makes the next attempt isolate its trials, and the exit code must not be the method's.
   */
  private void onShutdown() {
    if (Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().matches("SIG(INT|TERM|HUP) handler"))) {
      record(RunRecord.State.INTERRUPTED);
      progress.say("\nrun " + name + " was interrupted; the same command continues it");
    } else {
      progress.say(
          "\nerror: a trial ended the JVM; the same command continues run "
              + name
              + " with trials in worker processes");
      Runtime.getRuntime().halt(1);
    }
  }
}
