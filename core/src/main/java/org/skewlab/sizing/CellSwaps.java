package org.skewlab.sizing;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.library.Substitute;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;

/**
 * Swaps a design's gates and flip-flops for others of the same function, for the least leakage that
 * some clock schedule allows at a period. Every swap is timed with real loads and slews.
 */
public final class CellSwaps {
  private final Swapping swapping;
  private final Rational period;
  private final Rational step;

  /** Takes a design that {@link Design#requireLibraryCells} has accepted. */
  public CellSwaps(Design design, Rational period, Budget budget) {
    this.period = period;
    swapping =
        new Swapping(
            design,
            new Offers(design.cells().orElseThrow().netlist().libraries(), true),
            true,
            budget);
    step = swapping.graph.step(period);
    swapping.costs.aim(Costs.Objective.LEAKAGE);
  }

  /** The cells that an instance may take. The choice 0 is the one that it came with. */
  public List<Substitute> choices(int instance) {
    return swapping.timer.model.choices(instance);
  }

  public int chosen(int instance) {
    return swapping.timer.choices[instance];
  }

  /** In mW. */
  public double leakage(int instance, int choice) {
    return swapping.costs.table[instance][choice];
  }

  /** Makes a swap, whatever becomes of the checks. Swapping back undoes it. */
  public void swap(int instance, int choice) {
    swapping.timer.swap(instance, choice);
  }

  /** Each net's least setup or hold slack in ns, where the clock points have these timings. */
  public double[] slacks(double[] timings, boolean setup) {
    CheckGraph graph = swapping.graph;
    double[] ofEdge = graph.slacks(step.toDouble(), timings);
    double[] slacks = new double[swapping.timer.netlist.netCount()];
    Arrays.fill(slacks, Double.POSITIVE_INFINITY);
    for (int edge = 0; edge < ofEdge.length; edge++) {
      if ((edge < graph.setupEdges) == setup && graph.nets[edge] != CellNetlist.OPEN) {
        slacks[graph.nets[edge]] = Math.min(slacks[graph.nets[edge]], ofEdge[edge]);
      }
    }
    return slacks;
  }

  /**
   * Speeds up setup paths and slows hold paths, with few swaps, until a schedule exists. Returns
   * false at the first cycle that no swap mends; the swaps made until then stay.
   */
  public boolean repair() {
    return new Repair(swapping, swapping.timings(step)).run(Optional.empty());
  }

  /**
   * Seeks the least leakage, and returns whether it found cells that have a schedule. It does if
   * the present ones have.
   *
   * @param effort 1 is usual, and 0 the quickest
   */
  public boolean minimiseLeakage(double effort) {
    Optional<int[]> safe =
        repair() ? Optional.of(swapping.timer.choices.clone()) : Optional.empty();
    return new Descent(swapping, step, swapping.multipliers(step), safe).run(effort).isPresent();
  }

  /** The present cells after real static timing, with no schedule. */
  public Design design() {
    return swapping.retimed();
  }

  /** The present cells with a schedule at the period, if real static timing allows one. */
  public Optional<Design> scheduled() {
    return swapping.confirmed(period);
  }
}
