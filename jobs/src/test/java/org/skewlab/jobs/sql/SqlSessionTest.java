package org.skewlab.jobs.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.jobs.testing.MadeUpStore;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/** The session and its views, on made-up rows with many ties, nulls and zeros. */
class SqlSessionTest {
  private static final List<String> ODD_NAMES =
      List.of("a.b c", "select", "größe", "x`y", "it's", "${env:HOME}", "best_trials");
  private static final List<TrialRow> ROWS = new ArrayList<>();

  private static MadeUpStore made;
  private static SqlSession session;

  @BeforeAll
  static void open(@TempDir Path folder) {
    made = new MadeUpStore(folder);
    Random random = new Random(2);
    for (String run : List.of("one", "two")) {
      List<TrialRow> rows =
          Stream.generate(() -> made.row(run, row -> fill(row, random))).limit(600).toList();
      made.finish(rows);
      ROWS.addAll(rows);
    }
    made.finish(ODD_NAMES.stream().map(SqlSessionTest::oddRow).toList());
    session = SqlSession.open(made.store());
  }

  private static void fill(MadeUpStore.Draft row, Random random) {
    row.circuit = "c" + random.nextInt(2);
    row.params.put("delay_model", List.of("unit", "gate-type", "library").get(random.nextInt(3)));
    row.params.put("fixed", "same");
    row.params.put("m.effort", "" + random.nextInt(2));
    row.unit = row.params.get("delay_model").equals("library") ? "ns" : "gate";
    row.status = random.nextInt(8) == 0 ? Status.INVALID : Status.OK;
    row.period = random.nextInt(9) == 0 ? null : (Double) (1.0 + random.nextInt(5));
    row.wirelength = random.nextInt(4) == 0 ? null : (Double) (0.5 * random.nextInt(4));
    row.registers = (long) random.nextInt(3);
    row.power = random.nextInt(4) == 0 ? null : (Double) (0.1 * random.nextInt(4));
  }

  private static TrialRow oddRow(String name) {
    return made.row(
        "odd",
        row -> {
          row.experiment = name;
          row.params.put("m.${env:HOME}'`\\", name);
          row.metrics.putAll(Map.of("m.a-b", 1.0, "m.a b", 2.0, "Power", 3.0));
        });
  }

  @AfterAll
  static void close() {
    session.close();
  }

  private static List<List<Object>> rows(String query) {
    return session.answer(() -> Result.of(session.query(query), 10_000)).rows();
  }

  private static List<Object> column(String query) {
    return rows(query).stream().map(row -> row.get(0)).toList();
  }

  private static Stream<List<TrialRow>> rivals() {
    return ROWS.stream()
        .filter(row -> row.status() == Status.OK)
        .collect(
            Collectors.groupingBy(
                row -> List.of(row.run(), row.circuit(), row.params().get("delay_model"))))
        .values()
        .stream();
  }

  private static List<Number> objectives(TrialRow row) {
    return Arrays.asList(row.clockPeriod(), row.wirelength(), row.registers(), row.power());
  }

  private static boolean beats(TrialRow a, TrialRow b) {
    List<List<Number>> both = List.of(objectives(a), objectives(b));
    List<double[]> points =
        both.stream()
            .map(
                figures ->
                    figures.stream()
                        .filter(Objects::nonNull)
                        .mapToDouble(Number::doubleValue)
                        .toArray())
            .toList();
    return both.stream()
                .map(figures -> figures.stream().map(Objects::isNull).toList())
                .distinct()
                .count()
            == 1
        && ParetoFrontTest.dominates(points.get(0), points.get(1));
  }

  @Test
  void theFrontsAreThoseOfComparingEveryPair() {
    assertThat(column("select trial_id from pareto_fronts where run in ('one', 'two')"))
        .hasSizeGreaterThan(100)
        .containsExactlyInAnyOrderElementsOf(
            rivals()
                .flatMap(
                    group ->
                        group.stream()
                            .filter(row -> group.stream().noneMatch(other -> beats(other, row))))
                .map(TrialRow::trialId)
                .toList());
  }

