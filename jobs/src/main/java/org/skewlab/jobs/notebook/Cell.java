package org.skewlab.jobs.notebook;

import java.util.List;
import org.commonmark.node.Node;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.sql.Statement;

/** A part of a notebook. */
sealed interface Cell {
  /** One block of Markdown, such as a paragraph, that has been made inert. */
  record Prose(Node block) implements Cell {}

  /**
   * A SQL cell.
   *
   * @param query none if the cell only defines views
   * @param ifEmpty what is said in place of a result without rows
   * @param required whether such a result ends the notebook
   */
  record Sql(
      String source, List<View> views, @Nullable Statement query, String ifEmpty, boolean required)
      implements Cell {}

  /** A {@code create temporary view} of a SQL cell. */
  record View(String name, Statement query) {}

  /** A chart of the last result before it. */
  record Figure(ChartSpec chart) implements Cell {}
}
