package org.skewlab.jobs.page;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;

/** Keeps text and data from being read as markup. */
public final class Html {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setDefaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .registerModule(new SimpleModule().addSerializer(Long.class, new ExactLong()));

  private Html() {}

  /** Text for an element or a quoted attribute. */
  public static String text(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\p{Cntrl}&&[^\\n\\t]]", " ");
  }

  /** JSON that can neither end its script element nor start a comment in it. */
  public static String json(Object data) {
    try {
      String json = JSON.writeValueAsString(data);
      for (char special : new char[] {'<', '>', 0x2028, 0x2029}) {
        json = json.replace(String.valueOf(special), "\\u%04x".formatted((int) special));
      }
      return json;
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Writes as text the whole numbers that JavaScript would round, such as a large seed. */
  private static final class ExactLong extends JsonSerializer<Long> {
    private static final long LARGEST_EXACT = 1L << 53;

    @Override
    public void serialize(Long value, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      if (value < -LARGEST_EXACT || value > LARGEST_EXACT) {
        json.writeString(value.toString());
      } else {
        json.writeNumber(value);
      }
    }
  }
}
