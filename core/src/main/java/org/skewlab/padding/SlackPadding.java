package org.skewlab.padding;

import java.util.List;

/**
 * The algorithm of Yoda, Takahashi and Kajitani, "Clock period minimization of semi-synchronous
 * circuits by gate-level delay insertion" (1999): while a cycle is negative, give every pin on its
 * hold paths, from launch to capture, its whole delay-slack.
 *
 * <p>With one delay for each gate, every round uses up some pin's slack for good, and the bound is
 * reached. Otherwise a round may find no slack, and the period gives way.
 */
final class SlackPadding {
  private SlackPadding() {}

  /** A search takes much longer than mending a cycle, so each serves for many. */
  static double[] pads(DelaySlack slack) {
    for (List<int[]> cycles = slack.nextCycles(); !cycles.isEmpty(); cycles = slack.nextCycles()) {
      for (int[] cycle : cycles) {
        if (slack.deficit(cycle) > 0) {
          mend(cycle, slack);
        }
      }
    }
    return slack.pads();
  }

  private static void mend(int[] cycle, DelaySlack slack) {
    boolean padded = false;
    for (int site : slack.holdSites(cycle)) {
      padded |= slack.fill(site);
    }
    if (!padded) {
      slack.force(cycle);
    }
  }
}
