package org.skewlab.padding;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Optional;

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

  static double[] pads(DelaySlack slack) {
    for (Optional<IntList> cycle = slack.nextCycle();
        cycle.isPresent();
        cycle = slack.nextCycle()) {
      boolean padded = false;
      for (int site : slack.holdSites(cycle.get())) {
        padded |= slack.fill(site);
      }
      if (!padded) {
        slack.force(cycle.get());
      }
    }
    return slack.pads();
  }
}
