package org.skewlab.clustering;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.skewlab.method.Budget;

/**
 * Shortens the period of clusters by moving registers between them.
 *
 * <p>To reach a shorter period, it takes a register out of each cycle that forbids it, and finds
 * each a cluster nearby. The paper admits a register if its range of timings meets the cluster's.
 * Here it is admitted whenever any schedule allows, and one that no cluster admits may push another
 * out before it starts a new one. If some register stays out, a shorter step is tried.
 */
final class CycleBreaking {
  /** The work of an effort of 1, in constraints looked at. */
  private static final double WORK = 3e8;

  /** What placing a register costs beside its searches, in the same unit. */
  private static final int WORK_A_TURN = 300;

  /** The first step is this part of the way. */
  private static final int FIRST_STEPS = 8;

  /** Steps end at this share of the period. */
  private static final double FINEST_STEP = 0.0005;

  private static final int TRIES_AT_FINEST = 3;

  /** A register pushes others out this often before it starts a cluster. */
  private static final int PATIENCE = 2;

  private static final int MOST_PUSHED = 2;

  // A step may take this many turns, and this many more for each register taken out.
  private static final int LEAST_TURNS = 300;
  private static final int TURNS_A_REGISTER = 10;

  private final SharedTimings timings;
  private final Clusters clusters;
  private final Budget budget;
  private final SplittableRandom random;
  private final double effort;
  private final IntArrayFIFOQueue homeless = new IntArrayFIFOQueue();

  /** How often each register has found no cluster in this step. */
  private final int[] refusals;

  private long turns;
  private long phase;

  CycleBreaking(SharedTimings timings, Clusters clusters, double effort, Budget budget) {
    this.timings = timings;
    this.clusters = clusters;
    this.effort = effort;
    this.budget = budget;
    random = new SplittableRandom(budget.seed());
    refusals = new int[clusters.homes.length];
  }

  /** Reaches a period that free timings allow, with as many more clusters as that takes. */
  void force(long wanted) {
    attempt(wanted);
    while (!homeless.isEmpty()) {
      int register = homeless.dequeueInt();
      if (!admit(register, clusters.openTo(register))) {
        timings.join(
            register, clusters.emptyNear(register).orElseGet(() -> clusters.addFor(register)));
      }
    }
    phase = wanted;
  }

  /** Goes down toward a period that free timings allow, and returns whether it got there. */
  boolean descend(long wanted) {
    long finest = Math.max(1, (long) (FINEST_STEP * phase));
    long step = Math.max(finest, (phase - wanted) / FIRST_STEPS);
    for (int failures = 0;
        phase > wanted && failures < TRIES_AT_FINEST * effort && hasWorkLeft(); ) {
      SharedTimings.Saved before = timings.save();
      long next = Math.max(wanted, phase - step);
      if (attempt(next)) {
        phase = next;
        step += step / 4 + 1;
      } else {
        homeless.clear();
        timings.restore(before);
        timings.aimAt(phase);
        failures += step == finest ? 1 : 0;
        step = Math.max(finest, (phase - next) / 2);
      }
    }
    return phase == wanted;
  }

  /** The paper's last step sends registers home where it can. Here small clusters dissolve too. */
  void tidy() {
    sendHome();
    clusters
        .all()
        .boxed()
        .sorted(Comparator.comparingInt(clusters::size))
        .forEachOrdered(
            cluster -> {
              if (timings
                  .members(cluster)
                  .intStream()
                  .allMatch(register -> clusters.homes[register] != cluster)) {
                dissolve(cluster);
              }
            });
    sendHome();
  }

  private boolean hasWorkLeft() {
    budget.checkDeadline();
    return timings.work() + WORK_A_TURN * turns < WORK * effort;
  }

  private boolean attempt(long wanted) {
    Arrays.fill(refusals, 0);
    for (int pair : timings.aimAt(wanted).toIntArray()) {
      budget.checkDeadline();
      while (!timings.tighten(pair, wanted)) {
        takeOut(-1);
      }
    }
    long last = turns + LEAST_TURNS + (long) TURNS_A_REGISTER * homeless.size();
    for (; !homeless.isEmpty() && turns < last && hasWorkLeft(); turns++) {
      int register = homeless.dequeueInt();
      if (!settle(register)) {
        homeless.enqueue(register);
      }
    }
    return homeless.isEmpty();
  }

  private boolean settle(int register) {
    IntList open = clusters.openTo(register);
    if (admit(register, open)) {
      return true;
    }
    OptionalInt empty = clusters.emptyNear(register);
    if (++refusals[register] > PATIENCE && empty.isPresent()) {
      return timings.join(register, empty.getAsInt());
    } else if (open.isEmpty()) {
      return false;
    }
    // Clusters of nearer timing are likelier, since fewer registers stand in the way.
    int cluster = open.getInt(Math.min(random.nextInt(open.size()), random.nextInt(open.size())));
    for (int pushed = 0; !timings.join(register, cluster); pushed++) {
      if (pushed == MOST_PUSHED) {
        return false;
      }
      takeOut(register);
    }
    return true;
  }

  /** Sorts the clusters by how near their timings are to the register's, and tries each. */
  private boolean admit(int register, IntList open) {
    budget.checkDeadline();
    long own = timings.timing(register);
    open.sort(
        (int one, int other) ->
            Long.compare(
                Math.abs(timings.timing(one) - own), Math.abs(timings.timing(other) - own)));
    for (int i = 0; i < open.size(); i++) {
      if (timings.join(register, open.getInt(i))) {
        return true;
      }
    }
    return false;
  }

  /** Breaks the last cycle at the register that has been refused least, other than one spared. */
  private void takeOut(int spared) {
    int chosen = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int register : timings.joints().toIntArray()) {
      double rank = refusals[register] + random.nextDouble();
      if (register != spared && rank < least) {
        chosen = register;
        least = rank;
      }
    }
    timings.detach(chosen);
    homeless.enqueue(chosen);
  }

  private void sendHome() {
    for (int register = 0; register < clusters.homes.length; register++) {
      int home = clusters.homes[register];
      int present = timings.groupOf(register);
      if (present != home
          && clusters.hasRoom(home)
          && (clusters.size(home) > 0 || clusters.size(present) == 1)) {
        timings.detach(register);
        if (!admit(register, IntArrayList.of(home))) {
          timings.join(register, present);
        }
      }
    }
  }

  private void dissolve(int cluster) {
    SharedTimings.Saved before = timings.save();
    int[] registers = timings.members(cluster).toIntArray();
    Arrays.stream(registers).forEach(timings::detach);
    for (int register : registers) {
      if (!admit(register, clusters.openTo(register))) {
        timings.restore(before);
        return;
      }
    }
  }
}
