package org.skewlab.format;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.format.PairTableHeader.Column;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.netlist.PairTable;

/** Reads a register-pair table from CSV, as reports and spreadsheets save it. */
final class PairTableReader {
  /** Delays are kept to a femtosecond. */
  private static final int DECIMALS = 6;

  private static final BigDecimal LONGEST_DELAY = BigDecimal.valueOf(1_000_000_000);

  private static final Pattern OTHER_UNIT =
      Pattern.compile(
          "(?i)(?<![\\p{L}_])([fp\u00b5\u03bc]s|(pico|femto|micro)seconds?)(?![\\p{L}_])|(?<=\\bin"
              + " )us\\b");
  private static final Pattern STRAY_MARKS = Pattern.compile("^#|\\.$");

  private record Layout(int line, char separator, PairTableHeader header, boolean titled) {}

  private final SourceText source;
  private final Map<String, Integer> registers = new LinkedHashMap<>();
  private final List<PairTable.Pair> pairs = new ArrayList<>();
  private int decimalsUsed;
  private boolean rounded;
  private boolean decimalComma;
  private boolean shortRow;

  PairTableReader(SourceText source) {
    this.source = source;
  }

  PairTable read() {
    Layout layout = findLayout();
    layout.header().validate(source, layout.line());
    checkTitles(layout);
    decimalComma = settleDecimalMark(layout);
    forEachRow(layout, row -> pairs.add(pair(row, layout.header())));
    if (pairs.isEmpty()) {
      throw source.error(
          layout.line(), "the table has a header but no rows; is the file truncated?");
    }
    if (shortRow && !source.text().endsWith("\n")) {
      throw source.error(
          (int) source.text().lines().count(),
          "the file ends in the middle of a row; is it truncated? If not, end the line");
    }
    if (rounded) {
      source.warn(0, "rounded delays to " + DECIMALS + " decimals of a nanosecond");
    }
    warnOfLookalikes();
    long spare = BigDecimal.ONE.movePointRight(DECIMALS - decimalsUsed).longValueExact();
    int ports = registers.size();
    pairs.replaceAll(
        pair ->
            new PairTable.Pair(
                pair.from() < 0 ? ports : pair.from(),
                pair.to() < 0 ? ports : pair.to(),
                pair.min() / spare,
                pair.max() / spare,
                pair.setupCycles(),
                pair.holdCycles()));
    return new PairTable(
        List.copyOf(registers.keySet()),
        pairs,
        BigDecimal.ONE.movePointRight(decimalsUsed).longValueExact());
  }

  /** The first line that is a header or, failing that, plainly data. Lines above it are titles. */
  private Layout findLayout() {
    List<String> lines = source.text().lines().limit(CsvRows.TITLE_LINES).toList();
    Layout untitled = null;
    Layout partial = null;
    for (int line = 1; line <= lines.size(); line++) {
      for (int i = 0; i < CsvRows.SEPARATORS.length(); i++) {
        char separator = CsvRows.SEPARATORS.charAt(i);
        List<String> fields = CsvRows.split(lines.get(line - 1), separator);
        PairTableHeader header = PairTableHeader.of(fields);
        boolean data = isData(fields);
        if (header.isComplete() && untitled == null) {
          return new Layout(line, separator, header, true);
        }
        if (header.recognised() >= 2 && !data && untitled == null && partial == null) {
          partial = new Layout(line, separator, header, true);
        }
        if (data && untitled == null) {
          untitled = new Layout(line, separator, PairTableHeader.implied(fields.size()), false);
        }
      }
    }
    if (partial != null) {
      return partial;
    }
    // Under a header that is not understood, the order of the columns is anybody's guess.
    if (untitled == null
        || lines.stream()
            .limit(untitled.line() - 1L)
            .anyMatch(line -> !line.isBlank() && !line.startsWith("#"))) {
      throw source.error(
          1,
          "found no header; a register-pair table starts with from,to,min,max and may add"
              + " setup_cycles,hold_cycles; a sink list starts with name,x,y,load");
    }
    return untitled;
  }

  /** A unit that only a title names would be misread by a factor of a thousand. */
  private void checkTitles(Layout layout) {
    List<String> titles = source.text().lines().limit(layout.line() - 1L).toList();
    for (int line = 1; line <= titles.size(); line++) {
      Matcher unit = OTHER_UNIT.matcher(titles.get(line - 1));
      if (unit.find() && !layout.header().namesAUnit()) {
        throw source.error(
            line,
            "this line speaks of "
                + unit.group()
                + ", but delays are in ns unless the header names"
                + " their unit, as in \"min (ps)\" and \"max (ps)\"; name it there");
      }
    }
  }

