package org.skewlab.jobs.run;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.skewlab.jobs.spark.SparkSetup;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.sweep.InputFiles;
import org.skewlab.jobs.sweep.Sweep;
import org.skewlab.jobs.trial.BoundedMemo;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.jobs.trial.TrialRunner;

/**
 * What the runner is measured against in {@code benchmarks/run}: a sweep's trials with nothing
 * stored.
 */
final class Baselines {
  private Baselines() {}

  /** The arguments are {@code pool} or {@code tasks}, and a sweep file. */
  public static void main(String[] arguments) throws InterruptedException {
    InputFiles files = new InputFiles(new Configuration());
    Methods methods = Methods.with(List.of());
    Sweep sweep =
        Sweep.read(
            arguments[1], methods, files, SuiteFolder.fromEnvironment(), System.err::println);
    if (arguments[0].equals("pool")) {
      onAThreadPool(sweep, new TrialRunner(methods, files, BoundedMemo.forThisHeap()));
    } else {
      asEmptySparkTasks(sweep.plan().size());
    }
  }

  /** Runs every trial, with the same memo as the runner, and prints the sum of their seconds. */
  private static void onAThreadPool(Sweep sweep, TrialRunner runner) throws InterruptedException {
    int cores = Runtime.getRuntime().availableProcessors();
    ExecutorService pool = Executors.newFixedThreadPool(cores);
    AtomicInteger next = new AtomicInteger();
    DoubleAdder millis = new DoubleAdder();
    for (int core = 0; core < cores; core++) {
      pool.execute(
          () -> {
            for (int slot = next.getAndIncrement();
                slot < sweep.plan().size();
                slot = next.getAndIncrement()) {
              millis.add(
                  runner.run(sweep.plan().at(slot).trial(), sweep.timeout()).row().runtimeMs());
            }
          });
    }
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.DAYS);
    System.out.println(millis.sum() / 1000);
  }

  /** Prints the milliseconds of one core that a Spark task takes when it does nothing, warm. */
  private static void asEmptySparkTasks(int tasks) {
    try (JavaSparkContext spark =
        new JavaSparkContext(SparkSetup.settings("baseline", Optional.empty()))) {
      JavaRDD<Integer> empty = spark.parallelize(IntStream.range(0, tasks).boxed().toList(), tasks);
      empty.count();
      long start = System.nanoTime();
      empty.count();
      System.out.println((System.nanoTime() - start) / 1e6 * spark.defaultParallelism() / tasks);
    }
  }
}
