package org.skewlab.jobs.report;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A value as an amount of a unit, which orders values as people do: 0.25 before 1/3, minimum before
 * 1.1*minimum, and s27 before s298.
 */
record Quantity(String unit, double amount, String text)
    implements Comparable<Quantity>, Serializable {
  private static final Set<String> PERIODS = Set.of("minimum", "zero-skew", "lower-bound");
  private static final Pattern MULTIPLE =
      Pattern.compile("([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)(?:/(\\d+))?(?:\\*(.+))?");
  private static final Pattern DIGITS = Pattern.compile("\\d{1,12}");
  private static final Comparator<Quantity> ORDER =
      Comparator.comparing(Quantity::unit)
          .thenComparingDouble(Quantity::amount)
          .thenComparing(Quantity::text);

  static Quantity of(String text) {
    if (PERIODS.contains(text)) {
      return new Quantity(text, 1, text);
    }
    Matcher multiple = MULTIPLE.matcher(text);
    if (!multiple.matches()) {
      String padded =
          DIGITS
              .matcher(text)
              .replaceAll(digits -> "0".repeat(12 - digits.group().length()) + digits.group());
      return new Quantity(padded, 0, text);
    }
    return new Quantity(
        Objects.requireNonNullElse(multiple.group(3), ""),
        Double.parseDouble(multiple.group(1))
            / Double.parseDouble(Objects.requireNonNullElse(multiple.group(2), "1")),
        text);
  }

  /** This rounded down to three digits, if it is a decimal with more. */
  Quantity rough() {
    Matcher multiple = MULTIPLE.matcher(text);
    if (!multiple.matches() || !text.contains(".") || !Double.isFinite(amount)) {
      return this;
    }
    BigDecimal rounded = BigDecimal.valueOf(amount).round(new MathContext(3, RoundingMode.FLOOR));
    return rounded.doubleValue() == amount
        ? this
        : of(rounded.stripTrailingZeros().toPlainString() + (unit.isEmpty() ? "" : "*" + unit));
  }

  @Override
  public int compareTo(Quantity other) {
    return ORDER.compare(this, other);
  }
}
