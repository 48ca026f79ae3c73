package org.skewlab.sizing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Collects numbers under numbered keys. */
final class Groups {
  private static final int[] EMPTY = {};

  private final IntArrayList pairs = new IntArrayList();
  private final int[] counts;

  Groups(int keys) {
    counts = new int[keys];
  }

  /** A negative key stands for none. */
  void add(int key, int member) {
    if (key >= 0) {
      pairs.add(key);
      pairs.add(member);
      counts[key]++;
    }
  }

  /** Each key's members, in the order in which they were added. */
  int[][] build() {
    int[][] groups = new int[counts.length][];
    Arrays.setAll(groups, key -> counts[key] == 0 ? EMPTY : new int[counts[key]]);
    int[] filled = new int[counts.length];
    for (int i = 0; i < pairs.size(); i += 2) {
      groups[pairs.getInt(i)][filled[pairs.getInt(i)]++] = pairs.getInt(i + 1);
    }
    return groups;
  }
}
