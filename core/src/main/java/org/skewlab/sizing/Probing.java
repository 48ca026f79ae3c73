package org.skewlab.sizing;

import java.util.BitSet;
import java.util.Comparator;
import org.skewlab.exact.Rational;

/**
 * Rules out the choices that no schedule allows, even with every other instance at its most
 * helpful. A linear bound cannot see these, because it may take a small part of any cell.
 */
final class Probing {
  /** At an effort of 1. */
  private static final int MOST_PROBES = 20_000;

  private Probing() {}

  /**
   * Probes the choices that are cheaper than the present ones, which must have a schedule. It
   * narrows the ranges, and bars the choices in the costs.
   */
  static void run(Swapping swapping, Ranges ranges, Rational step, double effort) {
    Costs costs = swapping.costs;
    Timings timings = new Timings(swapping.graph, step, ranges, swapping.budget);
    double probes = effort * MOST_PROBES;
    for (int next = 0;
        next < costs.table.length && probes > 0 && timings.violatedCycle().isEmpty();
        next++) {
      int instance = next;
      int[] dearestLast =
          ranges.allowed(instance).stream()
              .filter(choice -> costs.change(instance, choice) < 0)
              .boxed()
              .sorted(Comparator.comparingDouble(choice -> costs.table[instance][choice]))
              .mapToInt(Integer::intValue)
              .toArray();
      for (int choice : dearestLast) {
        probes--;
        BitSet allowed = ranges.allowed(instance);
        ranges.allow(instance, Ranges.only(choice));
        Timings.Verdict verdict = timings.attempt();
        ranges.allow(instance, allowed);
        timings.undo();
        if (verdict != Timings.Verdict.VIOLATED) {
          break;
        }
        allowed.clear(choice);
        ranges.allow(instance, allowed);
        costs.bar(instance, choice);
        if (timings.violatedCycle().isPresent()) {
          break;
        }
      }
    }
  }
}
