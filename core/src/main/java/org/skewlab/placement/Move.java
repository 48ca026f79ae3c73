package org.skewlab.placement;

/**
 * One change that keeps a layout legal. It is proposed, then tried, which changes only positions,
 * and then kept or undone.
 *
 * <p>The paper swaps the contents of two slots. Cells differ in width, so here two stretches of row
 * of equal length swap theirs, and a stretch grows until neither end cuts a cell.
 */
final class Move {
  private static final int MOST_OBJECTS = 10;

  final int[] objects = new int[MOST_OBJECTS];
  final double[] oldX = new double[MOST_OBJECTS];
  final double[] oldY = new double[MOST_OBJECTS];
  int count;

  private final Layout layout;
  private final int sites;
  private final int[] rows = new int[MOST_OBJECTS];
  private final int[] columns = new int[MOST_OBJECTS];

  Move(Layout layout) {
    this.layout = layout;
    sites = layout.plan.sites;
  }

  /** Proposes a port for a slot, whose port gets its own. Returns false if that cannot be. */
  boolean toSlot(int port, int slot) {
    count = 0;
    int other = layout.slots.occupants[slot];
    return other != Layout.BLOCKED
        && other != port
        && add(port, 0, slot)
        && (other == Layout.FREE || add(other, 0, layout.columns[port]));
  }

  /**
   * Proposes a cell for a site. Returns false if that cannot be.
   *
   * @param way 1 if the stretches grow to the right, and -1 if to the left
   */
  boolean toSite(int cell, int row, int column, int way) {
    count = 0;
    int met = occupant(row, column);
    if (met == Layout.BLOCKED) {
      return false;
    }
    int ownRow = layout.rows[cell];
    int own = edge(cell, -way);
    int other = met == Layout.FREE ? column : edge(met, -way);
    int length = 0;
    for (int needed = layout.widths[cell]; length < needed; ) {
      if (row == ownRow && Math.abs(own - other) < needed) {
        return along(cell, way, Math.abs(column - own));
      }
      length = needed;
      needed = Math.max(uncut(ownRow, own, length, way), uncut(row, other, length, way));
      if (needed > MOST_OBJECTS * layout.widths[cell]) {
        return false;
      }
    }
    return carry(ownRow, own, length, way, row, other - own)
        && carry(row, other, length, way, ownRow, own - other);
  }

  void tryOut() {
    for (int i = 0; i < count; i++) {
      oldX[i] = layout.x[objects[i]];
      oldY[i] = layout.y[objects[i]];
      layout.position(objects[i], rows[i], columns[i]);
    }
  }

  void keep() {
    for (int i = 0; i < count; i++) {
      layout.lift(objects[i]);
    }
    for (int i = 0; i < count; i++) {
      layout.put(objects[i], rows[i], columns[i]);
    }
  }

  void undo() {
    for (int i = 0; i < count; i++) {
      layout.x[objects[i]] = oldX[i];
      layout.y[objects[i]] = oldY[i];
    }
  }

  /** Slides a cell into the free sites beside it, or swaps it with the cell that it touches. */
  private boolean along(int cell, int way, int most) {
    int row = layout.rows[cell];
    int beside = edge(cell, way) + way;
    int met = occupant(row, beside);
    if (met >= 0) {
      return add(cell, row, layout.columns[cell] + way * layout.widths[met])
          && add(met, row, layout.columns[met] - way * layout.widths[cell]);
    }
    int steps = 0;
    while (steps <= most && occupant(row, beside + way * steps) == Layout.FREE) {
      steps++;
    }
    return steps > 0 && add(cell, row, layout.columns[cell] + way * steps);
  }

  /** The length to which a stretch must grow, so as not to end inside a cell. */
  private int uncut(int row, int start, int length, int way) {
    int last = occupant(row, start + way * (length - 1));
    return last < 0 ? length : Math.abs(edge(last, way) - start) + 1;
  }

  private boolean carry(int row, int start, int length, int way, int toRow, int shift) {
    for (int step = 0; step < length; ) {
      int met = occupant(row, start + way * step);
      if (met == Layout.BLOCKED || (met >= 0 && !add(met, toRow, layout.columns[met] + shift))) {
        return false;
      }
      step += met < 0 ? 1 : layout.widths[met];
    }
    return true;
  }

  /** A cell's last site in a direction. */
  private int edge(int cell, int way) {
    return layout.columns[cell] + (way > 0 ? layout.widths[cell] - 1 : 0);
  }

  private int occupant(int row, int column) {
    return column < 0 || column >= sites ? Layout.BLOCKED : layout.occupants[row * sites + column];
  }

  private boolean add(int object, int row, int column) {
    if (count == MOST_OBJECTS) {
      return false;
    }
    objects[count] = object;
    rows[count] = row;
    columns[count++] = column;
    return true;
  }
}
