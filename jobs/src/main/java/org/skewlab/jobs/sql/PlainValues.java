package org.skewlab.jobs.sql;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Turns Spark's values into null, strings, numbers, booleans, lists and maps. */
final class PlainValues {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private PlainValues() {}

  static List<@Nullable Object> of(Row row) {
    List<@Nullable Object> values = new ArrayList<>(row.size());
    for (int column = 0; column < row.size(); column++) {
      values.add(plain(row.get(column)));
    }
    return values;
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value == null || value instanceof Boolean) {
      return value;
    } else if (value instanceof Number number) {
      return number(number);
    } else if (value instanceof Instant time) {
      return TIME.format(time);
    } else if (value instanceof byte[] bytes) {
      return Base64.getEncoder().encodeToString(bytes);
    } else if (value instanceof Row struct) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      String[] names = struct.schema().fieldNames();
      for (int field = 0; field < names.length; field++) {
        fields.put(names[field], plain(struct.get(field)));
      }
      return fields;
    } else if (value instanceof scala.collection.Map<?, ?> map) {
      // Scala's maps keep no order, so the keys are sorted.
      Map<String, @Nullable Object> entries = new TreeMap<>();
      ScalaItems.of(map.iterator())
          .forEach(entry -> entries.put(String.valueOf(plain(entry._1())), plain(entry._2())));
      return entries;
    } else if (value instanceof scala.collection.Seq<?> array) {
      List<@Nullable Object> items = new ArrayList<>();
      ScalaItems.of(array.iterator()).forEach(item -> items.add(plain(item)));
      return items;
    }
    return value.toString();
  }

  /** A long or a double, unless a decimal has more digits than those hold. */
  private static Number number(Number number) {
    if (number instanceof BigDecimal decimal) {
      double near = decimal.doubleValue();
      return BigDecimal.valueOf(near).compareTo(decimal) == 0 ? (Number) near : decimal;
    } else if (number instanceof Float) {
      return Double.valueOf(number.toString());
    }
    return number instanceof Double ? number : (Number) number.longValue();
  }
}
