package org.skewlab.jobs.yaml;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A value in a YAML file. Scalars stay text, so {@code 0.10} and {@code no} mean what they say. */
public final class YamlValue {
  /** One key of a mapping, with its value. */
  public record Entry(YamlValue key, YamlValue value) {}

  private final SourceText source;
  private final Node node;

  YamlValue(SourceText source, Node node) {
    this.source = source;
    this.node = node;
  }

  public boolean isMapping() {
    return node instanceof MappingNode;
  }

  public boolean isList() {
    return node instanceof SequenceNode;
  }

  public String text() {
    if (!(node instanceof ScalarNode scalar)) {
      throw error("expected a single value, but found " + (isList() ? "a list" : "a mapping"));
    }
    if (scalar.getValue().isBlank()) {
      throw error("a value is missing here; fill it in, or check whether the file is truncated");
    }
    return scalar.getValue().strip();
  }

  /** The text as read by a parser, whose {@link InputException} gains this value's line. */
  public <T> T as(Function<String, T> parser) {
    String text = text();
    return blamed(() -> parser.apply(text));
  }

  /** Does work whose {@link InputException} is this value's fault. */
  public <T> T blamed(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** A list's items. Anything else counts as a list of one. */
  public List<YamlValue> items() {
    if (node instanceof SequenceNode list) {
      return list.getValue().stream().map(item -> new YamlValue(source, item)).toList();
    }
    return List.of(this);
  }

  /**
   * Refuses a list of numbers such as {@code [0,05, 0,1]}, whose commas YAML takes as separators.
   */
  public void refuseDecimalCommas() {
    if (!(node instanceof SequenceNode list) || list.getFlowStyle() != FlowStyle.FLOW) {
      return;
    }
    List<Node> items = list.getValue();
    String suspect = null;
    boolean telltale = false;
    for (int i = 1; i < items.size(); i++) {
      boolean touching =
          index(items.get(i).getStartMark()) == index(items.get(i - 1).getEndMark()) + 1;
      if (touching
          && items.get(i - 1) instanceof ScalarNode left
          && items.get(i) instanceof ScalarNode right
          && (left.getValue() + "," + right.getValue()).matches("-?\\d+,\\d+(\\*.*)?")) {
        suspect = left.getValue() + "," + right.getValue();
        telltale |= right.getValue().matches("0\\d.*") || right.getValue().contains("*");
      }
      telltale |= !touching;
    }
    if (suspect == null) {
      return;
    }
    String advice =
        "; write "
            + suspect.replace(',', '.')
            + " for one number, or "
            + suspect.replace(",", ", ")
            + " for two";
    if (telltale) {
      throw error(
          suspect + " looks like a decimal comma, but in a list it separates two values" + advice);
    }
    if (items.size() == 2) {
      warn(suspect + " was read as two values" + advice);
    }
  }

  private static int index(Optional<Mark> mark) {
    return mark.map(Mark::getIndex).orElse(-1);
  }

  /** A mapping's entries in order. A key that is given twice is an error. */
  public List<Entry> entries() {
    if (!(node instanceof MappingNode mapping)) {
      throw error("expected keys with values, as in \"key: value\" with a space after the colon");
    }
    Map<String, Entry> entries = new LinkedHashMap<>();
    for (NodeTuple tuple : mapping.getValue()) {
      YamlValue key = new YamlValue(source, tuple.getKeyNode());
      if (key.text().matches("\\d+(\\*.*)?")) {
        throw key.error(
            "the stray "
                + key.text()
                + " looks like the end of a decimal comma; inside { } write a point, as in 0.05");
      }
      Entry earlier =
          entries.put(
              key.text().toLowerCase(Locale.ROOT),
              new Entry(key, new YamlValue(source, tuple.getValueNode())));
      if (earlier != null) {
        throw key.error(
            InputException.quote(key.text())
                + " is already given on line "
                + earlier.key().line()
                + "; remove one");
      }
    }
    return List.copyOf(entries.values());
  }

  /** A mapping whose keys, in any case, must be among those named. */
  public YamlFields fields(String... allowed) {
    Map<String, YamlValue> values = new HashMap<>();
    for (Entry entry : entries()) {
      String key = entry.key().text().toLowerCase(Locale.ROOT);
      if (!List.of(allowed).contains(key)) {
        throw entry.key().error(Spelling.unknown("key", entry.key().text(), List.of(allowed)));
      }
      values.put(key, entry.value());
    }
    return new YamlFields(this, values);
  }

  public InputException error(String message) {
    return source.error(line(), message);
  }

  public void warn(String message) {
    source.warn(line(), message);
  }

  private int line() {
    return YamlFile.lineOf(node.getStartMark());
  }
}
