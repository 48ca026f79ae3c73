package org.skewlab.sdc;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;

/**
 * Evaluates the part of Tcl that constraint files use: variables, control flow, procedures, lists
 * and expressions. It has no command that reaches outside, and every script ends, because nesting,
 * loop rounds, work and the size of values are all limited.
 */
final class Tcl {
  static final int DEEPEST_NESTING = 100;
  private static final int MOST_ROUNDS = 100_000;
  private static final int LONGEST_VALUE = 32 << 20;
  private static final long MOST_STORED = 128L << 20;
  private static final long MOST_WORK = 1_000_000_000L;
  private static final Pattern SUBSCRIPT = Pattern.compile("[\\d*?:]+");

  /** Unwinds to the enclosing loop or procedure. */
  private static final class Jump extends RuntimeException {
    private static final long serialVersionUID = 1;
    final String kind;
    final String value;

    Jump(String kind, String value) {
      super(kind, null, false, false);
      this.kind = kind;
      this.value = value;
    }
  }

  private final SourceText source;
  private final Function<Command, String> otherCommands;
  private final Map<String, Command> procedures = new HashMap<>();
  private final Map<String, String> variables = new HashMap<>();
  private final Set<String> declaredGlobal = new HashSet<>();

  /** Starts the names of the running procedure's variables. */
  private String frame = "";

  private int depth;
  private int rounds;
  private long work;
  private long stored;
  private int line = 1;

  Tcl(SourceText source, Function<Command, String> otherCommands) {
    this.source = source;
    this.otherCommands = otherCommands;
  }

  String evaluate() {
    try {
      return new TclScanner(this, source.text(), 1).script(false);
    } catch (Jump jump) {
      if (jump.kind.equals("break") || jump.kind.equals("continue")) {
        throw error(jump.kind + " is outside any loop");
      }
      return jump.value;
    }
  }

  String run(Command command) {
    line = command.line;
    spend(100);
    String name = command.word(0);
    Command procedure = procedures.get(name);
    if (procedure != null) {
      return call(procedure, command);
    }
    switch (name) {
      case "set" -> {
        return command.size() > 2
            ? assign(command.word(1), command.word(2))
            : variable(command.word(1), line);
      }
      case "incr", "append", "lappend" -> {
        return assign(
            command.word(1), grown(command, variables.getOrDefault(key(command.word(1)), "")));
      }
      case "expr" -> {
        return TclExpression.value(this, String.join(" ", command.from(1)), line);
      }
      case "if" -> {
        return branch(command);
      }
      case "unset" -> command.from(1).forEach(each -> variables.remove(key(each)));
      case "global" -> command.from(1).forEach(each -> declaredGlobal.add(frame + each));
      case "foreach", "foreach_in_collection" -> foreach(command);
      case "for", "while" -> loop(command, name.equals("for"));
      case "proc" -> procedures.put(command.word(1), command);
      case "break", "continue", "return", "exit" ->
          throw new Jump(name, command.size() > 1 ? command.word(1) : "");
      case "error" -> throw command.error(command.word(1));
      default -> {
        return other(command);
      }
    }
    return "";
  }

  private String other(Command command) {
    String name = command.word(0);
    if (name.equals("info") && command.word(1).equals("exists")) {
      return variables.containsKey(key(command.word(2))) ? "1" : "0";
    }
    // Timing tools let data[3] stand without braces.
    if (command.size() == 1 && SUBSCRIPT.matcher(name).matches()) {
      return "[" + name + "]";
    }
    return TclValues.run(this, command).orElseGet(() -> otherCommands.apply(command));
  }

  private String grown(Command command, String old) {
    spend(old.length() / 16);
    return switch (command.word(0)) {
      case "incr" ->
          Long.toString(
              (old.isEmpty() ? 0L : command.whole(old))
                  + (command.size() > 2 ? command.whole(command.word(2)) : 1));
      case "append" -> old + String.join("", command.from(2));
      default -> old + (old.isEmpty() ? "" : " ") + TclLists.join(command.from(2));
    };
  }

  private String branch(Command command) {
    int at = 1;
    while (true) {
      int body = command.word(at + 1).equals("then") ? at + 2 : at + 1;
      if (command.test(at)) {
        return command.evaluate(body);
      } else if (body + 1 >= command.size()) {
        return "";
      } else if (!command.word(body + 1).equals("elseif")) {
        return command.evaluate(command.word(body + 1).equals("else") ? body + 2 : body + 1);
      }
      at = body + 2;
    }
  }

