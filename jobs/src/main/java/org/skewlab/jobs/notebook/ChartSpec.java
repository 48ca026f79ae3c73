package org.skewlab.jobs.notebook;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.page.Chart;
import org.skewlab.jobs.page.Table;
import org.skewlab.jobs.yaml.YamlFields;
import org.skewlab.jobs.yaml.YamlValue;

/** What a chart cell asks for. Its columns are looked up once the query has run. */
final class ChartSpec {
  private static final List<String> TYPES =
      Arrays.stream(Chart.Kind.values()).map(kind -> kind.name().toLowerCase(Locale.ROOT)).toList();

  private final Chart.Kind kind;
  private final String title;
  private final YamlValue x;
  private final List<YamlValue> y;
  private final Optional<YamlValue> by;

  ChartSpec(YamlValue cell) {
    YamlFields fields = cell.fields("type", "title", "x", "y", "series", "value");
    kind = fields.required("type").as(ChartSpec::kind);
    title = fields.optional("title").map(YamlValue::text).orElse("");
    x = fields.required("x");
    y = fields.required("y").items();
    boolean heatMap = kind == Chart.Kind.HEATMAP;
    by = heatMap ? Optional.of(fields.required("value")) : fields.optional("series");
    if (y.isEmpty() || (heatMap && y.size() > 1)) {
      throw fields.required("y").error(heatMap ? "a heat map has one y" : "y names no column");
    }
    Optional<YamlValue> stray = fields.optional(heatMap ? "series" : "value");
    if (stray.isPresent()) {
      throw stray.get().error(heatMap ? "a heat map has no series" : "only a heat map has a value");
    }
  }

  private static Chart.Kind kind(String type) {
    if (!TYPES.contains(type.toLowerCase(Locale.ROOT))) {
      throw new InputException(Spelling.unknown("type of chart", type, TYPES));
    }
    return Chart.Kind.valueOf(type.toUpperCase(Locale.ROOT));
  }

  Chart of(Table data) {
    boolean heatMap = kind == Chart.Kind.HEATMAP;
    return new Chart(
        kind,
        title,
        column(x, data, false),
        y.stream().map(name -> column(name, data, !heatMap)).toList(),
        by.map(name -> column(name, data, heatMap)).orElse(null),
        data);
  }

  /** As in SQL, case does not count. */
  private static String column(YamlValue name, Table data, boolean numeric) {
    String column =
        data.columns().stream()
            .filter(name.text()::equalsIgnoreCase)
            .findFirst()
            .orElseThrow(() -> name.error(Spelling.unknown("column", name.text(), data.columns())));
    int index = data.columns().indexOf(column);
    if (numeric
        && data.rows().stream()
            .map(row -> row.get(index))
            .anyMatch(value -> value != null && !(value instanceof Number))) {
      throw name.error(
          InputException.quote(column)
              + " does not hold numbers; cast it in the query, as in double(x)");
    }
    return column;
  }
}
