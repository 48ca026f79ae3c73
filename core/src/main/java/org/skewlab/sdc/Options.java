package org.skewlab.sdc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.skewlab.input.InputException;

/** An SDC command's words, sorted into options and plain arguments. */
final class Options {
  /** Ends a command that is to have no effect. The message says why. */
  static final class Ignored extends RuntimeException {
    private static final long serialVersionUID = 1;

    Ignored(String reason) {
      super(reason, null, false, false);
    }
  }

  final Command command;
  final List<String> arguments = new ArrayList<>();
  private final Map<String, List<String>> given = new HashMap<>();

  /**
   * Sorts the words. An option may be cut short while it stays unambiguous.
   *
   * @param known the options, separated by spaces; one that takes a value ends in {@code =}
   */
  Options(Command command, String known) {
    this.command = command;
    List<String> options = Arrays.asList((known + " -quiet -comment=").strip().split(" "));
    int at = 1;
    while (at < command.size()) {
      String word = command.word(at++);
      if (word.length() < 2 || word.charAt(0) != '-' || !Character.isLetter(word.charAt(1))) {
        arguments.add(word);
        continue;
      }
      List<String> fits =
          options.stream().filter(each -> each.equals(word) || each.equals(word + "=")).toList();
      fits =
          fits.isEmpty() ? options.stream().filter(each -> each.startsWith(word)).toList() : fits;
      if (fits.size() != 1) {
        throw new Ignored("its option " + InputException.quote(word) + " is not supported");
      }
      given
          .computeIfAbsent(fits.get(0).replace("=", ""), key -> new ArrayList<>())
          .add(fits.get(0).endsWith("=") ? command.word(at++) : "");
    }
  }

  boolean has(String option) {
    return given.containsKey(option);
  }

  /** Whether an option of a pair applies: it is given, or neither is. */
  boolean covers(String option, String other) {
    return has(option) || !has(other);
  }

  List<String> all(String option) {
    return given.getOrDefault(option, List.of());
  }

  String value(String option, String byDefault) {
    return has(option) ? all(option).get(all(option).size() - 1) : byDefault;
  }

  /** Refuses any other number of plain arguments. */
  Options taking(int least, int most, String what) {
    if (arguments.size() < least || arguments.size() > most) {
      throw command.error(
          "expected "
              + what
              + ", but found "
              + arguments.size()
              + " arguments; put several names in one list");
    }
    return this;
  }

  double number(String text) {
    if (!TclExpression.isNumber(text) || Math.abs(Double.parseDouble(text)) > 1e9) {
      throw command.error(
          InputException.quote(text)
              + " is not a number in range; write it like 0.25, with no unit");
    }
    return Double.parseDouble(text);
  }
}
