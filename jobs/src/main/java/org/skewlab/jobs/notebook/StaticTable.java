package org.skewlab.jobs.notebook;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.page.Html;

/** Rows for a viewer that runs no script. */
record StaticTable(List<String> columns, List<List<@Nullable Object>> rows) {
  private static final MathContext DIGITS = new MathContext(4);

  /** The classes keep MathJax from reading dollar signs in names. */
  String html() {
    return "<table class=\"tex2jax_ignore mathjax_ignore\"><thead>"
        + row("th", columns)
        + "</thead><tbody>"
        + rows.stream().map(values -> row("td", values)).collect(joining())
        + "</tbody></table>";
  }

  String plain() {
    return Stream.<List<?>>concat(Stream.of(columns), rows.stream())
        .map(values -> values.stream().map(StaticTable::shown).collect(joining("\t")))
        .collect(joining("\n"));
  }

  private static String row(String tag, List<?> values) {
    return values.stream()
        .map(value -> "<" + tag + ">" + Html.text(shown(value)) + "</" + tag + ">")
        .collect(joining("", "<tr>", "</tr>"));
  }

  /** As the page shows it: numbers to four digits, or whole if they are longer. */
  private static String shown(@Nullable Object value) {
    if (value instanceof Double number && Math.abs(number) < 1e15) {
      return Math.abs(number) >= 1000
          ? Long.toString(Math.round(number))
          : BigDecimal.valueOf(number).round(DIGITS).stripTrailingZeros().toPlainString();
    } else if (value instanceof String || value instanceof Number) {
      return value.toString().replaceAll("\\p{Cc}", " ");
    }
    return value == null ? "" : Html.json(value);
  }
}
