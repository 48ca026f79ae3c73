package org.skewlab.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;

/** Which column of a CSV sink list holds what, and in which unit. */
final class SinkHeader {
  enum Column {
    NAME("", 0, "name sink register pin instance id"),
    X("m", -6, "x"),
    Y("m", -6, "y"),
    LOAD("f", -15, "load cap capacitance"),
    TIMING("s", -9, "timing latency skew clock_timing"),
    EARLIEST("s", -9, "earliest"),
    LATEST("s", -9, "latest");

    private final String unit;

    /** The power of ten of the unit that applies where the header names none. */
    private final int usualPower;

    private final String spellings;

    Column(String unit, int usualPower, String spellings) {
      this.unit = unit;
      this.usualPower = usualPower;
      this.spellings = spellings;
    }

    String title() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Each a thousand times the one before, from 10^-15. */
  private static final List<String> PREFIXES = List.of("f", "p", "n", "u", "m", "");

  final int line;
  final char separator;

  private final Map<Column, Integer> positions = new EnumMap<>(Column.class);
  private final Map<Column, Integer> powers = new EnumMap<>(Column.class);
  private final List<String> unknown = new ArrayList<>();
  private final List<Column> repeated = new ArrayList<>();
  private int width;

  private SinkHeader(int line, char separator, List<String> fields) {
    this.line = line;
    this.separator = separator;
    for (int position = 0; position < fields.size(); position++) {
      String title = CsvRows.title(fields.get(position));
      if (!title.isEmpty()) {
        width = position + 1;
        add(title, position);
      }
    }
  }

  /** The first line with the columns x and y, unless the file is a register-pair table. */
  static Optional<SinkHeader> find(SourceText source) {
    List<String> lines = source.text().lines().limit(CsvRows.TITLE_LINES).toList();
    for (int line = 1; line <= lines.size(); line++) {
      for (int i = 0; i < CsvRows.SEPARATORS.length(); i++) {
        char separator = CsvRows.SEPARATORS.charAt(i);
        List<String> fields = CsvRows.split(lines.get(line - 1), separator);
        SinkHeader header = new SinkHeader(line, separator, fields);
        // In a table without a header, x and y may be the names of registers.
        if (PairTableHeader.of(fields).isComplete() || PairTableReader.isData(fields)) {
          return Optional.empty();
        } else if (header.has(Column.X) && header.has(Column.Y)) {
          return Optional.of(header);
        }
      }
    }
    return Optional.empty();
  }

  private void add(String title, int position) {
    for (Column column : Column.values()) {
      for (String spelling : column.spellings.split(" ", -1)) {
        int prefix =
            PREFIXES.stream()
                .map(each -> spelling + "_" + each + column.unit)
                .toList()
                .indexOf(title);
        if (title.equals(spelling) || (prefix >= 0 && column != Column.NAME)) {
          if (positions.putIfAbsent(column, position) != null) {
            repeated.add(column);
          } else if (prefix >= 0) {
            powers.put(column, 3 * prefix - 15 - column.usualPower);
          }
          return;
        }
      }
    }
    unknown.add(title);
  }

  /** Refuses a header that misspells or repeats a column, and warns of columns passed over. */
  void validate(SourceText source) {
    List<String> absent =
        Arrays.stream(Column.values()).filter(column -> !has(column)).map(Column::title).toList();
    for (String title : unknown) {
      if (Spelling.closest(title, absent).isPresent()) {
        throw source.error(line, Spelling.unknown("column", title, absent));
      }
      source.warn(line, "ignored the column " + InputException.quote(title));
    }
    if (!repeated.isEmpty()) {
      throw source.error(
          line, "there are two columns for \"" + repeated.get(0).title() + "\"; remove one");
    } else if (!has(Column.LOAD)) {
      throw source.error(
          line, "there is no column \"load\"; a sink list needs x and y in µm, and load in fF");
    } else if (has(Column.EARLIEST) != has(Column.LATEST)) {
      throw source.error(line, "a safe range needs both the columns earliest and latest");
    }
    requireUnitOnAll(source, List.of(Column.X, Column.Y));
    requireUnitOnAll(source, List.of(Column.TIMING, Column.EARLIEST, Column.LATEST));
  }

  private void requireUnitOnAll(SourceText source, List<Column> alike) {
    for (Column column : alike) {
      if (has(column)
          && !powers.containsKey(column)
          && alike.stream().anyMatch(other -> power(other) != 0)) {
        throw source.error(
            line, "\"" + column.title() + "\" names no unit, but a column like it does; name it");
      }
    }
  }

  boolean has(Column column) {
    return positions.containsKey(column);
  }

  /** The number of fields up to the last one that has a title. */
  int width() {
    return width;
  }

  /** A row's field for a column, stripped; empty if the list or the row has none. */
  String field(List<String> row, Column column) {
    int position = positions.getOrDefault(column, row.size());
    return position < row.size() ? row.get(position).strip() : "";
  }

  /** The power of ten that turns a column's values into µm, fF or ns. */
  int power(Column column) {
    return powers.getOrDefault(column, 0);
  }
}
