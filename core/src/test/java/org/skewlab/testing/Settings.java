package org.skewlab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.skewlab.check.Checker;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.DeclaredParameter;
import org.skewlab.method.Method;
import org.skewlab.method.ParameterRecord;
import org.skewlab.method.Result;

/** Runs a method with its declared defaults, but for settings such as {@code max_late=3}. */
public final class Settings {
  private Settings() {}

  /** Has the checker confirm any design that comes back. */
  public static Result run(Method<?> method, Design design, long seed, String... settings) {
    return checked(method, method.run(design, byKey(settings), Budget.unlimited(seed)));
  }

  /** Likewise, with a whole record. */
  public static <P extends Record> Result run(
      Method<P> method, Design design, P parameters, Budget budget) {
    return checked(method, method.run(design, parameters, budget));
  }

  /** The result, if the checker passes its design and the method declares all its metrics. */
  public static Result checked(Method<?> method, Result result) {
    result.design().ifPresent(made -> assertThat(Checker.fault(made)).isEmpty());
    assertThat(method.metrics().keySet()).containsAll(result.metrics().keySet());
    return result;
  }

  public static <P extends Record> P of(Class<P> type, String... settings) {
    ParameterRecord<P> declaration = new ParameterRecord<>("", type);
    assertThat(byKey(settings).keySet())
        .isSubsetOf(declaration.parameters().stream().map(DeclaredParameter::key).toList());
    return declaration.bind(byKey(settings));
  }

  /** The last setting of a key counts. */
  private static Map<String, String> byKey(String... settings) {
    Map<String, String> given = new HashMap<>();
    Arrays.stream(settings)
        .map(each -> each.split("=", 2))
        .forEach(each -> given.put(each[0], each[1]));
    return given;
  }
}
