package org.skewlab.jobs.papers;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.skewlab.jobs.page.PageFile;

/** The Markdown of {@code docs/papers.md}: a row for each paper, and then a section for each. */
public final class PapersPage {
  private static final int FAILURES_SHOWN = 10;

  private final StringBuilder text = new StringBuilder();

  private PapersPage() {}

  public static String of(Catalogue catalogue, List<Finding> findings) {
    PapersPage page = new PapersPage();
    page.text
        .append("<!-- \"" + PageFile.MARK + "\": `skewlab papers` writes this page")
        .append(" from data/papers.yaml. -->\n\n# The papers, side by side\n\n")
        .append(catalogue.introduction())
        .append("\n\n");
    page.header("paper", "method", "figure", "published", "its algorithm", "best", "comparable");
    findings.forEach(page::summarise);
    findings.forEach(page::describe);
    return page.text.toString();
  }

  private void summarise(Finding finding) {
    Paper paper = finding.paper;
    Finding.Line headline = finding.lines.get(0);
    Figure figure = headline.algorithm().figure();
    row(
        "["
            + paper.reference.authors()
            + "](#"
            + anchor(paper)
            + ")"
            + (finding.problems().isEmpty() ? "" : " **(incomplete)**"),
        paper.reference.method(),
        figure.title(),
        published(figure),
        ours(headline.algorithm()),
        headline.best().map(PapersPage::ours).orElse("the same"),
        paper.comparable.toString());
  }

  private void describe(Finding finding) {
    Paper paper = finding.paper;
    text.append(
        String.format(
            "\n## %s\n\n%s. %s, by [`%s`](../configs/%4$s.yaml).\n\n",
            paper.reference.title(),
            paper.reference.authors(),
            paper.reference.method(),
            paper.name()));
    header(
        Stream.concat(
                Stream.of("figure", "ours is the", "published", paper.table.algorithm().label()),
                paper.table.best().stream().map(Paper.Choice::label))
            .toArray(String[]::new));
    for (Finding.Line line : finding.lines) {
      Figure figure = line.algorithm().figure();
      row(
          Stream.concat(
                  Stream.of(
                      figure.title(),
                      figure.cases() == 1
                          ? "one case"
                          : figure.total().words + " of " + figure.cases(),
                      published(figure)
                          + (figure.source().isEmpty() ? "" : " (" + figure.source() + ")"),
                      ours(line.algorithm())),
                  line.best().stream().map(PapersPage::ours))
              .toArray(String[]::new));
    }
    text.append("\nComparable: **" + paper.comparable + "**. " + paper.note + "\n");
    listFailures(finding.failures);
  }

  private void listFailures(List<Finding.Failure> failures) {
    if (!failures.isEmpty()) {
      // An indented block keeps a message from acting as markup.
      text.append("\n**Failed trials: " + failures.size() + ".**\n\n");
      failures.stream()
          .limit(FAILURES_SHOWN)
          .forEach(
              failure -> text.append("    " + failure.toString().replaceAll("\\s+", " ") + "\n"));
    }
  }

  static String published(Figure figure) {
    return figure.published().isEmpty() ? "none" : figure.format(figure.published());
  }

  private static String ours(Finding.Cell cell) {
    return cell.isComplete() ? cell.figure().format(cell.values()) : "**" + cell.shortfall() + "**";
  }

  private static String anchor(Paper paper) {
    return paper
        .reference
        .title()
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\w -]", "")
        .replace(' ', '-');
  }

  private void header(String... titles) {
    row(titles);
    text.append("|---".repeat(titles.length)).append("|\n");
  }

  private void row(String... cells) {
    text.append(
        Stream.of(cells)
            .map(cell -> cell.replace("|", "\\|").replace('\n', ' '))
            .collect(Collectors.joining(" | ", "| ", " |\n")));
  }
}
