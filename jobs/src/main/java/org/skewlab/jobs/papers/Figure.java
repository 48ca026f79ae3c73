package org.skewlab.jobs.papers;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/**
 * One figure of a paper, and how ours is worked out.
 *
 * @param source where the paper has it
 * @param published the paper's values for its cases, or its own total; empty if it has none
 * @param cases how many values the query must give
 * @param query SQL that gives one value for each case, such as a circuit
 */
record Figure(
    String title,
    String source,
    List<Double> published,
    Total total,
    int cases,
    int decimals,
    String query) {

  /** How the values of the cases become one. */
  enum Total {
    MEAN("mean"),
    GEOMEAN("geometric mean"),
    SUM("sum");

    final String words;

    Total(String words) {
      this.words = words;
    }

    /** The values are sorted, so that the order of a query's rows changes no digit. */
    double of(List<Double> values) {
      DoubleStream sorted = values.stream().mapToDouble(Double::doubleValue).sorted();
      return switch (this) {
        case MEAN -> sorted.sum() / values.size();
        case GEOMEAN -> Math.exp(sorted.map(Math::log).sum() / values.size());
        case SUM -> sorted.sum();
      };
    }

    /** Whether a value can count. One zero would hide all the others in a geometric mean. */
    boolean admits(double value) {
      return Double.isFinite(value) && (this != GEOMEAN || value > 0);
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The total of some values, as the page shows it. */
  String format(List<Double> values) {
    return String.format(
        Locale.ROOT,
        "%,." + decimals + "f",
        BigDecimal.valueOf(total.of(values)).setScale(decimals, RoundingMode.HALF_UP));
  }
}
