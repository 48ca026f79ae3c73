package org.skewlab.jobs.page;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A chart, as plain data. Its parts name columns of the table, and categories keep the order of the
 * rows.
 *
 * @param title may be empty
 * @param y one series a column
 * @param by splits the rows into series; for a heat map, it is the cells' value
 */
public record Chart(
    Kind kind, String title, String x, List<String> y, @Nullable String by, Table data) {

  /** How the rows are drawn. */
  public enum Kind {
    /** A bar for each x. Several series are grouped. */
    BAR,
    /** A line over x, which is a scale if all its values are numbers. */
    LINE,
    /** A point for each row, whose tooltip shows the whole row. */
    SCATTER,
    /** A cell for each x and y. */
    HEATMAP,
    /** The range and quartiles of the rows that share an x. */
    BOX
  }
}
