package org.skewlab.dataflow;

import java.util.List;
import java.util.Set;
import org.skewlab.exact.Rational;

/**
 * A binary tree of clock gates over a data path's units, with the figures claimed for it.
 *
 * @param leaves the unit under each gate of level 0
 * @param levels for each gate, the steps in which it passes the clock; gate {@code i} of one level
 *     hangs from gate {@code i / 2} of the next, and the last level is the root
 * @param power of units, gates and enable signals, summed over one iteration's steps
 * @param agingSkew the most delay that a clock path gains with age, less the least
 */
public record GatedClock(
    List<Integer> leaves, List<List<Set<Integer>>> levels, Rational power, Rational agingSkew) {
  public GatedClock {
    leaves = List.copyOf(leaves);
    levels = levels.stream().map(level -> level.stream().map(Set::copyOf).toList()).toList();
  }
}
