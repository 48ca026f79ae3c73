package org.skewlab.jobs.run;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.roaringbitmap.RoaringBitmap;
import org.skewlab.jobs.store.JournalWriter;
import org.skewlab.jobs.sweep.Plan;
import org.skewlab.jobs.trial.TrialRow;
import scala.Tuple2;

/**
 * Joins a plan with earlier rows by {@code trial_id}. Resuming, extending a grid and reusing
 * another run's results are all this one join. It runs on the executors, and the driver gets only a
 * bitmap.
 */
final class Reuse {
  private static final int ROWS_A_PARTITION = 100_000;

  private final JavaSparkContext spark;
  private final Broadcast<Job> job;
  private final int slots;

  Reuse(JavaSparkContext spark, Broadcast<Job> job) {
    this.spark = spark;
    this.job = job;
    slots = job.value().plan().size();
  }

  /** Whether an earlier row stands, or its trial must run again. */
  static boolean stands(TrialRow row, Job job) {
    return row.status().isAnswer()
        || (!job.isolate() && row.details().containsKey(TrialRow.CRASHES));
  }

  /** Copies the rows that stand into the attempt's journal, and returns their slots. */
  RoaringBitmap intoJournal(EarlierRows earlier) {
    if (earlier.isEmpty()) {
      return new RoaringBitmap();
    }
    Broadcast<Job> shared = job;
    spark.setJobDescription("reuse earlier results");
    JavaPairRDD<String, TrialRow> standing =
        earlier
            .read(spark, shared)
            .filter(row -> stands(row, shared.value()))
            .keyBy(TrialRow::trialId);
    return allSlots()
        .keyBy(slot -> shared.value().plan().at(slot).trial().id())
        .cogroup(standing, partitions(Math.max(slots, earlier.rows())))
        .values()
        .flatMapToPair(Reuse::firstRowForEachSlot)
        .repartitionAndSortWithinPartitions(new BySlot(slots, partitions(slots)))
        .mapPartitions(rows -> List.of(copy(shared.value(), rows)).iterator())
        .fold(new RoaringBitmap(), (a, b) -> RoaringBitmap.or(a, b));
  }

  JavaRDD<Integer> allSlots() {
    int parts = partitions(slots);
    long total = slots;
    return spark
        .parallelize(IntStream.range(0, parts).boxed().toList(), parts)
        .flatMap(
            part ->
                IntStream.range((int) (total * part / parts), (int) (total * (part + 1) / parts))
                    .iterator());
  }

  int partitions(long rows) {
    return (int)
        Math.max(Math.min(spark.defaultParallelism(), 1 + rows / 1000), rows / ROWS_A_PARTITION);
  }

  private static Iterator<Tuple2<Integer, TrialRow>> firstRowForEachSlot(
      Tuple2<Iterable<Integer>, Iterable<TrialRow>> group) {
    List<Tuple2<Integer, TrialRow>> matches = new ArrayList<>();
    TrialRow best = null;
    for (TrialRow row : group._2()) {
      best = best == null || row.status().compareTo(best.status()) < 0 ? row : best;
    }
    if (best != null) {
      for (int slot : group._1()) {
        matches.add(new Tuple2<>(slot, best));
      }
    }
    return matches.iterator();
  }

  private static RoaringBitmap copy(Job job, Iterator<Tuple2<Integer, TrialRow>> rows)
      throws IOException {
    RoaringBitmap copied = new RoaringBitmap();
    try (JournalWriter writer = job.journal().writer()) {
      while (rows.hasNext()) {
        Tuple2<Integer, TrialRow> row = rows.next();
        Plan.Planned planned = job.plan().at(row._1());
        writer.add(row._1(), row._2().placed(job.run(), planned.experiment(), planned.trial()));
        copied.add(row._1().intValue());
      }
    }
    copied.runOptimize();
    return copied;
  }

  /** Keeps neighbouring slots together, so that compaction opens each segment once. */
  private static final class BySlot extends Partitioner {
    private static final long serialVersionUID = 1;

    private final int slots;
    private final int partitions;

    BySlot(int slots, int partitions) {
      this.slots = slots;
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object slot) {
      return (int) (((Integer) slot).longValue() * partitions / slots);
    }
  }
}
