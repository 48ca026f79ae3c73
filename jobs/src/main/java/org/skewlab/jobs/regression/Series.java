package org.skewlab.jobs.regression;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * One figure of one experiment: for every cell, how much worse each seed's trial got, as a log
 * ratio. Circuits are fixed and seeds are the sample, so noise is estimated within cells.
 */
final class Series {
  /** What a cell's borrowed estimate of noise is worth, in degrees of freedom. */
  private static final int BORROWED_FREEDOM = 4;

  /** A normal distribution's standard deviation over its median absolute deviation. */
  private static final double NORMAL_SPREAD_A_DEVIATION = 1.4826;

  /** One cell's changes. */
  static final class Changes {
    private final Variance variance = new Variance();
    private double sum;
    private double worst = Double.NEGATIVE_INFINITY;
    private String worstTrial = "";

    void add(double change, String trialId) {
      variance.increment(change);
      sum += change;
      if (change > worst) {
        worst = change;
        worstTrial = trialId;
      }
    }

    long seeds() {
      return variance.getN();
    }

    double mean() {
      return sum / (double) seeds();
    }

    String worstTrial() {
      return worstTrial;
    }
  }

  final Map<Pairing.Cell, Changes> cells = new LinkedHashMap<>();

  /**
   * The variance between seeds, over all cells that have several. If none has, it is estimated from
   * the cells' median deviation, which a few real regressions do not inflate.
   */
  double pooledVariance(double band) {
    double freedom = cells.values().stream().mapToDouble(cell -> cell.seeds() - 1).sum();
    if (freedom > 0) {
      return cells.values().stream()
              .mapToDouble(cell -> (cell.seeds() - 1) * cell.variance.getResult())
              .sum()
          / freedom;
    }
    if (cells.size() <= BORROWED_FREEDOM) {
      return 0;
    }
    double[] changes = cells.values().stream().mapToDouble(Changes::mean).toArray();
    double centre = new Median().evaluate(changes);
    double spread =
        NORMAL_SPREAD_A_DEVIATION
            * new Median()
                .evaluate(
                    Arrays.stream(changes).map(change -> Math.abs(change - centre)).toArray());
    return Math.min(spread * spread, mostUnseenVariance(band));
  }

  /**
   * With one seed, an uneven regression spreads the cells just as noise does, and would hide
   * itself. But noise also makes cells better, so more of it than a circuit's band is believed only
   * if some cells got better by that much.
   */
  private double mostUnseenVariance(double band) {
    return Math.max(
        Math.pow(Math.log1p(band), 2),
        cells.values().stream()
            .mapToDouble(Changes::mean)
            .filter(change -> change < 0)
            .map(change -> change * change)
            .average()
            .orElse(0));
  }

  /**
   * One cell's mean. A few seeds can agree by luck, so its noise is taken to be at least the pooled
   * one, unless three or more agree exactly.
   */
  Estimate ofCell(Changes cell, double pooled) {
    double own = cell.variance.getResult();
    double variance = own == 0 && cell.seeds() >= 3 ? 0 : Math.max(own, pooled);
    return new Estimate(
        cell.mean(),
        Math.sqrt(variance / (double) cell.seeds()),
        Math.max(1, cell.seeds() - 1 + Math.min(BORROWED_FREEDOM, cells.size() - 1)));
  }

  /**
   * The mean over cells. With one seed a cell, the spread between cells stands in for the noise.
   */
  Estimate ofSuite(double band) {
    int count = cells.size();
    double[] means = cells.values().stream().mapToDouble(Changes::mean).toArray();
    double mean = Arrays.stream(means).average().orElseThrow();
    if (cells.values().stream().anyMatch(cell -> cell.seeds() == 1)) {
      double variance = Math.min(new Variance().evaluate(means), mostUnseenVariance(band));
      return new Estimate(mean, Math.sqrt(variance / count), Math.max(1, count - 1));
    }
    double variance = 0;
    double satterthwaite = 0;
    for (Changes cell : cells.values()) {
      double share = cell.variance.getResult() / (double) cell.seeds();
      variance += share;
      satterthwaite += share * share / (double) (cell.seeds() - 1);
    }
    return new Estimate(
        mean,
        Math.sqrt(variance) / count,
        satterthwaite == 0 ? 1 : variance * variance / satterthwaite);
  }
}
