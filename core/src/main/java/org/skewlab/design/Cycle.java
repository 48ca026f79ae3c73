package org.skewlab.design;

import java.util.List;
import java.util.StringJoiner;

/**
 * A closed chain of setup and hold constraints. The clock timings cancel in their sum, so it bounds
 * the period under every schedule (Takahashi and Kajitani, 1997).
 *
 * <p>Each step starts where the one before it ends. A hold step leads from launch to capture, and a
 * setup step from capture back to launch.
 */
public record Cycle(List<Step> steps) {
  private static final int STEPS_SHOWN = 24;

  /** Which of a path's two constraints a step uses. */
  public enum Check {
    SETUP,
    HOLD
  }

  /**
   * One constraint, on one path between two {@link ClockPoints}.
   *
   * @param path in a netlist, the nets from the launched one to the captured one; in a pair table,
   *     the pair's number alone
   */
  public record Step(Check check, int launch, int capture, List<Integer> path) {
    public Step {
      path = List.copyOf(path);
    }
  }

  public Cycle {
    steps = List.copyOf(steps);
  }

  /** The steps by name, as in {@code setup a -> b, hold a -> b}. A long cycle is cut short. */
  public String describe(ClockPoints points) {
    StringJoiner text = new StringJoiner(", ");
    for (Step step : steps.subList(0, Math.min(steps.size(), STEPS_SHOWN))) {
      text.add(
          (step.check() == Check.SETUP ? "setup " : "hold ")
              + points.name(step.launch())
              + " -> "
              + points.name(step.capture()));
    }
    if (steps.size() > STEPS_SHOWN) {
      text.add("and " + (steps.size() - STEPS_SHOWN) + " more");
    }
    return text.toString();
  }
}
