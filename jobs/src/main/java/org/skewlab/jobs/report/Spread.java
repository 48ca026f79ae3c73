package org.skewlab.jobs.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** How one figure of one experiment differs between trials that differ only in their seed. */
final class Spread implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int WIDEST_KEPT = 60;

  /**
   * One circuit and setting.
   *
   * @param five the least value, the three quartiles and the greatest
   * @param width from the least to the greatest, as a share of the mean size of the values
   */
  record Box(String circuit, String setting, int seeds, List<@Nullable Number> five, double width)
      implements Serializable {}

  private static final Comparator<Box> WIDEST_FIRST =
      Comparator.comparingDouble((Box box) -> -box.width())
          .thenComparing(Box::circuit)
          .thenComparing(Box::setting);

  private final List<Box> boxes = new ArrayList<>();
  private long settings;
  private long varying;
  private double widths;
  private double narrowestKept;

  /** Adds a setting's values, one a seed, and sorts them. */
  void add(String circuit, Supplier<String> setting, double[] values) {
    if (values.length < 2) {
      return;
    }
    settings++;
    Arrays.sort(values);
    double range = values[values.length - 1] - values[0];
    if (range == 0) {
      return;
    }
    double size = 0;
    for (double value : values) {
      size += Math.abs(value) / values.length;
    }
    varying++;
    widths += range / size;
    if (range / size >= narrowestKept) {
      List<@Nullable Number> five = new ArrayList<>();
      DoubleStream.of(0, 0.25, 0.5, 0.75, 1)
          .forEach(share -> five.add(Allowance.number(quantile(values, share))));
      boxes.add(new Box(Allowance.name(circuit), setting.get(), values.length, five, range / size));
      if (boxes.size() > 2 * WIDEST_KEPT) {
        keepWidest();
      }
    }
  }

  void merge(Spread other) {
    settings += other.settings;
    varying += other.varying;
    widths += other.widths;
    boxes.addAll(other.boxes);
    keepWidest();
  }

  /** How many circuits and settings have several seeds. */
  long settings() {
    return settings;
  }

  /** How many of those have seeds that disagree. */
  long varying() {
    return varying;
  }

  double meanWidth() {
    return settings == 0 ? 0 : widths / (double) settings;
  }

  List<Box> widest() {
    keepWidest();
    return List.copyOf(boxes);
  }

  private void keepWidest() {
    boxes.sort(WIDEST_FIRST);
    if (boxes.size() > WIDEST_KEPT) {
      boxes.subList(WIDEST_KEPT, boxes.size()).clear();
      narrowestKept = boxes.get(WIDEST_KEPT - 1).width();
    }
  }

  /** Interpolates linearly, as SQL's {@code percentile} does. */
  private static double quantile(double[] sorted, double share) {
    double at = share * (sorted.length - 1);
    double below = sorted[(int) at];
    return below + at % 1 * (sorted[(int) Math.ceil(at)] - below);
  }
}
