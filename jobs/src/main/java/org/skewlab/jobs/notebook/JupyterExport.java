package org.skewlab.jobs.notebook;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.Text;
import org.skewlab.jobs.page.Chart;
import org.skewlab.jobs.page.ChartImages;
import org.skewlab.jobs.page.Html;
import org.skewlab.jobs.page.PageFile;
import org.skewlab.jobs.page.Table;

/**
 * A notebook in Jupyter's nbformat 4.5. Outputs are plain HTML tables and SVG images, which viewers
 * show without a kernel, scripts or a network.
 */
final class JupyterExport implements Export {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int TABLE_ROWS = 100;
  private static final int CHARTED_ROWS = 10;

  private final ObjectNode root = JSON.createObjectNode();
  private final ChartImages images = new ChartImages();
  private final ArrayNode cells;
  private final StringBuilder prose = new StringBuilder();
  private ArrayNode outputs = JSON.createArrayNode();
  private int executed;

  JupyterExport(String title, String subtitle) {
    // The mark comes first, where a later export looks for it before replacing the file.
    root.putObject("metadata")
        .put("generator", PageFile.MARK)
        .put("title", title)
        .putObject("language_info")
        .put("name", "sql");
    cells = root.put("nbformat", 4).put("nbformat_minor", 5).putArray("cells");
    Heading heading = new Heading();
    heading.setLevel(1);
    heading.appendChild(new Text(title));
    prose(heading);
    Paragraph paragraph = new Paragraph();
    paragraph.appendChild(new Text(subtitle + "."));
    prose(paragraph);
  }

  @Override
  public void prose(Node block) {
    prose.append(Markdown.source(block)).append("\n\n");
  }

  @Override
  public void sql(String source) {
    endProse();
    outputs = cell("code", source).put("execution_count", ++executed).putArray("outputs");
  }

  @Override
  public void table(Table table, boolean charted) {
    int all = table.rows().size();
    int shown = Math.min(all, charted ? CHARTED_ROWS : TABLE_ROWS);
    StaticTable rows = new StaticTable(table.columns(), table.rows().subList(0, shown));
    display(rows.plain(), "text/html", rows.html());
    if (shown < all) {
      note(String.format(Locale.ROOT, "The table shows the first %,d of %,d rows.", shown, all));
    }
  }

  @Override
  public void note(String text) {
    display(text, "text/html", "<p><em>" + Html.text(text) + "</em></p>");
  }

  /** A chart is an output of its query's cell, unless prose stands between them. */
  @Override
  public void chart(Chart chart) {
    String words = "chart of " + String.join(", ", chart.y()) + " by " + chart.x();
    if (!prose.isEmpty()) {
      sql("-- " + words.replaceAll("\\R", " "));
    }
    display(words, "image/svg+xml", images.svg(chart));
  }

  @Override
  public String text() {
    endProse();
    DefaultIndenter indenter = new DefaultIndenter(" ", "\n");
    try {
      return JSON.writer(
                  new DefaultPrettyPrinter()
                      .withObjectIndenter(indenter)
                      .withArrayIndenter(indenter))
              .writeValueAsString(root)
          + "\n";
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  private void endProse() {
    if (!prose.isEmpty()) {
      cell("markdown", prose.toString().strip());
      prose.setLength(0);
    }
  }

  private ObjectNode cell(String type, String source) {
    ObjectNode cell = cells.addObject();
    cell.put("cell_type", type).put("id", "cell-" + cells.size()).putObject("metadata");
    addLines(cell.putArray("source"), source);
    return cell;
  }

  private void display(String plain, String type, String rich) {
    ObjectNode output = outputs.addObject().put("output_type", "display_data");
    output.putObject("metadata");
    ObjectNode data = output.putObject("data");
    addLines(data.putArray("text/plain"), plain);
    data.put(type, rich);
  }

  private static void addLines(ArrayNode lines, String text) {
    for (String line : text.split("(?<=\n)", -1)) {
      lines.add(line);
    }
  }
}
