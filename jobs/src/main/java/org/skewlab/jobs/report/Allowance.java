package org.skewlab.jobs.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.page.Html;

/**
 * The bytes that each part of the page may take. All that grows with a run passes through one of
 * these, so with the 1.1 MB of scripts a page stays under 5 MB.
 */
enum Allowance {
  EXPERIMENTS(200_000),
  CAUSES(100_000),
  GAINS(200_000),
  GAINS_BY_EXPERIMENT(200_000),
  FRONTS(400_000),
  HEAT_MAPS(850_000),
  SPREADS(250_000),
  TRIALS(1_050_000),
  FINDINGS(150_000),
  NOTES(20_000),
  CHANGES(60_000),
  TRENDS(150_000);

  private static final int LONGEST_NAME = 120;
  private static final int LONGEST_MESSAGE = 400;
  private static final MathContext DIGITS = new MathContext(6);

  final int bytes;

  Allowance(int bytes) {
    this.bytes = bytes;
  }

  /** As many of the first items as fit. */
  <T> List<T> first(List<T> items) {
    return first(items, bytes);
  }

  static <T> List<T> first(List<T> items, long bytes) {
    long left = bytes;
    List<T> kept = new ArrayList<>();
    for (T item : items) {
      left -= sizeOf(item);
      if (left < 0) {
        break;
      }
      kept.add(item);
    }
    return kept;
  }

  /** Cuts a list down to a number of bytes. */
  interface Cut<T> {
    List<T> to(List<T> items, long bytes);
  }

  /** Shares the bytes evenly. What a short list leaves goes to the longer ones. */
  <T> List<List<T>> shared(List<List<T>> lists, Cut<T> cut) {
    List<List<T>> kept = new ArrayList<>(lists);
    long left = bytes;
    int waiting = lists.size();
    for (int index :
        IntStream.range(0, lists.size())
            .boxed()
            .sorted(Comparator.comparingInt(index -> lists.get(index).size()))
            .toList()) {
      kept.set(index, cut.to(lists.get(index), left / waiting--));
      left -= sizeOf(kept.get(index));
    }
    return kept;
  }

  /** Evenly spaced items, with the first and the last, so that a ranking keeps its shape. */
  static <T> List<T> thinned(List<T> items, long bytes) {
    List<T> kept = items;
    for (long size = sizeOf(kept); size > bytes && !kept.isEmpty(); size = sizeOf(kept)) {
      int count = (int) (kept.size() * Math.max(0, bytes) / size);
      kept =
          IntStream.range(0, count)
              .mapToObj(place -> items.get(place * (items.size() - 1) / Math.max(1, count - 1)))
              .toList();
    }
    return kept;
  }

  /** SQL that likewise keeps at most this many rows, numbered {@code place} from 1 to size. */
  static String thinnedInSql(int most) {
    return "(place = 1 or (place - 1L) * %1$s div greatest(size - 1, 1)".formatted(most - 1)
        + " > (place - 2L) * %1$s div greatest(size - 1, 1))".formatted(most - 1);
  }

  static long sizeOf(Object data) {
    return Html.json(data).getBytes(UTF_8).length + 1L;
  }

  static String name(String name) {
    return clipped(name, LONGEST_NAME);
  }

  static String message(String message) {
    return clipped(message, LONGEST_MESSAGE);
  }

  /** Both ends are kept, since paths differ at theirs. */
  private static String clipped(String text, int most) {
    if (text.length() <= most || text.codePointCount(0, text.length()) <= most) {
      return text;
    }
    return text.substring(0, text.offsetByCodePoints(0, most - most / 3 - 1))
        + "…"
        + text.substring(text.offsetByCodePoints(text.length(), -most / 3));
  }

  /** A number to six digits, or in full if it is whole. */
  static @Nullable Number number(@Nullable Number number) {
    if (number == null || !Double.isFinite(number.doubleValue())) {
      return number;
    }
    double value = number.doubleValue();
    if (value != Math.rint(value)) {
      value = BigDecimal.valueOf(value).round(DIGITS).doubleValue();
    }
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return (long) value;
    }
    return value;
  }
}
