package org.skewlab.format;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.skewlab.input.SourceText;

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

  final CsvColumns<Column> columns = new CsvColumns<>(List.of(Column.values()), Column::title);

  private final Map<Column, Integer> powers = new EnumMap<>(Column.class);

  private SinkHeader(int line, char separator, List<String> fields) {
    this.line = line;
    this.separator = separator;
    for (int position = 0; position < fields.size(); position++) {
      String title = CsvRows.title(fields.get(position));
      if (!title.isEmpty()) {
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
          if (columns.add(column, position) && prefix >= 0) {
            powers.put(column, 3 * prefix - 15 - column.usualPower);
          }
          return;
        }
      }
    }
    columns.addUnknown(title, position);
  }

  /** Refuses a header that misspells or repeats a column, and warns of columns passed over. */
  void validate(SourceText source) {
    columns.refuseMisspelt(source, line);
    columns.warnOfUnknown(source, line);
    columns.refuseRepeated(source, line);
    if (!has(Column.LOAD)) {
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
    return columns.has(column);
  }

  /** The power of ten that turns a column's values into µm, fF or ns. */
  int power(Column column) {
    return powers.getOrDefault(column, 0);
  }
}
