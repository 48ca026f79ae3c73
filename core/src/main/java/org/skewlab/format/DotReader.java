package org.skewlab.format;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.Operation.Operand;
import org.skewlab.format.DotParser.Attribute;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;

/** Reads a data-flow graph from DOT, as the ExPRESS benchmarks write it. */
final class DotReader {
  private static final int MOST_STEPS = 100_000;
  private static final int LONGEST_DISTANCE = 1000;
  private static final List<String> NODE_KEYS =
      List.of("label", "step", "unit", "module", "register", "constant");

  /** What other tools call our attributes. Skipping one in silence would change the design. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "delay", "distance",
          "delays", "distance",
          "dist", "distance",
          "cstep", "step",
          "cycle", "step",
          "fu", "unit",
          "reg", "register",
          "ii", "interval");

  private final SourceText source;
  private final Set<String> warned = new HashSet<>(Set.of("xlabel"));

  DotReader(SourceText source) {
    this.source = source;
  }

  DataFlowGraph read() {
    DotParser.Graph dot = new DotParser(source).parse();
    Map<String, Integer> numbers = new HashMap<>();
    List<List<Operand>> operands = new ArrayList<>();
    for (DotParser.Node node : dot.nodes()) {
      numbers.put(node.name(), operands.size());
      operands.add(new ArrayList<>());
    }
    for (DotParser.Edge edge : dot.edges()) {
      warnOfNearMisses(edge.attributes(), List.of("distance"));
      int distance = whole(edge.attributes(), "distance", 0, LONGEST_DISTANCE).orElse(0);
      operands
          .get(numbers.getOrDefault(edge.to(), -1))
          .add(new Operand(numbers.getOrDefault(edge.from(), -1), distance));
    }
    List<Operation> operations = new ArrayList<>();
    for (DotParser.Node node : dot.nodes()) {
      operations.add(operation(node, operands.get(operations.size())));
    }
    warnOfNearMisses(dot.attributes(), List.of("interval"));
    return new DataFlowGraph(
        source.file(), dot.name(), operations, whole(dot.attributes(), "interval", 1, MOST_STEPS));
  }

  private Operation operation(DotParser.Node node, List<Operand> operands) {
    Map<String, Attribute> attributes = node.attributes();
    warnOfNearMisses(attributes, NODE_KEYS);
    String key = text(attributes, "op").isPresent() ? "op" : "label";
    Attribute kind = attributes.get(key);
    if (kind == null || kind.value().isBlank()) {
      throw source.error(
          node.line(),
          "node "
              + InputException.quote(node.name())
              + " has no operation; give it one, as in [label=add], or correct its name");
    }
    return new Operation(
        node.name(),
        kind.value(),
        operands,
        number(attributes, "constant")
            .map(value -> OptionalDouble.of(value.doubleValue()))
            .orElse(OptionalDouble.empty()),
        new Operation.Given(
            kind.line(),
            whole(attributes, "step", 1, MOST_STEPS),
            text(attributes, "unit"),
            text(attributes, "module"),
            text(attributes, "register")));
  }

  private void warnOfNearMisses(Map<String, Attribute> attributes, List<String> keys) {
    new TreeMap<>(attributes)
        .forEach(
            (key, attribute) ->
                Optional.ofNullable(FOREIGN.get(key))
                    .or(() -> Spelling.closest(key, keys))
                    .filter(meant -> keys.contains(meant) && !meant.equals(key) && warned.add(key))
                    .ifPresent(
                        meant ->
                            source.warn(
                                attribute.line(),
                                "skipped the attribute "
                                    + InputException.quote(key)
                                    + "; did you mean \""
                                    + meant
                                    + "\"?")));
  }

  private static Optional<String> text(Map<String, Attribute> attributes, String key) {
    return Optional.ofNullable(attributes.get(key))
        .map(attribute -> attribute.value().strip())
        .filter(value -> !value.isEmpty());
  }

  private Optional<BigDecimal> number(Map<String, Attribute> attributes, String key) {
    try {
      return text(attributes, key).map(Decimals::parse);
    } catch (InputException e) {
      throw source.error(lineOf(attributes, key), key + ": " + e.getMessage());
    }
  }

  private OptionalInt whole(Map<String, Attribute> attributes, String key, int min, int max) {
    Optional<BigDecimal> number = number(attributes, key);
    if (number.isEmpty()) {
      return OptionalInt.empty();
    }
    double value = number.get().doubleValue();
    if (value < min || value > max || number.get().stripTrailingZeros().scale() > 0) {
      throw source.error(
          lineOf(attributes, key),
          key + " must be a whole number from " + min + " to " + max + ", but is " + number.get());
    }
    return OptionalInt.of((int) value);
  }

  private static int lineOf(Map<String, Attribute> attributes, String key) {
    return Optional.ofNullable(attributes.get(key)).map(Attribute::line).orElse(0);
  }
}
