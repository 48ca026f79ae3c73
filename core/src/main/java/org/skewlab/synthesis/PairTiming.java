package org.skewlab.synthesis;

import java.util.stream.IntStream;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.PairTable;
import org.skewlab.timing.LeastSkew;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PeriodBounds;
import org.skewlab.timing.TimingConstraints;

/** Asks the timing engine about a data path that is steered implicitly. */
final class PairTiming {
  private PairTiming() {}

  static Rational minimumPeriod(DataPath path, Budget budget) {
    return minimumPeriod(path.pairs(), budget);
  }

  /** No delay is negative, so zero skew works at some period. */
  static Rational minimumPeriod(PairTable pairs, Budget budget) {
    return ((MinimumPeriod.Found) MinimumPeriod.of(constraints(pairs), budget)).period();
  }

  static Schedule leastSkew(DataPath path, Rational period, Budget budget) {
    return LeastSkew.of(constraints(path.pairs()), period, Rational.ZERO, budget);
  }

  static Schedule zeroSkew(DataPath path) {
    Rational period =
        IntStream.range(0, path.graph().size())
            .mapToObj(path::unit)
            .map(unit -> unit.variant().delay().max().dividedBy(Rational.of(unit.type().cycles())))
            .reduce(Rational.ZERO, Rational::max);
    return Schedule.of(period, 1, new long[path.registerCount() + 1]);
  }

  /** A target as a number, which must be more than 0. */
  static Rational period(TargetPeriod target, DataPath path, Budget budget) {
    Rational basis =
        switch (target.basis()) {
          case ABSOLUTE -> Rational.ONE;
          case MINIMUM -> minimumPeriod(path, budget);
          case ZERO_SKEW -> zeroSkew(path).period();
          case LOWER_BOUND -> PeriodBounds.of(design(path.unshared().pairs()), budget).lowerBound();
        };
    Rational period = target.at(basis);
    if (period.signum() == 0) {
      throw new InputException("a data path cannot run at the period 0; choose a longer one");
    }
    return period;
  }

  /** The least number of parts of a nanosecond in which the delays and these times are whole. */
  static long scale(DataPath path, Rational... times) {
    return Rational.commonDenominator(
        Rational.of(1, path.library().ticksPerNanosecond()),
        Rational.of(1, Rational.commonDenominator(times)));
  }

  /** A schedule from timings that need not have the ports at 0, and may go on past them. */
  static Schedule schedule(DataPath path, Rational period, long scale, long[] timings) {
    int ports = path.registerCount();
    return Schedule.of(
        period,
        scale,
        IntStream.rangeClosed(0, ports)
            .mapToLong(point -> timings[point] - timings[ports])
            .toArray());
  }

  private static TimingConstraints constraints(PairTable pairs) {
    return TimingConstraints.of(design(pairs), Tolerance.NONE);
  }

  private static Design design(PairTable pairs) {
    return Design.of(pairs, DelayModel.UNIT, IoTiming.TIED);
  }
}