  /** One register that is spelt in two ways would become two, and loosen the constraints. */
  private void warnOfLookalikes() {
    Map<String, String> byLook = new HashMap<>();
    for (String name : registers.keySet()) {
      String look = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
      String other = byLook.putIfAbsent(STRAY_MARKS.matcher(look).replaceAll(""), name);
      if (other != null) {
        source.warn(
            0,
            InputException.quote(other)
                + " and "
                + InputException.quote(name)
                + " look alike, but are read as two registers");
      }
    }
  }

  static boolean isData(List<String> fields) {
    return (fields.size() == 4 || fields.size() == 6)
        && fields.subList(2, fields.size()).stream().allMatch(Decimals::isNumber);
  }

  private void forEachRow(Layout layout, Consumer<List<String>> action) {
    CsvRows.forEach(
        source,
        layout.titled() ? layout.line() : layout.line() - 1,
        layout.separator(),
        row -> {
          if (!isComment(row, layout.header())) {
            action.accept(row);
          }
        });
  }

  private static boolean isComment(List<String> row, PairTableHeader header) {
    return row.get(0).startsWith("#")
        && (row.get(0).startsWith("# ")
            || !Decimals.isNumber(header.columns.field(row, Column.MAX)));
  }

  /** Whether some delay, such as 0,5, shows that this file's commas are decimal marks. */
  private boolean settleDecimalMark(Layout layout) {
    if (layout.separator() == ','
        ? source.text().indexOf('"') < 0
        : source.text().indexOf(',') < 0) {
      return false;
    }
    Set<Character> marks = new HashSet<>();
    forEachRow(
        layout,
        row -> {
          for (Column column : List.of(Column.MIN, Column.MAX)) {
            String field = layout.header().columns.field(row, column);
            if (field.contains(".")) {
              marks.add('.');
            } else if (field.contains(",") && !Decimals.isAmbiguous(field)) {
              marks.add(',');
            }
          }
          if (marks.size() == 2) {
            throw new InputException(
                "the delays mix decimal commas and points, so a thousands separator cannot be told"
                    + " apart; use points alone");
          }
        });
    return marks.contains(',');
  }

  private PairTable.Pair pair(List<String> row, PairTableHeader header) {
    CsvRows.requireWidth(row, header.columns.width());
    shortRow = row.size() < header.columns.width();
    return new PairTable.Pair(
        register(required(row, header, Column.FROM)),
        register(required(row, header, Column.TO)),
        delay(row, header, Column.MIN),
        delay(row, header, Column.MAX),
        cycles(row, header, Column.SETUP_CYCLES, 1),
        cycles(row, header, Column.HOLD_CYCLES, 0));
  }

  private static String required(List<String> row, PairTableHeader header, Column column) {
    String field = header.columns.field(row, column);
    if (field.isEmpty()) {
      throw new InputException(
          "the row has no value for \""
              + column.title()
              + "\"; fill it in, or check whether the file is truncated");
    }
    return field;
  }

  /** A register's number, or -1 for the ports, whose number is known only at the end. */
  private int register(String name) {
    if (name.equalsIgnoreCase(PairTable.PORTS)) {
      return -1;
    }
    Integer known = registers.putIfAbsent(name, registers.size());
    return known != null ? known : registers.size() - 1;
  }

  private long delay(List<String> row, PairTableHeader header, Column column) {
    String field = required(row, header, column);
    BigDecimal exact =
        Decimals.parse(decimalComma ? field.replace(',', '.') : field)
            .scaleByPowerOfTen(header.toNanoseconds(column));
    if (exact.abs().compareTo(LONGEST_DELAY) > 0) {
      throw new InputException(
          "the delay "
              + InputException.quote(field)
              + " is over a second; delays are in ns unless the header says, as in \"max (ps)\"");
    }
    BigDecimal kept = exact.setScale(DECIMALS, RoundingMode.HALF_EVEN);
    rounded |= kept.compareTo(exact) != 0;
    decimalsUsed = Math.max(decimalsUsed, kept.stripTrailingZeros().scale());
    return kept.unscaledValue().longValueExact();
  }

  private static int cycles(
      List<String> row, PairTableHeader header, Column column, int byDefault) {
    String field = header.columns.field(row, column);
    try {
      int cycles = field.isEmpty() ? byDefault : Decimals.parse(field).intValueExact();
      if (cycles < 0) {
        throw new InputException(
            column.title()
                + " cannot be negative, but is "
                + cycles
                + "; a single-cycle path has setup_cycles 1 and hold_cycles 0");
      }
      return cycles;
    } catch (ArithmeticException e) {
      throw new InputException(
          column.title()
              + " counts whole clock cycles, but is "
              + InputException.quote(field)
              + "; setup and hold times belong in max and min");
    }
  }
}