  private void foreach(Command command) {
    if (command.size() < 4 || command.size() % 2 != 0) {
      throw command.error("expected a variable, a list and a body");
    }
    Map<List<String>, Iterator<String>> lists = new LinkedHashMap<>();
    for (int at = 1; at < command.size() - 1; at += 2) {
      lists.put(command.list(at), command.list(at + 1).iterator());
    }
    do {
      if (lists.values().stream().noneMatch(Iterator::hasNext)) {
        return;
      }
      lists.forEach(
          (names, values) ->
              names.forEach(each -> assign(each, values.hasNext() ? values.next() : "")));
    } while (round(command, command.size() - 1));
  }

  private void loop(Command command, boolean counted) {
    if (counted) {
      command.evaluate(1);
    }
    while (command.test(counted ? 2 : 1) && round(command, counted ? 4 : 2)) {
      if (++rounds > MOST_ROUNDS) {
        throw command.error(
            "the file's for and while loops run more than "
                + MOST_ROUNDS
                + " rounds; does this one end?");
      }
      if (counted) {
        command.evaluate(3);
      }
    }
  }

  /** Runs a loop's body once, and returns whether the loop goes on. */
  private boolean round(Command command, int body) {
    spend(100);
    try {
      command.evaluate(body);
      return true;
    } catch (Jump jump) {
      if (jump.kind.equals("return") || jump.kind.equals("exit")) {
        throw jump;
      }
      return jump.kind.equals("continue");
    }
  }

  private String call(Command procedure, Command command) {
    String caller = frame;
    String own = caller + "\n";
    frame = own;
    try {
      int at = 1;
      for (String formal : procedure.list(2)) {
        List<String> parts = split(formal);
        if (formal.equals("args")) {
          assign(formal, TclLists.join(command.from(at)));
        } else if (!parts.isEmpty()) {
          assign(
              parts.get(0),
              at >= command.size() && parts.size() > 1 ? parts.get(1) : command.word(at));
        }
        at++;
      }
      return procedure.evaluate(3);
    } catch (Jump jump) {
      if (!jump.kind.equals("return")) {
        throw jump;
      }
      return jump.value;
    } finally {
      spend(variables.size() + declaredGlobal.size());
      variables.keySet().removeIf(each -> each.startsWith(own));
      declaredGlobal.removeIf(each -> each.startsWith(own));
      frame = caller;
    }
  }

  private String key(String name) {
    if (name.startsWith("::")) {
      return name.substring(2);
    }
    int index = name.indexOf('(');
    return declaredGlobal.contains(frame + (index < 0 ? name : name.substring(0, index)))
        ? name
        : frame + name;
  }

  private String assign(String name, String value) {
    checkLength(value.length());
    String old = variables.put(key(name), value);
    stored += value.length() + (old == null ? name.length() : -old.length());
    if (stored > MOST_STORED) {
      throw error(
          "the variables hold more than " + (MOST_STORED >> 20) + " MiB; does a loop run away?");
    }
    return value;
  }

  String variable(String name, int usedAt) {
    String value = variables.get(key(name));
    if (value == null) {
      throw error(
          usedAt,
          name.contains("env(")
              ? "environment variables such as "
                  + InputException.quote(name)
                  + " are not read; set the value in this file"
              : "the variable "
                  + InputException.quote(name)
                  + " is not set"
                  + Spelling.closest(name, variables.keySet())
                      .map(near -> "; did you mean " + InputException.quote(near) + "?")
                      .orElse(""));
    }
    return value;
  }

  List<String> split(String list) {
    spend(list.length());
    return TclLists.split(list)
        .orElseThrow(
            () ->
                error("the braces or quotes in " + InputException.quote(list) + " do not balance"));
  }

  void enter() {
    if (++depth > DEEPEST_NESTING) {
      throw error(
          "commands, procedures or expressions are nested more than " + DEEPEST_NESTING + " deep");
    }
  }

  void leave() {
    depth--;
  }

  /** Counts characters handled, so that loops over long values end too. */
  void spend(long characters) {
    work += characters;
    if (work > MOST_WORK) {
      throw error(
          "the file takes more than " + MOST_WORK + " steps to evaluate; does a loop run away?");
    }
  }

  void checkLength(long length) {
    if (length > LONGEST_VALUE) {
      throw error("a value grows beyond " + (LONGEST_VALUE >> 20) + " MiB; does a loop run away?");
    }
  }

  InputException error(String message) {
    return error(line, message);
  }

  InputException error(int at, String message) {
    return source.error(at, message);
  }
}
