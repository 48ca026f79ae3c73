package org.skewlab.jobs.sql;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.input.InputException;

/**
 * A statement of a script, without the comments before it and the semicolon after it.
 *
 * @param line where it starts, counted from 1
 */
public record Statement(String text, int line) {
  private static final Pattern POSITION =
      Pattern.compile(";? ?\\(?line (\\d{1,9}),? pos \\d+\\)?;?\\s*$");

  /** Whether it is a line for the prompt itself, such as {@code .help}. */
  public boolean isCommand() {
    return text.startsWith(".");
  }

  /** The failure of this statement, placed at the line of the file where Spark found the fault. */
  public InputException blame(String file, InputException failure) {
    String message = String.valueOf(failure.getMessage());
    Matcher position = POSITION.matcher(message);
    if (!position.find()) {
      return new InputException(file, line, message);
    }
    return new InputException(
        file,
        line + Integer.parseInt(position.group(1)) - 1,
        message.substring(0, position.start()));
  }
}
