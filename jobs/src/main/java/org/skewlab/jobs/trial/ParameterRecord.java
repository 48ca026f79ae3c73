package org.skewlab.jobs.trial;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.skewlab.input.InputException;

/** A parameter record's declaration, which makes instances of it from text. */
final class ParameterRecord<P extends Record> {
  private final Constructor<P> constructor;
  private final List<DeclaredParameter> parameters = new ArrayList<>();

  ParameterRecord(String prefix, Class<P> type) {
    constructor = Columns.constructor(type);
    constructor.setAccessible(true);
    for (RecordComponent component : Columns.of(type)) {
      parameters.add(new DeclaredParameter(prefix, component));
    }
  }

  List<DeclaredParameter> parameters() {
    return parameters;
  }

  P bind(Map<String, String> settings) {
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
