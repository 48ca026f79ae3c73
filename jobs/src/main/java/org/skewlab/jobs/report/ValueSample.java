package org.skewlab.jobs.report;

import it.unimi.dsi.fastutil.HashCommon;
import java.io.Serializable;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A parameter's distinct values or, if they are many, a fair sample of them: those of least hash,
 * which do not depend on the order of the rows.
 */
final class ValueSample implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST = 512;

  private final TreeMap<Long, String> byHash = new TreeMap<>();
  private @Nullable String last;
  private long count;

  void add(String value) {
    count++;
    if (!value.equals(last)) {
      last = value;
      offer(value);
    }
  }

  void merge(ValueSample other) {
    count += other.count;
    other.byHash.values().forEach(this::offer);
  }

  /** Counts the trials that lack the parameter as having this value. */
  void fill(long trials, String absent) {
    if (count < trials) {
      count = trials;
      offer(absent);
    }
  }

  int size() {
    return byHash.size();
  }

  boolean varies() {
    return byHash.size() > 1;
  }

  boolean isComplete() {
    return byHash.size() < MOST;
  }

  List<String> sorted() {
    return byHash.values().stream().map(Quantity::of).sorted().map(Quantity::text).toList();
  }

  private void offer(String value) {
    long hash = value.length();
    for (int i = 0; i < value.length(); i++) {
      hash = HashCommon.mix(hash + value.charAt(i));
    }
    if (byHash.size() < MOST || hash < byHash.lastKey()) {
      byHash.put(hash, value);
      if (byHash.size() > MOST) {
        byHash.pollLastEntry();
      }
    }
  }
}
