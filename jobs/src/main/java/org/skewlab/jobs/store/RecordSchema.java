package org.skewlab.jobs.store;

import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.trial.Columns;

/**
 * Maps a Java record to an Avro record and back, so that each table is declared once. Reading goes
 * by column name, so a file may lack a nullable column or have extra ones.
 */
final class RecordSchema<R> {
  /** How one Java type is stored. */
  private record Mapping(Schema schema, UnaryOperator<Object> store, UnaryOperator<Object> load) {
    static Mapping plain(Schema.Type type) {
      return new Mapping(Schema.create(type), value -> value, value -> value);
    }
  }

  private final Schema schema;
  private final List<RecordComponent> components;
  private final List<Mapping> mappings = new ArrayList<>();
  private final Constructor<R> constructor;

  RecordSchema(Class<R> type) {
    components = Columns.of(type);
    constructor = Columns.constructor(type);
    List<Schema.Field> fields = new ArrayList<>();
    for (RecordComponent component : components) {
      Mapping mapping = mapping(component.getGenericType());
      mappings.add(mapping);
      boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
      fields.add(
          nullable
              ? new Schema.Field(
                  Columns.name(component),
                  Schema.createUnion(Schema.create(Schema.Type.NULL), mapping.schema()),
                  null,
                  Schema.Field.NULL_DEFAULT_VALUE)
              : new Schema.Field(Columns.name(component), mapping.schema()));
    }
    schema = Schema.createRecord(type.getSimpleName(), null, "skewlab", false, fields);
  }

  Schema schema() {
    return schema;
  }

  GenericRecord toAvro(Object record) {
    GenericRecord stored = new GenericData.Record(schema);
    for (int i = 0; i < components.size(); i++) {
      Object value = Columns.value(record, components.get(i));
      stored.put(i, value == null ? null : mappings.get(i).store().apply(value));
    }
    return stored;
  }

  R fromAvro(GenericRecord stored) {
    @Nullable Object[] values = new Object[components.size()];
    for (int i = 0; i < values.length; i++) {
      Schema.Field field = stored.getSchema().getField(schema.getFields().get(i).name());
      Object value = field == null ? null : stored.get(field.pos());
      values[i] = value == null ? null : mappings.get(i).load().apply(value);
    }
    try {
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("a stored record does not fit " + constructor.getName(), e);
    }
  }

  private static Mapping mapping(Type type) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      Mapping element = mapping(arguments[arguments.length - 1]);
      if (generic.getRawType() == List.class) {
        return new Mapping(
            Schema.createArray(element.schema()),
            list -> ((List<?>) list).stream().map(element.store()).toList(),
            list -> ((List<?>) list).stream().map(element.load()).toList());
      }
      return new Mapping(
          Schema.createMap(element.schema()),
          map -> sorted(map, element.store()),
          map -> sorted(map, element.load()));
    }
    Class<?> plain = (Class<?>) type;
    if (plain.isRecord()) {
      RecordSchema<?> nested = new RecordSchema<>(plain);
      return new Mapping(
          nested.schema, nested::toAvro, stored -> nested.fromAvro((GenericRecord) stored));
    }
    if (plain.isEnum()) {
      Map<String, Object> byName =
          Arrays.stream(plain.getEnumConstants())
              .collect(Collectors.toMap(Object::toString, constant -> constant));
      return new Mapping(
          Schema.create(Schema.Type.STRING),
          Object::toString,
          name -> Objects.requireNonNull(byName.get(name.toString()), name::toString));
    }
    return switch (plain.getSimpleName()) {
      case "String" ->
          new Mapping(Schema.create(Schema.Type.STRING), text -> text, Object::toString);
      case "long", "Long" -> Mapping.plain(Schema.Type.LONG);
      case "int" -> Mapping.plain(Schema.Type.INT);
      case "double", "Double" -> Mapping.plain(Schema.Type.DOUBLE);
      case "boolean", "Boolean" -> Mapping.plain(Schema.Type.BOOLEAN);
      case "Instant" ->
          new Mapping(
              LogicalTypes.timestampMillis().addToSchema(Schema.create(Schema.Type.LONG)),
              time -> ((Instant) time).toEpochMilli(),
              millis -> Instant.ofEpochMilli((Long) millis));
      default -> throw new IllegalArgumentException("no column type for " + type);
    };
  }

  private static Map<String, Object> sorted(Object map, UnaryOperator<Object> convert) {
    Map<String, Object> copy = new TreeMap<>();
    ((Map<?, ?>) map).forEach((key, value) -> copy.put(key.toString(), convert.apply(value)));
    return copy;
  }

  /** The columns in Spark's DDL, so that a table with no file yet still has them. */
  String ddl() {
    return schema.getFields().stream()
        .map(field -> "`" + field.name() + "` " + ddl(field.schema()))
        .collect(Collectors.joining(", "));
  }

  private static String ddl(Schema type) {
    return switch (type.getType()) {
      case UNION -> ddl(type.getTypes().get(1));
      case ARRAY -> "array<" + ddl(type.getElementType()) + ">";
      case MAP -> "map<string, " + ddl(type.getValueType()) + ">";
      case RECORD ->
          type.getFields().stream()
              .map(field -> "`" + field.name() + "`: " + ddl(field.schema()))
              .collect(Collectors.joining(", ", "struct<", ">"));
      case LONG -> type.getLogicalType() != null ? "timestamp" : "bigint";
      default -> type.getName();
    };
  }
}
