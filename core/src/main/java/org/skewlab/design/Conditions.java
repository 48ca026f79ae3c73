package org.skewlab.design;

import org.skewlab.power.Stimulus;

/**
 * What a design of cells is assumed to work under, where none of its files says.
 *
 * @param wireCapacitance in pF for each µm of a placed net's half-perimeter length
 */
public record Conditions(Stimulus stimulus, double wireCapacitance) {
  /** The defaults of the shared parameters. */
  static final Conditions USUAL =
      new Conditions(new Stimulus(0.1, Stimulus.Model.PROPAGATED), 0.15e-3);
}
