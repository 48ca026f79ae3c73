package org.skewlab.testing;

import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;

/** Judges timings in whole units against every register pair, without the timing engine. */
public final class LevelOracle {
  private final Design design;
  private final Rational unit;
  private final List<PairOracle.Constraint> constraints;

  public LevelOracle(Design design, Rational unit) {
    this.design = design;
    this.unit = unit;
    constraints = new PairOracle(design).constraints();
  }

  /** Every choice of levels from {@code -early} to {@code late}, with tied ports at 0. */
  public Stream<long[]> all(int early, int late) {
    int points = design.clockPoints().count();
    int free = design.clockPoints().reference().orElse(points);
    int choices = early + late + 1;
    return LongStream.range(0, Math.round(Math.pow(choices, free)))
        .mapToObj(
            code -> {
              long[] levels = new long[points];
              long rest = code;
              for (int point = 0; point < free; point++, rest /= choices) {
                levels[point] = rest % choices - early;
              }
              return levels;
            });
  }

  public boolean works(long[] levels, Rational period) {
    return constraints.stream()
        .allMatch(each -> skew(levels, each).compareTo(each.allowed(period, Tolerance.NONE)) <= 0);
  }

  public Optional<Rational> leastPeriod(long[] levels) {
    Rational period =
        constraints.stream()
            .filter(each -> each.periods() > 0)
            .map(
                each ->
                    skew(levels, each).minus(each.delay()).dividedBy(Rational.of(each.periods())))
            .reduce(Rational.ZERO, Rational::max);
    return works(levels, period) ? Optional.of(period) : Optional.empty();
  }

  private Rational skew(long[] levels, PairOracle.Constraint constraint) {
    return unit.times(Rational.of(levels[constraint.to()] - levels[constraint.from()]));
  }
}
