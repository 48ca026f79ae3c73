package org.skewlab.method;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;

/** A clock period, as a number or as a multiple of one of the circuit's own periods. */
public record TargetPeriod(Rational factor, Basis basis) {
  /** What the factor multiplies. */
  public enum Basis {
    /** One time unit. */
    ABSOLUTE,
    /** The shortest period with all registers ticking together. */
    ZERO_SKEW,
    /** The shortest period of any schedule. */
    MINIMUM,
    /** The shortest period if hold constraints did not exist. */
    LOWER_BOUND
  }

  private static final int MULTIPLE_DECIMALS = 6;
  private static final List<String> NAMES = List.of("zero-skew", "minimum", "lower-bound");

  /** Reads {@code 12.5}, {@code 16/3}, {@code minimum} or {@code 1.1*lower-bound}. */
  public static TargetPeriod parse(String text) {
    String[] parts = text.toLowerCase(Locale.ROOT).split("\\*", -1);
    if (parts.length > 2) {
      throw new InputException(
          InputException.quote(text) + " is not a period; write it like 1.1*minimum");
    }
    if (parts.length == 2) {
      int named = isWord(parts[0]) ? 0 : 1;
      return new TargetPeriod(factor(parts[1 - named]), basis(parts[named]));
    }
    return isWord(parts[0])
        ? new TargetPeriod(Rational.ONE, basis(parts[0]))
        : new TargetPeriod(factor(parts[0]), Basis.ABSOLUTE);
  }

  /**
   * The period, given the value of its basis. A multiple that is finer than six decimals is rounded
   * up to them, because searches at such a period would overflow.
   */
  public Rational at(Rational basisValue) {
    Rational period = factor.times(basisValue);
    if (basis == Basis.ABSOLUTE
        || factor.equals(Rational.ONE)
        || period.denominator().compareTo(BigInteger.TEN.pow(MULTIPLE_DECIMALS)) <= 0) {
      return period;
    }
    BigDecimal parts = new BigDecimal(period.denominator());
    return Rational.of(
        new BigDecimal(period.numerator()).divide(parts, MULTIPLE_DECIMALS, RoundingMode.CEILING));
  }

  private static boolean isWord(String text) {
    return !text.isBlank() && Character.isLetter(text.strip().charAt(0));
  }

  private static Rational factor(String text) {
    Rational factor = Decimals.parseFraction(text.strip());
    if (factor.signum() < 0) {
      throw new InputException("a period cannot be negative, but is " + InputException.quote(text));
    }
    return factor;
  }

  private static Basis basis(String text) {
    return switch (text.strip().replace('_', '-')) {
      case "zero-skew" -> Basis.ZERO_SKEW;
      case "minimum" -> Basis.MINIMUM;
      case "lower-bound" -> Basis.LOWER_BOUND;
      default -> throw new InputException(Spelling.unknown("period", text.strip(), NAMES));
    };
  }

  /** The one spelling of this target, which {@link #parse} reads back. */
  @Override
  public String toString() {
    if (basis == Basis.ABSOLUTE) {
      return Decimals.format(factor);
    }
    String name = basis.name().toLowerCase(Locale.ROOT).replace('_', '-');
    return factor.compareTo(Rational.ONE) == 0 ? name : Decimals.format(factor) + "*" + name;
  }
}
