package org.skewlab.jobs.report;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An experiment's mean figures in every cell of its heat maps. Trials arrive circuit by circuit.
 * Each circuit's own mean is taken first, so that all weigh the same however many of their trials
 * are ok, and each cell counts the circuits that are in its mean.
 */
final class Means implements Serializable {
  private static final long serialVersionUID = 1;

  // A cell holds these counts, and then a sum and a count for each figure.
  private static final int TRIALS = 0;
  private static final int OK = 1;
  private static final int CIRCUITS = 2;
  private static final int FIGURES = 3;

  /** A heat map's side, for the page. */
  record Side(String name, List<String> labels, boolean ranges) {}

  /**
   * An experiment's heat maps, for the page.
   *
   * @param answered how many circuits have an ok trial, in each bin of the circuits' axis
   * @param cells each is its layer, its two axes, its two bins, its counts of trials, ok trials and
   *     circuits with one, and its figures
   */
  record Maps(
      int experiment,
      List<Side> axes,
      List<String> figures,
      List<Boolean> geometric,
      int layers,
      List<Integer> answered,
      List<List<@Nullable Number>> cells) {}

  /** The logarithm of each circuit's mean period ratio, by a hash of the circuit. */
  final Long2DoubleMap ratios = new Long2DoubleOpenHashMap();

  private final MapLayout layout;
  private final int[] sources;
  private final boolean[] geometric;
  private final boolean hasRatio;
  private final int stride;
  private final double[] totals;
  private final int[] answered;
  private final transient double[] current;
  private final transient IntList touched = new IntArrayList();

  Means(Experiment experiment, MapLayout layout) {
    this.layout = layout;
    sources = layout.figures.keySet().stream().mapToInt(experiment.figures()::indexOf).toArray();
    geometric = new boolean[sources.length];
    int figure = 0;
    for (boolean positive : layout.figures.values()) {
      geometric[figure++] = positive;
    }
    hasRatio = layout.figures.containsKey(Figures.RATIO);
    if (hasRatio) {
      // A ratio of zero, which a circuit without logic has, is left out.
      geometric[0] = true;
    }
    stride = FIGURES + 2 * sources.length;
    current = new double[layout.cells * stride];
    totals = new double[layout.layers * current.length];
    answered = new int[layout.hasCircuits() ? layout.last().size() : 1];
  }

  void add(Point trial) {
    double[] own = new double[stride];
    own[TRIALS] = 1;
    own[OK] = trial.ok() ? 1 : 0;
    for (int figure = 0; figure < sources.length; figure++) {
      double value = trial.figures()[sources[figure]];
      value = geometric[figure] ? Math.log(value) : value;
      if (Double.isFinite(value)) {
        own[FIGURES + 2 * figure] = value;
        own[FIGURES + 2 * figure + 1] = 1;
      }
    }
    int[] bins = new int[layout.axes.size()];
    Arrays.setAll(bins, axis -> layout.axes.get(axis).bin(valueOf(trial, axis)));
    addTo(0, own);
    for (MapLayout.Pair pair : layout.pairs) {
      addTo(layout.cell(pair, bins), own);
    }
  }

  /** Ends the circuit whose last trial this was. */
  void endCircuit(Point last) {
    int bin = layout.hasCircuits() ? layout.last().bin(last.circuit()) : 0;
    answered[bin] += current[OK] > 0 ? 1 : 0;
    if (hasRatio && current[FIGURES + 1] > 0) {
      long key = ((long) last.circuit().hashCode() << 32) + last.file().hashCode();
      ratios.put(key, current[FIGURES] / current[FIGURES + 1]);
    }
    for (int i = 0; i < touched.size(); i++) {
      int at = touched.getInt(i);
      carry(at, at);
      if (layout.layers > 1) {
        carry(at, (1 + bin) * current.length + at);
      }
      Arrays.fill(current, at, at + stride, 0);
    }
    touched.clear();
  }

  Means merge(Means other) {
    Arrays.setAll(totals, at -> totals[at] + other.totals[at]);
    Arrays.setAll(answered, bin -> answered[bin] + other.answered[bin]);
    ratios.putAll(other.ratios);
    return this;
  }

  Maps maps(int experiment) {
    List<List<@Nullable Number>> cells = new ArrayList<>();
    for (int layer = 0; layer < layout.layers; layer++) {
      for (MapLayout.Pair pair : layout.pairs) {
        int rows = layout.rows(pair);
        int count = layout.isDrawn(pair, layer) ? layout.axes.get(pair.x()).size() * rows : 0;
        for (int cell = 0; cell < count; cell++) {
          int at = (layer * layout.cells + pair.first() + cell) * stride;
          if (totals[at + TRIALS] > 0) {
            cells.add(values(List.of(layer, pair.x(), pair.y(), cell / rows, cell % rows), at));
          }
        }
      }
    }
    List<Boolean> kinds = new ArrayList<>();
    for (boolean kind : geometric) {
      kinds.add(kind);
    }
    return new Maps(
        experiment,
        layout.axes.stream().map(axis -> new Side(axis.name, axis.labels, axis.ranges)).toList(),
        List.copyOf(layout.figures.keySet()),
        kinds,
        layout.layers,
        Arrays.stream(answered).boxed().toList(),
        cells);
  }

  private List<@Nullable Number> values(List<Integer> place, int at) {
    List<@Nullable Number> values = new ArrayList<>(place);
    for (int count = 0; count < FIGURES; count++) {
      values.add((long) totals[at + count]);
    }
    for (int figure = 0; figure < sources.length; figure++) {
      double mean = totals[at + FIGURES + 2 * figure] / totals[at + FIGURES + 2 * figure + 1];
      values.add(
          Double.isNaN(mean) ? null : Allowance.number(geometric[figure] ? Math.exp(mean) : mean));
    }
    return values;
  }

  private String valueOf(Point trial, int axis) {
    if (axis < trial.setting().size()) {
      return trial.setting().get(axis);
    }
    boolean seed = layout.axes.get(axis).name.equals(MapLayout.SEED);
    return seed ? Long.toString(trial.seed()) : trial.circuit();
  }

  private void addTo(int cell, double[] own) {
    int at = cell * stride;
    if (current[at + TRIALS] == 0) {
      touched.add(at);
    }
    for (int i = 0; i < stride; i++) {
      current[at + i] += own[i];
    }
  }

  /** Adds a cell of the current circuit to the totals, as one vote. */
  private void carry(int from, int to) {
    totals[to + TRIALS] += current[from + TRIALS];
    totals[to + OK] += current[from + OK];
    totals[to + CIRCUITS] += current[from + OK] > 0 ? 1 : 0;
    for (int sum = FIGURES; sum < stride; sum += 2) {
      if (current[from + sum + 1] > 0) {
        totals[to + sum] += current[from + sum] / current[from + sum + 1];
        totals[to + sum + 1]++;
      }
    }
  }
}
