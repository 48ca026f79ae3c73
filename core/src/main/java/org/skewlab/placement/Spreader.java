package org.skewlab.placement;

import java.util.Arrays;

/**
 * Moves cells apart until no region is too dense, and keeps their order. It halves the die again
 * and again, and each time only the cells that one half has no room for cross to the other.
 */
final class Spreader {
  /** Rows from {@code bottom} and sites from {@code left}, without the other two. */
  private record Region(int bottom, int top, int left, int right) {}

  private final Layout layout;
  private final Floorplan plan;
  private final double density;

  /** The open sites below each row and left of each column. */
  private final int[][] openBefore;

  private final int[] spare;
  private final boolean[] inFirstHalf;
  private int[] byX = new int[0];
  private int[] byY = new int[0];

  Spreader(Layout layout, double density) {
    this.layout = layout;
    this.density = density;
    plan = layout.plan;
    spare = new int[layout.movableCells.length];
    inFirstHalf = new boolean[layout.cells];
    openBefore = new int[plan.rows + 1][plan.sites + 1];
    for (int row = 0; row < plan.rows; row++) {
      int open = 0;
      for (int column = 0; column < plan.sites; column++) {
        open += plan.isOpen(row, column) ? 1 : 0;
        openBefore[row + 1][column + 1] = openBefore[row][column + 1] + open;
      }
    }
  }

  /** Spreads the layout's movable cells, whose positions are taken as their centres. */
  void spread() {
    byX = sorted(layout.movableCells, layout.x);
    byY = sorted(layout.movableCells, layout.y);
    long area = Arrays.stream(byX).mapToLong(cell -> layout.widths[cell]).sum();
    split(0, byX.length, area, new Region(0, plan.rows, 0, plan.sites));
  }

  /** The objects by rising coordinate, to a 4-billionth of the range, and then by number. */
  static int[] sorted(int[] objects, double[] coordinates) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int object : objects) {
      least = Math.min(least, coordinates[object]);
      most = Math.max(most, coordinates[object]);
    }
    double scale = most > least ? 4e9 / (most - least) : 0;
    long[] keys = new long[objects.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] =
          ((long) ((coordinates[objects[i]] - least) * scale) << (Integer.SIZE - 1)) | objects[i];
    }
    Arrays.sort(keys);
    int[] order = new int[keys.length];
    Arrays.setAll(order, i -> (int) (keys[i] & Integer.MAX_VALUE));
    return order;
  }

  private void split(int from, int to, long area, Region region) {
    int rows = region.top() - region.bottom();
    int columns = region.right() - region.left();
    if (to - from <= 1 || (rows == 1 && columns == 1)) {
      for (int i = from; i < to; i++) {
        confine(byX[i], region);
      }
      return;
    }
    boolean betweenRows =
        columns == 1 || (rows > 1 && rows * plan.rowHeight > columns * plan.siteWidth);
    int cut = betweenRows ? region.bottom() + rows / 2 : region.left() + columns / 2;
    Region first =
        new Region(
            region.bottom(),
            betweenRows ? cut : region.top(),
            region.left(),
            betweenRows ? region.right() : cut);
    Region second =
        new Region(
            betweenRows ? cut : region.bottom(),
            region.top(),
            betweenRows ? region.left() : cut,
            region.right());
    int[] order = betweenRows ? byY : byX;
    double[] coordinates = betweenRows ? layout.y : layout.x;
    double line = betweenRows ? plan.y(cut) : plan.x(region.bottom(), cut);
    double fill = Math.max(density, (double) area / Math.max(1, room(region)));
    double most = fill * room(first);
    double least = area - fill * room(second);
    long taken = 0;
    int middle = from;
    for (; middle < to; middle++) {
      int cell = order[middle];
      double centre = taken + layout.widths[cell] / 2.0;
      if (centre > most || (centre > least && coordinates[cell] >= line)) {
        break;
      }
      taken += layout.widths[cell];
    }
    partition(order, betweenRows ? byX : byY, from, middle, to);
    split(from, middle, taken, first);
    split(middle, to, area - taken, second);
  }

  /** Divides the other order as this one is divided. */
  private void partition(int[] order, int[] other, int from, int middle, int to) {
    for (int i = from; i < to; i++) {
      inFirstHalf[order[i]] = i < middle;
    }
    int first = from;
    int second = middle;
    for (int i = from; i < to; i++) {
      spare[inFirstHalf[other[i]] ? first++ : second++] = other[i];
    }
    System.arraycopy(spare, from, other, from, to - from);
  }

  private int room(Region region) {
    int[] top = openBefore[region.top()];
    int[] bottom = openBefore[region.bottom()];
    return top[region.right()]
        - top[region.left()]
        - bottom[region.right()]
        + bottom[region.left()];
  }

  private void confine(int cell, Region region) {
    double margin =
        Math.min(layout.widths[cell], region.right() - region.left()) * plan.siteWidth / 2;
    double left = plan.x(region.bottom(), region.left()) + margin;
    double right = plan.x(region.bottom(), region.right()) - margin;
    layout.x[cell] = Math.max(left, Math.min(right, layout.x[cell]));
    double half = plan.rowHeight / 2;
    layout.y[cell] =
        Math.max(
            plan.y(region.bottom()) + half,
            Math.min(plan.y(region.top() - 1) + half, layout.y[cell]));
  }
}
