package org.skewlab.power;

import org.skewlab.library.Cell;
import org.skewlab.sta.TimedCells;

/** What each instance of a design would draw with another cell of the same function. */
public final class CellPower {
  /** The slews in ns and the loads in pF that a cell works with, or the ranges that they lie in. */
  public interface Surroundings {
    /** The least slew for the side -1, and the most for 1. An open pin has 0. */
    double slew(int net, boolean falls, int side);

    double load(int net, boolean falls, int side);
  }

  private final PowerSum sum;

  public CellPower(TimedCells timed, Stimulus stimulus) {
    sum = new PowerSum(timed, new Activity(timed, stimulus));
  }

  /**
   * The least that a cell can draw in these surroundings, without what it takes to charge nets.
   *
   * @param cell with its pins in the order of the instance's own
   */
  public Power of(int instance, Cell cell, Surroundings surroundings) {
    return sum.inside(instance, cell, surroundings);
  }

  /** The pJ a cycle that each pF on a cell's output net takes. */
  public double energyPerLoad(int instance, int output) {
    return sum.energyPerLoad(instance, output);
  }
}
