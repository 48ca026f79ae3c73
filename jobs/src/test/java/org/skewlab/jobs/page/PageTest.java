package org.skewlab.jobs.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.testing.Browser;

class PageTest {
  /** Names that HTML, JavaScript, ECharts or a spreadsheet would read as something else. */
  private static final List<String> NAMES =
      List.of(
          "</script><i id=x>",
          "<!--<script>",
          "{a|b} {b} {c} $&",
          "__proto__",
          "=1+1",
          "-",
          "a\u2028\"b");

  private static Table names() {
    List<List<Object>> rows = new ArrayList<>();
    NAMES.forEach(name -> rows.add(List.of(name, name, rows.size() + 1)));
    return new Table(List.of("<u>x</u>", "kind", "{value}"), rows);
  }

  @Test
  void textAndDataStayOutOfTheMarkup() throws Exception {
    String all = String.join(" ", NAMES);
    Document page =
        Jsoup.parse(
            new Page(all, all).section("s", all).paragraph(all).code(all).table(names()).render());

    assertThat(page.select("i, u")).isEmpty();
    assertThat(page.selectFirst("h1").wholeText()).isEqualTo(all);
    String data = page.selectFirst("[data-widget] script").data();
    assertThat(data).doesNotContain("<", "\u2028");
    assertThat(new ObjectMapper().readTree(data).get("rows"))
        .extracting(row -> row.get(0).asText())
        .isEqualTo(NAMES);
  }

  @Test
  void aPageRefersToNothingOutsideItself() {
    Document page = Jsoup.parse(new Page("t", "s").table(names()).render());

    assertThat(page.select("[src], [href]:not([href^=#]):not([href^=data:])")).isEmpty();
    assertThat(page.selectFirst("style").data()).doesNotContain("url(", "@import");
    assertThat(page.selectFirst("meta[http-equiv=Content-Security-Policy]").attr("content"))
        .startsWith("default-src 'none';")
        .doesNotContain("http", "*", "unsafe-eval");
  }

  @Test
  void aWholeNumberThatJavaScriptWouldRoundIsText() {
    assertThat(Html.json(List.of(7L, Long.MAX_VALUE))).isEqualTo("[7,\"9223372036854775807\"]");
  }

  @Test
  void aReaderSortsFiltersAndPointsAndSeesOnlyText(@TempDir Path folder) throws Exception {
    List<List<Object>> rows = new ArrayList<>();
    for (String value :
        "1.1*minimum 0.5 s298 1/3 minimum 10 0.25 s27 0.9*minimum 2 1e-3".split(" ")) {
      rows.add(Arrays.asList(value, rows.size() == 2 ? null : rows.size()));
    }
    Page page = new Page("t", "s").section("values", "Values");
    page.table(new Table(List.of("value", "n"), rows)).section("names", "Names");
    List<List<Object>> twice = new ArrayList<>(names().rows());
    twice.addAll(names().rows());
    page.table(new Table(names().columns(), twice));
    for (Chart.Kind kind : Chart.Kind.values()) {
      page.chart(
          kind == Chart.Kind.HEATMAP
              ? new Chart(kind, NAMES.get(0), "<u>x</u>", List.of("kind"), "{value}", names())
              : new Chart(kind, NAMES.get(0), "<u>x</u>", List.of("{value}"), "kind", names()));
    }

    JsonNode seen =
        Browser.run(
            page.render(),
            folder,
            """
            const sorted = heading => {
              reader.click('#values th', heading);
              return reader.column('#values', heading).join(' ');
            };
            const kept = text => {
              reader.filter('#values', text);
              return reader.column('#values', 'value').join(' ');
            };
            const foreign = document.createElement('script');
            foreign.textContent = 'window.ran = true';
            document.body.append(foreign);
            const charts = reader.all('.canvas');
            return {
              orders: [sorted('n'), sorted('n'), sorted('value')],
              kept: [kept('MINIMUM'), kept('value < 0.4'), kept('minimum n>=4'), kept('n!=1 s2')],
              cells: reader.column('#names', 'kind').slice(0, 7),
              csv: reader.savedCsv('#names'),
              tips: charts.map(chart => reader.hover(chart)),
              labels: charts.map(chart => [...chart.querySelectorAll('svg text')].map(text => text.textContent).join('|')),
              markup: reader.all('#x, u').length,
              ran: Boolean(window.ran),
            };
            """);

    assertThat(seen.get("orders"))
        .extracting(JsonNode::asText)
        .containsExactly(
            "0 1 3 4 5 6 7 8 9 10 ",
            "10 9 8 7 6 5 4 3 1 0 ",
            "1e-3 0.25 1/3 0.5 2 10 0.9*minimum minimum 1.1*minimum s27 s298");
    assertThat(seen.get("kept"))
        .extracting(JsonNode::asText)
        .containsExactly(
            "0.9*minimum minimum 1.1*minimum", "1e-3 0.25 1/3", "0.9*minimum minimum", "s27 s298");
    assertThat(seen.get("cells")).extracting(JsonNode::asText).isEqualTo(NAMES);
    assertThat(seen.get("csv").asText()).contains("\"'=1+1\",\"'=1+1\",5\r\n", "\"\"b\",7");
    assertThat(seen.get("tips"))
        .hasSize(Chart.Kind.values().length)
        .allSatisfy(tip -> assertThat(tip.asText()).contains(NAMES.get(0)));
    assertThat(seen.get("labels"))
        .allSatisfy(
            labels ->
                assertThat(labels.asText().split("\\|(?!b)")).containsAll(NAMES.subList(0, 6)));
    assertThat(seen.get("markup").asInt()).isZero();
    assertThat(seen.get("ran").asBoolean()).isFalse();
  }
}
