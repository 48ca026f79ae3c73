package org.skewlab.jobs.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.format.CsvOutput;
import org.skewlab.jobs.sql.SqlText;

/** The forms of a query's result. */
enum SqlFormat {
  TABLE,
  CSV,
  JSON,
  PARQUET;

  static Optional<SqlFormat> named(String name) {
    return Arrays.stream(values()).filter(format -> format.name().equalsIgnoreCase(name)).findAny();
  }

  static Optional<SqlFormat> ofFile(Path file) {
    return named(file.toString().replaceFirst("(?s).*\\.|.*", ""))
        .filter(format -> format != TABLE);
  }

  static void csv(List<String> columns, Iterator<List<@Nullable Object>> rows, Writer out) {
    CsvOutput csv = new CsvOutput(out, columns);
    rows.forEachRemaining(row -> csv.row(row.stream().map(Values::exact).toList()));
  }

  /** An array with one object a line. */
  static void json(List<String> columns, Iterator<List<@Nullable Object>> rows, Writer out)
      throws IOException {
    List<String> keys = SqlText.distinct(columns);
    out.write("[\n");
    while (rows.hasNext()) {
      List<@Nullable Object> row = rows.next();
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      for (int column = 0; column < keys.size(); column++) {
        object.put(keys.get(column), row.get(column));
      }
      out.write(Values.json(object) + (rows.hasNext() ? ",\n" : "\n"));
    }
    out.write("]\n");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
