package org.skewlab.sdc;

import java.util.List;

/** Splits Tcl text into words, and substitutes variables, commands and backslashes in them. */
final class TclScanner {
  private final Tcl tcl;
  final String text;
  int at;
  private int line;
  private int counted;

  /** While false, text is only passed over: the side of a condition that is not taken. */
  boolean live = true;

  TclScanner(Tcl tcl, String text, int line) {
    this.tcl = tcl;
    this.text = text;
    this.line = line;
    tcl.spend(text.length());
  }

  /** Runs commands up to the end of the text or, if {@code nested}, to the closing bracket. */
  String script(boolean nested) {
    int opened = line();
    tcl.enter();
    try {
      String result = "";
      while (true) {
        skipToCommand();
        if (at == text.length() && nested) {
          throw tcl.error(opened, "this [ is never closed; add the ]");
        } else if (at == text.length() || (nested && take("]"))) {
          return result;
        }
        Command command = command(nested);
        result = live && command.size() > 0 ? tcl.run(command) : "";
      }
    } finally {
      tcl.leave();
    }
  }

  private Command command(boolean nested) {
    Command command = new Command(tcl, line());
    for (skipBlanks(); !endsCommand(nested); skipBlanks()) {
      int start = line();
      boolean expand =
          text.startsWith("{*}", at)
              && at + 3 < text.length()
              && "$[{".indexOf(text.charAt(at + 3)) >= 0
              && take("{*}");
      String word = word(nested);
      for (String part : expand ? tcl.split(word) : List.of(word)) {
        command.add(part, start);
      }
    }
    return command;
  }

  private String word(boolean nested) {
    char first = text.charAt(at);
    if (first != '{' && first != '"') {
      StringBuilder word = new StringBuilder();
      while (!endsWord(nested)) {
        piece(word);
      }
      return word.toString();
    }
    String word = first == '{' ? braced() : quoted();
    if (!endsWord(nested)) {
      throw tcl.error(line(), "text follows a closing brace or quote; put a space between them");
    }
    return word;
  }

  String braced() {
    int end = TclLists.closingBrace(text, at);
    if (end < 0) {
      throw tcl.error(line(), "this { is never closed; add the }");
    }
    String word = text.substring(at + 1, end);
    at = end + 1;
    return word;
  }

  String quoted() {
    at++;
    return until('"');
  }

  private String until(char close) {
    int opened = line();
    StringBuilder word = new StringBuilder();
    while (at < text.length() && text.charAt(at) != close) {
      piece(word);
    }
    if (at == text.length()) {
      throw tcl.error(opened, "the closing " + close + " is missing; add it");
    }
    at++;
    return word.toString();
  }

  /** Appends one character, or what one substitution gives. */
  void piece(StringBuilder word) {
    char c = text.charAt(at++);
    if (c == '\\') {
      at = TclLists.unescape(text, at, word);
    } else if (c == '[' || c == '$') {
      String value = c == '[' ? script(true) : variable();
      tcl.spend(value.length());
      tcl.checkLength((long) word.length() + value.length());
      word.append(value);
    } else {
      word.append(c);
    }
  }

  private String variable() {
    int start = at;
    String name;
    if (text.startsWith("{", at)) {
      name = braced();
    } else {
      while (at < text.length()
          && (Character.isLetterOrDigit(text.charAt(at))
              || text.charAt(at) == '_'
              || text.startsWith("::", at))) {
        at += text.charAt(at) == ':' ? 2 : 1;
      }
      if (at == start) {
        return "$";
      }
      name = text.substring(start, at);
      if (take("(")) {
        tcl.enter();
        name += "(" + until(')') + ")";
        tcl.leave();
      }
    }
    return live ? tcl.variable(name, line()) : "0";
  }

  boolean take(String token) {
    boolean found = text.startsWith(token, at);
    at += found ? token.length() : 0;
    return found;
  }

  private void skipBlanks() {
    while (at < text.length() && isBlank()) {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
  }

  private void skipToCommand() {
    boolean comment = false;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      comment = c != '\n' && (comment || c == '#');
      if (c == '\\' && at + 1 < text.length() && (comment || isBlank())) {
        at++;
      } else if (!comment && c > ' ' && c != ';') {
        return;
      }
    }
  }

  private boolean isBlank() {
    char c = text.charAt(at);
    return (c <= ' ' && c != '\n') || (c == '\\' && text.startsWith("\n", at + 1));
  }

  private boolean endsCommand(boolean nested) {
    if (at == text.length()) {
      return true;
    }
    char c = text.charAt(at);
    return c == '\n' || c == ';' || (nested && c == ']');
  }

  private boolean endsWord(boolean nested) {
    return endsCommand(nested) || isBlank();
  }

  private int line() {
    for (; counted < at; counted++) {
      line += text.charAt(counted) == '\n' ? 1 : 0;
    }
    return line;
  }
}
