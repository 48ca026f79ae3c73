package org.skewlab.jobs.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.page.Page;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.testing.Browser;

class LargeReportTest {
  private static final int LIMIT = 5_000_000;

  /** Room for the report's own scripts, and for the bounded headings of its series. */
  private static final int BESIDE_THE_ALLOWANCES = 300_000;

  @TempDir Path folder;

  @Test
  void theAllowancesLeaveAPageUnderItsLimit() {
    int empty = new Page("", "").widget("none", "").render().getBytes(UTF_8).length;

    assertThat(empty + Arrays.stream(Allowance.values()).mapToInt(part -> part.bytes).sum())
        .isLessThan(LIMIT - BESIDE_THE_ALLOWANCES);
  }

  @Test
  @Tag("slow")
  void aMillionTrialsGiveASmallPageWithExactFigures() throws Exception {
    Store store = Store.at(folder.toString(), new Configuration());
    LargeRun.GRID.write(store, "run", 1_000_000, 1);
    try (SqlSession session = SqlSession.open(store)) {
      String page = Reports.of(store, "run", null);

      assertThat(page.getBytes(UTF_8).length).isLessThan(LIMIT);
      // Every 101st trial fails, for one cause.
      assertThat(Reports.data(page, "outcomes").get("failures").findValuesAsText("trials"))
          .containsExactly("9901");
      Row best = session.query("select min(clock_period / zero_skew_period) from trials").first();
      JsonNode winner = Reports.data(page, "gains").get(0).get("best").get(0);
      assertThat(winner.get("period").asDouble() / winner.get("zeroSkew").asDouble())
          .isCloseTo(best.getDouble(0), withinPercentage(1e-3));
      Row expected =
          session
              .query(
                  """
                  select exp(avg(mean)), sum(ok) from (
                    select avg(ln(wirelength)) as mean, count(*) as ok from trials
                    where status = 'ok' and params['place.p0'] = '0' and params['place.p1'] = '0'
                    group by circuit)
                  """)
              .first();
      JsonNode maps = Reports.data(page, "maps").get(0);
      JsonNode cell = maps.get("cells").get(0);
      assertThat(maps.get("figures").get(2).asText()).isEqualTo("wirelength");
      assertThat(cell.get(6).asLong()).isEqualTo(expected.getLong(1));
      assertThat(cell.get(10).asDouble()).isCloseTo(expected.getDouble(0), withinPercentage(1e-3));
    }
  }

  @Test
  @Tag("slow")
  void aRunThatStrainsEveryPartSaysWhatItLeavesOut() throws Exception {
    Store store = Store.at(folder.resolve("store").toString(), new Configuration());
    LargeRun.WORDY.write(store, "base", 4000, 0.5);
    LargeRun.WORDY.write(store, "run", 4000, 1);
    try (SqlSession session = SqlSession.open(store)) {
      String page = Reports.of(store, "run", "base");
      JsonNode notes =
          Browser.run(
              page,
              folder,
              """
              reader.tryEverything(2);
              return reader.all('.part').map(note =>
                ({section: note.closest('section').id, command: note.querySelector('code').textContent}));
              """);

      assertThat(page.getBytes(UTF_8).length).isLessThan(LIMIT);
      assertThat(notes.findValuesAsText("section"))
          .contains("regressions", "outcomes", "maps", "trials");
      List<String> queries =
          notes.findValuesAsText("command").stream()
              .filter(command -> command.startsWith("skewlab sql \""))
              .map(command -> command.split("\"")[1])
              .toList();
      assertThat(queries)
          .hasSizeGreaterThan(3)
          .allSatisfy(query -> assertThat(session.query(query).isEmpty()).as(query).isFalse());
    }
  }
}
