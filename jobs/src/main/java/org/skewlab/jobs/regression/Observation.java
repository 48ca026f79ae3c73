package org.skewlab.jobs.regression;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.trial.Columns;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/** As much of a row as the gate needs, small enough to hold a large run in memory. */
record Observation(
    String trialId,
    long seed,
    @Nullable String circuitSha256,
    Status status,
    @Nullable String message,
    boolean optimal,
    List<String> names,
    DoubleList values,
    @Nullable Double runtimeMs) {
  /** The columns that can be judged. */
  static final Map<String, Function<TrialRow, @Nullable Number>> COLUMNS = columns();

  /** Figures of the circuit as read, which are exact whatever the flow. */
  static final Set<String> OF_THE_INPUT = Set.of("zero_skew_period", "period_lower_bound");

  private static Map<String, Function<TrialRow, @Nullable Number>> columns() {
    Map<String, Function<TrialRow, @Nullable Number>> columns = new LinkedHashMap<>();
    for (RecordComponent column : Columns.of(TrialRow.class)) {
      if (Number.class.isAssignableFrom(column.getType())
          && !column.getName().equals("runtimeMs")) {
        columns.put(Columns.name(column), row -> (Number) Columns.value(row, column));
      }
    }
    return columns;
  }

  /** Most rows have the same figures, so {@code shapes} keeps one list of each set of names. */
  static Observation of(TrialRow row, Map<List<String>, List<String>> shapes) {
    List<String> names = new ArrayList<>();
    DoubleArrayList values = new DoubleArrayList();
    BiConsumer<String, @Nullable Number> add =
        (name, value) -> {
          if (value != null) {
            names.add(name);
            values.add(value.doubleValue());
          }
        };
    COLUMNS.forEach((name, column) -> add.accept(name, column.apply(row)));
    row.metrics().forEach(add);
    values.trim();
    String digest = row.circuitSha256();
    return new Observation(
        row.trialId(),
        row.seed(),
        digest == null ? null : digest.intern(),
        row.status(),
        row.message(),
        Boolean.TRUE.equals(row.optimal()),
        shapes.computeIfAbsent(names, same -> names),
        values,
        row.runtimeMs());
  }

  OptionalDouble figure(String name) {
    int index = names.indexOf(name);
    return index < 0 ? OptionalDouble.empty() : OptionalDouble.of(values.getDouble(index));
  }
}
