package org.skewlab.synthesis;

import java.util.Random;

/**
 * Anneals the order of the leaves and, if it is free, the binding, for the least power within a
 * skew. Each state is judged after its tree is {@link GateTree#level}led.
 */
final class GateAnnealing {
  private static final int MOVES_PER_SQUARED_CHOICE = 30;
  private static final int SHORT_SCHEDULE = 16;
  private static final double HOTTEST = 0.6;
  private static final double COLDEST = 0.05;

  private final UnitActivity activity;
  private final int[] leaves;
  private final boolean free;
  private final GateTree.Costs costs;
  private final GateTree tree;
  private final Random random;

  GateAnnealing(
      UnitActivity activity, int[] leaves, boolean free, GateTree.Costs costs, Random random) {
    this.activity = activity;
    this.leaves = leaves.clone();
    this.free = free;
    this.costs = costs;
    this.random = random;
    tree = new GateTree(leaves.length, costs);
  }

  /** Levelling a gate scans its steps for each one that it adds, which tells in long schedules. */
  static long workOfMove(int leaves, GateTree.Costs costs) {
    long stretch = Math.max(1, costs.steps() / SHORT_SCHEDULE);
    return leaves * stretch * stretch;
  }

  /** The cheapest plan seen. It stops at the first that costs no more than {@code enough}. */
  GatePlan run(int allowedSkew, long enough, long mostMoves, Work work) {
    long choices = (long) leaves.length + (free ? activity.unitOf.length : 0);
    long moves = Math.min(mostMoves, MOVES_PER_SQUARED_CHOICE * choices * leaves.length);
    GatePlan best = GatePlan.of(activity, leaves, costs, allowedSkew);
    long cost = best.cost;
    for (long move = 0; move < moves && best.cost > enough && work.remains(); move++) {
      work.spend(workOfMove(leaves.length, costs));
      Runnable undo = free && random.nextInt(4) > 0 ? rebind() : swap();
      tree.follow(leaves, activity.active);
      tree.level(allowedSkew);
      long next = tree.cost();
      double heat =
          (costs.gate() + costs.transition())
              * HOTTEST
              * StrictMath.pow(COLDEST / HOTTEST, (double) move / moves);
      if (next > cost && random.nextDouble() >= StrictMath.exp((cost - next) / heat)) {
        undo.run();
        continue;
      }
      cost = next;
      if (cost < best.cost) {
        best = GatePlan.of(activity, leaves, costs, allowedSkew);
      }
    }
    return best;
  }

  private Runnable rebind() {
    int operation = random.nextInt(activity.unitOf.length);
    int from = activity.unitOf[operation];
    int to = activity.alike[from][random.nextInt(activity.alike[from].length)];
    if (to == from) {
      return swap();
    }
    activity.exchange(operation, to);
    return () -> activity.exchange(operation, from);
  }

  /** Swaps two leaves or, less often, two full subtrees. */
  private Runnable swap() {
    int size = 1;
    while (4 * size < leaves.length && random.nextInt(4) == 0) {
      size *= 2;
    }
    int width = size;
    int first = width * random.nextInt(leaves.length / width);
    int second = width * random.nextInt(leaves.length / width);
    Runnable swap =
        () -> {
          for (int i = 0; i < width; i++) {
            int unit = leaves[first + i];
            leaves[first + i] = leaves[second + i];
            leaves[second + i] = unit;
          }
        };
    swap.run();
    return swap;
  }
}
