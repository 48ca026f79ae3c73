package org.skewlab.jobs.cli;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.sql.RowStream;
import org.skewlab.jobs.sql.SqlSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Queries the store in Spark SQL: the tables trials and runs, and a view for each"
            + " experiment.",
    sortOptions = false)
final class SqlCommand implements Callable<Integer> {
  enum Format {
    TABLE,
    CSV,
    JSON
  }

  /** A table is held whole to align it. */
  private static final int TABLE_ROWS = 10_000;

  @Parameters(
      paramLabel = "QUERY",
      description = "One statement; `show tables` lists what there is.")
  String query = "";

  @Mixin StoreOption store = new StoreOption();

  @Option(
      names = "--format",
      paramLabel = "table|csv|json",
      description = "How to print the result (default: table).")
  Format format = Format.TABLE;

  private final Terminal terminal;

  SqlCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    try (SqlSession session = SqlSession.open(store.open());
        RowStream rows = session.answer(() -> new RowStream(session.query(query)))) {
      session.warnings().forEach(terminal::warn);
      switch (format) {
        case TABLE -> table(rows.columns(), rows.iterator());
        case CSV -> csv(rows.columns(), rows.iterator());
        case JSON -> json(rows.columns(), rows.iterator());
      }
    }
    return Skewlab.DONE;
  }

  private void table(List<String> columns, Iterator<List<@Nullable Object>> rows) {
    TextTable table = new TextTable(columns);
    for (int count = 0; count < TABLE_ROWS && rows.hasNext(); count++) {
      table.add(rows.next().toArray());
    }
    table.print(terminal.out());
    if (rows.hasNext()) {
      terminal.out().println("... more rows follow; --format csv prints them all");
    }
  }

  private void csv(List<String> columns, Iterator<List<@Nullable Object>> rows) {
    CsvWriter csv =
        CsvWriter.builder().lineDelimiter(LineDelimiter.LF).bufferSize(0).build(terminal.out());
    csv.writeRecord(columns);
    rows.forEachRemaining(row -> csv.writeRecord(row.stream().map(Values::exact).toList()));
  }

  /** An array with one object a line. A repeated column name gets a number. */
  private void json(List<String> columns, Iterator<List<@Nullable Object>> rows) {
    terminal.out().println("[");
    while (rows.hasNext()) {
      List<@Nullable Object> row = rows.next();
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      for (int i = 0; i < columns.size(); i++) {
        object.put(
            columns.get(i) + (object.containsKey(columns.get(i)) ? "_" + (i + 1) : ""), row.get(i));
      }
      terminal.out().println(Values.json(object) + (rows.hasNext() ? "," : ""));
    }
    terminal.out().println("]");
  }
}
