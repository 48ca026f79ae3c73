package org.skewlab.jobs.notebook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.testing.Workspace;

class NotebookReaderTest {
  private static final String QUERY = "```sql\nselect 1\n```\n";

  private final List<String> warnings = new ArrayList<>();

  private SourceText source(String text) {
    return SourceText.decode("n.md", text.getBytes(UTF_8), 1 << 20, warnings::add);
  }

  /** A slash ends a line, and Q is a SQL cell of three lines. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "just words | n.md: there is no SQL cell",
        "{\"cells\": []} | n.md: this is JSON",
        "a//```sql/select 1 | n.md:3: this cell is not closed",
        "```sql/select 1//Q | n.md:1: this cell is not closed",
        "```sql//``` | n.md:1: this cell is empty",
        "```sql/-- a/drop view trials/``` | n.md:3: expected a query",
        "```sql/select 1;/select 2/``` | n.md:3: a cell ends with its query",
        "```chart/type: bar/``` | n.md:1: a chart draws the query before it",
        "Q```chart/x: a/type: barr/``` | n.md:6: unknown type of chart \"barr\"; did you mean"
            + " \"bar\"?",
        "Q```chart/type: bar/seris: a/``` | n.md:6: unknown key \"seris\"; did you mean"
            + " \"series\"?",
        "Q```chart/type: heatmap/x: a/y: b/``` | n.md:5: \"value\" is missing",
        "<details>/Q | n.md:1: this HTML swallows the cell after it"
      })
  void aFaultIsNamedWithItsLine(String text, String message) {
    SourceText source = source(text.replace("/", "\n").replace("Q", QUERY));
    assertThatThrownBy(() -> new NotebookReader(source, warnings::add).read())
        .hasMessageStartingWith(message);
  }

  @Test
  void aCellThatWouldSilentlyNotRunIsWarnedOf() {
    new NotebookReader(
            source(QUERY + "```chrat\n```\n\n> ```sql\n> select 1\n> ```\n"), warnings::add)
        .read();
    assertThat(warnings)
        .containsExactly(
            "n.md:4: unknown kind of cell \"chrat\"; did you mean \"chart\"?",
            "n.md:7: a cell inside a list or a quotation is not run");
  }

  @Test
  void theCommittedExportsAreOfTheNotebooksAsTheyStand() throws IOException {
    for (Path file : NotebookTest.notebooks().toList()) {
      JsonNode export =
          new ObjectMapper()
              .readTree(Path.of(file.toString().replaceFirst("md$", "ipynb")).toFile());
      List<String> queries = new ArrayList<>();
      for (JsonNode cell : export.get("cells")) {
        StringBuilder source = new StringBuilder();
        cell.get("source").forEach(line -> source.append(line.asText()));
        if (cell.has("outputs")) {
          queries.add(source + "\n");
        }
      }
      assertThat(queries)
          .as("run notebooks-export/remake")
          .isEqualTo(Workspace.blocks(file.toString(), "sql"));
    }
  }

  @Test
  void nestingIsLimited() {
    assertThatThrownBy(() -> Markdown.blocks(source(">".repeat(80) + " deep")))
        .hasMessageContaining("nested deeper");
  }

  @Test
  void proseIsInertInBothExports() {
    String text =
        """
        <script>alert(1)</script>

        *a* <img src=x> ![plot](http://127.0.0.1:1/p.png) [b](javascript:alert(1)) [c][page] <!-- hidden -->

        [page]: tables.md
        """;
    String html =
        Markdown.blocks(source(text)).stream().map(Markdown::html).collect(Collectors.joining());
    String markdown =
        Markdown.blocks(source(text)).stream()
            .map(Markdown::source)
            .collect(Collectors.joining("\n\n"));
    for (String shown :
        List.of(
            html,
            HtmlRenderer.builder().build().render(Parser.builder().build().parse(markdown)))) {
      Document page = Jsoup.parse(shown);
      assertThat(page.select("script, img")).isEmpty();
      assertThat(page.select("a").eachAttr("href"))
          .containsExactly("http://127.0.0.1:1/p.png", "tables.md");
      assertThat(page.text()).isEqualTo("<script>alert(1)</script> a <img src=x> image: plot b c");
    }
  }
}
