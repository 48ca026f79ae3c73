package org.skewlab.delay;

import java.math.BigInteger;
import java.util.List;

/**
 * What a netlist of cells demands of its clock schedule, in all corners together.
 *
 * @param pointNames the registers, then the clock gates and their latches, then the ports
 * @param tied whether the last point stands for all ports
 * @param phasesPerPeriod how many of the {@link Paths#phases} make a period
 */
public record DelayGraph(
    List<String> pointNames,
    boolean tied,
    int phasesPerPeriod,
    Paths setup,
    Paths hold,
    List<Feed> feeds) {
  /** Delays are whole numbers of ticks, and this many make a nanosecond. */
  public static final long TICKS_PER_UNIT = 100_000;

  /**
   * A clock gate and a register or gate that it clocks. The pulse must leave the one before it can
   * reach the other, so the gate's timing is at most {@code room} ticks after the sink's.
   */
  public record Feed(int gate, int sink, long room) {}

  public DelayGraph {
    pointNames = List.copyOf(pointNames);
    feeds = List.copyOf(feeds);
  }

  /** The most phases that divide the period and every check's distance. */
  public int phaseStep() {
    int step = phasesPerPeriod;
    for (Paths paths : List.of(setup, hold)) {
      for (int edge = 0; edge < paths.edgeCount(); edge++) {
        if (paths.phases(edge) % step != 0) {
          step = BigInteger.valueOf(step).gcd(BigInteger.valueOf(paths.phases(edge))).intValue();
        }
      }
    }
    return step;
  }
}
