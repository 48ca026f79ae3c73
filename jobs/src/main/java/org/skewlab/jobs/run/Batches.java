package org.skewlab.jobs.run;

import java.util.ArrayList;
import java.util.List;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;
import org.skewlab.jobs.sweep.Plan;

/**
 * Cuts the pending slots into batches, one a Spark task.
 *
 * <p>Slots are in order of circuit, largest first, so a batch has one circuit or a few. Each batch
 * takes a share of the cost that remains, so they shrink towards the end and the cores finish
 * together even where the estimates are poor.
 */
final class Batches {
  private static final int MOST_TRIALS = 20_000;

  // Shares of one core's whole load.
  private static final double LARGEST = 1.0 / 12;
  private static final double SMALLEST = 1.0 / 128;

  private static final double SHARE_OF_REMAINDER = 1.0 / 3;

  private Batches() {}

  static List<RoaringBitmap> of(Plan plan, RoaringBitmap pending, int cores) {
    double total = 0;
    for (IntIterator slots = pending.getIntIterator(); slots.hasNext(); ) {
      total += cost(plan, slots.next());
    }
    List<RoaringBitmap> batches = new ArrayList<>();
    double remaining = total;
    PeekableIntIterator slots = pending.getIntIterator();
    while (slots.hasNext()) {
      double room =
          Math.max(SMALLEST * total, Math.min(LARGEST * total, SHARE_OF_REMAINDER * remaining))
              / cores;
      RoaringBitmap batch = new RoaringBitmap();
      int trials = 0;
      do {
        int slot = slots.next();
        batch.add(slot);
        room -= cost(plan, slot);
        remaining -= cost(plan, slot);
      } while (++trials < MOST_TRIALS && slots.hasNext() && cost(plan, slots.peekNext()) <= room);
      batch.runOptimize();
      batches.add(batch);
    }
    return batches;
  }

  private static double cost(Plan plan, int slot) {
    return plan.costBefore(slot + 1) - plan.costBefore(slot);
  }
}
