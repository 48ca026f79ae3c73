package org.skewlab.jobs.sweep;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.skewlab.exact.Rational;
import org.skewlab.method.TargetPeriod;

/** One dimension of a grid: a numbered series of settings for one or more parameters. */
sealed interface Axis extends Serializable {
  int size();

  List<String> keys();

  /** Sets this axis's parameters to their values at a position. */
  void assign(int position, Map<String, String> settings);

  /** Values written out, a row for each position and a column for each key. */
  record Listed(List<String> keys, List<List<String>> rows) implements Axis {
    @Override
    public int size() {
      return rows.size();
    }

    @Override
    public void assign(int position, Map<String, String> settings) {
      for (int i = 0; i < keys.size(); i++) {
        settings.put(keys.get(i), rows.get(position).get(i));
      }
    }
  }

  /** Evenly spaced numbers, which are multiples of {@code basis} if the parameter is a period. */
  record Range(String key, BigDecimal from, BigDecimal step, int size, TargetPeriod.Basis basis)
      implements Axis {
    @Override
    public List<String> keys() {
      return List.of(key);
    }

    @Override
    public void assign(int position, Map<String, String> settings) {
      BigDecimal value = from.add(step.multiply(BigDecimal.valueOf(position)));
      settings.put(
          key,
          basis == TargetPeriod.Basis.ABSOLUTE
              ? value.stripTrailingZeros().toPlainString()
              : new TargetPeriod(Rational.of(value), basis).toString());
    }
  }

  /** Axes of one size that advance together. */
  record Zipped(List<Axis> axes) implements Axis {
    @Override
    public int size() {
      return axes.get(0).size();
    }

    @Override
    public List<String> keys() {
      return axes.stream().flatMap(axis -> axis.keys().stream()).toList();
    }

    @Override
    public void assign(int position, Map<String, String> settings) {
      axes.forEach(axis -> axis.assign(position, settings));
    }
  }

  /** Chosen points of the product of some axes, given as one position after another on each. */
  final class Chosen implements Axis {
    private static final long serialVersionUID = 1;

    private final List<Axis> axes;
    private final int[] positions;

    Chosen(List<Axis> axes, int[] positions) {
      this.axes = List.copyOf(axes);
      this.positions = positions;
    }

    @Override
    public int size() {
      return positions.length / axes.size();
    }

    @Override
    public List<String> keys() {
      return new Zipped(axes).keys();
    }

    @Override
    public void assign(int position, Map<String, String> settings) {
      for (int i = 0; i < axes.size(); i++) {
        axes.get(i).assign(positions[position * axes.size() + i], settings);
      }
    }
  }
}
