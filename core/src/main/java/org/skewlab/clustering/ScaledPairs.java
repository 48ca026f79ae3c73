package org.skewlab.clustering;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.exact.Rational;
import org.skewlab.timing.PairConstraints;

/**
 * Pair constraints in whole numbers of {@code 1 / scale} time units. A period is given by its
 * <em>phase</em>: the length of one of its equal parts, on that scale.
 */
final class ScaledPairs {
  final PairConstraints pairs;
  final long scale;

  private final long tick;
  private final Rational phasesPerUnit;

  /**
   * On the least scale that makes the phases of these periods whole.
   *
   * @param finer by which that scale is then multiplied
   */
  ScaledPairs(PairConstraints pairs, long ticksPerUnit, List<Rational> periods, long finer) {
    this.pairs = pairs;
    Rational parts = Rational.of(pairs.phasesPerPeriod());
    scale =
        Math.multiplyExact(
            finer,
            Rational.commonDenominator(
                Stream.concat(
                        Stream.of(Rational.of(1, ticksPerUnit)),
                        periods.stream().map(period -> period.dividedBy(parts)))
                    .toArray(Rational[]::new)));
    tick = scale / ticksPerUnit;
    phasesPerUnit = Rational.of(scale).dividedBy(parts);
  }

  /** A period's phase, rounded down. */
  long floor(Rational period) {
    Rational phase = period.times(phasesPerUnit);
    return phase.numerator().divide(phase.denominator()).longValueExact();
  }

  /** Likewise, rounded up. */
  long ceiling(Rational period) {
    return floor(period)
        + (period.times(phasesPerUnit).denominator().equals(BigInteger.ONE) ? 0 : 1);
  }

  Rational period(long phase) {
    return Rational.of(phase).dividedBy(phasesPerUnit);
  }

  /** By how much a pair's head may tick after its tail. */
  long length(int pair, long phase) {
    return Math.addExact(
        Math.multiplyExact(pairs.phases(pair), phase), Math.multiplyExact(pairs.delay(pair), tick));
  }

  /** For each point, the pairs that have it as this end. */
  static int[][] byPoint(int points, int[] ends) {
    int[] counts = new int[points];
    Arrays.stream(ends).forEach(point -> counts[point]++);
    int[][] lists = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int pair = ends.length - 1; pair >= 0; pair--) {
      lists[ends[pair]][--counts[ends[pair]]] = pair;
    }
    return lists;
  }

  int[] tails() {
    return IntStream.range(0, pairs.count()).map(pairs::tail).toArray();
  }

  int[] heads() {
    return IntStream.range(0, pairs.count()).map(pairs::head).toArray();
  }
}
