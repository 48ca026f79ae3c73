package org.skewlab.jobs.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Prints values as text and as JSON. */
final class Values {
  private static final MathContext READABLE = new MathContext(7);
  private static final Pattern HIGH_CONTROL = Pattern.compile("[\\x7f-\\x9f]");

  private Values() {}

  /** A value in full, for a program to read back. Null is empty, and lists and maps are JSON. */
  static String exact(@Nullable Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return value == null
        ? ""
        : value instanceof Map || value instanceof List ? json(value) : value.toString();
  }

  /** A value on one line, for a person. */
  static String readable(@Nullable Object value) {
    if (value instanceof Double number && Math.abs(number) < 1e7) {
      return BigDecimal.valueOf(number).round(READABLE).stripTrailingZeros().toPlainString();
    }
    return value == null ? "null" : exact(value).replaceAll("\\p{Cc}", " ");
  }

  static String json(Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      write(json, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // JSON allows these control characters as they are, but a terminal would obey them.
    return HIGH_CONTROL
        .matcher(text.toString())
        .replaceAll(found -> "\\\\u00" + Integer.toHexString(found.group().charAt(0)));
  }

  private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(json, item);
      }
      json.writeEndArray();
    } else {
      json.writeObject(value instanceof Enum ? value.toString() : value);
    }
  }
}
