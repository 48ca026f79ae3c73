package org.skewlab.clocktree;

import java.util.Arrays;
import org.skewlab.timing.PairConstraints;

/**
 * Weighs each check by {@code exp(violation / softness)}, so that the sum is a smooth stand-in for
 * the worst violation. The timings are those that make the sum least, which is matrix balancing:
 * each point in turn moves until the checks that hold it back and that push it on weigh the same.
 */
final class Criticality {
  private static final int SWEEPS = 40;

  /** Keeps weights finite, and points that nothing presses where they are. */
  private static final double SLIGHT = 1e-9;

  private static final double LEAST_EXPONENT = -200;

  private final PairConstraints pairs;

  /** In ticks. */
  private final double[] timings;

  /** The checks at point p are {@code checks[first[p]]} up to {@code checks[first[p + 1]]}. */
  final int[] first;

  final int[] checks;

  /** For each entry of {@link #checks}, the point at its other end. */
  final int[] others;

  /** By check, as last balanced. */
  final double[] weights;

  Criticality(PairConstraints pairs, double[] nanoseconds) {
    this.pairs = pairs;
    timings = Arrays.stream(nanoseconds).map(time -> time * Plan.TICKS).toArray();
    weights = new double[pairs.count()];
    first = new int[timings.length + 1];
    for (int check = 0; check < weights.length; check++) {
      first[pairs.tail(check) + 1]++;
      first[pairs.head(check) + 1]++;
    }
    Arrays.parallelPrefix(first, Integer::sum);
    checks = new int[2 * weights.length];
    others = new int[checks.length];
    int[] free = first.clone();
    for (int check = 0; check < weights.length; check++) {
      for (int point : new int[] {pairs.tail(check), pairs.head(check)}) {
        others[free[point]] = pairs.tail(check) + pairs.head(check) - point;
        checks[free[point]++] = check;
      }
    }
  }

  /** Balances the checks under these margins, all in ticks. Returns the sum of the weights. */
  double balance(double[] margins, double period, double softness) {
    for (int round = 0; round < 2; round++) {
      weigh(margins, period, softness);
      for (int sweep = 0; sweep < SWEEPS / 2; sweep++) {
        for (int point = 0; point < timings.length; point++) {
          move(point, softness);
        }
      }
    }
    return Arrays.stream(weights).sum();
  }

  private void weigh(double[] margins, double period, double softness) {
    double worst = Double.NEGATIVE_INFINITY;
    for (int check = 0; check < weights.length; check++) {
      int tail = pairs.tail(check);
      int head = pairs.head(check);
      double bound = period * pairs.phases(check) / pairs.phasesPerPeriod() + pairs.delay(check);
      // Neither skew nor the tree changes a path from a point to itself.
      weights[check] =
          tail == head
              ? Double.NEGATIVE_INFINITY
              : timings[head] - timings[tail] + margins[check] - bound;
      worst = Math.max(worst, weights[check]);
    }
    for (int check = 0; check < weights.length; check++) {
      double exponent = (weights[check] - worst) / softness;
      weights[check] = exponent > LEAST_EXPONENT ? StrictMath.exp(exponent) : 0;
    }
  }

  private void move(int point, double softness) {
    double tooEarly = SLIGHT;
    double tooLate = SLIGHT;
    for (int entry = first[point]; entry < first[point + 1]; entry++) {
      if (pairs.tail(checks[entry]) == point) {
        tooEarly += weights[checks[entry]];
      } else {
        tooLate += weights[checks[entry]];
      }
    }
    double factor = Math.sqrt(tooEarly / tooLate);
    if (Math.abs(factor - 1) < 1e-3) {
      return;
    }
    timings[point] += softness * StrictMath.log(factor);
    double inverse = 1 / factor;
    for (int entry = first[point]; entry < first[point + 1]; entry++) {
      weights[checks[entry]] *= pairs.tail(checks[entry]) == point ? inverse : factor;
    }
  }
}
