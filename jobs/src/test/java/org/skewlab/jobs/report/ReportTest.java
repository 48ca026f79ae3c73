package org.skewlab.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.regression.Comparison;
import org.skewlab.jobs.regression.Finding;
import org.skewlab.jobs.regression.Rules;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.store.JournalWriter;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.testing.Browser;
import org.skewlab.jobs.testing.MadeUpStore;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/** Reports on rows chosen so that their figures can be worked out by hand. */
class ReportTest {
  private static final String ODD = "</script><img src=x>{a|b}'";
  private static final List<String> ALPHAS = List.of("1/3", "0.25", "10");

  @TempDir static Path folder;
  private static MadeUpStore store;
  private static SqlSession spark;
  private static String page;

  @BeforeAll
  static void report() {
    store = new MadeUpStore(folder.resolve("store"));
    store.finish(grid("base", 1, true));
    store.finish(grid("fewer", 1.1, false));
    store.finish(grid("worse", 1.2, true));
    spark = SqlSession.open(store.store());
    page = Reports.of(store.store(), "worse", "base");
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  /**
   * The zero-skew period is 10. Circuit a has the periods 2, 3 and 4 along alpha, and the odd one
   * four times those, but is infeasible in one cell. Wire falls as the period rises, and its three
   * seeds span 20% of their mean. Weight 2 only doubles it.
   */
  private static List<TrialRow> grid(String run, double wire, boolean both) {
    List<TrialRow> rows = new ArrayList<>();
    for (int n = 0; n < (both ? 36 : 18); n++) {
      int seed = n % 3;
      int alpha = n / 3 % 3;
      int weight = 1 + n / 9 % 2;
      int size = n < 18 ? 1 : 4;
      rows.add(
          store.row(
              run,
              row -> {
                row.circuit = size == 1 ? "a" : ODD;
                row.seed = seed;
                row.params.put("place.alpha", ALPHAS.get(alpha));
                row.params.put("place.weight", Integer.toString(weight));
                if (size == 4 && alpha == 2 && weight == 2) {
                  row.status = Status.INFEASIBLE;
                  row.period = null;
                } else {
                  row.period = size * (2.0 + alpha);
                  row.wirelength = wire * size * weight * (3 - alpha) * (90 + 10 * seed);
                }
              }));
    }
    // The same circuit in another unit, where it would win if the units were mixed.
    rows.add(
        store.row(
            run,
            row -> {
              row.experiment = "abstract";
              row.circuit = "a";
              row.params.put("delay_model", "unit");
              row.unit = "gate";
              row.period = 1.0;
              row.wirelength = 1.0;
            }));
    return rows;
  }

  @Test
  void itOpensWithTheVerdictAndTheGain() {
    // The best ratios are 0.2 and 0.8, whose geometric mean is 0.4.
    assertThat(Reports.conclusion(page))
        .matches("\\d+ regressions against base\\..*")
        .contains(
            "Over 2 circuits with library delays, the best period is on average 60.0% shorter",
            "The largest gain is 80.0%, on a ",
            "the smallest 20.0%, on " + ODD,
            "90.0% shorter with unit delays (1 circuit)",
            "Of 37 trials, 34 passed the checker and 3 are infeasible.",
            "Seeds move wirelength most: in e, its values span 20.0% on average.");
    assertThat(Jsoup.parse(page).select("img")).isEmpty();
  }

  @Test
  void frontsKeepCircuitsAndUnitsApart() throws IOException {
    JsonNode fronts = Reports.data(page, "fronts").get("fronts");

    assertThat(fronts)
        .extracting(
            front ->
                front.get("circuit").asText()
                    + " "
                    + front.get("timeUnit").asText()
                    + " "
                    + front.findValues("values"))
        .containsExactlyInAnyOrder(
            "a ns [[2,324], [3,216], [4,108]]",
            ODD + " ns [[8,1296], [12,864], [16,432]]",
            "a gate [[1,1]]");
  }

  @Test
  void theRegressionsAreThoseOfTheGate() throws IOException {
    List<RunRecord> runs = store.store().runs().all();
    Comparison gate = Comparison.of(store.store(), runs.get(0), runs.get(2), Rules.defaults());

    assertThat(Reports.data(page, "regressions").findValuesAsText("description"))
        .isNotEmpty()
        .isEqualTo(gate.findings().stream().map(Finding::description).toList());
  }

  @Test
  void aRunWithFewerCircuitsDoesNotBendATrend() throws IOException {
    JsonNode trends = Reports.data(page, "trends");

    assertThat(trends.get("runs").findValuesAsText("name"))
        .containsExactly("base", "fewer", "worse");
    assertThat(trends.get("series"))
        .filteredOn(series -> series.get("cases").get(0).asInt() > 1)
        .extracting(
            series -> series.get("figure").asText() + series.get("ratios") + series.get("cases"))
        .contains("wirelength[1,1.1,1.2][11,6,11]", "clock_period[1,1,1][11,6,11]");
  }

  @Test
  void experimentsAreComparedOnTheCircuitsThatTheyShare() throws IOException {
    JsonNode outcomes = Reports.data(page, "outcomes");

    assertThat(outcomes.get("shared").asInt()).isEqualTo(1);
    assertThat(outcomes.get("ratios").get(1).get("onShared").asDouble())
        .isCloseTo(Math.cbrt(0.2 * 0.3 * 0.4), within(1e-6));
  }

  @Test
  void aReaderPicksAxesAndFindsATrialsCommand() throws Exception {
    JsonNode seen =
        Browser.run(
            page,
            folder,
            """
            const map = () => reader.texts('#maps svg text').join(' ');
            reader.pick('#maps', 'Figure', 'clock_period');
            const mean = map();
            reader.pick('#maps', 'Across', 'place.weight');
            reader.pick('#maps', 'Up', 'place.alpha');
            reader.pick('#maps', 'Circuit', 'a');
            const turned = map();
            reader.pick('#trials', 'Experiment', 'e');
            reader.filter('#trials', 'img place.alpha<0.3 seed=2');
            reader.click('#trials th', 'wirelength');
            reader.click('#trials th', 'wirelength');
            const rows = reader.rows('#trials');
            reader.click('#trials tr.unfolds');
            const command = reader.texts('#trials .detail pre code')[0];
            const gains = reader.texts('#gain svg text');
            reader.tryEverything(3);
            return {mean, turned, rows, command, gains, images: reader.all('img').length};
            """);

    // The rows' labels, the columns', and then the cells, column by column.
    // Each mean is twice circuit a's period, but for the cell that lacks the odd circuit.
    assertThat(seen.get("mean").asText()).isEqualTo("1 2 0.25 1/3 10 6 6 4 4 8 4*");
    assertThat(seen.get("turned").asText()).isEqualTo("0.25 1/3 10 1 2 3 3 2 2 4 4");
    assertThat(seen.get("rows").findValuesAsText("wirelength")).containsExactly("2112", "1056");
    assertThat(seen.get("rows").findValuesAsText("circuit")).containsOnly(ODD);
    assertThat(seen.get("command").asText()).matches("skewlab replay \\d{16} --store '/my store'");
    assertThat(seen.get("gains")).extracting(JsonNode::asText).contains("a", ODD, "80.0%", "20.0%");
    assertThat(seen.get("images").asInt()).isZero();
  }

  @Test
  void aRunInWhichEveryTrialFailedNamesNoWinner() {
    // A row that the checker refused may still carry figures.
    String failed =
        pageOf(
            "failed",
            List.of(row -> row.status = Status.INVALID, row -> row.status = Status.ERROR));

    assertThat(Reports.conclusion(failed))
        .startsWith("Every trial failed")
        .doesNotContain("best", "gain", "shorter");
    assertThat(sections(failed)).containsExactly("outcomes", "trials");
  }

  @Test
  @Tag("slow")
  void thePageAdaptsToWhatARunHolds() throws Exception {
    String one = pageOf("one", List.of(row -> row.period = 12.0));
    String infeasible = pageOf("infeasible", List.of(row -> row.status = Status.INFEASIBLE));
    String sinks = pageOf("sinks", List.of(row -> row.period = null));

    assertThat(Reports.conclusion(one))
        .startsWith("On c with library delays, the period is 20.0% longer than at zero skew.");
    assertThat(sections(one)).containsExactly("gain", "outcomes", "trials");
    assertThat(Reports.conclusion(infeasible)).startsWith("Every trial is infeasible");
    assertThat(Reports.conclusion(sinks)).startsWith("1 trial made a checked design");
    assertThat(sections(sinks)).containsExactly("outcomes", "trials");
    for (String small : List.of(one, infeasible, sinks)) {
      assertThat(
              Browser.run(
                      small,
                      folder,
                      "reader.tryEverything(3); return reader.all('#trials tr.unfolds').length;")
                  .asInt())
          .isEqualTo(1);
    }
  }

  @Test
  @Tag("slow")
  void anUnfinishedRunShowsWhatItHasSaved() throws IOException {
    MadeUpStore other = new MadeUpStore(folder.resolve("unfinished"));
    RunRecord planned = other.finish(List.of(other.row("r", row -> {}), other.row("r", row -> {})));
    other
        .store()
        .runs()
        .update(
            "r",
            before ->
                before.map(
                    run ->
                        run.finishedWith(run.counts(), 0, planned.experiments(), List.of())
                            .withStatus(RunRecord.State.INTERRUPTED)));
    assertThat(Reports.conclusion(Reports.of(other.store(), "r", null)))
        .startsWith("No trial has been saved yet");

    try (JournalWriter journal = other.store().journal("r", "attempt").writer()) {
      journal.add(0, other.row("r", row -> row.period = 5.0));
    }
    assertThat(Jsoup.parse(Reports.of(other.store(), "r", "r")).text())
        .contains("the 1 trial saved so far, of 2 planned", "cannot be judged", "50.0% shorter");
  }

  @Test
  @Tag("slow")
  void aPeriodThatWasSetIsNotCalledTheBest() {
    String set =
        pageOf(
            "set",
            List.of(
                row -> row.params.put("schedule.period", "1.1*minimum"),
                row -> {
                  row.circuit = "quiet";
                  row.flow = "cut-peak-power";
                }));

    assertThat(Reports.conclusion(set))
        .contains(
            "the shortest period that was asked for and met is",
            "That period was set by a parameter");
    assertThat(Reports.conclusion(page)).doesNotContain("asked for", "set by", "wires");
  }

  @Test
  @Tag("slow")
  void gainsThatAreNotThoseOfSkewAloneAreExplained() throws Exception {
    // Every lower bound is 1. The mean is that of the ratios 0.05 and 0.8.
    String mixed =
        pageOf(
            "mixed",
            List.of(
                row -> row.period = 0.5,
                row -> {
                  row.circuit = "wired";
                  row.flow = "place,tree";
                  row.period = 8.0;
                },
                row -> row.circuit = "pipe",
                row -> {
                  row.circuit = "pipe";
                  row.period = 0.0;
                }));

    assertThat(Reports.conclusion(mixed))
        .contains(
            "on average 80.0% shorter",
            "On 1 circuit the period is timed with the wires",
            "On 1 circuit the period is zero, which the average leaves out.",
            "2 of the 3 circuits end below their lower bound.",
            "The largest gain is 100.0%, on pipe");
    assertThat(Browser.run(mixed, folder, "return reader.texts('#gain .finding')[0];").asText())
        .contains("At the bound: 0 of 3 circuits. Below it: 2.")
        .doesNotContain("allows");
  }

  @Test
  @Tag("slow")
  void aPairTableHasItsOwnDelaysUnderEveryModel() throws IOException {
    List<Consumer<MadeUpStore.Draft>> rows = new ArrayList<>();
    for (String model : List.of("unit", "library")) {
      rows.add(
          row -> {
            row.params.put("delay_model", model);
            row.gates = null;
            row.registers = 4L;
          });
    }
    String table = pageOf("table", rows);

    assertThat(Reports.data(table, "gains").findValuesAsText("delayModel"))
        .containsExactly("given");
    assertThat(Reports.data(table, "fronts").findValuesAsText("delayModel"))
        .containsExactly("given");
  }

  @Test
  @Tag("slow")
  void aBaselineWithNothingInCommonGivesNoVerdictAndNoTrend() {
    MadeUpStore other = new MadeUpStore(folder.resolve("strangers"));
    other.finish(List.of(other.row("old", row -> row.circuit = "gone")));
    other.finish(List.of(other.row("new", row -> {})));
    String strangers = Reports.of(other.store(), "new", "old");

    assertThat(Reports.conclusion(strangers))
        .startsWith("This run cannot be judged against old: no trial has an answer in both.")
        .doesNotContain("regression");
    assertThat(sections(strangers)).contains("regressions").doesNotContain("trends");
  }

  @Test
  @Tag("slow")
  void thePageIsTheSameWhereDigitsAreWrittenOtherwise() {
    Locale before = Locale.getDefault(Locale.Category.FORMAT);
    Locale.setDefault(Locale.Category.FORMAT, Locale.forLanguageTag("ar-EG"));
    try {
      assertThat(Reports.of(store.store(), "worse", "base").equals(page)).isTrue();
    } finally {
      Locale.setDefault(Locale.Category.FORMAT, before);
    }
  }

  @Test
  @Tag("slow")
  void aHeatMapOpensOnAFigureThatItsParametersMove() throws Exception {
    List<Consumer<MadeUpStore.Draft>> rows = new ArrayList<>();
    for (long registers : List.of(7L, 9L)) {
      rows.add(
          row -> {
            row.params.put("relocate.effort", Long.toString(registers - 6));
            row.registers = registers;
          });
    }

    assertThat(Browser.run(pageOf("moved", rows), folder, "return reader.texts('#maps svg text');"))
        .extracting(JsonNode::asText)
        .contains("7", "9");
  }

  private static String pageOf(String run, List<Consumer<MadeUpStore.Draft>> rows) {
    MadeUpStore other = new MadeUpStore(folder.resolve(run));
    other.finish(rows.stream().map(fill -> other.row(run, fill)).toList());
    return Reports.of(other.store(), run, null);
  }

  private static List<String> sections(String html) {
    return Jsoup.parse(html).select("section[id]").eachAttr("id");
  }
}
