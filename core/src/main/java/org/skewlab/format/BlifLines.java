package org.skewlab.format;

import java.util.ArrayList;
import java.util.List;

/** Splits BLIF text into lines of words, without comments and with continued lines joined. */
final class BlifLines {
  private final String text;
  private int at;
  private int linesRead;
  private int line;

  BlifLines(String text) {
    this.text = text;
  }

  /** Where the last result of {@link #next} began. */
  int line() {
    return line;
  }

  /** The words of the next line that has any, or an empty list at the end of the file. */
  List<String> next() {
    List<String> words = new ArrayList<>();
    boolean continued = false;
    while (at < text.length() && (words.isEmpty() || continued)) {
      linesRead++;
      if (words.isEmpty()) {
        line = linesRead;
      }
      int before = words.size();
      readWords(words);
      // A blank line inside a continued one is passed over, as in a double-spaced file.
      continued = words.size() == before ? continued && !startsCommand() : dropLineEnding(words);
    }
    return words;
  }

  private boolean startsCommand() {
    return at < text.length() && text.charAt(at) == '.';
  }

  private void readWords(List<String> words) {
    while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) != '#') {
      int start = at;
      while (at < text.length() && text.charAt(at) > ' ' && text.charAt(at) != '#') {
        at++;
      }
      if (at > start) {
        words.add(text.substring(start, at));
      } else {
        at++;
      }
    }
    int end = text.indexOf('\n', at);
    at = end < 0 ? text.length() : end + 1;
  }

  /** Removes a closing backslash or semicolon, and says whether it was a backslash. */
  private static boolean dropLineEnding(List<String> words) {
    String last = words.get(words.size() - 1);
    if (last.endsWith("\\") || last.endsWith(";")) {
      words.remove(words.size() - 1);
      if (last.length() > 1) {
        words.add(last.substring(0, last.length() - 1));
      }
    }
    return last.endsWith("\\");
  }
}
