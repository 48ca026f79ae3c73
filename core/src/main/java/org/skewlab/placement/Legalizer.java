package org.skewlab.placement;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;

/**
 * Puts every movable cell on free sites near its position, and leaves a legal placement as it is.
 *
 * <p>After Spindler, Schlichtmann and Johannes's Abacus: cells are taken from left to right, each
 * joins the row where it ends up nearest, and cells that touch move as one to their mean wish. If
 * the rows are too full for that order, the widest cells choose first.
 */
final class Legalizer {
  /** Cells that touch. {@code wishes} adds up where each would have the first one start. */
  private record Run(@Nullable Run before, int cells, int width, double wishes, int start) {}

  /** Open sites in a row, between obstacles. */
  private static final class Segment {
    final int row;
    final int from;
    final int to;
    final IntArrayList cells = new IntArrayList();
    int used;
    @Nullable Run last;

    Segment(int row, int from, int to) {
      this.row = row;
      this.from = from;
      this.to = to;
    }
  }

  /** A push counts for at most this many cells, since in a long run half of them gain by it. */
  private static final int PUSHED_CELLS = 2;

  private final Layout layout;
  private final Floorplan plan;
  private final Budget budget;
  private final List<List<Segment>> segments = new ArrayList<>();

  // Where each cell's lower left corner would like to be.
  private final double[] left;
  private final double[] bottom;

  /** With {@code asGiven}, cells that have a given place wish for that. */
  Legalizer(Layout layout, boolean asGiven, Budget budget) {
    this.layout = layout;
    this.budget = budget;
    plan = layout.plan;
    left = new double[layout.cells];
    bottom = new double[layout.cells];
    for (int cell : layout.movableCells) {
      left[cell] = layout.x[cell] - layout.widths[cell] * plan.siteWidth / 2;
      bottom[cell] = layout.y[cell] - plan.rowHeight / 2;
      if (asGiven && layout.givenSpot(cell).isPresent()) {
        left[cell] = layout.givenSpot(cell).get().x();
        bottom[cell] = layout.givenSpot(cell).get().y();
      }
    }
  }

  void legalize() {
    int[] order = Spreader.sorted(layout.movableCells, left);
    if (!fromLeftToRight(order)) {
      widestFirst(order);
    }
    for (List<Segment> row : segments) {
      for (Segment segment : row) {
        int next = segment.cells.size();
        for (Run run = segment.last; run != null; run = run.before()) {
          int column = run.start() + run.width();
          for (int i = 0; i < run.cells(); i++) {
            int cell = segment.cells.getInt(--next);
            column -= layout.widths[cell];
            layout.put(cell, segment.row, column);
          }
        }
      }
    }
    layout.settlePorts();
  }

  private boolean fromLeftToRight(int[] order) {
    findSegments();
    for (int cell : order) {
      Segment best = nearest(cell, this::shiftAtEnd);
      if (best == null) {
        return false;
      }
      best.used += layout.widths[cell];
      append(best, cell);
    }
    return true;
  }

  private void widestFirst(int[] order) {
    findSegments();
    int[] byWidth = order.clone();
    IntArrays.stableSort(byWidth, (one, other) -> layout.widths[other] - layout.widths[one]);
    Segment[] chosen = new Segment[layout.cells];
    for (int cell : byWidth) {
      Segment best = nearest(cell, this::gap);
      if (best == null) {
        throw new InputException(
            "the cells take "
                + Arrays.stream(order).mapToLong(each -> layout.widths[each]).sum()
                + " of the rows' "
                + plan.openSites()
                + " free sites, and no room is left for "
                + InputException.quote(layout.netlist.instanceName(cell))
                + "; give the DEF file more rows or, if an earlier place made the die, lower"
                + " place.utilization");
      }
      best.used += layout.widths[cell];
      chosen[cell] = best;
    }
    Arrays.stream(order).forEach(cell -> append(chosen[cell], cell));
  }

  /** The segment with room that moves a cell least, by a measure that is at least the gap. */
  private @Nullable Segment nearest(int cell, ToDoubleBiFunction<Segment, Integer> shift) {
    budget.checkDeadline();
    int home = plan.rowAt(bottom[cell]);
    Segment best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; step < 2 * plan.rows; step++) {
      int row = home + (step % 2 == 0 ? -step / 2 : step / 2 + 1);
      if ((step / 2 - 1) * plan.rowHeight >= least) {
        break;
      } else if (row < 0 || row >= plan.rows) {
        continue;
      }
      double rise = Math.abs(plan.y(row) - bottom[cell]);
      for (Segment segment : segments.get(row)) {
        if (segment.used + layout.widths[cell] <= segment.to - segment.from
            && rise + gap(segment, cell) < least) {
          double cost = rise + shift.applyAsDouble(segment, cell);
          best = cost < least ? segment : best;
          least = Math.min(least, cost);
        }
      }
    }
    return best;
  }

  private double gap(Segment segment, int cell) {
    double wish = plan.columnAt(segment.row, left[cell]);
    return Math.max(0, Math.max(segment.from - wish, wish + layout.widths[cell] - segment.to))
        * plan.siteWidth;
  }

  /** How far the cell would be from its wish, and how far it would push those before it. */
  private double shiftAtEnd(Segment segment, int cell) {
    Run run = extended(segment, cell);
    int start = run.start() + run.width() - layout.widths[cell];
    int push =
        segment.last == null ? 0 : Math.max(0, segment.last.start() + segment.last.width() - start);
    return Math.abs(plan.x(segment.row, start) - left[cell])
        + push * Math.min(run.cells() - 1, PUSHED_CELLS) * plan.siteWidth;
  }

  private void append(Segment segment, int cell) {
    segment.last = extended(segment, cell);
    segment.cells.add(cell);
  }

  /** The last run that a segment would have with one more cell. */
  private Run extended(Segment segment, int cell) {
    Run before = segment.last;
    int cells = 1;
    int width = layout.widths[cell];
    double wishes = plan.columnAt(segment.row, left[cell]);
    while (true) {
      int start =
          (int) Math.max(segment.from, Math.min(segment.to - width, Math.rint(wishes / cells)));
      if (before == null || before.start() + before.width() <= start) {
        return new Run(before, cells, width, wishes, start);
      }
      wishes += before.wishes() - (double) cells * before.width();
      cells += before.cells();
      width += before.width();
      before = before.before();
    }
  }

  private void findSegments() {
    segments.clear();
    for (int row = 0; row < plan.rows; row++) {
      List<Segment> found = new ArrayList<>();
      int from = 0;
      for (int column = 0; column <= plan.sites; column++) {
        if (column == plan.sites || !plan.isOpen(row, column)) {
          if (from < column) {
            found.add(new Segment(row, from, column));
          }
          from = column + 1;
        }
      }
      segments.add(found);
    }
  }
}
