package org.skewlab.sdc;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;

/** Tcl's commands on lists and strings, and the collection commands of timing tools. */
final class TclValues {
  private static final Pattern CONVERSION =
      Pattern.compile("%([-+0 ]?\\d{0,2}(?:\\.\\d{1,2})?)([sdfeg%])");
  private static final Pattern INDEX = Pattern.compile("end(-\\d{1,9})?");

  private TclValues() {}

  /** The command's result; empty if it is none of these. */
  static Optional<String> run(Tcl tcl, Command command) {
    return Optional.ofNullable(
        switch (command.word(0)) {
          case "list" -> TclLists.join(command.from(1));
          case "concat", "add_to_collection" -> String.join(" ", command.from(1)).strip();
          case "llength", "sizeof_collection" -> Integer.toString(command.list(1).size());
          case "lindex", "lrange", "lreplace" -> slice(command);
          case "lsearch" -> search(tcl, command);
          case "join" -> {
            String separator = command.size() > 2 ? command.word(2) : " ";
            tcl.checkLength((long) separator.length() * command.list(1).size());
            yield String.join(separator, command.list(1));
          }
          case "split" ->
              split(tcl, command.word(1), command.size() > 2 ? command.word(2) : " \t\n");
          case "format" -> format(command);
          case "string" -> string(tcl, command);
          default -> null;
        });
  }

  private static String slice(Command command) {
    List<String> list = new ArrayList<>(command.list(1));
    int first = index(command, 2, list.size());
    if (command.word(0).equals("lindex")) {
      return first >= 0 && first < list.size() ? list.get(first) : "";
    }
    int start = Math.min(list.size(), Math.max(0, first));
    int end = Math.max(start, Math.min(list.size(), index(command, 3, list.size()) + 1));
    if (command.word(0).equals("lrange")) {
      return TclLists.join(list.subList(start, end));
    }
    list.subList(start, end).clear();
    list.addAll(start, command.from(4));
    return TclLists.join(list);
  }

  private static int index(Command command, int word, int size) {
    Matcher end = INDEX.matcher(command.word(word));
    if (!end.matches()) {
      return command.whole(command.word(word));
    }
    return size - 1 + (end.group(1) == null ? 0 : command.whole(end.group(1)));
  }

  private static @Nullable String search(Tcl tcl, Command command) {
    int last = Math.max(2, command.size() - 1);
    String pattern = command.word(last);
    List<String> options = command.from(1).subList(0, last - 2);
    if (!Set.of("-all", "-inline", "-not", "-exact", "-glob").containsAll(options)) {
      return null;
    } else if (pattern.equals(Queries.UNKNOWN)) {
      return pattern;
    }
    List<String> list = command.list(last - 1);
    List<String> found = new ArrayList<>();
    for (int i = 0; i < list.size(); i++) {
      boolean fits =
          options.contains("-exact")
              ? pattern.equals(list.get(i))
              : matches(tcl, pattern, list.get(i));
      if (fits != options.contains("-not")) {
        found.add(options.contains("-inline") ? list.get(i) : Integer.toString(i));
      }
    }
    if (options.contains("-all")) {
      return TclLists.join(found);
    }
    return !found.isEmpty() ? found.get(0) : options.contains("-inline") ? "" : "-1";
  }

  private static boolean matches(Tcl tcl, String pattern, String text) {
    tcl.spend((long) pattern.length() * text.length());
    return TclLists.matches(pattern, text);
  }

  private static String split(Tcl tcl, String text, String separators) {
    tcl.spend((long) text.length() * separators.length());
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int at = 0; at <= text.length(); at++) {
      if (at == text.length() || separators.indexOf(text.charAt(at)) >= 0) {
        parts.add(text.substring(start, at));
        start = at + 1;
      }
    }
    return TclLists.join(parts);
  }

  private static String format(Command command) {
    Matcher conversion = CONVERSION.matcher(command.word(1));
    StringBuilder text = new StringBuilder();
    int next = 2;
    try {
      while (conversion.find()) {
        Object value =
            switch (conversion.group(2)) {
              case "%" -> "";
              case "s" -> command.word(next++);
              case "d" -> command.whole(command.word(next++));
              default -> Double.valueOf(command.word(next++));
            };
        conversion.appendReplacement(
            text, Matcher.quoteReplacement(String.format(Locale.ROOT, conversion.group(), value)));
      }
    } catch (IllegalArgumentException e) {
      throw command.error("the values do not fit " + InputException.quote(command.word(1)));
    }
    return conversion.appendTail(text).toString();
  }

  private static @Nullable String string(Tcl tcl, Command command) {
    String text = command.word(2);
    if (text.startsWith("-") && command.size() > 4) {
      return null;
    }
    return switch (command.word(1)) {
      case "equal" -> text.equals(command.word(3)) ? "1" : "0";
      case "match" -> matches(tcl, text, command.word(3)) ? "1" : "0";
      case "length" -> Integer.toString(text.length());
      case "tolower" -> text.toLowerCase(Locale.ROOT);
      case "toupper" -> text.toUpperCase(Locale.ROOT);
      default -> null;
    };
  }
}
