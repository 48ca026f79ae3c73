package org.skewlab.jobs.notebook;

import org.commonmark.node.Heading;
import org.commonmark.node.Node;
import org.skewlab.jobs.page.Chart;
import org.skewlab.jobs.page.Html;
import org.skewlab.jobs.page.Page;
import org.skewlab.jobs.page.Table;

/** A notebook as one page, with its queries folded away. */
final class HtmlExport implements Export {
  private final Page page;
  private int sections;

  HtmlExport(String title, String subtitle) {
    page = new Page(title, subtitle);
  }

  @Override
  public void prose(Node block) {
    if (block instanceof Heading heading && heading.getLevel() <= 2) {
      page.section("section-" + ++sections, Markdown.plain(heading));
    } else {
      page.html(Markdown.html(block));
    }
  }

  @Override
  public void sql(String source) {
    fold("SQL", () -> page.code(source));
  }

  @Override
  public void table(Table table, boolean charted) {
    if (charted) {
      fold("The chart's rows", () -> page.table(table));
    } else {
      page.table(table);
    }
  }

  @Override
  public void note(String text) {
    page.note(text);
  }

  @Override
  public void chart(Chart chart) {
    page.chart(chart);
  }

  @Override
  public String text() {
    return page.render();
  }

  private void fold(String summary, Runnable content) {
    page.html("<details><summary>" + Html.text(summary) + "</summary>");
    content.run();
    page.html("</details>");
  }
}
