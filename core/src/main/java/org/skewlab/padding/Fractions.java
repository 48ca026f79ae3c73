package org.skewlab.padding;

import java.util.Arrays;
import java.util.Optional;
import org.skewlab.exact.Rational;

/** Turns a solver's floating-point numbers back into the fractions that they stand for. */
final class Fractions {
  private static final int LARGEST_FACTOR = 1000;
  private static final long FINE_GRID = 1_000_000;
  private static final long FINEST_GRID = 1_000_000_000;

  private Fractions() {}

  /** The values over the least multiple of {@code scale} that makes them whole, if it is small. */
  static Optional<Rational[]> recognise(double[] values, long scale, double tolerance) {
    long denominator = scale;
    for (double value : values) {
      int factor = 1;
      while (!isWhole(value, denominator * factor, tolerance)) {
        if (++factor > LARGEST_FACTOR || denominator * factor > FINEST_GRID) {
          return Optional.empty();
        }
      }
      denominator *= factor;
    }
    long common = denominator;
    return Optional.of(
        Arrays.stream(values)
            .mapToObj(value -> over(Math.round(value * common), common))
            .toArray(Rational[]::new));
  }

  /** The values rounded up to about six decimals, on a grid that holds that of {@code scale}. */
  static Rational[] roundUp(double[] values, long scale, double tolerance) {
    long denominator = scale;
    while (denominator < FINE_GRID) {
      denominator *= 10;
    }
    long common = denominator;
    return Arrays.stream(values)
        .mapToObj(value -> over((long) Math.ceil(Math.max(0, value - tolerance) * common), common))
        .toArray(Rational[]::new);
  }

  private static Rational over(long numerator, long denominator) {
    return numerator == 0 ? Rational.ZERO : Rational.of(numerator, denominator);
  }

  private static boolean isWhole(double value, long denominator, double tolerance) {
    return Math.abs(value * denominator - Math.rint(value * denominator))
        <= tolerance * denominator;
  }
}
