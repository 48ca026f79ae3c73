package org.skewlab.design;

import org.skewlab.exact.Rational;

/**
 * What a schedule must survive.
 *
 * @param deviation every delay may be off by up to this fraction of itself, from 0 to 1
 * @param periodRange the period may be longer than the schedule's by up to this much
 */
public record Tolerance(Rational deviation, Rational periodRange) {
  public static final Tolerance NONE = new Tolerance(Rational.ZERO, Rational.ZERO);

  public Tolerance {
    if (deviation.signum() < 0
        || deviation.compareTo(Rational.ONE) > 0
        || periodRange.signum() < 0) {
      throw new IllegalArgumentException(
          "deviation " + deviation + " or period range " + periodRange + " is out of range");
    }
  }
}
