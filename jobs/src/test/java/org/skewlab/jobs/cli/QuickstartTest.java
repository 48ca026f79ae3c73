package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.testing.Outcome;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.TrialRow;

/** Runs the quickstart once, and reads its store in every way. */
class QuickstartTest {
  private static String store;
  private static Outcome run;

  @BeforeAll
  static void runQuickstart(@TempDir Path folder) {
    store = folder.resolve("my [results] 100%").toString();
    run =
        Cli.on(store, "run", Workspace.HOME.resolve("configs/quickstart.yaml").toString())
            .expect(0);
  }

  @Test
  void theReadmeShowsItsRealSummary() throws IOException {
    String table = run.out().split("\n\n")[1];
    assertThat(Workspace.HOME.resolve("README.md")).content(UTF_8).contains(table);
    assertThat(run.err()).contains("trials (100%)").doesNotContain("\r");
  }

  @Test
  void theSuggestedQueryWorks() {
    assertThat(
            Cli.on(store, "sql", run.out().replaceAll("(?s).* sql \"(.*)\".*", "$1"))
                .expect(0)
                .lines())
        .hasSizeGreaterThan(5)
        .first()
        .isEqualTo("circuit ratio");
  }

  @Test
  void anExperimentsViewHasTypedColumns() {
    assertThat(Cli.query(store, "describe robustness"))
        .contains(
            "schedule_deviation,double,",
            "schedule_period,string,",
            "schedule_total_skew,double,",
            "seed,bigint,");
    assertThat(
            Cli.query(
                store,
                "select schedule_deviation, count(*) from robustness where schedule_deviation >"
                    + " 0.03 group by 1 order by 1;"))
        .containsExactly("0.05,7", "0.1,7");
  }

  @Test
  void theRunsTableDescribesTheRun() {
    assertThat(
            Cli.query(
                store,
                "select run, status, trials = counts['ok'], finished >= started,"
                    + " versions['format'], config like '%robustness%' from runs"))
        .containsExactly("quickstart,finished,true,true,1,true");
    assertThat(Cli.on(store, "runs").expect(0).lines().get(1)).startsWith("quickstart finished");
  }

  @Test
  void jsonKeepsMapsAndNulls() throws IOException {
    JsonNode rows =
        new ObjectMapper()
            .readTree(
                Cli.on(
                        store,
                        "sql",
                        "select params, message, 1, 1 from trials limit 2",
                        "--format",
                        "json")
                    .expect(0)
                    .out());
    assertThat(rows)
        .hasSize(2)
        .allSatisfy(
            row -> {
              assertThat(row).hasSize(4);
              assertThat(row.get("params").get("io").asText()).isEqualTo("tied");
              assertThat(row.get("message").isNull()).isTrue();
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "select * from trails | did you mean \"trials\"?",
        "select clock_peroid from trials | clock_period",
        "selct 1 | Syntax error",
        "insert overwrite trials select * from trials limit 0 | only reads"
      })
  void aBadQueryIsExplainedAndChangesNothing(String query, String advice) {
    assertThat(Cli.on(store, "sql", query).expect(2).err()).contains(advice).hasLineCount(1);
    assertThat(Workspace.rows(store)).isNotEmpty();
  }

  @Test
  @Tag("slow")
  void theManualsNotebookRuns(@TempDir Path folder) throws IOException {
    String manual = Files.readString(Workspace.HOME.resolve("docs/notebooks.md"));
    String notebook = new Workspace(folder).write("n.md", manual.split("````(markdown)?\n")[1]);
    Path export = folder.resolve("n.ipynb");
    Cli.on(store, "report", "--notebook", notebook, "--output", export.toString()).expect(0);
    assertThat(export).content(UTF_8).contains("image/svg+xml", "the first 10 of 21 rows");
  }

  @Test
  void duckDbReadsTheSameRows() throws SQLException, IOException {
    String columns =
        "trial_id, experiment, circuit, status, seed, registers, gates, optimal, params['io'],"
            + " clock_period, metrics['schedule.total_skew'], power";
    Path plain = Files.createSymbolicLink(Path.of(store).resolveSibling("plain"), Path.of(store));
    List<String> rows = new ArrayList<>();
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement();
        ResultSet result =
            statement.executeQuery(
                "select "
                    + columns
                    + " from read_parquet('"
                    + plain
                    + "/trials/*.parquet') semi join read_parquet('"
                    + plain
                    + "/runs/*.parquet') r using (run)")) {
      while (result.next()) {
        StringJoiner row = new StringJoiner(",");
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(Values.exact(result.getObject(column)));
        }
        rows.add(row.toString());
      }
    }
    assertThat(rows)
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            Cli.query(store, "select " + columns + " from trials"));
  }

  @Test
  void replayAndSolveGiveTheSweepsRow() {
    TrialRow row = Workspace.rows(store).get(0);
    assertThat(Cli.on(store, "replay", row.trialId().substring(0, 10)).expect(0).err())
        .contains("the result equals that of run quickstart");
    assertThat(
            Cli.run(
                    "solve",
                    "schedule",
                    Workspace.HOME.resolve("data/circuits/" + row.circuit() + ".bench").toString())
                .out())
        .contains(row.trialId());
  }
}
