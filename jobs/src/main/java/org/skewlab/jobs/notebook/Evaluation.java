package org.skewlab.jobs.notebook;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.jobs.page.Chart;
import org.skewlab.jobs.page.Html;
import org.skewlab.jobs.page.Table;
import org.skewlab.jobs.sql.Result;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.sql.SqlText;
import org.skewlab.jobs.sql.Statement;

/** Runs a notebook's cells in order, and keeps what they give within bounds. */
final class Evaluation {
  private static final int MOST_ROWS = 2_000;
  private static final int LONGEST_VALUE = 500;

  private final String file;
  private final SqlSession session;
  private final String run;
  private final Export export;
  private Table last = new Table(List.of(), List.of());
  private boolean truncated;
  private boolean shortened;

  Evaluation(String file, SqlSession session, String run, Export export) {
    this.file = file;
    this.session = session;
    this.run = run;
    this.export = export;
  }

  void run(List<Cell> cells) {
    for (int index = 0; index < cells.size(); index++) {
      Cell cell = cells.get(index);
      if (cell instanceof Cell.Prose prose) {
        export.prose(prose.block());
      } else if (cell instanceof Cell.Figure figure) {
        draw(figure.chart().of(last));
      } else if (cell instanceof Cell.Sql sql) {
        execute(sql, index + 1 < cells.size() && cells.get(index + 1) instanceof Cell.Figure);
        if (sql.required() && last.rows().isEmpty()) {
          return;
        }
      }
    }
  }

  private void execute(Cell.Sql cell, boolean charted) {
    export.sql(cell.source());
    for (Cell.View view : cell.views()) {
      with(view.query(), rows -> rows.createOrReplaceTempView(view.name()));
    }
    if (cell.query() == null) {
      return;
    }
    with(cell.query(), rows -> keep(Result.of(rows, MOST_ROWS)));
    if (last.rows().isEmpty()) {
      export.note(cell.ifEmpty());
      return;
    }
    export.table(last, charted);
    if (truncated) {
      export.note(
          String.format(
              Locale.ROOT, "The query has more than %,d rows; the rest are left out.", MOST_ROWS));
    }
    if (shortened) {
      export.note(String.format(Locale.ROOT, "Values are cut to %,d characters.", LONGEST_VALUE));
    }
  }

  private void draw(Chart chart) {
    if (!last.rows().isEmpty()) {
      export.chart(chart);
      if (truncated) {
        export.note(
            String.format(Locale.ROOT, "The chart shows only the first %,d rows.", MOST_ROWS));
      }
    }
  }

  private void with(Statement statement, Consumer<Dataset<Row>> use) {
    try {
      use.accept(session.query(statement.text(), Map.of("run", run)));
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      RuntimeException failure = session.explain(e);
      throw failure instanceof InputException refusal ? statement.blame(file, refusal) : failure;
    }
  }

  private void keep(Result result) {
    truncated = result.truncated();
    shortened = false;
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (List<@Nullable Object> row : result.rows()) {
      List<@Nullable Object> values = new ArrayList<>();
      row.forEach(value -> values.add(bounded(value)));
      rows.add(values);
    }
    last = new Table(SqlText.distinct(result.columns()), rows);
  }

  private @Nullable Object bounded(@Nullable Object value) {
    if (value == null || value instanceof Number) {
      return value instanceof BigDecimal exact ? (Object) exact.doubleValue() : value;
    }
    String text = value instanceof String string ? string : Html.json(value);
    if (text.codePointCount(0, text.length()) <= LONGEST_VALUE) {
      return value;
    }
    shortened = true;
    return text.substring(0, text.offsetByCodePoints(0, LONGEST_VALUE)) + "…";
  }
}
