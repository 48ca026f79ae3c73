package org.skewlab.format;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;

/** Splits Verilog into tokens, passing over comments, attributes and compiler directives. */
final class VerilogTokens {
  /** The kinds of token. */
  enum Kind {
    /** A plain identifier or a keyword. */
    WORD,
    /** An escaped identifier, without its backslash. It is never a keyword. */
    ESCAPED,
    NUMBER,
    /** The part of a literal from its apostrophe on, without spaces, such as {@code 'hff}. */
    BASED,
    OTHER,
    END
  }

  private static final String[] SYMBOLS = new String[128];
  private static final Set<String> HARMLESS =
      Set.of(
          "timescale",
          "default_nettype",
          "resetall",
          "celldefine",
          "endcelldefine",
          "line",
          "pragma",
          "delay_mode_path",
          "delay_mode_zero",
          "suppress_faults",
          "nosuppress_faults",
          "enable_portfaults",
          "disable_portfaults");

  static {
    Arrays.setAll(SYMBOLS, code -> String.valueOf((char) code));
  }

  /** Where an {@code `ifdef} stands. */
  private enum Branch {
    TAKEN,
    WAITING,
    OVER
  }

  Kind kind = Kind.END;
  String token = "";
  int line = 1;

  private final SourceText source;
  private final String text;
  private final Set<String> macros = new HashSet<>();
  private final Deque<Branch> branches = new ArrayDeque<>();
  private int at;

  VerilogTokens(SourceText source) {
    this.source = source;
    text = source.text();
    advance();
  }

  boolean is(String expected) {
    return kind != Kind.ESCAPED && token.equals(expected);
  }

  boolean isName() {
    return kind == Kind.WORD || kind == Kind.ESCAPED;
  }

  boolean take(String expected) {
    boolean found = is(expected);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String expected) {
    if (!take(expected)) {
      throw unexpected(expected);
    }
  }

  String name() {
    if (!isName()) {
      throw unexpected("a name");
    }
    return next();
  }

  String next() {
    if (kind == Kind.END) {
      throw unexpected("more");
    }
    String taken = token;
    advance();
    return taken;
  }

  InputException unexpected(String expected) {
    if (kind == Kind.END) {
      return error("the file ends in the middle of a module; is it truncated?");
    }
    if (kind == Kind.OTHER && "~!&|^+-*/%?<>@".contains(token)) {
      return behavioural("the operator " + token);
    }
    return error("expected " + expected + ", but found " + InputException.quote(token));
  }

  InputException behavioural(String what) {
    return error(
        what
            + " is behavioural code, and only structural Verilog can be timed; synthesise the"
            + " design first, down to library cells, as Yosys does with dfflibmap and abc");
  }

  InputException error(String message) {
    return source.error(line, message);
  }

  private void advance() {
    scan();
    while (is("`") || (!branches.isEmpty() && branches.peek() != Branch.TAKEN)) {
      if (kind == Kind.END) {
        throw error("an `ifdef is never closed; add the `endif");
      } else if (is("`")) {
        directive();
      }
      scan();
    }
  }

  private void directive() {
    scan();
    String name = token;
    boolean live = branches.isEmpty() || branches.peek() == Branch.TAKEN;
    switch (name) {
      case "ifdef", "ifndef" -> {
        Branch own = isDefined() == name.equals("ifdef") ? Branch.TAKEN : Branch.WAITING;
        branches.push(live ? own : Branch.OVER);
      }
      case "else", "elsif", "endif" -> {
        if (branches.isEmpty()) {
          throw error("this `" + name + " has no `ifdef");
        }
        boolean waiting = branches.pop() == Branch.WAITING;
        if (!name.equals("endif")) {
          Branch own = name.equals("else") || isDefined() ? Branch.TAKEN : Branch.WAITING;
          branches.push(waiting ? own : Branch.OVER);
        }
      }
      case "define", "undef" -> {
        scan();
        if (live && name.equals("define")) {
          macros.add(token);
        } else if (live) {
          macros.remove(token);
        }
        skipLine();
      }
      default -> {
        if (live && !HARMLESS.contains(name)) {
          throw error(
              InputException.quote("`" + name)
                  + " is not expanded; preprocess the file, or join the files into one");
        } else if (live) {
          skipLine();
        }
      }
    }
  }

  private boolean isDefined() {
    scan();
    return macros.contains(token);
  }

  private void scan() {
    skipSpace();
    int start = at;
    if (at == text.length()) {
      kind = Kind.END;
      token = "";
      return;
    }
    char first = text.charAt(at++);
    if (first == '\\') {
      while (charAt(at) > ' ') {
        at++;
      }
      kind = at > start + 1 ? Kind.ESCAPED : Kind.OTHER;
      token = text.substring(kind == Kind.ESCAPED ? start + 1 : start, at);
    } else if (inWord(first)) {
      skipWord();
      kind = first >= '0' && first <= '9' ? Kind.NUMBER : Kind.WORD;
      token = text.substring(start, at);
    } else if (first == '\'') {
      at += charAt(at) == 's' || charAt(at) == 'S' ? 1 : 0;
      String base = inWord(charAt(at)) ? text.substring(at, ++at) : "";
      skipSpace();
      start = at;
      skipWord();
      kind = Kind.BASED;
      token = "'" + base + text.substring(start, at);
    } else {
      kind = Kind.OTHER;
      token = SYMBOLS[first];
      if (first == '"') {
        skipString();
      }
    }
  }

  private void skipWord() {
    while (inWord(charAt(at))) {
      at++;
    }
  }

  private static boolean inWord(char c) {
    return (c >= 'a' && c <= 'z')
        || (c >= '0' && c <= '9')
        || c == '_'
        || (c >= 'A' && c <= 'Z')
        || c == '$'
        || c >= SYMBOLS.length;
  }

  private void skipSpace() {
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c <= ' ') {
        line += c == '\n' ? 1 : 0;
        at++;
      } else if (c == '/' && charAt(at + 1) == '/') {
        skipLine();
      } else if (c == '/' && charAt(at + 1) == '*') {
        skipUntilStarAnd('/');
      } else if (c == '(' && charAt(at + 1) == '*' && charAt(at + 2) != ')') {
        skipUntilStarAnd(')');
      } else {
        return;
      }
    }
  }

  private void skipLine() {
    int end = text.indexOf('\n', at);
    at = end < 0 ? text.length() : end;
  }

  private void skipUntilStarAnd(char close) {
    int opened = line;
    at += 2;
    while (charAt(at) != '*' || charAt(at + 1) != close) {
      if (at >= text.length()) {
        throw source.error(opened, "this comment or attribute is never closed; add the *" + close);
      }
      char c = text.charAt(at++);
      line += c == '\n' ? 1 : 0;
      if (c == '"' && close == ')') {
        skipString();
      }
    }
    at += 2;
  }

  private void skipString() {
    while (at < text.length() && text.charAt(at) != '\n') {
      char c = text.charAt(at++);
      if (c == '"') {
        return;
      }
      at += c == '\\' && charAt(at) > ' ' ? 1 : 0;
    }
  }

  private char charAt(int index) {
    return index < text.length() ? text.charAt(index) : 0;
  }
}
