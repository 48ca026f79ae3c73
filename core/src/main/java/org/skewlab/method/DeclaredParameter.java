package org.skewlab.method;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;

/** One component of a parameter record, which reads, checks and describes its values. */
public final class DeclaredParameter {
  /** The kinds of value. */
  public enum Kind {
    WHOLE,
    DECIMAL,
    PERIOD,
    FLAG,
    TEXT
  }

  /** The value of an optional parameter that is not set. */
  public static final String NONE = "none";

  private final String key;
  private final Parameter declaration;
  private final Class<?> type;
  private final boolean optional;

  DeclaredParameter(String prefix, RecordComponent component) {
    key =
        prefix
            + component.getName().replaceAll("\\p{javaUpperCase}", "_$0").toLowerCase(Locale.ROOT);
    declaration = component.getAnnotation(Parameter.class);
    if (declaration == null) {
      throw new InputException("parameter " + key + " has no @Parameter annotation");
    }
    optional = component.getType() == Optional.class;
    type =
        optional
            ? (Class<?>)
                ((ParameterizedType) component.getGenericType()).getActualTypeArguments()[0]
            : component.getType();
  }

  public String key() {
    return key;
  }

  public Parameter declaration() {
    return declaration;
  }

  public boolean isOptional() {
    return optional;
  }

  /** The values of an enum, as users spell them; none for any other type. */
  public List<String> names() {
    return type.isEnum() ? List.copyOf(choices().keySet()) : List.of();
  }

  public String meaning() {
    return declaration.meaning();
  }

  public String byDefault() {
    return canonical(declaration.byDefault());
  }

  public Kind kind() {
    if (type == int.class || type == long.class || type == Integer.class || type == Long.class) {
      return Kind.WHOLE;
    }
    if (type == double.class || type == Double.class || type == Rational.class) {
      return Kind.DECIMAL;
    }
    if (type == boolean.class || type == Boolean.class) {
      return Kind.FLAG;
    }
    if (type == String.class || type.isEnum()) {
      return Kind.TEXT;
    }
    if (type == TargetPeriod.class) {
      return Kind.PERIOD;
    }
    throw new InputException("parameter " + key + " has the unsupported type " + type.getName());
  }

  /** The values allowed, in words. */
  public String range() {
    String min = declaration.min();
    String max = declaration.max();
    String limits =
        max.isEmpty()
            ? (min.isEmpty() ? "" : ", at least " + min)
            : min.isEmpty() ? ", at most " + max : " from " + min + " to " + max;
    String values =
        switch (kind()) {
          case WHOLE -> "a whole number" + limits;
          case DECIMAL -> "a number" + limits;
          case PERIOD ->
              "a number, zero-skew, minimum, lower-bound, or a multiple such as 1.1*minimum";
          case FLAG -> "true, false";
          case TEXT -> type.isEnum() ? String.join(", ", choices().keySet()) : "text";
        };
    return optional ? values + ", or " + NONE : values;
  }

  /** The one spelling of a value, so that equal values make equal trials. */
  public String canonical(String text) {
    Object value = parse(text);
    if (value instanceof Optional<?> maybe) {
      value = maybe.isPresent() ? maybe.get() : NONE;
    }
    if (value instanceof Enum<?> choice) {
      return spell(choice);
    }
    if (value instanceof Double number) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return value instanceof Rational number ? Decimals.format(number) : value.toString();
  }

  /** The value as the record's component takes it. */
  Object parse(String text) {
    String value = text.strip();
    try {
      if (optional) {
        return value.equalsIgnoreCase(NONE) ? Optional.empty() : Optional.of(parsePresent(value));
      }
      return parsePresent(value);
    } catch (InputException e) {
      throw new InputException(key + ": " + e.getMessage());
    }
  }

  private Object parsePresent(String text) {
    return switch (kind()) {
      case WHOLE, DECIMAL -> number(text);
      case PERIOD -> TargetPeriod.parse(text);
      case FLAG -> choose(text, new TreeMap<>(Map.of("true", true, "false", false)));
      case TEXT -> type.isEnum() ? choose(text, choices()) : text;
    };
  }

  private Object number(String text) {
    Rational value = Decimals.parseFraction(text);
    boolean small = type == int.class || type == Integer.class;
    boolean whole =
        value.denominator().equals(BigInteger.ONE)
            && value.numerator().bitLength() < (small ? Integer.SIZE : Long.SIZE);
    if ((kind() == Kind.WHOLE && !whole)
        || beyond(value, declaration.min(), -1)
        || beyond(value, declaration.max(), 1)) {
      throw new InputException(
          InputException.quote(text) + " is out of range; expected " + range());
    }
    if (kind() == Kind.DECIMAL) {
      return type == Rational.class ? value : (Object) value.toDouble();
    }
    return small ? (Object) value.numerator().intValue() : (Object) value.numerator().longValue();
  }

  private static boolean beyond(Rational value, String limit, int side) {
    return !limit.isEmpty()
        && Integer.signum(value.compareTo(Decimals.parseFraction(limit))) == side;
  }

  private Map<String, Object> choices() {
    Map<String, Object> choices = new LinkedHashMap<>();
    for (Object constant : type.getEnumConstants()) {
      choices.put(spell((Enum<?>) constant), constant);
    }
    return choices;
  }

  private static Object choose(String text, Map<String, Object> choices) {
    Object chosen = choices.get(text.toLowerCase(Locale.ROOT).replace('_', '-'));
    if (chosen == null) {
      throw new InputException(Spelling.unknown("value", text, choices.keySet()));
    }
    return chosen;
  }

  private static String spell(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
