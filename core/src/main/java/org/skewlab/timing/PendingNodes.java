package org.skewlab.timing;

import java.util.Arrays;

/**
 * A set of nodes that hands them out in rising order, and starts again from 0 at the end. A summary
 * bit for every 64 nodes keeps a sweep over a nearly empty set cheap.
 */
final class PendingNodes {
  static final int NONE = -1;

  private final long[] bits;
  private final long[] summary;

  PendingNodes(int nodes) {
    bits = new long[(nodes >> 6) + 1];
    summary = new long[(bits.length >> 6) + 1];
  }

  void clear() {
    Arrays.fill(bits, 0);
    Arrays.fill(summary, 0);
  }

  void add(int node) {
    bits[node >> 6] |= 1L << node;
    summary[node >> 12] |= 1L << (node >> 6);
  }

  /** Removes and returns the least node that is at least {@code from}, or {@link #NONE}. */
  int takeFrom(int from) {
    int word = from >> 6;
    long candidates = bits[word] & (-1L << from);
    while (candidates == 0) {
      if (bits[word] == 0) {
        summary[word >> 6] &= ~(1L << word);
      }
      word = markedWordFrom(word + 1);
      if (word == NONE) {
        return NONE;
      }
      candidates = bits[word];
    }
    bits[word] ^= Long.lowestOneBit(candidates);
    return (word << 6) + Long.numberOfTrailingZeros(candidates);
  }

  private int markedWordFrom(int from) {
    int group = from >> 6;
    long candidates = summary[group] & (-1L << from);
    while (candidates == 0) {
      if (++group == summary.length) {
        return NONE;
      }
      candidates = summary[group];
    }
    return (group << 6) + Long.numberOfTrailingZeros(candidates);
  }
}
