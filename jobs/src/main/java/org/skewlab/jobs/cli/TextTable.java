package org.skewlab.jobs.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A table in aligned columns, or in Markdown. Columns of numbers align to the right. */
final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();
  private final BitSet text = new BitSet();

  TextTable(List<String> header) {
    rows.add(header.stream().map(Values::readable).toList());
  }

  TextTable(String... header) {
    this(List.of(header));
  }

  void add(@Nullable Object... values) {
    for (int column = 0; column < values.length; column++) {
      if (values[column] != null
          && !(values[column] instanceof Number)
          && !"".equals(values[column])) {
        text.set(column);
      }
    }
    rows.add(Arrays.stream(values).map(Values::readable).toList());
  }

  void print(PrintWriter out) {
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths,
        column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow());
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String padding = " ".repeat(widths[column] - row.get(column).length());
        line.append(text.get(column) ? row.get(column) + padding : padding + row.get(column))
            .append("  ");
      }
      out.println(line.toString().stripTrailing());
    }
  }

  /** Cells that start with a backtick are code; in all others, markup stays text. */
  String markdown() {
    List<String> lines =
        new ArrayList<>(
            rows.stream()
                .map(
                    row ->
                        row.stream()
                            .map(TextTable::cell)
                            .collect(Collectors.joining(" | ", "| ", " |\n")))
                .toList());
    lines.add(1, "|---".repeat(rows.get(0).size()) + "|\n");
    return String.join("", lines);
  }

  private static String cell(String value) {
    return value.matches("`[^`]*`") ? value.replace("|", "\\|") : escaped(value);
  }

  static String escaped(String value) {
    return value.replaceAll("[\\\\`*\\[\\]<>|&]|(?<!\\w)_|_(?!\\w)", "\\\\$0");
  }
}
