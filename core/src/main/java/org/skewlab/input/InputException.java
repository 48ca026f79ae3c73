package org.skewlab.input;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Something that the user gave is wrong. The message says where, what and what to do. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_QUOTE = 80;

  public InputException(String message) {
    super(message);
  }

  /** A fault at a line of a file. Line 0 stands for the file as a whole. */
  public InputException(String file, int line, String message) {
    super(place(file, line) + message);
  }

  /** A file that could not be read or written; {@code action} is, for instance, "read". */
  public static InputException cannot(String action, Object file, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException exists) {
      reason = exists.getFile() + " is in the way";
    } else {
      reason = Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
    }
    return new InputException("cannot " + action + " " + file + ": " + reason);
  }

  /** {@code file:line: }, as errors and warnings begin. */
  public static String place(String file, int line) {
    return line > 0 ? file + ":" + line + ": " : file + ": ";
  }

  /** The user's text in quotes, shortened and without control characters. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return '"' + shown.replaceAll("\\p{Cc}", " ") + '"';
  }
}
