package org.skewlab.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.input.SourceText;

/** Which column of a register-pair table holds what, and in which unit. */
final class PairTableHeader {
  enum Column {
    FROM("from", "launch", "source", "startpoint"),
    TO("to", "capture", "sink", "endpoint"),
    MIN("min", "min_delay", "dmin"),
    MAX("max", "max_delay", "dmax"),
    SETUP_CYCLES("setup_cycles", "setup"),
    HOLD_CYCLES("hold_cycles", "hold");

    private final String title;
    private final String spellings;

    Column(String... spellings) {
      this.title = spellings[0];
      this.spellings = String.join(" ", spellings);
    }

    String title() {
      return title;
    }
  }

  private static final List<Column> REQUIRED =
      List.of(Column.FROM, Column.TO, Column.MIN, Column.MAX);
  private static final Pattern UNIT = Pattern.compile("(.+)_(fs|ps|ns|us|ms|s)");
  private static final List<String> UNITS = List.of("fs", "ps", "ns", "us", "ms", "s");
  private static final Map<String, Column> BY_SPELLING = new LinkedHashMap<>();

  static {
    for (Column column : Column.values()) {
      for (String spelling : column.spellings.split(" ", -1)) {
        BY_SPELLING.put(spelling, column);
        BY_SPELLING.put(spelling.replace("_", ""), column);
      }
    }
  }

  final CsvColumns<Column> columns = new CsvColumns<>(List.of(Column.values()), Column::title);

  private final Map<Column, Integer> powersOfTen = new EnumMap<>(Column.class);
  private final List<String> unclear = new ArrayList<>();

  /** Interprets a row as the header; {@link #recognised} says how plausible that is. */
  static PairTableHeader of(List<String> fields) {
    PairTableHeader header = new PairTableHeader();
    for (int position = 0; position < fields.size(); position++) {
      header.add(fields.get(position), position);
    }
    return header;
  }

  /** The layout of a table without a header. */
  static PairTableHeader implied(int width) {
    return of(Arrays.stream(Column.values()).limit(width).map(Column::title).toList());
  }

  private void add(String field, int position) {
    String title = CsvRows.title(field);
    if (title.isEmpty()) {
      return;
    }
    Matcher unit = UNIT.matcher(title);
    Column column = BY_SPELLING.get(unit.matches() ? unit.group(1) : title);
    if (column == null || (unit.matches() && column != Column.MIN && column != Column.MAX)) {
      columns.addUnknown(title, position);
    } else if (!columns.add(column, position)) {
      return;
    } else if (title.equals("setup") || title.equals("hold")) {
      unclear.add(title);
    } else if (unit.matches()) {
      powersOfTen.put(column, 3 * (UNITS.indexOf(unit.group(2)) - UNITS.indexOf("ns")));
    }
  }

  int recognised() {
    return columns.count();
  }

  /** Whether it has every column that a table needs. */
  boolean isComplete() {
    return REQUIRED.stream().allMatch(columns::has);
  }

  boolean namesAUnit() {
    return !powersOfTen.isEmpty();
  }

  /** Refuses a header that lacks a column or misspells one, and warns of columns passed over. */
  void validate(SourceText source, int line) {
    columns.refuseMisspelt(source, line);
    for (Column column : REQUIRED) {
      if (!columns.has(column)) {
        throw source.error(
            line,
            "there is no column \"" + column.title + "\"; the header needs from, to, min and max");
      }
    }
    columns.refuseRepeated(source, line);
    if (powersOfTen.size() == 1 && !powersOfTen.containsValue(0)) {
      throw source.error(line, "only one of min and max names its unit; name it on both");
    }
    for (String title : unclear) {
      source.warn(
          line,
          "read \""
              + title
              + "\" as a count of clock cycles; if it is one, call it "
              + title
              + "_cycles, and if it is a time, fold it into max and min");
    }
    columns.warnOfUnknown(source, line);
  }

  /** The power of ten that turns a column's values into nanoseconds. */
  int toNanoseconds(Column column) {
    return powersOfTen.getOrDefault(column, 0);
  }
}
