package org.skewlab.peakpower;

import java.util.Arrays;
import java.util.OptionalDouble;

/** The figures of a wave. */
final class Statistics {
  private Statistics() {}

  static double peak(double[] wave) {
    return wave[timeOfExtreme(wave, 1)];
  }

  /** The first time of the greatest power, or with a sign of -1 of the least. */
  static int timeOfExtreme(double[] wave, int sign) {
    int found = 0;
    for (int time = 1; time < wave.length; time++) {
      found = sign * wave[time] > sign * wave[found] ? time : found;
    }
    return found;
  }

  static double mean(double[] wave) {
    return Arrays.stream(wave).sum() / wave.length;
  }

  static double variance(double[] wave) {
    return covariance(wave, wave);
  }

  /** Pearson's coefficient; empty if either wave is flat. */
  static OptionalDouble correlation(double[] one, double[] other) {
    return isFlat(one) || isFlat(other)
        ? OptionalDouble.empty()
        : OptionalDouble.of(covariance(one, other) / Math.sqrt(variance(one) * variance(other)));
  }

  private static boolean isFlat(double[] wave) {
    return Math.sqrt(variance(wave)) <= 1e-9 * Math.abs(mean(wave));
  }

  private static double covariance(double[] one, double[] other) {
    double first = mean(one);
    double second = mean(other);
    double sum = 0;
    for (int time = 0; time < one.length; time++) {
      sum += (one[time] - first) * (other[time] - second);
    }
    return sum / one.length;
  }
}
