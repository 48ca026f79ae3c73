package org.skewlab.method;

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
