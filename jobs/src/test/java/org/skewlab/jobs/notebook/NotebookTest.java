package org.skewlab.jobs.notebook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.fail;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.testing.MadeUpStore;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/** Runs notebooks on made-up rows, whose answers can be worked out on paper. */
@Tag("slow")
class NotebookTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String MARKUP = "</text><b>{a}&'";

  /** Rows, or their beginnings, that each notebook must show for the run "it's". */
  private static final Map<String, List<String>> ANSWERS =
      Map.of(
          "period-gain",
          List.of("c · library,80.0,90.0,10.0,2.0,ns", "best: libraries = lvt,80.0,3,3"),
          "trade-offs",
          List.of("c · library,power,100.0,66.67"),
          "seed-variance",
          List.of("best,power,3,3,10.0,10.0,385", "best,clock_period,3,3,0.0,0.0,1"),
          "library-mixes",
          List.of("c,1.05,40.0", "lvt,1.05,66.7", "lvt,hvt,hvt,75.0"),
          "nightly-trends",
          List.of("before,power,2.0,8", "best,c,1,timeout,ok"));

  private static MadeUpStore made;
  private static SqlSession session;

  @TempDir Path folder;

  @BeforeAll
  static void open(@TempDir Path store) {
    made = new MadeUpStore(store);
    made.finish(List.of(made.row("failed", row -> row.status = Status.ERROR)));
    made.finish(rows("before", 2));
    made.finish(rows("it's", 1));
    session = SqlSession.open(made.store());
  }

  /** Three mixes, whose power varies by a tenth over three seeds. A notebook has a view "best". */
  private static List<TrialRow> rows(String run, double scale) {
    List<TrialRow> rows = new ArrayList<>();
    Map.of("lvt", 10.0, "lvt,hvt", 6.0, "hvt", 2.0)
        .forEach(
            (mix, power) -> {
              for (int seed : List.of(1, 2, 3)) {
                rows.add(
                    made.row(
                        run,
                        row -> {
                          row.experiment = "best";
                          row.params.put("libraries", mix);
                          row.metrics.put("map.share.hvt", 0.75);
                          row.seed = seed;
                          row.period = mix.equals("hvt") ? 4.0 : 2.0;
                          row.power = scale * power * (0.8 + 0.1 * seed);
                          boolean late = scale > 1 && seed == 1 && mix.equals("hvt");
                          row.status = late ? Status.TIMEOUT : Status.OK;
                        }));
              }
            });
    return rows;
  }

  @AfterAll
  static void close() {
    session.close();
  }

  static Stream<Path> notebooks() throws IOException {
    return Files.list(Workspace.HOME.resolve("notebooks-export"))
        .filter(file -> file.toString().endsWith(".md"));
  }

  private static String export(Path file, String run, Notebook.Format format) {
    return Notebook.read(file, warning -> fail(warning))
        .export(session, made.store().runs().resolve(run), format);
  }

  private String export(String text, Notebook.Format format) throws IOException {
    return export(Files.writeString(folder.resolve("n.md"), text), "it's", format);
  }

  private static List<String> tableRows(Document page) throws IOException {
    List<String> rows = new ArrayList<>();
    for (String data :
        page.select("[data-widget=table] script").stream().map(script -> script.data()).toList()) {
      for (JsonNode row : JSON.readTree(data).get("rows")) {
        List<String> values = new ArrayList<>();
        row.forEach(value -> values.add(value.asText()));
        rows.add(String.join(",", values));
      }
    }
    return rows;
  }

  @ParameterizedTest
  @MethodSource("notebooks")
  void eachNotebookGivesTheKnownAnswers(Path file) throws IOException {
    Document page = Jsoup.parse(export(file, "it's", Notebook.Format.HTML));
    List<String> rows = tableRows(page);
    assertThat(page.select("[data-widget=chart]")).isNotEmpty();
    assertThat(ANSWERS.get(file.getFileName().toString().replace(".md", "")))
        .allSatisfy(answer -> assertThat(rows).anyMatch(row -> row.startsWith(answer)));
  }

  @ParameterizedTest
  @MethodSource("notebooks")
  void eachNotebookSaysWhenARunHoldsNothingForIt(Path file) {
    Document page = Jsoup.parse(export(file, "failed", Notebook.Format.HTML));
    assertThat(page.select("[data-widget]")).isEmpty();
    assertThat(page.select("section .note").eachText())
        .singleElement()
        .satisfies(note -> assertThat(file).content(UTF_8).contains("-- if empty, stop: " + note));
  }

  @Test
  void jupyterGetsEveryKindOfChartAsAnImageInWhichNamesStayText() throws Exception {
    StringBuilder text =
        new StringBuilder("```sql\nselect \"" + MARKUP + "\" as name, id from range(3)\n```\n");
    for (String type : List.of("bar", "line", "scatter", "box")) {
      text.append("```chart\n{type: " + type + ", x: name, y: ID, series: name}\n```\n");
    }
    text.append("Words.\n```chart\n{type: heatmap, x: id, y: name, value: id}\n```\n");
    JsonNode notebook = JSON.readTree(export(text.toString(), Notebook.Format.IPYNB));
    assertThat(notebook.get("cells").findValuesAsText("cell_type"))
        .containsExactly("markdown", "code", "markdown", "code");
    assertThat(Jsoup.parse(notebook.findValue("text/html").asText()).select("td").eachText())
        .contains(MARKUP);
    List<String> images = notebook.findValuesAsText("image/svg+xml");
    assertThat(images).hasSize(5);
    for (String svg : images) {
      assertThat(
              DocumentBuilderFactory.newInstance()
                  .newDocumentBuilder()
                  .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)))
                  .getDocumentElement()
                  .getTextContent())
          .contains(MARKUP);
    }
  }

  @Test
  void aCellThatStartsAsAQueryStillCannotWrite() {
    String cell = "from range(1) insert overwrite directory '" + folder + "' using csv select id";
    assertThatThrownBy(() -> export("```sql\n" + cell + "\n```", Notebook.Format.HTML))
        .hasMessageContainingAll("n.md:2: ", "only reads");
    assertThat(folder.toFile().list()).containsExactly("n.md");
  }

  @Test
  void aLargeResultIsCutAndSaysSo() throws IOException {
    Document page =
        Jsoup.parse(
            export(
                "```sql\n"
                    + "select id, repeat('x', 900) from range(1000000)\n"
                    + "```\n"
                    + "```chart\n"
                    + "{type: line, x: id, y: id}\n"
                    + "```",
                Notebook.Format.HTML));
    assertThat(tableRows(page)).hasSize(2000).allMatch(row -> row.length() < 510);
    assertThat(page.select("section .note").text())
        .contains("more than 2,000 rows", "cut to 500", "only the first 2,000 rows");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-- a/select :run,/  nope from trials | :4: the query failed: | `nope`",
        "create temp view v as//select */from trails | :5: the query failed: | did you mean"
            + " \"trials\"?",
        "select 1 +/) from trials | :3: the query failed: | Syntax error",
        "select 1 one/```/```chart/type: bar/x: one/y: oen | :7: | did you mean \"one\"?",
        "select 'a' a/```/```chart/type: bar/x: a/y: a | :7: | does not hold numbers"
      })
  void aFailureNamesFileLineAndCause(String cell, String place, String cause) {
    assertThatThrownBy(
            () -> export("```sql\n" + cell.replace('/', '\n') + "\n```", Notebook.Format.HTML))
        .hasMessageContainingAll("n.md" + place, cause);
  }
}
