package org.skewlab.sdc;

/**
 * A value that a constraint gives to a target, for early and late paths and for either direction of
 * change. Times are in ns and loads in pF. What is not stated is NaN.
 *
 * @param reference a port delay's clock, a driving {@code cell/pin}, or else the empty string
 * @param clockFalls whether a port delay counts from the falling edge
 */
public record Setting(
    Kind kind,
    Target target,
    String reference,
    boolean clockFalls,
    double earlyRise,
    double earlyFall,
    double lateRise,
    double lateFall) {
  /** What is set. */
  public enum Kind {
    INPUT_DELAY,
    OUTPUT_DELAY,
    /** The slew of an input or a clock. */
    TRANSITION,
    /** The value is the slew at the driving cell's input. */
    DRIVING_CELL,
    /** The load outside a port, or a net's wire capacitance. */
    LOAD,
    /** Late for setup checks, early for hold checks. */
    UNCERTAINTY,
    /** A constant 0 or 1. */
    CASE
  }

  public double value(boolean late, boolean falls) {
    if (late) {
      return falls ? lateFall : lateRise;
    }
    return falls ? earlyFall : earlyRise;
  }

  /** This setting, with the older one's values where it states none. */
  Setting over(Setting older) {
    return new Setting(
        kind,
        target,
        reference,
        clockFalls,
        Double.isNaN(earlyRise) ? older.earlyRise : earlyRise,
        Double.isNaN(earlyFall) ? older.earlyFall : earlyFall,
        Double.isNaN(lateRise) ? older.lateRise : lateRise,
        Double.isNaN(lateFall) ? older.lateFall : lateFall);
  }

  /** Like {@link #over}, but where both state a delay the worse one stands. */
  Setting widening(Setting older) {
    Setting newer = over(older);
    Setting other = older.over(this);
    return new Setting(
        kind,
        target,
        reference,
        clockFalls,
        Math.min(newer.earlyRise, other.earlyRise),
        Math.min(newer.earlyFall, other.earlyFall),
        Math.max(newer.lateRise, other.lateRise),
        Math.max(newer.lateFall, other.lateFall));
  }
}
