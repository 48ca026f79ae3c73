package org.skewlab.jobs.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.input.InputException;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.testing.Workspace;

class CatalogueTest {
  private static final Catalogue ALL = Catalogue.in(Workspace.HOME, warning -> {});

  private static final String SMALL =
      """
      introduction: Some words.
      papers:
        loop:
          authors: A
          title: T
          method: m
          algorithm: {label: l, where: "true"}
          figures:
            - {title: f, source: Table 1, published: [3/2, 6], total: geomean, cases: 2, decimals: 1, sql: q}
          comparable: no
          note: n
      """;

  @Test
  void eachOfThe23PapersHasASweepOfItsName() {
    assertThat(ALL.papers())
        .hasSize(23)
        .allSatisfy(
            paper -> assertThat(paper.config()).content().contains("name: " + paper.name() + "\n"));
    assertThat(ALL.papers()).extracting(paper -> paper.reference.title()).doesNotHaveDuplicates();
  }

  @Test
  void theCommittedPageHasTheCataloguesWordsAndPublishedFigures() throws IOException {
    String page = Files.readString(Workspace.HOME.resolve("docs/papers.md"));
    List<String> sections = List.of(page.split("\n## "));
    assertThat(sections).hasSize(24);
    assertThat(sections.get(0)).contains(ALL.introduction()).doesNotContain("(incomplete)");
    for (int i = 0; i < 23; i++) {
      Paper paper = ALL.papers().get(i);
      String section = sections.get(i + 1);
      assertThat(section).startsWith(paper.reference.title()).contains(paper.note);
      Figure headline = paper.table.figures().get(0);
      assertThat(sections.get(0))
          .contains("| " + headline.title() + " | " + PapersPage.published(headline) + " | ");
      for (Figure figure : paper.table.figures()) {
        assertThat(section.lines().filter(line -> line.startsWith("| " + figure.title() + " |")))
            .singleElement()
            .satisfies(
                line ->
                    assertThat(line.split(" \\| ")[2])
                        .matches("\\Q" + PapersPage.published(figure) + "\\E( \\(.*\\))?"));
      }
    }
  }

  @Test
  void valuesFromTheTablesAddUpToWhatThePapersSayInWords() {
    // "Improved 63.9%", and the 23.24% under their Table 5.
    assertThat(published("takahashi-peak-power", 0)).isCloseTo(1 - 0.639, within(0.002));
    assertThat(published("takahashi-peak-power", 1)).isCloseTo(0.2324, within(0.0001));
    // "About 4% longer than the theoretical minimum".
    assertThat(published("saitoh-clustering", 2)).isCloseTo(1.04, within(0.005));
    // 80.31% in the mean of nine circuits, of which the one left out has 100%.
    assertThat((8 * published("yeh-leakage", 1) + 100) / 9).isCloseTo(80.31, within(0.01));
  }

  @Test
  void papersAreChosenByNameOrPathAndKeepTheirOrder() {
    assertThat(
            ALL.only(List.of("configs/yeh-leakage.yaml", "Tu-Clock-Gating", "yeh-leakage"))
                .papers())
        .extracting(Paper::name)
        .containsExactly("tu-clock-gating", "yeh-leakage");
    assertThatThrownBy(() -> ALL.only(List.of("yeh-leakge")))
        .hasMessage("unknown paper \"yeh-leakge\"; did you mean \"yeh-leakage\"?");
  }

  @Test
  void allMissingSuitesAreNamedInOneCommand(@TempDir Path empty) throws IOException {
    Files.createDirectory(empty.resolve("dfg"));
    SuiteFolder suites = new SuiteFolder(empty);
    assertThatThrownBy(() -> ALL.requireSuites(suites, warning -> {}))
        .hasMessageContaining("`skewlab data fetch designs dfg iscas89 liberty sinks`");
    assertThatThrownBy(() -> ALL.only(List.of("yeh-leakage")).requireSuites(suites, warning -> {}))
        .hasMessageContaining("`skewlab data fetch iscas89`");
  }

  @Test
  void quotientsAreTotalledAndFaultsNameTheirLine(@TempDir Path home) {
    Workspace files = new Workspace(home);
    files.write("configs/loop.yaml", "");
    files.write("data/papers.yaml", SMALL);
    Figure figure = Catalogue.in(home, warning -> {}).papers().get(0).table.figures().get(0);
    assertThat(PapersPage.published(figure)).isEqualTo("3.0");
    for (String[] fault :
        new String[][] {
          {"3/2", "3/0", ":9: expected a number"},
          {"3/2", "0", ":9: expected a number"},
          {"geomean", "median", ":9: unknown value \"median\""},
          {"cases: 2", "cases: 0", ":9: expected a whole number"},
          {"  loop:", "  pool:", ":3: a paper is named after its sweep"}
        }) {
      files.write("data/papers.yaml", SMALL.replace(fault[0], fault[1]));
      assertThatThrownBy(() -> Catalogue.in(home, warning -> {}))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("papers.yaml" + fault[2]);
    }
  }

  private static double published(String paper, int index) {
    Figure figure = ALL.only(List.of(paper)).papers().get(0).table.figures().get(index);
    return figure.total().of(figure.published());
  }
}
