package org.skewlab.timing;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Budget;

/**
 * Finds the shortest clock period that any clock schedule allows.
 *
 * <p>It is the largest ratio of delay to periods over the constraint graph's cycles (Takahashi and
 * Kajitani, 1997). With multi-cycle paths the feasible periods form an interval, which may be empty
 * (Rosdi and Takahashi).
 */
public final class MinimumPeriod {
  /** Either {@link Found} or {@link Infeasible}. */
  public sealed interface Outcome {}

  /** The period works, and the cycle shows that no shorter one does. A period of 0 needs none. */
  public record Found(Rational period, Optional<Cycle> limit) implements Outcome {}

  /** No period works; the reason names the constraints that contradict each other. */
  public record Infeasible(String reason, Cycle conflict) implements Outcome {}

  private static final int PATHS_SHOWN = 3;
  private static final int NETS_SHOWN = 12;

  private MinimumPeriod() {}

  public static Outcome of(TimingConstraints constraints, Budget budget) {
    TimingConstraints.Family family = constraints.overPeriod();
    ParametricSearch.Outcome outcome = ParametricSearch.least(family.graph(), budget);
    if (outcome instanceof ParametricSearch.Blocked blocked) {
      return explain(blocked, constraints, family);
    }
    ParametricSearch.Reached reached = (ParametricSearch.Reached) outcome;
    return new Found(
        family.unscaled(reached.value()),
        reached.limit().map(loop -> constraints.graph.name(loop.edges())));
  }

  private static Infeasible explain(
      ParametricSearch.Blocked blocked,
      TimingConstraints constraints,
      TimingConstraints.Family family) {
    ParametricSearch.Loop blocker = blocked.blocker();
    Cycle conflict = constraints.graph.name(blocker.edges());
    String names = "[" + conflict.describe(constraints.points) + "]";
    if (blocker.slope() == 0) {
      String deficit =
          Decimals.format(
              family.unscaled(Rational.of(-blocker.weight(), constraints.graph.phases)));
      return new Infeasible(
          "no period works: the cycle "
              + names
              + " falls "
              + deficit
              + " short at every period"
              + advice(constraints.design, conflict),
          conflict);
    }
    String reason =
        "no period works: the cycle "
            + names
            + " needs a period of at most "
            + Decimals.format(family.unscaled(blocker.bound()));
    if (blocked.limit().isPresent()) {
      ParametricSearch.Loop limit = blocked.limit().get();
      reason +=
          ", but ["
              + constraints.graph.name(limit.edges()).describe(constraints.points)
              + "] needs at least "
              + Decimals.format(family.unscaled(limit.bound()));
    }
    return new Infeasible(reason + advice(constraints.design, conflict), conflict);
  }

  /** Every conflict has a hold path that is too short. */
  private static String advice(Design design, Cycle conflict) {
    String paths =
        conflict.steps().stream()
            .filter(step -> step.check() == Cycle.Check.HOLD)
            .map(design::netNames)
            .filter(nets -> !nets.isEmpty())
            .limit(PATHS_SHOWN)
            .map(
                nets ->
                    String.join(" -> ", nets.subList(0, Math.min(NETS_SHOWN, nets.size())))
                        + (nets.size() > NETS_SHOWN ? " ..." : ""))
            .collect(Collectors.joining("; "));
    boolean atPort =
        design.delayGraph().isPresent()
            && conflict.steps().stream()
                .anyMatch(
                    step -> design.clockPoints().reference().equals(OptionalInt.of(step.launch())));
    return "; its hold paths need more delay"
        + (paths.isEmpty() ? "" : " (nets " + paths + ")")
        + ", which the method pad inserts"
        + (atPort
            ? "; or state when the input really changes, with set_input_delay -min or"
                + " set_false_path"
            : "");
  }
}
