package org.skewlab.power;

/**
 * How busy a design is taken to be.
 *
 * @param activity how often a signal changes in a cycle, from 0 to 1; it is 1 half of the time
 */
public record Stimulus(double activity, Model model) {
  /** Which signals have the stated activity. */
  public enum Model {
    /** The inputs have it, and the rest follow from the logic. */
    PROPAGATED,
    /** Every net but the clocks and the constants has it. */
    UNIFORM
  }

  public Stimulus {
    if (!(activity >= 0 && activity <= 1)) {
      throw new IllegalArgumentException("the activity " + activity + " is not from 0 to 1");
    }
  }
}
