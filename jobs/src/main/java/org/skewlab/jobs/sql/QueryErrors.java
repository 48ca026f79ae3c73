package org.skewlab.jobs.sql;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;

/** Keeps the cause of Spark's errors, and drops their plans and codes. */
final class QueryErrors {
  private static final Pattern QUOTED_NAME = Pattern.compile("`((?:[^`]|``)+)` cannot be found");
  private static final Pattern POSITION = Pattern.compile("line \\d+ pos \\d+");

  private QueryErrors() {}

  static RuntimeException explain(Exception failure, List<String> tables) {
    if (failure instanceof InputException explained) {
      return explained;
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SparkThrowable) {
        String message =
            String.valueOf(cause.getMessage())
                .replaceAll("(?s)(;\\n|\\n+== SQL|\\n\\s+at ).*", "")
                .replaceAll("\\s*SQLSTATE: \\w+", "")
                .strip();
        Matcher name = QUOTED_NAME.matcher(message);
        if (message.startsWith("[TABLE_OR_VIEW_NOT_FOUND]") && name.find()) {
          Matcher position = POSITION.matcher(message);
          message =
              Spelling.unknown("table", name.group(1).replace("``", "`"), tables)
                  + (position.find() ? " (" + position.group() + ")" : "");
        }
        // A statement with :name markers loses the place from its message.
        if (cause instanceof ParseException syntax
            && !message.contains("(line ")
            && syntax.line().isDefined()
            && syntax.startPosition().isDefined()) {
          message +=
              " (line " + syntax.line().get() + ", pos " + syntax.startPosition().get() + ")";
        }
        return new InputException("the query failed: " + message);
      }
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(failure);
  }
}
