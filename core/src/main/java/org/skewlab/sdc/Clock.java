package org.skewlab.sdc;

import java.util.List;

/**
 * A clock. Its edges are fractions of its period, and keep their places when the period changes.
 *
 * @param period as stated, in ns; it only tells which clocks are related
 * @param rise when the clock rises, in {@link #PHASES} of the period
 * @param sources its ports or pins; none for a virtual clock
 */
public record Clock(String name, double period, int rise, int fall, List<Target> sources) {
  /** How many steps a period has for edges to lie on. */
  public static final int PHASES = 3600;

  public Clock {
    sources = List.copyOf(sources);
  }

  public int edge(boolean falling) {
    return falling ? fall : rise;
  }

  public boolean hasPeriodOf(Clock other) {
    return Math.abs(period - other.period) <= 1e-9 * period;
  }
}
