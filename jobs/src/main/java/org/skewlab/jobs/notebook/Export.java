package org.skewlab.jobs.notebook;

import org.commonmark.node.Node;
import org.skewlab.jobs.page.Chart;
import org.skewlab.jobs.page.Table;

/** Receives a notebook's cells and their outputs, from top to bottom. */
interface Export {
  void prose(Node block);

  /** Starts a SQL cell. */
  void sql(String source);

  /**
   * The cell's result.
   *
   * @param charted whether a chart follows, so that the rows matter less
   */
  void table(Table table, boolean charted);

  /** A remark on the cell or chart before it. */
  void note(String text);

  void chart(Chart chart);

  String text();
}
