package org.skewlab.jobs.report;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A side of a heat map: a bin for each value or, if there are too many, for each range of them. */
final class Axis implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_REMEMBERED = 10_000;

  final String name;
  final List<String> labels;

  /** Whether a bin holds several values. */
  final boolean ranges;

  private final List<Quantity> starts;
  private final Map<String, Integer> remembered = new HashMap<>();

  /**
   * Makes bins of about equally many values.
   *
   * @param values in order
   * @param complete whether they are all that there are, and not a sample
   */
  Axis(String name, List<String> values, boolean complete, int mostBins) {
    this.name = name;
    int bins = Math.min(mostBins, values.size());
    ranges = bins < values.size();
    List<Quantity> exact =
        IntStream.range(0, bins)
            .mapToObj(bin -> Quantity.of(values.get(bin * values.size() / bins)))
            .toList();
    List<Quantity> rough = exact.stream().map(Quantity::rough).toList();
    boolean rounded = ranges && !rough.equals(exact) && Set.copyOf(rough).size() == bins;
    starts = rounded ? rough : exact;
    labels =
        IntStream.range(0, bins)
            .mapToObj(
                bin -> {
                  String first = starts.get(bin).text();
                  String last = values.get((bin + 1) * values.size() / bins - 1);
                  if (rounded || !complete) {
                    return bin == 0 ? "< " + starts.get(1).text() : "≥ " + first;
                  }
                  return first.equals(last) ? first : first + " … " + last;
                })
            .map(Allowance::name)
            .toList();
  }

  int size() {
    return labels.size();
  }

  int bin(String value) {
    if (remembered.size() > MOST_REMEMBERED) {
      remembered.clear();
    }
    return remembered.computeIfAbsent(
        value,
        text -> {
          int found = Collections.binarySearch(starts, Quantity.of(text));
          return found >= 0 ? found : Math.max(0, -found - 2);
        });
  }
}
