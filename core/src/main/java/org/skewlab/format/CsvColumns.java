package org.skewlab.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;

/** Where a CSV header has each of a format's columns, and which titles it has beside them. */
final class CsvColumns<C> {
  private final List<C> all;
  private final Function<C, String> titles;
  private final Map<C, Integer> positions = new HashMap<>();
  private final List<String> unknown = new ArrayList<>();
  private final List<C> repeated = new ArrayList<>();
  private int width;

  CsvColumns(List<C> all, Function<C, String> titles) {
    this.all = all;
    this.titles = titles;
  }

  /** Takes the header's fields from left to right, and says whether the column is new. */
  boolean add(C column, int position) {
    width = position + 1;
    boolean isNew = positions.putIfAbsent(column, position) == null;
    if (!isNew) {
      repeated.add(column);
    }
    return isNew;
  }

  void addUnknown(String title, int position) {
    width = position + 1;
    unknown.add(title);
  }

  boolean has(C column) {
    return positions.containsKey(column);
  }

  int count() {
    return positions.size();
  }

  /** The number of fields up to the last one that has a title. */
  int width() {
    return width;
  }

  /** A row's field for a column, stripped; empty if the header or the row has none. */
  String field(List<String> row, C column) {
    int position = positions.getOrDefault(column, row.size());
    return position < row.size() ? row.get(position).strip() : "";
  }

  void refuseMisspelt(SourceText source, int line) {
    List<String> absent = all.stream().filter(column -> !has(column)).map(titles).toList();
    for (String title : unknown) {
      if (Spelling.closest(title, absent).isPresent()) {
        throw source.error(line, Spelling.unknown("column", title, absent));
      }
    }
  }

  void refuseRepeated(SourceText source, int line) {
    if (!repeated.isEmpty()) {
      throw source.error(
          line, "there are two columns for \"" + titles.apply(repeated.get(0)) + "\"; remove one");
    }
  }

  void warnOfUnknown(SourceText source, int line) {
    unknown.forEach(
        title -> source.warn(line, "ignored the column " + InputException.quote(title)));
  }
}
