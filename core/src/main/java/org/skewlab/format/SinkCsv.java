package org.skewlab.format;

import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.clocknet.SinkList;
import org.skewlab.format.SinkHeader.Column;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.netlist.Point;

/** Reads and writes sink lists as CSV. */
final class SinkCsv {
  private final SourceText source;
  private final SinkHeader header;
  private final SinkCollector collector = new SinkCollector();
  private @Nullable Point clockSource;
  private boolean decimalComma;
  private boolean decimalPoint;
  private boolean shortRow;

  SinkCsv(SourceText source, SinkHeader header) {
    this.source = source;
    this.header = header;
  }

  SinkList read() {
    header.validate(source);
    CsvRows.forEach(source, header.line, header.separator, this::noteDecimalMarks);
    CsvRows.forEach(source, header.line, header.separator, this::add);
    if (collector.sinks.isEmpty()) {
      throw source.error(header.line, "the list has a header but no sinks; is the file truncated?");
    } else if (shortRow && !source.text().endsWith("\n")) {
      throw source.error(
          0, "the last row is short and has no line end; is it truncated? If not, end the line");
    }
    String last = collector.sinks.get(collector.sinks.size() - 1).name();
    if (last.matches("(?i)(grand )?(total|sum)s?:?")) {
      source.warn(
          0, "read the row " + InputException.quote(last) + " as a sink; remove it if it is none");
    }
    return new SinkList(
        collector.sinks, Optional.ofNullable(clockSource), Optional.empty(), Optional.empty());
  }

  private boolean isComment(List<String> row) {
    return row.get(0).startsWith("#")
        && (row.get(0).startsWith("# ") || !Decimals.isNumber(header.columns.field(row, Column.Y)));
  }

  private void noteDecimalMarks(List<String> row) {
    for (Column column : Column.values()) {
      String field =
          column == Column.NAME || isComment(row) ? "" : header.columns.field(row, column);
      decimalPoint |= field.contains(".");
      decimalComma |= !field.contains(".") && field.contains(",") && !Decimals.isAmbiguous(field);
    }
    if (decimalComma && decimalPoint) {
      throw new InputException(
          "the numbers mix decimal commas and points, so one may separate thousands; use points"
              + " alone");
    }
  }

  private void add(List<String> row) {
    if (isComment(row)) {
      return;
    }
    CsvRows.requireWidth(row, header.columns.width());
    shortRow = row.size() < header.columns.width();
    String name = header.columns.field(row, Column.NAME);
    Point at = SinkCollector.point(number(row, Column.X), number(row, Column.Y));
    if (name.equalsIgnoreCase(SinkList.SOURCE)) {
      if (clockSource != null) {
        throw new InputException("there are two rows for " + SinkList.SOURCE + "; remove one");
      }
      clockSource = at;
      return;
    }
    boolean ranged =
        !(header.columns.field(row, Column.EARLIEST) + header.columns.field(row, Column.LATEST))
            .isEmpty();
    double timing = 0;
    if (header.has(Column.TIMING)) {
      timing = number(row, Column.TIMING);
    } else if (header.has(Column.EARLIEST)) {
      timing = (number(row, Column.EARLIEST) + number(row, Column.LATEST)) / 2;
    }
    collector.add(
        new SinkList.Sink(
            header.has(Column.NAME)
                ? required(row, Column.NAME)
                : Integer.toString(collector.sinks.size()),
            at,
            number(row, Column.LOAD),
            timing,
            ranged ? number(row, Column.EARLIEST) : timing,
            ranged ? number(row, Column.LATEST) : timing));
  }

  private String required(List<String> row, Column column) {
    String field = header.columns.field(row, column);
    if (field.isEmpty()) {
      throw new InputException(
          "the sink has no \""
              + column.title()
              + "\"; fill it in, or see if the file is truncated");
    }
    return field;
  }

  /** In µm, pF or ns. */
  private double number(List<String> row, Column column) {
    String field = required(row, column);
    return Decimals.parse(decimalComma ? field.replace(',', '.') : field)
        .scaleByPowerOfTen(header.power(column) - (column == Column.LOAD ? 3 : 0))
        .doubleValue();
  }

  static void write(SinkList list, Writer out) {
    CsvOutput csv =
        new CsvOutput(out, List.of("name", "x", "y", "load", "timing", "earliest", "latest"));
    list.source()
        .ifPresent(
            at -> csv.row(SinkList.SOURCE, plain(at.x(), 0), plain(at.y(), 0), "", "", "", ""));
    for (SinkList.Sink sink : list.sinks()) {
      csv.row(
          sink.name(),
          plain(sink.at().x(), 0),
          plain(sink.at().y(), 0),
          plain(sink.load(), 3),
          plain(sink.timing(), 0),
          plain(sink.earliest(), 0),
          plain(sink.latest(), 0));
    }
  }

  /** A value times a power of ten, without an exponent. */
  static String plain(double value, int power) {
    return BigDecimal.valueOf(value).scaleByPowerOfTen(power).stripTrailingZeros().toPlainString();
  }
}
