package org.skewlab.check;

import java.util.Arrays;

/**
 * The two greatest times at each net that come from different clock points. Two are needed because
 * a register's own safe range cancels on a path back to itself, which may hide a worse path.
 */
final class Arrivals {
  static final int KEPT = 2;
  static final int NONE = -1;

  private final int[] sources;
  private final long[] times;

  Arrivals(int nets) {
    sources = new int[KEPT * nets];
    times = new long[KEPT * nets];
    Arrays.fill(sources, NONE);
    Arrays.fill(times, Long.MIN_VALUE);
  }

  int source(int net, int rank) {
    return sources[KEPT * net + rank];
  }

  long time(int net, int rank) {
    return times[KEPT * net + rank];
  }

  void propagate(int from, int to, long delay) {
    for (int rank = 0; rank < KEPT && source(from, rank) != NONE; rank++) {
      add(to, source(from, rank), Math.addExact(time(from, rank), delay));
    }
  }

  void add(int net, int source, long time) {
    int top = KEPT * net;
    int runnerUp = top + 1;
    if (time > times[top]) {
      if (source != sources[top]) {
        sources[runnerUp] = sources[top];
        times[runnerUp] = times[top];
      }
      sources[top] = source;
      times[top] = time;
    } else if (source != sources[top] && time > times[runnerUp]) {
      sources[runnerUp] = source;
      times[runnerUp] = time;
    }
  }
}
