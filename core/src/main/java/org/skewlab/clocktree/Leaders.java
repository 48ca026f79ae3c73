package org.skewlab.clocktree;

import java.util.stream.IntStream;

/** Disjoint sets of the numbers from 0, each led by its least. */
final class Leaders {
  private final int[] above;

  Leaders(int count) {
    above = IntStream.range(0, count).toArray();
  }

  int of(int member) {
    int at = member;
    while (above[at] != at) {
      above[at] = above[above[at]];
      at = above[at];
    }
    return at;
  }

  /** Returns whether they were apart. */
  boolean join(int a, int b) {
    int first = of(a);
    int second = of(b);
    above[Math.max(first, second)] = Math.min(first, second);
    return first != second;
  }
}
