package org.skewlab.jobs.sql;

import java.util.ArrayList;
import java.util.List;

/**
 * Text split into statements, at the semicolons that are outside Spark's quotes and comments. A
 * statement that starts with a dot is a command, and ends with its line.
 */
public final class Script {
  private static final int UNCLOSED = -1;

  private final String text;
  private final List<Statement> statements = new ArrayList<>();
  private int at;
  private int counted;
  private int line;
  private boolean complete = true;

  /** Splits text whose first line has the given number in its file. */
  public Script(String text, int firstLine) {
    this.text = text;
    line = firstLine;
    while (at < text.length()) {
      char next = text.charAt(at);
      if (Character.isWhitespace(next) || next == ';') {
        at++;
      } else if (next == '.') {
        int start = at;
        at = lineEnd();
        add(start);
      } else if (commentEnd() > at) {
        at = commentEnd();
      } else {
        statement();
      }
    }
  }

  /** The statements. The last needs no semicolon. */
  public List<Statement> statements() {
    return List.copyOf(statements);
  }

  /** Whether every statement has its semicolon, and no comment is left open. */
  public boolean isComplete() {
    return complete;
  }

  private void statement() {
    int start = at;
    while (at < text.length() && text.charAt(at) != ';') {
      if ("'\"`".indexOf(text.charAt(at)) >= 0) {
        skipQuoted();
      } else {
        int end = commentEnd();
        at = end == UNCLOSED ? text.length() : Math.max(end, at + 1);
      }
    }
    complete = at < text.length();
    add(start);
  }

  private void add(int start) {
    for (; counted < start; counted++) {
      line += text.charAt(counted) == '\n' ? 1 : 0;
    }
    statements.add(new Statement(text.substring(start, at).strip(), line));
  }

  /** A backslash escapes, except in a name and in a raw string, {@code r'...'}. */
  private void skipQuoted() {
    char quote = text.charAt(at);
    boolean raw =
        quote == '`' || text.substring(Math.max(0, at - 2), at).matches("(?s)(\\W|^)[rR]");
    for (at++; at < text.length() && text.charAt(at) != quote; at++) {
      at += !raw && text.charAt(at) == '\\' ? 1 : 0;
    }
    at = Math.min(at + 1, text.length());
  }

  /** Where the comment that starts here ends, or here if none does. Bracketed comments nest. */
  private int commentEnd() {
    if (!text.startsWith("/*", at)) {
      return text.startsWith("--", at) ? lineEnd() : at;
    }
    int depth = 0;
    for (int end = at; end < text.length(); ) {
      int step = text.startsWith("/*", end) ? 1 : text.startsWith("*/", end) ? -1 : 0;
      depth += step;
      end += step == 0 ? 1 : 2;
      if (depth == 0) {
        return end;
      }
    }
    return UNCLOSED;
  }

  private int lineEnd() {
    int end = text.indexOf('\n', at);
    return end < 0 ? text.length() : end;
  }
}
