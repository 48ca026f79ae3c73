package org.skewlab.jobs.regression;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A trial's parameters, in a few percent of a map's memory. A map's hash is also a sum, which is
 * the same for most points of a grid.
 */
final class Setting {
  private final List<String> keys;
  private final String[] values;
  private final int hash;

  /** Most rows have the same keys, so {@code shapes} keeps one list of each set of them. */
  Setting(Map<String, String> params, Map<List<String>, List<String>> shapes) {
    keys = shapes.computeIfAbsent(params.keySet().stream().sorted().toList(), same -> same);
    values = new String[keys.size()];
    int mixed = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = String.valueOf(params.get(keys.get(i))).intern();
      mixed = HashCommon.mix(mixed + values[i].hashCode());
    }
    hash = mixed;
  }

  /** In order. */
  List<String> keys() {
    return keys;
  }

  String get(String key) {
    int index = keys.indexOf(key);
    return index < 0 ? "none" : values[index];
  }

  Setting without(Set<String> dropped, Map<List<String>, List<String>> shapes) {
    Map<String, String> params = new TreeMap<>();
    keys.stream().filter(key -> !dropped.contains(key)).forEach(key -> params.put(key, get(key)));
    return new Setting(params, shapes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Setting that
        && Arrays.equals(values, that.values)
        && keys.equals(that.keys);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
