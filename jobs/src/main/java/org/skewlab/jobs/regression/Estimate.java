package org.skewlab.jobs.regression;

import org.apache.commons.math3.distribution.TDistribution;

/**
 * A mean of log ratios, with its uncertainty.
 *
 * @param error its standard error; 0 if there is no noise, or nothing to estimate it from
 * @param freedom the degrees of freedom of that error
 */
record Estimate(double mean, double error, double freedom) {
  /** Beyond this many, Student's distribution is the normal one for all purposes. */
  private static final double MOST_FREEDOM = 1e6;

  /** Whether the mean is past the band, and a one-sided t test at this level says it is real. */
  boolean exceeds(double band, double level) {
    return mean > Math.log1p(band)
        && (error == 0 || student().cumulativeProbability(-mean / error) < level);
  }

  /** Half the width of the 95% confidence interval. */
  double margin() {
    return error == 0 ? 0 : error * student().inverseCumulativeProbability(0.975);
  }

  private TDistribution student() {
    return new TDistribution(null, Math.min(freedom, MOST_FREEDOM));
  }
}
