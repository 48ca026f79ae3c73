package org.skewlab.synthesis;

import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;

/**
 * Builds a tree of clock gates over the units, whose paths age alike.
 *
 * <p>After Huang, Cheng and Pan, "Synthesis of anti-aging gated clock designs" (2009). A gate ages
 * in proportion to the steps in which it passes the clock.
 */
public final class GateClockMethod extends DataPathMethod<GateClockMethod.Parameters> {
  /** What to minimise. */
  enum Objective {
    SKEW,
    POWER
  }

  /** How far operations may change units. */
  enum Binding {
    FIXED,
    BALANCED,
    FREE
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "skew",
              meaning = "skew: aging skew, under the power cap. power: power, at zero aging skew.")
          Objective objective,
      @Parameter(
              byDefault = "fixed",
              meaning =
                  "fixed: operations keep their units. balanced: their load is evened out first."
                      + " free: they are bound together with the tree.")
          Binding binding,
      @Parameter(
              byDefault = "none",
              min = "0",
              meaning = "The power allowed for the objective skew; by default, baseline_power.")
          Optional<Rational> powerCap,
      @Parameter(
              byDefault = "0",
              min = "0",
              meaning = "Raises the cap by this fraction, so that one range suits any graph.")
          Rational extraPower,
      @Parameter(byDefault = "best", meaning = Solver.MEANING) Solver solver,
      @Parameter(byDefault = Solver.USUAL_EFFORT, min = "0", meaning = Solver.EFFORT)
          double effort) {}

  public GateClockMethod() {
    super(
        "gate-clock",
        Parameters.class,
        "Gates a data path's clock, for the least aging skew under a power cap, or the least"
            + " power with none.");
  }

  @Override
  public SortedMap<String, String> metrics() {
    return Figures.meanings(
        "aging_skew or power",
        Map.of(
            "aging_skew", "The most delay that a clock path gains with age, less the least.",
            "power",
                "The power of units, gates and enable signals over all steps, in the library's"
                    + " unit.",
            "clock_power", "The power of gates and enable signals alone.",
            "baseline_aging_skew", "The aging skew of the tree that is built for power alone.",
            "baseline_power", "That tree's power.",
            "ungated_power", "The power with every gate always on, which has no aging skew."));
  }

  @Override
  Result solve(Design design, DataPath path, Parameters parameters, Budget budget) {
    return new ClockGating(design, path, parameters, budget).run();
  }
}
