package org.skewlab.placement;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.skewlab.input.InputException;

/** Reads and writes the DEF statements that say where cells may lie. */
final class FloorplanText {
  /** A row of {@code count} sites. Its {@code step} is 0 if the file does not say. */
  record Row(String site, long x, long y, String orientation, long count, long step) {
    String statement(int number) {
      return "ROW row_"
          + number
          + " "
          + site
          + " "
          + x
          + " "
          + y
          + " "
          + orientation
          + " DO "
          + count
          + " BY 1 STEP "
          + step
          + " 0 ;";
    }
  }

  private static final String WHOLE = "([-+]?\\d{1,10})(?:\\.0*)?";
  private static final Pattern POINT = Pattern.compile("\\( " + WHOLE + " " + WHOLE + " \\)");
  private static final Pattern ROW =
      Pattern.compile(
          "ROW \\S+ (\\S+) # # (F?[NSEW])(?: DO # BY #(?: STEP # #)?)?(?: \\+ .*)? ;"
              .replace("#", WHOLE));

  private FloorplanText() {}

  /** The box around the die; empty if that is a point, as tools write it before floorplanning. */
  static Optional<Box> die(List<String> statements) {
    return statements.stream()
        .filter(FloorplanText::isDie)
        .findFirst()
        .map(FloorplanText::around)
        .filter(box -> box.width() > 0 || box.height() > 0);
  }

  static boolean isDie(String statement) {
    return statement.startsWith("DIEAREA ");
  }

  /** Whether the die has a corner off the outline of the box around it. */
  static boolean isNotched(List<String> statements, Box die) {
    return statements.stream()
        .filter(FloorplanText::isDie)
        .flatMap(text -> corners(text).stream())
        .anyMatch(
            corner ->
                corner.left() > die.left()
                    && corner.left() < die.right()
                    && corner.bottom() > die.bottom()
                    && corner.bottom() < die.top());
  }

  static String dieStatement(Box die) {
    return "DIEAREA ( "
        + die.left()
        + " "
        + die.bottom()
        + " ) ( "
        + die.right()
        + " "
        + die.top()
        + " ) ;";
  }

  /** The rows of the most common site. Others are for pads, or for cells of double height. */
  static List<Row> rows(List<String> statements) {
    Map<String, List<String>> bySite =
        statements.stream()
            .filter(text -> text.startsWith("ROW "))
            .collect(Collectors.groupingBy(FloorplanText::site, TreeMap::new, Collectors.toList()));
    return bySite.values().stream().max(Comparator.comparingInt(List::size)).stream()
        .flatMap(List::stream)
        .map(FloorplanText::row)
        .toList();
  }

  /** The boxes around the placement blockages, but for those that are soft or partial. */
  static List<Box> blockages(List<String> statements) {
    List<Box> boxes = new ArrayList<>();
    for (String section : statements) {
      for (String entry :
          section.startsWith("BLOCKAGES ") ? section.split("\n", -1) : new String[0]) {
        if (entry.strip().startsWith("- PLACEMENT ")
            && !entry.contains("+ SOFT")
            && !entry.contains("+ PARTIAL")) {
          String[] shapes = entry.split(" (RECT|POLYGON)(?= \\()", -1);
          for (int shape = 1; shape < shapes.length; shape++) {
            boxes.add(around(shapes[shape]));
          }
        }
      }
    }
    return boxes;
  }

  private static String site(String row) {
    String[] words = row.split(" ", -1);
    return words[Math.min(2, words.length - 1)];
  }

  private static Row row(String text) {
    Matcher row = ROW.matcher(text);
    if (!row.matches()) {
      throw new InputException(
          "the DEF file's "
              + InputException.quote(text)
              + " cannot be read; expected ROW name site x y N DO count BY 1 STEP width 0 ;");
    }
    boolean turned = row.group(4).endsWith("E") || row.group(4).endsWith("W");
    if (turned || number(row, 6, 1) != 1 || number(row, 5, 1) < 1 || number(row, 7, 0) < 0) {
      throw new InputException(
          "the DEF file's "
              + InputException.quote(text)
              + " does not run from left to right; place needs rows that do");
    }
    return new Row(
        row.group(1),
        number(row, 2, 0),
        number(row, 3, 0),
        row.group(4),
        number(row, 5, 1),
        number(row, 7, 0));
  }

  private static long number(Matcher match, int group, long absent) {
    return match.group(group) == null ? absent : Long.parseLong(match.group(group));
  }

  private static List<Box> corners(String text) {
    return POINT
        .matcher(text)
        .results()
        .map(point -> Box.at(Long.parseLong(point.group(1)), Long.parseLong(point.group(2))))
        .toList();
  }

  private static Box around(String text) {
    List<Box> corners = corners(text);
    if (corners.size() < 2) {
      throw new InputException(
          "the DEF file's "
              + InputException.quote(text.strip())
              + " cannot be read; expected two or more corners such as ( 0 0 )");
    }
    return corners.stream().reduce(Box::with).orElseThrow();
  }
}
