package org.skewlab.jobs.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import org.skewlab.input.Decimals;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.method.DeclaredParameter;
import org.skewlab.method.DeclaredParameter.Kind;

/**
 * What {@link AxisReader} takes for one parameter, as JSON Schema. A keyword such as {@code
 * pattern} or {@code minimum} binds only values of its own type, so one schema covers both {@code
 * 0.25} and {@code 1/4}.
 */
final class ParameterSchema {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
  private static final String WHOLE = "[-+]?[0-9]+";
  private static final String DECIMAL = "[.,]?[0-9][.,0-9]*([eE][-+]?[0-9]+)?";
  private static final String FRACTION = DECIMAL + "( */ *" + DECIMAL + ")?";
  private static final String BASIS = anyOf(NamedValues.PERIODS);
  private static final String PERIOD =
      "%1$s|(%1$s *\\* *)?%2$s|%2$s *\\* *%1$s".formatted(FRACTION, BASIS);

  private final DeclaredParameter parameter;

  ParameterSchema(DeclaredParameter parameter) {
    this.parameter = parameter;
  }

  static ObjectNode reference(String definition) {
    return JSON.objectNode().put("$ref", "#/definitions/" + definition);
  }

  /** Adds the definitions that all parameters of a kind share. */
  static void defineKinds(ObjectNode definitions) {
    definitions.set("whole", typed("integer", WHOLE));
    definitions.set("decimal", typed("number", "[-+]?" + FRACTION));
    definitions.set("period", typed("number", PERIOD).put("minimum", 0));
  }

  /** One value. The other forms refer to it as the definition that is named after the key. */
  ObjectNode value() {
    ObjectNode schema = described();
    schema.set("default", literal(parameter.byDefault()));
    List<String> named = NamedValues.of(parameter);
    ArrayNode offered = JSON.arrayNode();
    named.forEach(name -> offered.add(literal(name)));
    ArrayNode forms = schema.putArray("anyOf");
    if (!named.isEmpty()) {
      forms.addObject().set("enum", offered);
    }
    if (parameter.kind() == Kind.FLAG || !parameter.names().isEmpty()) {
      // These are read too, but not offered: a flag in quotes, and _ in place of -.
      if (parameter.kind() == Kind.FLAG || named.stream().anyMatch(name -> name.contains("-"))) {
        forms.addObject().put("type", "string").put("pattern", "^" + anyOf(named) + "$");
      }
    } else {
      forms.add(reference(definitionOfKind()));
    }
    if (parameter.key().equals(Flow.LIBRARIES)) {
      ArrayNode names = forms.deepCopy();
      forms.addObject().put("type", "array").putObject("items").set("anyOf", names);
    } else if (parameter.key().equals(Flow.UNITS)) {
      forms.addObject().put("type", "object").set("additionalProperties", reference("whole"));
    }
    limit(schema, "minimum", parameter.declaration().min());
    limit(schema, "maximum", parameter.declaration().max());
    return schema;
  }

  /** A value or a list of values, as a condition of {@code exclude} has. */
  ObjectNode values() {
    ObjectNode schema = JSON.objectNode();
    ArrayNode forms = schema.putArray("anyOf").add(reference(parameter.key()));
    forms.addObject().put("type", "array").set("items", reference(parameter.key()));
    return schema;
  }

  /** A value, a list or a range, as {@code grid} and {@code zip} have. */
  ObjectNode axis() {
    ObjectNode schema = described().put("minItems", 1).setAll(values());
    if (parameter.kind() == Kind.WHOLE || needsStep()) {
      ObjectNode range = schema.withArrayProperty("anyOf").addObject();
      range.putArray("allOf").add(reference("range"));
      ObjectNode ends = range.putObject("properties");
      ends.set("from", reference(parameter.key()));
      ends.set("to", reference(parameter.key()));
      ends.set("step", stepOfRange());
    } else if (parameter.key().equals(Flow.UNITS)) {
      // A mapping here would be taken for a range.
      schema.putObject("not").put("type", "object");
    }
    return schema;
  }

  /** Whether a range must have a step, unless it is sampled. */
  boolean needsStep() {
    return parameter.kind() == Kind.DECIMAL || parameter.kind() == Kind.PERIOD;
  }

  /** A step may be negative, which a period may not. */
  private ObjectNode stepOfRange() {
    if (parameter.kind() != Kind.PERIOD) {
      return reference(definitionOfKind());
    }
    ObjectNode step = JSON.objectNode();
    step.putArray("anyOf").add(reference("decimal")).add(reference("period"));
    return step;
  }

  private String definitionOfKind() {
    return switch (parameter.kind()) {
      case WHOLE -> "whole";
      case DECIMAL -> "decimal";
      case PERIOD -> "period";
      case FLAG, TEXT -> "text";
    };
  }

  private ObjectNode described() {
    String text = "%s Takes %s. Default: %s.";
    return JSON.objectNode()
        .put(
            "description",
            text.formatted(parameter.meaning(), parameter.range(), parameter.byDefault()));
  }

  /** A value's text as YAML would type it. */
  private JsonNode literal(String text) {
    if (parameter.kind() == Kind.FLAG && !text.equals(NamedValues.NONE)) {
      return JSON.booleanNode(Boolean.parseBoolean(text));
    }
    return parameter.kind() != Kind.TEXT && Decimals.isNumber(text)
        ? number(text)
        : JSON.textNode(text);
  }

  private void limit(ObjectNode schema, String keyword, String limit) {
    if (!limit.isEmpty() && (parameter.kind() == Kind.WHOLE || parameter.kind() == Kind.DECIMAL)) {
      schema.set(keyword, number(limit));
    }
  }

  private static JsonNode number(String text) {
    BigDecimal value =
        Decimals.isNumber(text)
            ? Decimals.parse(text).stripTrailingZeros()
            : BigDecimal.valueOf(Decimals.parseFraction(text).toDouble());
    return JSON.numberNode(value.setScale(Math.max(0, value.scale())));
  }

  private static ObjectNode typed(String type, String pattern) {
    ObjectNode schema = JSON.objectNode();
    schema.putArray("type").add(type).add("string");
    return schema.put("pattern", "^(" + pattern + ")$");
  }

  private static String anyOf(List<String> words) {
    return words.stream()
        .map(word -> word.replace("$", "\\$").replace("-", "[-_]"))
        .collect(Collectors.joining("|", "(", ")"));
  }
}
