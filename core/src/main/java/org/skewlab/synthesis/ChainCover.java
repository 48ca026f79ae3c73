package org.skewlab.synthesis;

import java.util.Arrays;
import java.util.BitSet;
import org.skewlab.method.Budget;

/**
 * Covers nodes with the fewest chains, by a maximum matching of each node to the next in its chain.
 *
 * <p>The values of one register form a chain in which each can share with the next, so the cover is
 * a lower bound on the registers. JGraphT's matchings cannot be repaired after links are lost,
 * which {@link ChainMerging} does at every step.
 */
final class ChainCover {
  static final int NONE = -1;

  final int[] next;
  final int[] previous;

  /** For each node, those that may follow it. */
  final BitSet[] followers;

  private int links;

  /** A node may be followed only by one of higher number. */
  ChainCover(int nodes, ValuePairs canFollow) {
    next = new int[nodes];
    previous = new int[nodes];
    Arrays.fill(next, NONE);
    Arrays.fill(previous, NONE);
    followers = new BitSet[nodes];
    for (int node = 0; node < nodes; node++) {
      followers[node] = new BitSet(nodes);
      for (int later = node + 1; later < nodes; later++) {
        followers[node].set(later, canFollow.holds(node, later));
      }
    }
  }

  static int least(int nodes, ValuePairs canFollow, Budget budget) {
    ChainCover cover = new ChainCover(nodes, canFollow);
    while (cover.augment((node, later) -> true)) {
      budget.checkDeadline();
    }
    return nodes - cover.links;
  }

  int links() {
    return links;
  }

  void link(int node, int later) {
    next[node] = later;
    previous[later] = node;
    links++;
  }

  void unlink(int node) {
    if (next[node] != NONE) {
      previous[next[node]] = NONE;
      next[node] = NONE;
      links--;
    }
  }

  /**
   * Adds one link along a shortest alternating path, dropping followers that are no longer valid.
   */
  boolean augment(ValuePairs stillValid) {
    int[] queue = new int[next.length];
    int[] reachedFrom = new int[next.length];
    int size = 0;
    for (int node = next.length - 1; node >= 0; node--) {
      if (next[node] == NONE) {
        queue[size++] = node;
      }
    }
    BitSet seen = new BitSet();
    BitSet fresh = new BitSet();
    for (int done = 0; done < size; done++) {
      int node = queue[done];
      fresh.clear();
      fresh.or(followers[node]);
      fresh.andNot(seen);
      for (int later = fresh.nextSetBit(0); later >= 0; later = fresh.nextSetBit(later + 1)) {
        if (!stillValid.holds(node, later)) {
          followers[node].clear(later);
          continue;
        }
        seen.set(later);
        reachedFrom[later] = node;
        if (previous[later] == NONE) {
          flip(later, reachedFrom);
          return true;
        }
        queue[size++] = previous[later];
      }
    }
    return false;
  }

  private void flip(int end, int[] reachedFrom) {
    for (int later = end; later != NONE; ) {
      int node = reachedFrom[later];
      int displaced = next[node];
      unlink(node);
      link(node, later);
      later = displaced;
    }
  }
}
