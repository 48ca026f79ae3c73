package org.skewlab.jobs.run;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.sweep.Plan;
import org.skewlab.jobs.trial.Trial;
import scala.Tuple2;

/** Works out what a run would do, and why, without writing anything. */
public final class DryRun {
  /** Why a trial would or would not run. */
  public enum Reason {
    /** An earlier answer stands. */
    REUSED,
    /** The sweep's last run had no such trial. */
    NEW,
    /** It ended {@code error}, {@code invalid} or {@code timeout} before. */
    RETRIED,
    CODE_CHANGED,
    INPUT_CHANGED,
    /** Its answer is ignored because of {@code --fresh}. */
    FRESH
  }

  /** The run that would be started or continued, and each experiment's trials by reason. */
  public record Forecast(String run, Map<String, Map<Reason, Long>> trials) {}

  private DryRun() {}

  public static Forecast of(RunRequest request) {
    Store store = request.store();
    List<RunRecord> runs = store.exists() ? store.runs().all() : List.of();
    RunClaim claim = RunClaim.choose(request, runs);
    EarlierRows reusable =
        EarlierRows.reusableBy(request, runs, claim.record().run(), claim.continuing());
    EarlierRows last =
        EarlierRows.of(
            store,
            runs.stream()
                .filter(run -> run.sweep().equals(request.sweep().name()))
                .reduce((older, newer) -> newer));
    Plan plan = request.sweep().plan();
    Map<String, Map<Reason, Long>> trials = new LinkedHashMap<>();
    plan.experiments()
        .forEach(experiment -> trials.put(experiment.name(), new EnumMap<>(Reason.class)));
    BiConsumer<Tuple2<String, Reason>, Long> count =
        (key, number) -> Objects.requireNonNull(trials.get(key._1())).put(key._2(), number);
    if (reusable.isEmpty() && last.isEmpty()) {
      plan.experiments()
          .forEach(
              experiment ->
                  count.accept(
                      new Tuple2<>(experiment.name(), Reason.NEW),
                      (long) experiment.points() * experiment.circuits().size()));
    } else {
      try (JavaSparkContext spark = SweepRun.startSpark(request, claim.record().run())) {
        classify(
                spark,
                Job.broadcast(spark, request, claim.record()),
                reusable,
                last,
                request.fresh())
            .forEach(
                (key, number) ->
                    count.accept(new Tuple2<>(key._1(), Reason.valueOf(key._2())), number));
      }
    }
    return new Forecast(claim.record().run(), trials);
  }

  /** Reasons travel by name, because an enum's hash code differs between JVMs. */
  private static Map<Tuple2<String, String>, Long> classify(
      JavaSparkContext spark,
      Broadcast<Job> job,
      EarlierRows reusable,
      EarlierRows last,
      boolean fresh) {
    spark.setJobDescription("compare the plan with earlier results");
    Reuse reuse = new Reuse(spark, job);
    int partitions = reuse.partitions(Math.max(job.value().plan().size(), reusable.rows()));
    JavaPairRDD<String, Boolean> standing =
        reusable
            .read(spark, job)
            .mapToPair(row -> new Tuple2<>(row.trialId(), Reuse.stands(row, job.value())))
            .reduceByKey(Boolean::logicalOr, partitions);
    JavaPairRDD<String, String> builds =
        last.read(spark, job)
            .mapToPair(
                row ->
                    new Tuple2<>(
                        question(row.circuit(), row.flow(), row.params(), row.seed()),
                        row.build() + " " + row.trialId()))
            .reduceByKey((a, b) -> a, partitions);
    return reuse
        .allSlots()
        .keyBy(slot -> job.value().plan().at(slot).trial().id())
        .leftOuterJoin(standing)
        .values()
        .keyBy(match -> question(job.value().plan().at(match._1()).trial()))
        .leftOuterJoin(builds)
        .values()
        .map(
            match -> {
              Plan.Planned planned = job.value().plan().at(match._1()._1());
              Reason reason =
                  reason(planned.trial(), match._1()._2().orNull(), match._2().orNull(), fresh);
              return new Tuple2<>(planned.experiment(), reason.name());
            })
        .countByValue();
  }

  private static Reason reason(
      Trial trial, @Nullable Boolean stands, @Nullable String lastAnswer, boolean fresh) {
    if (stands != null) {
      return stands ? Reason.REUSED : Reason.RETRIED;
    }
    if (lastAnswer == null) {
      return Reason.NEW;
    }
    if (!lastAnswer.startsWith(trial.build() + " ")) {
      return Reason.CODE_CHANGED;
    }
    return fresh && lastAnswer.endsWith(trial.id()) ? Reason.FRESH : Reason.INPUT_CHANGED;
  }

  private static String question(Trial trial) {
    return question(
        trial.circuit().name(), String.join(",", trial.flow()), trial.params(), trial.seed());
  }

  /** What was asked, whatever the code and the files' content. */
  private static String question(
      String circuit, String flow, Map<String, String> params, long seed) {
    return circuit + "\n" + flow + "\n" + new TreeMap<>(params) + "\n" + seed;
  }
}
