package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.testing.MadeUpStore;
import org.skewlab.jobs.testing.Outcome;

/** Scripts, exports and the prompt. An open session keeps Spark running between the commands. */
class SqlCommandTest {
  private static MadeUpStore made;
  private static String store;
  private static SqlSession session;

  @TempDir Path folder;

  @BeforeAll
  static void open(@TempDir Path results) {
    made = new MadeUpStore(results);
    made.finish(List.of(made.row("first", row -> row.experiment = "my runs")));
    store = results.toString();
    session = SqlSession.open(made.store());
  }

  @AfterAll
  static void close() {
    session.close();
  }

  private static Outcome piped(String script, String... options) {
    InputStream before = System.in;
    System.setIn(new ByteArrayInputStream(script.getBytes(UTF_16)));
    try {
      return Cli.on(
          store, Stream.concat(Stream.of("sql"), Stream.of(options)).toArray(String[]::new));
    } finally {
      System.setIn(before);
    }
  }

  private static List<String> duckDb(String query) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        ResultSet rows = duck.createStatement().executeQuery(query)) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }

  @Test
  void aScriptStopsAtItsFirstErrorAndNamesTheLine() {
    Outcome outcome =
        piped(".format csv\r\nselect ';' as a;\r\n\r\nselect 1,\r\n  nope;\r\nselect 2;").expect(2);
    assertThat(outcome.lines()).containsExactly("a", "\";\"");
    assertThat(outcome.err()).startsWith("error: <stdin>:5: ").contains("`nope`").hasLineCount(1);
  }

  @Test
  void csvKeepsTextFromBeingAFormulaAndNumbersAsTheyAre() {
    Path file = folder.resolve("new/a.csv");
    String script =
        "create temp view v as select '=1+1' as `@a`, -2.5 as b, '-x' as c; select * from v";
    assertThat(piped(script, "--output", file.toString()).expect(0).out()).isEmpty();
    assertThat(file).content(UTF_8).isEqualTo("'@a,b,c\n'=1+1,-2.5,'-x\n");
  }

  @Test
  void aScriptSaysWhichResultsTheOutputFileLacks() {
    Path file = folder.resolve("a.csv");
    String script = "select 11 a;\n.output " + folder.resolve("b.csv") + "\nselect 22 a;";
    Outcome outcome = piped(script, "--output", file.toString()).expect(0);
    assertThat(outcome.out()).contains("11").doesNotContain("22");
    assertThat(outcome.err())
        .contains("nothing was written to " + folder.resolve("b.csv"), "the 1 before it went to");
    assertThat(file).hasContent("a\n22\n");
  }

  @Test
  void theLastResultBeforeQuitIsExported() {
    Path file = folder.resolve("a.csv");
    assertThat(
            piped("select 1 a;\n.quit\nselect 2 a;", "--output", file.toString()).expect(0).err())
        .doesNotContain("warning");
    assertThat(file).hasContent("a\n1\n");
  }

  @Test
  void aNullAloneInItsRowIsNoBlankLine() {
    assertThat(piped("values ('x'), (null)", "--format", "csv").expect(0).lines())
        .containsExactly("col1", "x", "\"\"");
  }

  @Test
  @Tag("slow")
  void parquetIsOneFileWithTheTypesAndOrderOfTheQuery() throws SQLException {
    Path file = folder.resolve("a.parquet");
    String query =
        "select id, 0.5d as `a b`, 1.25 as id, map('k', 1d) as m, started, null as n, true as t"
            + " from range(0, 500, 1, 4), runs where run = 'first' order by 1 desc";
    assertThat(Cli.on(store, "sql", query, "--output", file.toString()).expect(0).err())
        .contains("wrote 500 rows");
    assertThat(folder.toFile().list()).containsExactly("a.parquet");
    assertThat(duckDb("select column_name || ' ' || column_type from (describe '" + file + "')"))
        .containsExactly(
            "id BIGINT",
            "a b DOUBLE",
            "id_3 DECIMAL(3,2)",
            "m MAP(VARCHAR, DOUBLE)",
            "started TIMESTAMP WITH TIME ZONE",
            "n VARCHAR",
            "t BOOLEAN");
    assertThat(duckDb("select id from '" + file + "'"))
        .isEqualTo(Stream.iterate(499, id -> id - 1).limit(500).map(String::valueOf).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "select 1, a.xlsx, cannot tell the format",
    "-- select 1, a.csv, holds no statement",
    "create temp view v as select 1, a.csv, there is no result to write",
    "'.quit', a.csv, there is no result to write",
    "select 1 / id from range(1), a.parquet, Division by zero"
  })
  void anExportThatFailsLeavesNoFile(String query, String file, String cause) {
    assertThat(
            Cli.on(store, "sql", query, "--output", folder.resolve(file).toString())
                .expect(2)
                .err())
        .contains(cause);
    assertThat(folder).isEmptyDirectory();
  }

  private String converse(String keys) throws IOException {
    StringWriter text = new StringWriter();
    Terminal terminal = new Terminal(new PrintWriter(text), new PrintWriter(text));
    SqlShell shell =
        new SqlShell(session, made.store(), terminal, SqlOutput.printed(SqlFormat.CSV));
    try (DumbTerminal console =
        new DumbTerminal(
            "test",
            "dumb",
            new ByteArrayInputStream(keys.getBytes(UTF_8)),
            OutputStream.nullOutputStream(),
            UTF_8)) {
      new SqlPrompt(session, shell, terminal)
          .converse(console, Optional.of(folder.resolve("history")));
    }
    return text.toString();
  }

  @Test
  @Tag("slow")
  void thePromptOutlivesAnErrorSeesNewRunsAndKeepsItsHistory() throws IOException {
    made.finish(List.of(made.row("second", row -> {})));
    Path file = folder.resolve("runs.json");
    assertThat(
            converse(
                "selct;\n.output "
                    + file
                    + "\nselect 1 a;\nselect max(run) -- ;\nfrom trials where seed != 0;\n"))
        .containsSubsequence("error: ", "wrote 1 row", "max(run)\nsecond\n");
    assertThat(file).hasContent("[\n{\"a\":1}\n]\n");
    assertThat(converse("help\nexit\nselect 7;\n")).contains(".output FILE").doesNotContain("7");
    assertThat(folder.resolve("history"))
        .content(UTF_8)
        .containsSubsequence("selct;", "seed != 0;", "help");
  }

  @ParameterizedTest
  @CsvSource({
    "select * from be|, be, best_trials, circuit",
    "select * from `my r|, `my r, `my runs`, circuit",
    "select max(t.obj|) from pareto_fronts t, obj, objectives, sweep",
    "select |, '', clock_period, objectives",
    ".ou|, .ou, .output, select"
  })
  void completionOffersWhatFitsAtTheCursor(
      String typed, String word, String offered, String withheld) {
    SqlCompleter.Typing line = new SqlCompleter.Typing(typed.replace("|", ""), typed.indexOf('|'));
    assertThat(line.word()).isEqualTo(word);
    assertThat(new SqlCompleter(session).choices(line)).contains(offered).doesNotContain(withheld);
  }
}
