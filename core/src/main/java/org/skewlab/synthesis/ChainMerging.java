package org.skewlab.synthesis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Seeks a binding that meets one period, by joining values along a {@link ChainCover}.
 *
 * <p>Each join narrows the other values' windows, and may break links of the cover. The cover is
 * then repaired, so the search fails only when no cover with few enough chains is left.
 */
final class ChainMerging {
  private final SkewWindows windows;
  private final Random random;
  private final Work work;
  private final ChainCover cover;

  /** A group of joined values is known by its first; this is each value's group. */
  private final int[] group;

  private final BitSet[] busy;
  private int groups;

  ChainMerging(Lifetimes lifetimes, SkewWindows windows, Random random, Work work) {
    this.windows = windows;
    this.random = random;
    this.work = work;
    groups = lifetimes.count;
    group = IntStream.range(0, groups).toArray();
    busy = lifetimes.held.stream().map(steps -> (BitSet) steps.clone()).toArray(BitSet[]::new);
    cover = new ChainCover(groups, this::canJoin);
    work.spend(50L * groups * groups);
  }

  /** Each value's register, if the search gets down to this many. */
  Optional<int[]> downTo(int registers) {
    linkNearest(groups - registers);
    while (groups > registers) {
      while (groups - cover.links() > registers) {
        work.spend(20L * group.length);
        if (!cover.augment(this::canJoin)) {
          return Optional.empty();
        }
      }
      join(cheapestLink());
    }
    return Optional.of(group);
  }

  /** Starts the cover with links that lose little freedom and leave no register idle for long. */
  private void linkNearest(int wanted) {
    for (int node = group.length - 1; node >= 0 && cover.links() < wanted; node--) {
      int chosen = ChainCover.NONE;
      double least = Double.POSITIVE_INFINITY;
      for (int later : cover.followers[node].stream().toArray()) {
        double cost = cover.previous[later] == ChainCover.NONE ? loss(node, later) : least;
        if (cost < least) {
          least = cost;
          chosen = later;
        }
      }
      if (chosen != ChainCover.NONE) {
        cover.link(node, chosen);
      }
    }
  }

  /** Roughly how much of two windows a join gives up, blurred so that restarts differ. */
  private double loss(int node, int later) {
    double apart =
        Math.abs((double) windows.earliest(node) - windows.earliest(later))
            + Math.abs((double) windows.latest(node) - windows.latest(later));
    return (apart + 0.1 * windows.period) * (1 + random.nextDouble());
  }

  private int cheapestLink() {
    int chosen = ChainCover.NONE;
    double least = Double.POSITIVE_INFINITY;
    for (int node = 0; node < group.length; node++) {
      double cost = cover.next[node] == ChainCover.NONE ? least : loss(node, cover.next[node]);
      if (cost < least) {
        least = cost;
        chosen = node;
      }
    }
    return chosen;
  }

  private void join(int first) {
    int second = cover.next[first];
    int third = cover.next[second];
    cover.unlink(first);
    cover.unlink(second);
    if (third != ChainCover.NONE) {
      cover.link(first, third);
    }
    cover.followers[first].and(cover.followers[second]);
    cover.followers[second].clear();
    busy[first].or(busy[second]);
    Arrays.setAll(group, value -> group[value] == second ? first : group[value]);
    groups--;
    work.spend(windows.join(first, second) + 30L * group.length);
    for (int node = 0; node < group.length; node++) {
      if (cover.next[node] != ChainCover.NONE && !canJoin(node, cover.next[node])) {
        cover.unlink(node);
      }
    }
  }

  private boolean canJoin(int node, int later) {
    return group[later] == later
        && !busy[node].intersects(busy[later])
        && windows.canShare(node, later);
  }
}
