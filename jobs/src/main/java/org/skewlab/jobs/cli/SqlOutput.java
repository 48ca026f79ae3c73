package org.skewlab.jobs.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.jobs.sql.ParquetExport;
import org.skewlab.jobs.sql.Result;
import org.skewlab.jobs.sql.RowStream;
import org.skewlab.jobs.store.ExportFile;
import org.skewlab.jobs.store.Store;

/**
 * Where a query's result goes, and in what form.
 *
 * @param file none for standard output
 */
record SqlOutput(SqlFormat format, @Nullable ExportFile file) {
  /** A table is held whole to align it. */
  private static final int TABLE_ROWS = 10_000;

  static SqlOutput printed(SqlFormat format) {
    if (format == SqlFormat.PARQUET) {
      throw new InputException("Parquet cannot be printed; name an output file");
    }
    return new SqlOutput(format, null);
  }

  /** A file in the format that was asked for, or else in that of its extension. */
  static SqlOutput saved(Path path, Optional<SqlFormat> asked, Store store) {
    ExportFile file = ExportFile.at(path, store);
    return new SqlOutput(
        asked
            .or(() -> SqlFormat.ofFile(path))
            .orElseThrow(
                () ->
                    new InputException(
                        "cannot tell the format of "
                            + path
                            + "; end it in .csv, .json or .parquet")),
        file);
  }

  void write(Dataset<Row> query, Terminal terminal) {
    if (file == null) {
      try {
        print(query, terminal.out());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      terminal.out().flush();
      return;
    }
    AtomicLong rows = new AtomicLong();
    file.write(partial -> rows.set(save(query, partial)));
    terminal.note(
        String.format(
            Locale.ROOT, "wrote %,d row%s to %s", rows.get(), rows.get() == 1 ? "" : "s", file));
  }

  private long save(Dataset<Row> query, Path partial) throws IOException {
    if (format == SqlFormat.PARQUET) {
      return ParquetExport.write(query, partial);
    }
    try (Writer out = Files.newBufferedWriter(partial)) {
      return print(query, out);
    }
  }

  private long print(Dataset<Row> query, Writer out) throws IOException {
    if (format == SqlFormat.TABLE) {
      Result result = Result.of(query, TABLE_ROWS);
      TextTable table = new TextTable(result.columns());
      result.rows().forEach(row -> table.add(row.toArray()));
      StringWriter text = new StringWriter();
      table.print(new PrintWriter(text));
      out.write(text.toString());
      if (result.truncated()) {
        out.write("... more rows follow; the formats csv, json and parquet hold them all\n");
      }
      return result.rows().size();
    }
    try (RowStream rows = new RowStream(query)) {
      if (format == SqlFormat.CSV) {
        SqlFormat.csv(rows.columns(), rows.iterator(), out);
      } else {
        SqlFormat.json(rows.columns(), rows.iterator(), out);
      }
      return rows.count();
    }
  }
}
