package org.skewlab.jobs.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.skewlab.jobs.trial.Bundled;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.jobs.trial.KnownMethod;
import org.skewlab.method.DeclaredParameter;

/**
 * The JSON Schema of sweep files, in draft 7, which editors know best. The fixed keys are in {@code
 * outline.schema.json}, and the definitions that depend on the methods are added to it here.
 */
public final class SweepSchema {
  /** A part that is no longer than this is printed on one line. */
  private static final int LINE = 240;

  private SweepSchema() {}

  public static String of(Collection<KnownMethod<?>> methods) {
    ObjectNode schema = outline();
    ObjectNode definitions = schema.withObjectProperty("definitions");
    ParameterSchema.defineKinds(definitions);
    defineMethods(definitions, methods);
    List<DeclaredParameter> parameters = new ArrayList<>(Flow.sharedParameters());
    methods.forEach(known -> parameters.addAll(known.parameters()));
    defineParameters(definitions, parameters);
    return print(schema, "") + "\n";
  }

  private static ObjectNode outline() {
    try {
      return (ObjectNode)
          new ObjectMapper().readTree(Bundled.text(SweepSchema.class, "outline.schema.json"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void defineMethods(ObjectNode definitions, Collection<KnownMethod<?>> methods) {
    ArrayNode forms = definitions.putObject("method").putArray("anyOf");
    ArrayNode rules = definitions.putObject("keys-of-its-flow").putArray("allOf");
    StringJoiner any = new StringJoiner("|", "(", ")");
    for (KnownMethod<?> known : methods) {
      String name = known.method().name();
      any.add(name);
      forms.addObject().put("const", name).put("description", known.method().summary());
      refuseKeysWithout(name, rules.addObject());
    }
    forms.addObject().put("type", "string").put("pattern", "^%1$s( *, *%1$s)+$".formatted(any));
  }

  /** Refuses a method's parameters in an experiment whose flow, as text or as a list, lacks it. */
  private static void refuseKeysWithout(String method, ObjectNode rule) {
    String named = "(^|,) *" + method + " *(,|$)";
    ObjectNode flow = rule.putObject("if").putObject("properties").putObject("flow");
    flow.put("pattern", named).putObject("contains").put("pattern", named);
    ObjectNode absent = rule.objectNode();
    absent.putObject("patternProperties").put("^" + method + "\\.", false);
    rule.putObject("else")
        .putObject("patternProperties")
        .set("^(params|grid|zip|exclude)$", absent.deepCopy().set("items", absent));
  }

  private static void defineParameters(ObjectNode definitions, List<DeclaredParameter> parameters) {
    ObjectNode params = closedMapping(definitions.putObject("params"));
    ObjectNode axes = closedMapping(definitions.putObject("axes"));
    ObjectNode condition =
        closedMapping(definitions.putObject("condition").put("minProperties", 1));
    ObjectNode stepped = definitions.putObject("stepped").putObject("properties");
    for (DeclaredParameter parameter : parameters) {
      String key = parameter.key();
      ParameterSchema forms = new ParameterSchema(parameter);
      definitions.set(key, forms.value());
      params.set(key, ParameterSchema.reference(key));
      axes.set(key, forms.axis());
      condition.set(key, forms.values());
      if (forms.needsStep()) {
        stepped.putObject(key).putArray("required").add("step");
      }
    }
  }

  /** Makes a schema that of a mapping with known keys, and returns where to list them. */
  private static ObjectNode closedMapping(ObjectNode schema) {
    return schema.put("type", "object").put("additionalProperties", false).putObject("properties");
  }

  private static String print(JsonNode node, String indent) {
    String line = node.toString();
    if (node.isValueNode() || line.length() <= LINE) {
      return line;
    }
    String inner = indent + "  ";
    StringJoiner parts = new StringJoiner(",\n" + inner, "\n" + inner, "\n" + indent);
    if (node.isArray()) {
      node.forEach(item -> parts.add(print(item, inner)));
      return "[" + parts + "]";
    }
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      parts.add(new TextNode(field.getKey()) + ": " + print(field.getValue(), inner));
    }
    return "{" + parts + "}";
  }
}
