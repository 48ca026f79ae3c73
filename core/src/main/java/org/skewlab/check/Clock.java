package org.skewlab.check;

import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;

/** A schedule's times and a design's delays, as whole numbers of one common unit. */
final class Clock {
  private final Schedule schedule;
  private final long scale;
  private final long timingStretch;
  private final long shortestPeriod;
  private final long longestPeriod;
  private final long tick;
  private final long tickDeviation;

  Clock(Design design, Schedule schedule) {
    this.schedule = schedule;
    Rational nominal = Rational.of(1, design.ticksPerUnit());
    Rational deviation = nominal.times(schedule.tolerance().deviation());
    Rational range = schedule.tolerance().periodRange();
    scale =
        Rational.commonDenominator(
            nominal, deviation, schedule.period(), range, Rational.of(1, schedule.scale()));
    timingStretch = scale / schedule.scale();
    shortestPeriod = schedule.period().scaledBy(scale);
    longestPeriod = schedule.period().plus(range).scaledBy(scale);
    tick = nominal.scaledBy(scale);
    tickDeviation = deviation.scaledBy(scale);
  }

  long earliest(int point) {
    return Math.multiplyExact(schedule.earliest(point), timingStretch);
  }

  long latest(int point) {
    return Math.multiplyExact(schedule.latest(point), timingStretch);
  }

  long shortestPeriods(int count) {
    return Math.multiplyExact(shortestPeriod, count);
  }

  long longestPeriods(int count) {
    return Math.multiplyExact(longestPeriod, count);
  }

  /** A delay of this many ticks, at its longest. */
  long slow(long ticks) {
    return Math.addExact(Math.multiplyExact(ticks, tick), spread(ticks));
  }

  /** A delay of this many ticks, at its shortest. */
  long fast(long ticks) {
    return Math.subtractExact(Math.multiplyExact(ticks, tick), spread(ticks));
  }

  String show(long time) {
    return Rational.of(time, scale).toDecimalString();
  }

  private long spread(long ticks) {
    return Math.multiplyExact(Math.abs(ticks), tickDeviation);
  }
}
