package org.skewlab.library;

/** A look-up table, interpolated bilinearly and extrapolated beyond its edges. */
public final class Table {
  /** A range of slews and one of loads. */
  public record Box(double leastSlew, double mostSlew, double leastLoad, double mostLoad) {}

  static final Table ZERO = new Table(new double[1], new double[1], new double[1]);

  private final double[] rows;
  private final double[] columns;
  private final double[] values;

  Table(double[] rows, double[] columns, double[] values) {
    this.rows = rows;
    this.columns = columns;
    this.values = values;
  }

  /**
   * The value at a point.
   *
   * @param slew at the input or, in a timing check, at the clock
   * @param load on the output or, in a timing check, the slew of the data
   */
  public double at(double slew, double load) {
    int row = segment(rows, slew);
    int column = segment(columns, load);
    double across = fraction(columns, column, load);
    double near = along(row, column, across);
    return rows.length == 1
        ? near
        : near + fraction(rows, row, slew) * (along(row + 1, column, across) - near);
  }

  /**
   * The least of {@code scale * at(slew, load) - perSlew * slew - perLoad * load} in a box. It lies
   * where the box's sides and the table's lines cross, because the table is bilinear between them.
   */
  public double least(Box box, double scale, double perSlew, double perLoad) {
    double least = Double.POSITIVE_INFINITY;
    for (double slew = box.leastSlew; !Double.isNaN(slew); slew = next(rows, slew, box.mostSlew)) {
      for (double load = box.leastLoad;
          !Double.isNaN(load);
          load = next(columns, load, box.mostLoad)) {
        least = Math.min(least, scale * at(slew, load) - perSlew * slew - perLoad * load);
      }
    }
    return least;
  }

  /** The next line of an axis after a value, or else the end; NaN after that. */
  private static double next(double[] axis, double value, double end) {
    if (value >= end) {
      return Double.NaN;
    }
    for (int line = 1; line + 1 < axis.length; line++) {
      if (axis[line] > value) {
        return Math.min(axis[line], end);
      }
    }
    return end;
  }

  private double along(int row, int column, double fraction) {
    int at = row * columns.length + column;
    return columns.length == 1 ? values[at] : values[at] + fraction * (values[at + 1] - values[at]);
  }

  private static int segment(double[] axis, double value) {
    int low = 0;
    while (low + 2 < axis.length && value > axis[low + 1]) {
      low++;
    }
    return low;
  }

  private static double fraction(double[] axis, int low, double value) {
    return axis.length == 1 ? 0 : (value - axis[low]) / (axis[low + 1] - axis[low]);
  }
}
