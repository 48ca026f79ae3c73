package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.Digest;

/** Opens a copy of the store that the first release wrote. Its README says what it holds. */
class SampleStoreTest {
  private static final Path SAMPLE = Workspace.HOME.resolve("jobs/src/test/stores/format-1/store");

  private Workspace files;
  private String store;

  @BeforeEach
  void copy(@TempDir Path folder) throws IOException {
    files = new Workspace(folder);
    store = files.path("store");
    try (Stream<Path> entries = Files.walk(SAMPLE)) {
      for (Path entry : entries.toList()) {
        Files.copy(entry, Path.of(store).resolve(SAMPLE.relativize(entry)));
      }
    }
  }

  @Test
  void theSampleIsNeverChanged() throws IOException {
    Path sums = SAMPLE.resolveSibling("SHA256SUMS");
    List<String> found = new ArrayList<>();
    try (Stream<Path> entries = Files.walk(SAMPLE)) {
      for (Path file : entries.filter(Files::isRegularFile).toList()) {
        found.add(Digest.of(Files.readAllBytes(file)) + "  " + SAMPLE.relativize(file));
      }
    }

    assertThat(found)
        .as("the sample's files; restore them from Git")
        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(sums));
    assertThat(Digest.of(Files.readAllBytes(sums)))
        .isEqualTo("8dda57ec851f2f9d06c0386cd010bf053ad8bb725ae054ae0d76d430e2c98501");
  }

  @Test
  void itsRunsAreListedAndCanBeTagged() {
    Cli.on(store, "runs", "tag", "wednesday", "baseline").expect(0);

    assertThat(Cli.on(store, "runs").expect(0).lines())
        .map(line -> line.replaceAll(" \\S+Z( \\S+ s)?| \\p{XDigit}{12}", ""))
        .endsWith(
            "monday finished 14 12 2 0 release-0.1",
            "faults finished 7 1 0 6",
            "stopped interrupted 5",
            "killed unfinished 5",
            "failed failed 5",
            "tuesday finished 14 12 2 0 nightly",
            "wednesday finished 14 11 3 0 baseline");
  }

  @Test
  void itsTablesAndViewsAnswerQueries() {
    assertThat(
            Cli.query(
                store,
                """
                select concat_ws(' ', run, status, count(*)) from trials
                  where run not in ('tuesday', 'wednesday') group by run, status
                union all
                select concat_ws(' ', run, reused, tags[0], versions['format'],
                    inputs.libraries['cells.lib'].location) from runs where run = 'tuesday'
                union all
                select concat_ws(' ', run, zero_skew_period, clock_period, schedule_exact_period)
                  from periods where circuit = 'loop' and delay_model = 'unit' and run != 'tuesday'
                union all
                select concat_ws(' ', status, schedule_period, 30 * schedule_deviation)
                  from `tight µ-loop` where run = 'monday' and schedule_deviation > 0
                union all
                select concat_ws(' ', run, 'doubled', count_if(probe_twice = 2 * seed)) from probes
                  where run = 'stopped' group by run
                union all
                select concat_ws(' ', 'best', circuit, clock_period) from best_trials
                  where run = 'monday' and circuit = 'loop' and delay_model = 'unit'
                """))
        .containsExactlyInAnyOrder(
            "monday ok 12",
            "monday infeasible 2",
            "faults ok 1",
            "faults timeout 1",
            "faults invalid 1",
            "faults error 4",
            "stopped ok 3",
            "killed ok 3",
            "failed ok 5",
            "tuesday 14 nightly 1 /srv/skewlab/cells.lib",
            "monday 3.0 2.0 2",
            "wednesday 3.0 2.5 5/2",
            "infeasible 1 1.0",
            "ok 2.5 1.0",
            "stopped doubled 3",
            "best loop 2.0");
  }

  @Test
  void everyFigureReadsAsAnotherReaderSeesIt() throws SQLException {
    String digest =
        """
        select concat_ws(' ', count(message), count(optimal), count(time_unit), sum(registers),
          sum(gates), sum(seed), %s) from %s where run in ('monday', 'faults')
        """;
    List<String> sums =
        Stream.of(
                "clock_period zero_skew_period period_lower_bound area wirelength clock_wirelength"
                    .split(" "),
                "power leakage_power peak_power runtime_ms metrics['schedule.total_skew']"
                    .split(" "))
            .flatMap(Stream::of)
            .map(column -> "cast(round(1e9 * sum(" + column + ")) as bigint)")
            .toList();
    String figures = String.join(", ", sums);

    assertThat(Cli.query(store, digest.formatted(figures, "trials")))
        .isEqualTo(duckDb(digest.formatted(figures, "'" + store + "/trials/*.parquet'")))
        .allSatisfy(row -> assertThat(row.split(" ")).hasSize(6 + sums.size()));
  }

  @Test
  void itsRunsAreCompared() {
    assertThat(Cli.on(store, "compare", "baseline", "nightly").expect(0).out())
        .startsWith("PASS: no regression in tuesday against monday, over 14 pairs");
    assertThat(Cli.on(store, "compare", "baseline", "latest").expect(1).out())
        .contains("clock_period was proven to be 2, but is 2.5");
  }

  @Test
  @Tag("slow")
  void itsRunsAreReported() {
    String page = files.path("report.html");

    Cli.on(store, "report", "wednesday", "--baseline", "baseline", "--output", page).expect(0);
    assertThat(Path.of(page)).content(UTF_8).contains("fir-8", "was proven to be 2, but is 2.5");
    Cli.on(store, "report", "faults", "--output", page).expect(0);
    assertThat(Path.of(page)).content(UTF_8).contains("combinational loop", "the checker refused");
    Cli.on(store, "report", "stopped", "--output", page).expect(0);
    assertThat(Path.of(page)).content(UTF_8).contains("interrupted", "probes");
  }

  /** Rows of other code are never reused, so all five trials run. */
  @Test
  void itsInterruptedRunIsFinishedInTheSameFormat() throws SQLException {
    Store opened = Store.existing(store, new Configuration());
    files.write("loop.bench", Workspace.LOOP);
    files.write("go", "");
    String config = opened.runs().resolve("stopped").config();
    String sweep = files.write("paused.yaml", config.replace("/srv/skewlab", files.path("")));

    Cli.on(store, "run", sweep, "--name", "stopped").expect(0);

    assertThat(opened.runs().resolve("stopped").counts()).containsEntry("ok", 5L);
    assertThat(opened.journalsOf("stopped")).isEmpty();
    assertThat(opened.journalsOf("killed")).hasSize(1);
    for (String table : List.of("trials", "runs")) {
      String columns =
          "select concat_ws(' ', name, type, repetition_type, converted_type) from parquet_schema('"
              + store
              + "/"
              + table
              + "/%s-*')";
      assertThat(duckDb(columns.formatted("stopped")))
          .containsSubsequence(duckDb(columns.formatted("monday")));
    }
  }

  private static List<String> duckDb(String query) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      while (result.next()) {
        rows.add(result.getString(1));
      }
    }
    return rows;
  }
}
