package org.skewlab.input;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.skewlab.exact.Rational;

/** Reads numbers as people type them. */
public final class Decimals {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,30}([.,]\\d{0,30})?|[.,]\\d{1,30})([eE][-+]?\\d{1,2})?");
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

  private Decimals() {}

  /** Reads a number with a decimal point, or with a comma that cannot be a thousands separator. */
  public static BigDecimal parse(String text) {
    if (isAmbiguous(text)) {
      throw new InputException(
          InputException.quote(text)
              + " is ambiguous; write "
              + text.replace(',', '.')
              + " or "
              + text.replace(",", ""));
    }
    String number = plain(text);
    if (!NUMBER.matcher(number).matches()) {
      throw new InputException(
          InputException.quote(text) + " is not a number; write it like 1234.5, with no unit");
    }
    return new BigDecimal(number.replace(',', '.'));
  }

  /** Reads a decimal number, or a fraction such as {@code 16/3}. */
  public static Rational parseFraction(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      return Rational.of(parse(text));
    }
    Rational denominator = Rational.of(parse(text.substring(slash + 1)));
    if (denominator.signum() == 0) {
      throw new InputException(InputException.quote(text) + " divides by zero");
    }
    return Rational.of(parse(text.substring(0, slash))).dividedBy(denominator);
  }

  /** The shortest text that {@link #parseFraction} reads back as the same value. */
  public static String format(Rational value) {
    String decimal = value.toDecimalString();
    return Rational.of(new BigDecimal(decimal)).compareTo(value) == 0 ? decimal : value.toString();
  }

  public static boolean isNumber(String text) {
    return NUMBER.matcher(plain(text)).matches();
  }

  /** Whether the comma could be a decimal mark or a thousands separator, as in 1,250. */
  public static boolean isAmbiguous(String text) {
    return text.indexOf(',') >= 0 && MAYBE_THOUSANDS.matcher(plain(text)).matches();
  }

  /** Undoes what word processors and spreadsheets do to spaces and minus signs. */
  private static String plain(String text) {
    return text.replace('\u2212', '-').replace('\u00a0', ' ').strip();
  }
}
