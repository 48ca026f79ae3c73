package org.skewlab.format;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Writes CSV in which a spreadsheet finds no formula.
 *
 * <p>A cell that starts with {@code =}, {@code +}, {@code -} or {@code @}, and is not a negative
 * number, gets an apostrophe in front. Skewlab's readers take it off again.
 */
public final class CsvOutput {
  /** Apostrophes that are there already get one more, so that the guard can be undone. */
  private static final Pattern FORMULA = Pattern.compile("'*+[\\s\\p{Cc}]*+[-=+@]");

  private static final Pattern NEGATIVE =
      Pattern.compile("-(\\d+(\\.\\d+)?([eE][-+]?\\d+)?|\\d+/\\d+|Infinity)");

  private record Quoting(boolean oneColumn) implements QuoteStrategy {
    /** Spreadsheets may also split at these, and would find a formula behind one. */
    @Override
    public boolean quoteValue(int line, int field, String value) {
      return value.indexOf(';') >= 0 || value.indexOf('\t') >= 0;
    }

    /** Readers skip a blank line, and would lose the row. */
    @Override
    public boolean quoteEmpty(int line, int field) {
      return oneColumn;
    }
  }

  private final CsvWriter csv;

  /** Writes the header. Nothing is held back, so there is nothing to flush or close. */
  public CsvOutput(Writer out, List<String> header) {
    csv =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .quoteStrategy(new Quoting(header.size() == 1))
            .bufferSize(0)
            .build(out);
    row(header);
  }

  /** Writes a row, or throws an {@link java.io.UncheckedIOException}. */
  public void row(List<String> cells) {
    csv.writeRecord(cells.stream().map(CsvOutput::guarded).toList());
  }

  public void row(String... cells) {
    row(List.of(cells));
  }

  private static String guarded(String cell) {
    return FORMULA.matcher(cell).lookingAt() && !NEGATIVE.matcher(cell).matches()
        ? "'" + cell
        : cell;
  }

  /** A cell as it was before it was guarded. */
  static String unguarded(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }
}
