package org.skewlab.format;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;

/** Splits CSV files into fields, as reports and spreadsheets save them. */
final class CsvRows {
  /** How far down a header may lie. */
  static final int TITLE_LINES = 50;

  static final String SEPARATORS = ",;\t|";

  private static final int LONGEST_HEADER = 10_000;

  private CsvRows() {}

  /** The fields of a line that may be a header. */
  static List<String> split(String line, char separator) {
    if (line.isBlank() || line.length() > LONGEST_HEADER) {
      return List.of();
    }
    return dialect(separator).ofCsvRecord(line).stream()
        .findFirst()
        .map(CsvRecord::getFields)
        .orElse(List.of());
  }

  /** A column's title in lower case, with underscores between its words. */
  static String title(String field) {
    return field
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\u00b5\u03bc]", "u")
        .replaceAll("[^\\p{L}\\p{N}]+", " ")
        .strip()
        .replace(' ', '_');
  }

  /** Takes each row below the skipped lines that is not blank, and adds its line to any error. */
  static void forEach(
      SourceText source, int skipped, char separator, Consumer<List<String>> action) {
    int start = 0;
    for (int i = 0; i < skipped; i++) {
      int end = source.text().indexOf('\n', start);
      start = end < 0 ? source.text().length() : end + 1;
    }
    int line = Math.max(1, skipped);
    try {
      for (CsvRecord record : dialect(separator).ofCsvRecord(source.text().substring(start))) {
        line = skipped + (int) record.getStartingLineNumber();
        List<String> row =
            record.getFields().stream().map(CsvRows::unquote).map(CsvOutput::unguarded).toList();
        if (!row.stream().allMatch(String::isBlank)) {
          action.accept(row);
        }
      }
    } catch (CsvParseException e) {
      throw source.error(
          line, "a row after this one is far too long; is a quotation mark left open?");
    } catch (InputException e) {
      throw source.error(line, String.valueOf(e.getMessage()));
    }
  }

  /** Refuses a row with more fields than its header. */
  static void requireWidth(List<String> row, int width) {
    if (row.stream().skip(width).anyMatch(field -> !field.isBlank())) {
      throw new InputException(
          "the row has more fields than the header's "
              + width
              + "; put quotation marks around decimal commas and names with commas");
    }
  }

  private static CsvReader.CsvReaderBuilder dialect(char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .allowExtraCharsAfterClosingQuote(true);
  }

  /** A space before the opening quotation mark hides it from a CSV parser. */
  private static String unquote(String field) {
    String text = field.strip();
    boolean hidden =
        field.startsWith(" ") && text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
    return hidden ? text.substring(1, text.length() - 1) : text;
  }
}
