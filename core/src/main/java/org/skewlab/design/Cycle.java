package org.skewlab.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;

/**
 * A closed chain of setup and hold constraints. The clock timings cancel in their sum, so it bounds
 * the period under every schedule (Takahashi and Kajitani, 1997).
 *
 * <p>Each step starts where the one before it ends. A setup step leads from capture back to launch,
 * and every other from launch to capture.
 */
public record Cycle(List<Step> steps) {
  private static final int STEPS_SHOWN = 24;

  /** The kind of constraint that a step uses. */
  public enum Check {
    SETUP,
    HOLD,
    /** The clock gate {@code capture} must pass a pulse before {@code launch} can get it. */
    GATE,
    /** {@code capture} ticks at most {@link Schedule#maxSkew} after {@code launch}. */
    SKEW
  }

  /**
   * One constraint, on one path between two {@link ClockPoints}.
   *
   * @param path in a netlist, the nets from the launched one to the captured one; in a pair table,
   *     the pair's number alone; among cells, the edges of the path or the number of the feed;
   *     under a skew limit, nothing
   */
  public record Step(Check check, int launch, int capture, List<Integer> path) {
    public Step {
      path = List.copyOf(path);
    }
  }

  public Cycle {
    steps = List.copyOf(steps);
  }

  /**
   * The steps in the order for a reader, which is the reverse: setup steps follow the data, and
   * every other step is walked against it.
   */
  public List<Step> alongData() {
    List<Step> reversed = new ArrayList<>(steps);
    Collections.reverse(reversed);
    return reversed;
  }

  /** The steps by name, as in {@code setup a -> b, hold a -> b}. A long cycle is cut short. */
  public String describe(ClockPoints points) {
    StringJoiner text = new StringJoiner(", ");
    for (Step step : alongData().subList(0, Math.min(steps.size(), STEPS_SHOWN))) {
      String launch = points.name(step.launch());
      String capture = points.name(step.capture());
      text.add(
          switch (step.check()) {
            case SETUP -> "setup " + launch + " -> " + capture;
            case HOLD -> "hold " + launch + " -> " + capture;
            case GATE -> "gate " + capture + " before " + launch;
            case SKEW -> "max_skew " + launch + " -> " + capture;
          });
    }
    if (steps.size() > STEPS_SHOWN) {
      text.add("and " + (steps.size() - STEPS_SHOWN) + " more");
    }
    return text.toString();
  }
}