  @Test
  void theBestTrialHasTheShortestPeriodAndThenTheLeastPower() {
    Comparator<Double> least = Comparator.nullsLast(Comparator.naturalOrder());
    Comparator<TrialRow> better =
        Comparator.comparing(TrialRow::clockPeriod, least)
            .thenComparing(TrialRow::power, least)
            .thenComparing(TrialRow::registers)
            .thenComparing(TrialRow::wirelength, least)
            .thenComparing(TrialRow::trialId);
    assertThat(column("select trial_id from builtin.best_trials where run in ('one', 'two')"))
        .containsExactlyInAnyOrderElementsOf(
            rivals().map(group -> group.stream().min(better).orElseThrow().trialId()).toList());
  }

  @Test
  void meansAreGeometricOverPositiveFiguresAndMixNoUnits() {
    List<List<Object>> means =
        rows(
            "select parameter, value, trials, power, time_unit, clock_period from parameter_means"
                + " where run = 'one'");
    assertThat(means).hasSize(3 + 2);
    for (List<Object> mean : means) {
      List<TrialRow> with =
          ROWS.stream()
              .filter(
                  row ->
                      row.run().equals("one") && mean.get(1).equals(row.params().get(mean.get(0))))
              .toList();
      double[] powers =
          with.stream()
              .filter(row -> row.status() == Status.OK && row.power() != null && row.power() > 0)
              .mapToDouble(TrialRow::power)
              .toArray();
      double product = Arrays.stream(powers).reduce(1, (a, b) -> a * b);
      assertThat(mean.get(2)).isEqualTo((long) with.size());
      assertThat((Double) mean.get(3))
          .isCloseTo(Math.pow(product, 1.0 / powers.length), withinPercentage(1e-9));
      boolean oneUnit = mean.get(0).equals("delay_model");
      assertThat(mean.get(4)).isEqualTo(oneUnit ? with.get(0).timeUnit() : null);
      assertThat(mean.get(5) != null).isEqualTo(oneUnit);
    }
  }

  @Test
  void aFilterOnTheRunReachesEveryScanOfABuiltInView() {
    for (BuiltInView view : BuiltInView.values()) {
      String plan =
          (String)
              column("explain formatted select * from builtin." + view + " where run = 'one'")
                  .get(0);
      assertThat(plan.lines().filter(line -> line.startsWith("PushedFilters")))
          .isNotEmpty()
          .allMatch(line -> line.contains("EqualTo(run,one)"));
    }
  }

  @Test
  void namesStayTextAndAnExperimentKeepsItsOwn() {
    assertThat(
            rows(
                ODD_NAMES.stream()
                    .map(
                        name ->
                            "select m___env_home____, m_a_b, m_a_b_metric, power_metric from "
                                + SqlText.name(name))
                    .collect(Collectors.joining(" union all "))))
        .containsExactlyInAnyOrderElementsOf(
            ODD_NAMES.stream().map(name -> List.<Object>of(name, 2.0, 1.0, 3.0)).toList());
  }

  @Test
  @Tag("slow")
  void queriesSeeOneMomentUntilARefreshAndAUsersViewsSurviveIt() {
    made.finish(List.of(made.row("late", row -> row.experiment = "first")));
    assertThat(column("select run from trials where run = 'late'")).isEmpty();
    session.refresh();
    rows("create temporary view mine as select count(*) from trials where run = 'late'");
    rows("create or replace temporary view `first` as select 'my own'");
    assertThat(column("select * from mine")).containsExactly(1L);

    // This replaces the file that the snapshot names.
    made.finish(
        List.of(made.row("late", row -> row.experiment = "first"), made.row("late", row -> {})));
    assertThat(column("select * from mine")).containsExactly(2L);
    assertThat(column("select * from `first`")).containsExactly("my own");
  }

