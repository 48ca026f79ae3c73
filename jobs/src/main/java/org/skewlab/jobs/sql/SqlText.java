package org.skewlab.jobs.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Makes any text safe to put into a statement. */
public final class SqlText {
  /** The common ones. */
  public static final List<String> KEYWORDS =
      List.of(
          "select",
          "distinct",
          "from",
          "join",
          "using",
          "where",
          "group",
          "having",
          "order",
          "limit",
          "union",
          "with",
          "describe");

  private SqlText() {}

  /** The name of a table or a column. */
  public static String name(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  /** A name as a person would type it, with quotes only if it needs them. */
  public static String typed(String name) {
    return name.matches("[A-Za-z_]\\w*") && !KEYWORDS.contains(name.toLowerCase(Locale.ROOT))
        ? name
        : name(name);
  }

  public static String literal(String text) {
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
  }

  /** A result's column names, with its position added to each that repeats an earlier one. */
  public static List<String> distinct(List<String> columns) {
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<String> names = new ArrayList<>();
    for (String column : columns) {
      String name = column;
      while (!taken.add(name)) {
        name += "_" + (names.size() + 1);
      }
      names.add(name);
    }
    return names;
  }
}
