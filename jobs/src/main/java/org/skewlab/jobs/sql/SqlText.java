package org.skewlab.jobs.sql;

/** Makes any text safe to put into a statement. */
public final class SqlText {
  private SqlText() {}

  /** The name of a table or a column. */
  public static String name(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  public static String literal(String text) {
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
  }
}
