package org.skewlab.power;

import org.skewlab.sta.TimedCells;

/**
 * What a design draws in its libraries' first corner, at any period.
 *
 * @param leakage in mW, with each state of each cell weighted by its probability
 * @param internalEnergy in pJ a cycle, spent inside cells
 * @param switchingEnergy in pJ a cycle, spent charging the nets that cells drive
 */
public record Power(double leakage, double internalEnergy, double switchingEnergy) {
  public static Power of(TimedCells cells, Stimulus stimulus) {
    return new PowerSum(cells, new Activity(cells, stimulus)).total();
  }

  /** The total in mW, at a period in ns. */
  public double at(double period) {
    return leakage + (internalEnergy + switchingEnergy) / period;
  }
}
