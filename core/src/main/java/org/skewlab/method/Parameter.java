package org.skewlab.method;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a component of a method's parameter record. Validation, {@code skewlab methods} and the
 * manual's tables all derive from it.
 *
 * <p>The component {@code periodRange} is the parameter {@code period_range}. Its type is {@code
 * int}, {@code long}, {@code double}, {@code boolean}, {@code String}, an enum, {@link
 * org.skewlab.exact.Rational} or {@link TargetPeriod}, or an {@code Optional} of one, which {@code
 * none} leaves empty.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Parameter {
  String meaning();

  /** The default, as a user would write it. */
  String byDefault();

  /** The least value of a number, or empty for no limit. */
  String min() default "";

  /** The greatest value of a number, or empty for no limit. */
  String max() default "";
}
