package org.skewlab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.skewlab.check.Checker;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;

/** Runs a method with its declared defaults, but for settings such as {@code maxLate=3}. */
public final class Settings {
  private Settings() {}

  /** Has the checker confirm any design that comes back. */
  public static <P extends Record> Result run(
      Method<P> method, Design design, long seed, String... settings) {
    Result result = method.run(design, of(method.parameters(), settings), Budget.unlimited(seed));
    result.design().ifPresent(made -> assertThat(Checker.fault(made)).isEmpty());
    assertThat(method.metrics().keySet()).containsAll(result.metrics().keySet());
    return result;
  }

  public static <P extends Record> P of(Class<P> type, String... settings) {
    Map<String, String> given = new HashMap<>();
    Arrays.stream(settings)
        .map(each -> each.split("=", 2))
        .forEach(each -> given.put(each[0], each[1]));
    Object[] values =
        Arrays.stream(type.getRecordComponents())
            .map(
                part ->
                    value(
                        part,
                        Optional.ofNullable(given.remove(part.getName()))
                            .orElse(part.getAnnotation(Parameter.class).byDefault())))
            .toArray();
    assertThat(given).as("unknown settings").isEmpty();
    try {
      return type.cast(type.getConstructors()[0].newInstance(values));
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  private static Object value(RecordComponent part, String text) {
    if (part.getGenericType() instanceof ParameterizedType optional) {
      return text.equals("none")
          ? Optional.empty()
          : Optional.of(value((Class<?>) optional.getActualTypeArguments()[0], text));
    }
    return value(part.getType(), text);
  }

  private static Object value(Class<?> type, String text) {
    if (type.isEnum()) {
      String name = text.toUpperCase(Locale.ROOT).replace('-', '_');
      return Arrays.stream(type.getEnumConstants())
          .filter(choice -> choice.toString().equals(name))
          .findFirst()
          .orElseThrow();
    } else if (type == TargetPeriod.class) {
      return TargetPeriod.parse(text);
    } else if (type == Rational.class) {
      return Decimals.parseFraction(text);
    }
    return type == int.class || type == Integer.class
        ? (Object) Integer.valueOf(text)
        : (Object) Double.valueOf(text);
  }
}
