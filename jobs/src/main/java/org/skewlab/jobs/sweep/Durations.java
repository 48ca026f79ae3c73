package org.skewlab.jobs.sweep;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;

/** Reads and prints lengths of time. */
public final class Durations {
  private static final Pattern DURATION = Pattern.compile("([-+.,\\d]+)\\s*([a-z]*)");
  private static final BigDecimal LONGEST_MS = BigDecimal.valueOf(Duration.ofDays(365).toMillis());

  private Durations() {}

  /** Reads {@code 500ms}, {@code 60s}, {@code 1.5m} or {@code 2h}. A bare number is seconds. */
  public static Duration parse(String text) {
    Matcher parts = DURATION.matcher(text.strip().toLowerCase(Locale.ROOT));
    long unit =
        switch (parts.matches() ? parts.group(2) : "?") {
          case "ms" -> 1;
          case "", "s", "sec", "second", "seconds" -> 1000;
          case "m", "min", "minute", "minutes" -> 60_000;
          case "h", "hour", "hours" -> 3_600_000;
          default ->
              throw new InputException(
                  InputException.quote(text)
                      + " is not a length of time; write it like 500ms, 60s, 10m or 2h");
        };
    BigDecimal millis = Decimals.parse(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    if (millis.compareTo(BigDecimal.ONE) < 0 || millis.compareTo(LONGEST_MS) > 0) {
      throw new InputException(
          InputException.quote(text) + " is out of range; expected from 1ms to a year");
    }
    return Duration.ofMillis(millis.longValue());
  }

  /** {@code 4.2 s}, {@code 3 min 05 s} or {@code 2 h 10 min}. */
  public static String format(Duration time) {
    if (time.toHours() > 0) {
      return String.format(Locale.ROOT, "%d h %02d min", time.toHours(), time.toMinutesPart());
    }
    if (time.toMinutes() > 0) {
      return String.format(Locale.ROOT, "%d min %02d s", time.toMinutes(), time.toSecondsPart());
    }
    return String.format(
        Locale.ROOT, time.toSeconds() < 10 ? "%.1f s" : "%.0f s", time.toMillis() / 1e3);
  }
}
