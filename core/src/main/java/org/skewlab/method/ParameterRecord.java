package org.skewlab.method;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;

/** A parameter record's declaration, which makes instances of it from text. */
public final class ParameterRecord<P extends Record> {
  private final Constructor<P> constructor;
  private final List<DeclaredParameter> parameters;

  /** Each parameter's key is the prefix and its name, as in {@code pad.period_range}. */
  public ParameterRecord(String prefix, Class<P> type) {
    List<RecordComponent> components = List.of(type.getRecordComponents());
    parameters = components.stream().map(each -> new DeclaredParameter(prefix, each)).toList();
    try {
      constructor =
          type.getDeclaredConstructor(
              components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("every record has its canonical constructor", e);
    }
    constructor.setAccessible(true);
  }

  public List<DeclaredParameter> parameters() {
    return parameters;
  }

  /** Binds settings whose keys lack the method's prefix, and refuses any that it does not have. */
  static <P extends Record> P bind(Method<P> method, Map<String, String> settings) {
    ParameterRecord<P> declaration = new ParameterRecord<>("", method.parameters());
    List<String> keys = declaration.parameters.stream().map(DeclaredParameter::key).toList();
    for (String key : new TreeSet<>(settings.keySet())) {
      if (!keys.contains(key)) {
        throw new InputException(Spelling.unknown("parameter", key, keys));
      }
    }
    return declaration.bind(settings);
  }

  /**
   * A record with the values of these keys, and defaults for the rest. Other keys are passed over,
   * so that one map serves a whole flow.
   */
  public P bind(Map<String, String> settings) {
    Object[] values = new Object[parameters.size()];
    for (int i = 0; i < values.length; i++) {
      DeclaredParameter parameter = parameters.get(i);
      String given = settings.get(parameter.key());
      values[i] = parameter.parse(given != null ? given : parameter.byDefault());
    }
    try {
      return constructor.newInstance(values);
    } catch (InvocationTargetException e) {
      throw new InputException(
          "the parameters were refused: " + e.getTargetException().getMessage());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
