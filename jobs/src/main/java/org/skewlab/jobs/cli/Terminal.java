package org.skewlab.jobs.cli;

import java.io.PrintWriter;

/** Results go to {@code out}; progress, warnings and errors to {@code err}. */
record Terminal(PrintWriter out, PrintWriter err) {
  /** A message may hold a name from a file, and that an escape sequence, which must not act. */
  void note(String message) {
    err.println(message.replaceAll("[\\p{Cc}&&[^\\n\\t]]", " "));
    err.flush();
  }

  void warn(String message) {
    note("warning: " + message);
  }

  void error(String message) {
    note("error: " + message);
  }

  /** Whether standard error is a terminal, which only the launcher can tell. */
  boolean isInteractive() {
    return Boolean.getBoolean("skewlab.terminal");
  }

  /** A word as it must be typed in a shell. */
  static String shell(String word) {
    return word.matches("[\\w./:@%+=,-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
