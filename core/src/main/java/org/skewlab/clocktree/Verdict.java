package org.skewlab.clocktree;

import java.util.Arrays;
import org.skewlab.delay.DelayGraph;

/**
 * How clock timings fare, in ns.
 *
 * @param period the shortest at which setup is met
 * @param holdSlack the least at that period; infinite if there is no check
 */
record Verdict(double period, double holdSlack) {
  /** Timings in ns, against a graph whose delays are all to be multiplied by a factor. */
  static Verdict of(DelayGraph checks, double[] timings, double factor) {
    double[] ticks = Arrays.stream(timings).map(time -> Plan.ticks(time / factor)).toArray();
    Slacks slacks = new Slacks(checks);
    double period = slacks.setupPeriod(ticks);
    double slack =
        Arrays.stream(slacks.holdSlacks(ticks, period)).min().orElse(Double.POSITIVE_INFINITY);
    return new Verdict(period * factor / Plan.TICKS, slack * factor / Plan.TICKS);
  }
}
