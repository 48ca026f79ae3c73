package org.skewlab.jobs.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.skewlab.input.InputException;
import org.skewlab.jobs.sql.SqlSession;

/** Our figures for one paper, from one run of its sweep. */
public final class Finding {
  /** One figure of ours. It has no total unless every case that it claims has a value. */
  record Cell(Figure figure, List<Double> values, int rows) {
    boolean isComplete() {
      return rows == figure.cases() && values.size() == rows;
    }

    String shortfall() {
      return rows > figure.cases()
          ? rows + " cases in place of " + figure.cases()
          : "only " + values.size() + " of " + figure.cases() + " cases";
    }
  }

  /** Ours with the paper's algorithm, and with the best where that is another. */
  record Line(Cell algorithm, Optional<Cell> best) {}

  /** A trial that gave no answer. */
  record Failure(String experiment, String circuit, String status, String message) {
    @Override
    public String toString() {
      return experiment + " on " + circuit + ": " + status + ": " + message;
    }
  }

  final Paper paper;
  final List<Line> lines;
  final List<Failure> failures;

  private Finding(Paper paper, List<Line> lines, List<Failure> failures) {
    this.paper = paper;
    this.lines = lines;
    this.failures = failures;
  }

  /** Evaluates the paper's queries on a finished run. */
  public static Finding of(Paper paper, String run, SqlSession session) {
    try {
      return session.answer(() -> measure(paper, run, session));
    } catch (InputException e) {
      throw new InputException("a figure of " + paper.name() + ": " + e.getMessage());
    }
  }

  /** The trials that failed and the figures that lack a case; empty if all is well. */
  public List<String> problems() {
    List<String> problems = new ArrayList<>();
    failures.forEach(failure -> problems.add(paper.name() + ": " + failure));
    lines.stream()
        .flatMap(line -> Stream.concat(Stream.of(line.algorithm()), line.best().stream()))
        .filter(cell -> !cell.isComplete())
        .map(cell -> paper.name() + ": " + cell.figure().title() + " has " + cell.shortfall())
        .distinct()
        .forEach(problems::add);
    return problems;
  }

  private static Finding measure(Paper paper, String run, SqlSession session) {
    Dataset<Row> stored =
        session.query(
            "select * from trials where run = :run order by experiment, circuit, message",
            Map.of("run", run));
    // A paper has few rows and many queries, so the store is read once.
    List<Row> rows = stored.collectAsList();
    session
        .spark()
        .createDataFrame(rows, stored.schema())
        .where("status = 'ok'")
        .createOrReplaceTempView("paper_trials");
    Paper.Table table = paper.table;
    List<Line> lines =
        table.figures().stream()
            .map(
                figure ->
                    new Line(
                        cell(figure, table.algorithm(), session),
                        table.best().map(best -> cell(figure, best, session))))
            .toList();
    List<Failure> failures =
        rows.stream()
            .filter(row -> !List.of("ok", "infeasible").contains(row.<String>getAs("status")))
            .map(
                row ->
                    new Failure(
                        row.getAs("experiment"),
                        row.getAs("circuit"),
                        row.getAs("status"),
                        String.valueOf(row.<Object>getAs("message"))))
            .toList();
    return new Finding(paper, lines, failures);
  }

  private static Cell cell(Figure figure, Paper.Choice choice, SqlSession session) {
    List<Row> rows =
        session
            .spark()
            .sql(
                "with ok as (select * from paper_trials), ours as (select * from ok where "
                    + choice.condition()
                    + ") "
                    + figure.query())
            .collectAsList();
    List<Double> values =
        rows.stream()
            .map(row -> row.get(0) instanceof Number number ? number.doubleValue() : Double.NaN)
            .filter(figure.total()::admits)
            .toList();
    return new Cell(figure, values, rows.size());
  }
}