  @Test
  @Tag("slow")
  @Timeout(30)
  void aCancelledQueryFailsAndTheNextWorks() {
    try (Cancellation cancellation = new Cancellation(session)) {
      cancellation.cancel();
      assertThatThrownBy(() -> rows("select sum(hash(id)) from range(1000000000000)"))
          .hasMessageContaining("cancelled");
    }
    assertThat(column("select count(*) from range(3)")).containsExactly(3L);
  }

  @Test
  @Tag("slow")
  void aRunInProgressShowsEachSavedRowOnceAlsoToOtherMachines(@TempDir Path folder)
      throws IOException {
    MadeUpStore live = new MadeUpStore(folder);
    TrialRow row = live.row("live", draft -> draft.metrics.put("m.a", 2.5));
    live.start(List.of(row, row, live.row("live", draft -> draft.status = Status.ERROR)));
    try (Snapshot snapshot = Snapshot.of(live.store())) {
      live.finish(List.of(row));
      assertThat(Result.of(snapshot.trialsTable(session.spark(), false), 9).rows())
          .hasSize(2)
          .containsExactlyInAnyOrderElementsOf(
              Result.of(snapshot.trialsTable(session.spark(), true), 9).rows());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "insert overwrite directory '@' using csv select 1",
        "/* a */ INSERT OVERWRITE LOCAL DIRECTORY '@' select 1",
        "with a as (select 1) insert overwrite directory '@' using csv select * from a",
        "from range(1) insert overwrite directory '@' using csv select id"
            + " insert overwrite directory '@' using json select id",
        "insert overwrite csv.`@` select 'a'",
        "with a as (select 1) insert overwrite identifier('csv.' || '`@`') select * from a",
        "create table t using csv location '@' as select 1 a",
        "create table identifier('t' || 'u') (a int) using csv location '@'",
        "create database d location '@'",
        "drop database default cascade",
        "truncate table trials",
        "delete from trials",
        "execute immediate 'insert overwrite ' || 'directory \"@\" using csv select 1'",
        "explain execute immediate 'insert overwrite directory \"@\" using csv select 1'",
        "begin insert overwrite directory '@' using csv select 1; end"
      })
  void aStatementThatCouldWriteIsRefused(String statement, @TempDir Path folder)
      throws IOException {
    Path kept = Files.writeString(folder.resolve("kept.csv"), "a");
    assertThatThrownBy(() -> rows(statement.replace("@", folder.toString())))
        .hasMessageContaining("--output FILE");
    assertThat(folder.toFile().listFiles()).containsExactly(kept.toFile());
  }

  @Test
  void whatChangesOnlyTheSessionIsAllowed(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("own.csv"), "insert\n");
    String script =
        """
        create temporary view own using csv options (path '%s');
        cache lazy table own; uncache table own; clear cache;
        set spark.sql.ansi.enabled = false; reset spark.sql.ansi.enabled;
        declare word = ''; set var word = 'insert';
        create temporary function twice(a string) returns string return a || a;
        describe own; describe query select 1; show columns in own; show functions like 'ln';
        """;
    new Script(script.formatted(file), 1).statements().forEach(one -> session.query(one.text()));
    assertThat(column("select twice(_c0) from identifier('o' || 'wn') where _c0 = word"))
        .containsExactly("insertinsert");
    List.of("view own", "temporary function twice", "temporary variable word")
        .forEach(made -> session.query("drop " + made));
  }

  @Test
  void aSecondSessionHasItsOwnTablesAndLeavesSparkRunning(@TempDir Path folder) {
    try (SqlSession other = SqlSession.open(new MadeUpStore(folder).store())) {
      assertThat(other.query("select * from builtin.best_trials").isEmpty()).isTrue();
    }
    assertThat(column("select run from trials limit 1")).hasSize(1);
  }
}
