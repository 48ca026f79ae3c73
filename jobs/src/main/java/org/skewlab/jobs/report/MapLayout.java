package org.skewlab.jobs.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The cells of all of an experiment's heat maps: one map for each pair of axes, numbered on from
 * cell 0, which stands for the whole experiment. The axes are the swept parameters, then the seed
 * and the circuit if they vary.
 */
final class MapLayout implements Serializable {
  private static final long serialVersionUID = 1;

  static final String SEED = "seed";
  static final String CIRCUIT = "circuit";

  private static final int FEW_VALUES = 12;
  private static final int FEWEST_RANGES = 4;
  private static final int BYTES_A_CELL = 36;
  private static final int BYTES_A_FIGURE = 12;

  /** How much a map shows. With {@code byCircuit}, it is also drawn for each circuit alone. */
  private record Detail(int bins, int figures, boolean byCircuit) {}

  /** From the richest to the poorest. */
  private static final List<Detail> DETAILS =
      List.of(
          new Detail(40, 64, true),
          new Detail(40, 16, true),
          new Detail(40, 64, false),
          new Detail(40, 16, false),
          new Detail(24, 16, false),
          new Detail(16, 16, false),
          new Detail(12, 16, false),
          new Detail(8, 16, false),
          new Detail(6, 8, false),
          new Detail(4, 8, false),
          new Detail(3, 5, false),
          new Detail(2, 5, false));

  /** The map of two axes, whose cells start at {@code first}. A lone axis pairs with itself. */
  record Pair(int x, int y, int first) implements Serializable {}

  final List<Axis> axes;
  final List<Pair> pairs = new ArrayList<>();
  final int cells;

  /** The figures that are averaged, and whether each geometrically. */
  final Map<String, Boolean> figures = new LinkedHashMap<>();

  /** One for all circuits together, and perhaps one for each. */
  final int layers;

  private MapLayout(Experiment experiment, Census.Share share, List<Axis> axes, Detail detail) {
    this.axes = axes;
    // Times in different units have no mean.
    boolean oneUnit = experiment.timeUnits().size() < 2;
    experiment.figures().stream()
        .filter(name -> oneUnit || !Figures.mayBeTime(name))
        .limit(detail.figures())
        .forEach(name -> figures.put(name, share.figures.getOrDefault(name, false)));
    int next = 1;
    for (int x = 0; x < axes.size(); x++) {
      for (int y = axes.size() == 1 ? x : x + 1; y < axes.size(); y++) {
        pairs.add(new Pair(x, y, next));
        next += axes.get(x).size() * (x == y ? 1 : axes.get(y).size());
      }
    }
    cells = next;
    boolean layered = detail.byCircuit() && axes.size() > 2 && hasCircuits() && !last().ranges;
    layers = layered ? 1 + last().size() : 1;
  }

  /** For each experiment, the richest layout that fits its share of the page. */
  static List<MapLayout> of(List<Experiment> experiments, Census census) {
    List<MapLayout> layouts = new ArrayList<>();
    long left = Allowance.HEAT_MAPS.bytes;
    long waiting = experiments.stream().filter(one -> !one.swept().isEmpty()).count();
    for (Experiment experiment : experiments) {
      Census.Share share = census.share(experiment.name());
      MapLayout layout = new MapLayout(experiment, share, List.of(), new Detail(0, 1, false));
      if (!experiment.swept().isEmpty()) {
        MapLayout fitting = richest(experiment, share, left / waiting--);
        layout = fitting.bytes() <= left ? fitting : layout;
        left -= layout.bytes();
      }
      layouts.add(layout);
    }
    return layouts;
  }

  /** The richest layout that fits, or else the poorest. */
  private static MapLayout richest(Experiment experiment, Census.Share share, long bytes) {
    Map<String, ValueSample> samples = new LinkedHashMap<>();
    experiment.swept().forEach(key -> samples.put(key, share.valuesOf(key)));
    samples.put(SEED, share.seeds);
    samples.put(CIRCUIT, share.circuits);
    samples.values().removeIf(sample -> !sample.varies());
    int filled = binsFilled(experiment, share);
    for (int level = 0; ; level++) {
      Detail detail = DETAILS.get(level);
      List<Axis> axes = new ArrayList<>();
      samples.forEach(
          (name, sample) ->
              axes.add(
                  new Axis(
                      name,
                      sample.sorted(),
                      sample.isComplete(),
                      experiment.swept().contains(name) && sample.size() > FEW_VALUES
                          ? Math.min(filled, detail.bins())
                          : detail.bins())));
      MapLayout layout = new MapLayout(experiment, share, axes, detail);
      if (layout.bytes() <= bytes || level == DETAILS.size() - 1) {
        return layout;
      }
    }
  }

  /** A sample's points fill only a coarse map, where a grid's would fill any. */
  private static int binsFilled(Experiment experiment, Census.Share share) {
    int[] sizes =
        experiment.swept().stream()
            .mapToInt(key -> share.valuesOf(key).size())
            .filter(size -> size > FEW_VALUES)
            .sorted()
            .toArray();
    double points = (double) share.trials() / share.circuits.size() / share.seeds.size();
    // Up to half of a grid may be excluded.
    return sizes.length < 2 || sizes[0] * sizes[1] <= 2 * points
        ? Integer.MAX_VALUE
        : Math.max(FEWEST_RANGES, (int) Math.sqrt(points / 2));
  }

  /** Whether the last axis is the circuit. */
  boolean hasCircuits() {
    return !axes.isEmpty() && last().name.equals(CIRCUIT);
  }

  Axis last() {
    return axes.get(axes.size() - 1);
  }

  /** How many bins a pair's map has along y. */
  int rows(Pair pair) {
    return pair.x() == pair.y() ? 1 : axes.get(pair.y()).size();
  }

  /** The cell of a trial, given its bin on each axis. */
  int cell(Pair pair, int[] bins) {
    return pair.first() + bins[pair.x()] * rows(pair) + (pair.x() == pair.y() ? 0 : bins[pair.y()]);
  }

  /** A circuit's own layer has no maps along the circuits. */
  boolean isDrawn(Pair pair, int layer) {
    return layer == 0 || pair.y() < axes.size() - 1;
  }

  private long bytes() {
    long drawn = 0;
    for (Pair pair : pairs) {
      drawn += (long) axes.get(pair.x()).size() * rows(pair) * (isDrawn(pair, 1) ? layers : 1);
    }
    return drawn * (BYTES_A_CELL + (long) BYTES_A_FIGURE * figures.size())
        + axes.stream().mapToLong(axis -> Allowance.sizeOf(axis.labels)).sum();
  }
}
