package org.skewlab.jobs.trial;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Presents a record as named columns, for the tables and for JSON. */
public final class Columns {
  private static final ClassValue<List<RecordComponent>> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected List<RecordComponent> computeValue(Class<?> type) {
          return List.of(type.getRecordComponents());
        }
      };

  private Columns() {}

  public static List<RecordComponent> of(Class<?> type) {
    return COMPONENTS.get(type);
  }

  /** {@code clockPeriod} is the column {@code clock_period}. */
  public static String name(RecordComponent component) {
    StringBuilder name = new StringBuilder();
    for (char c : component.getName().toCharArray()) {
      name.append(Character.isUpperCase(c) ? "_" : "").append(Character.toLowerCase(c));
    }
    return name.toString();
  }

  public static @Nullable Object value(Object record, RecordComponent component) {
    try {
      return component.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A record's values by column, in the order declared. */
  public static Map<String, @Nullable Object> values(Record record) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (RecordComponent component : of(record.getClass())) {
      values.put(name(component), value(record, component));
    }
    return values;
  }

  /** The constructor that takes all of a record's components. */
  public static <R> Constructor<R> constructor(Class<R> type) {
    try {
      return type.getDeclaredConstructor(
          of(type).stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("every record has its canonical constructor", e);
    }
  }
}
