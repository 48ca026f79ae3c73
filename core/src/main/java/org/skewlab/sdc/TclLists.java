package org.skewlab.sdc;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** Tcl's syntax for lists, braces and backslashes, and its glob patterns. */
final class TclLists {
  private TclLists() {}

  /** The elements of a list; empty if its braces or quotes do not balance. */
  static Optional<List<String>> split(String text) {
    List<String> elements = new ArrayList<>();
    int at = 0;
    while (at < text.length()) {
      char first = text.charAt(at);
      if (first <= ' ' || text.startsWith("\\\n", at)) {
        at++;
      } else if (first == '{') {
        int end = closingBrace(text, at);
        if (end < 0) {
          return Optional.empty();
        }
        elements.add(text.substring(at + 1, end));
        at = end + 1;
      } else {
        StringBuilder element = new StringBuilder();
        at = element(text, at, element);
        if (at > text.length()) {
          return Optional.empty();
        }
        elements.add(element.toString());
      }
    }
    return Optional.of(elements);
  }

  private static int element(String text, int start, StringBuilder element) {
    boolean quoted = text.charAt(start) == '"';
    int at = quoted ? start + 1 : start;
    while (at < text.length()
        && (quoted
            ? text.charAt(at) != '"'
            : text.charAt(at) > ' ' && !text.startsWith("\\\n", at))) {
      char c = text.charAt(at++);
      if (c == '\\') {
        at = unescape(text, at, element);
      } else {
        element.append(c);
      }
    }
    return quoted ? at + 1 : at;
  }

  static String join(List<String> elements) {
    StringJoiner list = new StringJoiner(" ");
    for (String element : elements) {
      if (element.isEmpty()) {
        list.add("{}");
        continue;
      }
      StringBuilder word = new StringBuilder();
      for (int at = 0; at < element.length(); at++) {
        char c = element.charAt(at);
        word.append(c <= ' ' || "{}\"\\[]$;".indexOf(c) >= 0 ? "\\" : "")
            .append(c == '\n' ? 'n' : c);
      }
      list.add(word);
    }
    return list.toString();
  }

  /** Where the brace at {@code open} closes, or -1. */
  static int closingBrace(String text, int open) {
    int depth = 0;
    for (int at = open; at < text.length(); at++) {
      char c = text.charAt(at);
      depth += c == '{' ? 1 : c == '}' ? -1 : 0;
      if (depth == 0) {
        return at;
      }
      at += c == '\\' ? 1 : 0;
    }
    return -1;
  }

  /** Appends what follows a backslash, and returns where the text goes on. */
  static int unescape(String text, int at, StringBuilder word) {
    if (at == text.length()) {
      word.append('\\');
      return at;
    }
    char c = text.charAt(at);
    if (c == 'u'
        && at + 5 <= text.length()
        && text.substring(at + 1, at + 5).matches("\\p{XDigit}{4}")) {
      word.append((char) Integer.parseInt(text, at + 1, at + 5, 16));
      return at + 5;
    }
    word.append(c == 'n' ? '\n' : c == 't' ? '\t' : c == '\n' ? ' ' : c);
    return at + 1;
  }

  /**
   * Whether a name fits a pattern with {@code *} and {@code ?}. Brackets stand for themselves, as
   * they do in SDC. The work is at most the product of the two lengths.
   */
  static boolean matches(String pattern, String name) {
    int at = 0;
    int star = -1;
    int resume = 0;
    int index = 0;
    while (index < name.length()) {
      boolean escaped = at + 1 < pattern.length() && pattern.charAt(at) == '\\';
      char wanted = at < pattern.length() ? pattern.charAt(escaped ? at + 1 : at) : 0;
      if (wanted == '*' && !escaped) {
        star = ++at;
        resume = index;
      } else if (wanted == name.charAt(index) || (wanted == '?' && !escaped)) {
        at += escaped ? 2 : 1;
        index++;
      } else if (star >= 0) {
        at = star;
        index = ++resume;
      } else {
        return false;
      }
    }
    while (at < pattern.length() && pattern.charAt(at) == '*') {
      at++;
    }
    return at == pattern.length();
  }
}
