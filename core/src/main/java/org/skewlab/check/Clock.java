package org.skewlab.check;

import java.util.OptionalLong;
import org.skewlab.delay.DelayGraph;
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
  private final long phaseStep;
  private final long stepsPerPeriod;

  Clock(Design design, Schedule schedule) {
    this.schedule = schedule;
    Rational nominal = Rational.of(1, design.ticksPerUnit());
    Rational deviation = nominal.times(schedule.tolerance().deviation());
    Rational range = schedule.tolerance().periodRange();
    DelayGraph graph = design.delayGraph().orElse(null);
    phaseStep = graph == null ? 1 : graph.phaseStep();
    stepsPerPeriod = graph == null ? 1 : graph.phasesPerPeriod() / phaseStep;
    Rational step = Rational.of(1, stepsPerPeriod);
    scale =
        Rational.commonDenominator(
            nominal,
            deviation,
            schedule.period().times(step),
            range.times(step),
            schedule.maxSkew().orElse(Rational.ZERO),
            Rational.of(1, schedule.scale()));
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

  /** This many periods, which may be negative, at their most over the period range. */
  long longestPeriods(int count) {
    return Math.multiplyExact(count < 0 ? shortestPeriod : longestPeriod, count);
  }

  /** A stretch of this many phases, which may be negative, at its least over the period range. */
  long shortestPhases(int phases) {
    return Math.multiplyExact(
        (phases > 0 ? shortestPeriod : longestPeriod) / stepsPerPeriod, phases / phaseStep);
  }

  long longestPhases(int phases) {
    return -shortestPhases(-phases);
  }

  long exactly(long ticks) {
    return Math.multiplyExact(ticks, tick);
  }

  OptionalLong maxSkew() {
    return schedule.maxSkew().isPresent()
        ? OptionalLong.of(schedule.maxSkew().get().scaledBy(scale))
        : OptionalLong.empty();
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
