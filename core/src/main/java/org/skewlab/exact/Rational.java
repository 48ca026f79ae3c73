package org.skewlab.exact;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** An exact fraction in lowest terms, with a positive denominator. */
public record Rational(BigInteger numerator, BigInteger denominator)
    implements Comparable<Rational> {
  public static final Rational ZERO = of(0);
  public static final Rational ONE = of(1);

  /** Reduces the fraction, and throws {@link ArithmeticException} on a zero denominator. */
  public Rational {
    if (denominator.signum() == 0) {
      throw new ArithmeticException("division by zero: " + numerator + "/0");
    }
    BigInteger gcd = numerator.gcd(denominator);
    BigInteger divisor = denominator.signum() < 0 ? gcd.negate() : gcd;
    numerator = numerator.divide(divisor);
    denominator = denominator.divide(divisor);
  }

  public static Rational of(long value) {
    return of(value, 1);
  }

  public static Rational of(long numerator, long denominator) {
    return new Rational(BigInteger.valueOf(numerator), BigInteger.valueOf(denominator));
  }

  public static Rational of(BigDecimal value) {
    BigDecimal plain = value.setScale(Math.max(0, value.scale()));
    return new Rational(plain.unscaledValue(), BigInteger.TEN.pow(plain.scale()));
  }

  public Rational plus(Rational other) {
    return new Rational(
        numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
        denominator.multiply(other.denominator));
  }

  public Rational minus(Rational other) {
    return plus(new Rational(other.numerator.negate(), other.denominator));
  }

  public Rational times(Rational other) {
    return new Rational(
        numerator.multiply(other.numerator), denominator.multiply(other.denominator));
  }

  public Rational dividedBy(Rational other) {
    return new Rational(
        numerator.multiply(other.denominator), denominator.multiply(other.numerator));
  }

  public Rational max(Rational other) {
    return compareTo(other) >= 0 ? this : other;
  }

  public int signum() {
    return numerator.signum();
  }

  /** The least positive integer that makes every one of the values whole. */
  public static long commonDenominator(Rational... values) {
    BigInteger common = BigInteger.ONE;
    for (Rational value : values) {
      common = common.multiply(value.denominator.divide(common.gcd(value.denominator)));
    }
    return common.longValueExact();
  }

  /** This value times {@code scale}; an {@link ArithmeticException} unless that is a long. */
  public long scaledBy(long scale) {
    Rational scaled = times(of(scale));
    if (!scaled.denominator.equals(BigInteger.ONE)) {
      throw new ArithmeticException(this + " times " + scale + " is not whole");
    }
    return scaled.numerator.longValueExact();
  }

  public double toDouble() {
    if (numerator.bitLength() <= 53 && denominator.bitLength() <= 53) {
      return (double) numerator.longValue() / denominator.longValue();
    }
    return decimal(MathContext.DECIMAL128).doubleValue();
  }

  /** Plain decimal notation, exact if 16 significant digits suffice and else rounded to them. */
  public String toDecimalString() {
    return decimal(MathContext.DECIMAL64).stripTrailingZeros().toPlainString();
  }

  private BigDecimal decimal(MathContext precision) {
    return new BigDecimal(numerator).divide(new BigDecimal(denominator), precision);
  }

  @Override
  public int compareTo(Rational other) {
    return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
  }

  /** {@code 63/2}, or {@code 12} for a whole number. */
  @Override
  public String toString() {
    return denominator.equals(BigInteger.ONE)
        ? numerator.toString()
        : numerator + "/" + denominator;
  }
}
