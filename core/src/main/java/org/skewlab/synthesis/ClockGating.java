package org.skewlab.synthesis;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.GatedClock;
import org.skewlab.dataflow.UnitType;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.solver.ExactSearch;

/**
 * One run of {@link GateClockMethod}: the conventional {@link ActivityPairing}; {@link
 * GateAnnealing}, since the paper has no heuristic; and the paper's {@link GateModel}.
 */
final class ClockGating {
  private static final long UNSOLVED = Long.MAX_VALUE;
  private static final int MOST_UNITS = 4096;
  private static final int ANNEALING_FAILURES = 3;

  /** This model's linear relaxation takes longer than the solver counts for it. */
  private static final double EXACT_SHARE = 0.6;

  private static final double LEAVES_PER_EFFORT = 2e6;
  private static final double LITERALS_PER_EFFORT = 1500;

  private final DataPath path;
  private final Schedule schedule;
  private final GateClockMethod.Parameters parameters;
  private final Budget budget;
  private final Figures figures;
  private final GateTree.Costs costs;
  private final UnitActivity activity;
  private final Rational unitPower;
  private final boolean forSkew;
  private final boolean free;
  private long allowedCost = UNSOLVED;
  private @Nullable GatePlan best;
  private long least = UNSOLVED;
  private long bound;

  ClockGating(Design design, DataPath path, GateClockMethod.Parameters parameters, Budget budget) {
    if (path.units().resources().size() > MOST_UNITS) {
      throw new InputException("gate-clock takes up to " + MOST_UNITS + " units; set units lower");
    }
    this.path = path;
    this.parameters = parameters;
    this.budget = budget;
    schedule = design.schedule().orElseGet(() -> PairTiming.zeroSkew(path));
    figures = new Figures(design);
    costs = GateTree.Costs.of(path.library().clockGate(), path.steps().cycle());
    activity =
        new UnitActivity(
            path, path.units().chosen().stream().mapToInt(Integer::intValue).toArray());
    if (parameters.binding() == GateClockMethod.Binding.BALANCED) {
      activity.balance();
    }
    unitPower =
        IntStream.range(0, activity.active.length)
            .mapToObj(this::powerOf)
            .reduce(Rational.ZERO, Rational::plus);
    forSkew = parameters.objective() == GateClockMethod.Objective.SKEW;
    free = parameters.binding() == GateClockMethod.Binding.FREE;
  }

  Result run() {
    int[] paired = ActivityPairing.leaves(activity.active, costs, budget);
    GatePlan baseline = GatePlan.of(activity, paired, costs, GatePlan.ANY_SKEW);
    GatePlan ungated = baseline.ungated(costs);
    figures.put("baseline_power", power(baseline.cost));
    figures.put("baseline_aging_skew", aging(baseline.skew));
    figures.put("ungated_power", power(ungated.cost));
    Rational cap =
        parameters
            .powerCap()
            .orElse(power(baseline.cost))
            .times(Rational.ONE.plus(parameters.extraPower()));
    if (forSkew) {
      Rational room = cap.minus(unitPower).times(Rational.of(costs.scale()));
      allowedCost =
          room.signum() < 0
              ? -1
              : room.numerator()
                  .divide(room.denominator())
                  .min(Rational.of(Math.max(baseline.cost, ungated.cost)).numerator())
                  .longValue();
    }
    bound = !forSkew ? leastCost() : allowedCost < leastCost() ? UNSOLVED : 0;
    offer(forSkew ? baseline : ungated);
    if (parameters.solver().usesHeuristic() && bound < least) {
      // Rebinding dilutes the moves of leaves, and under a cap could end above the fixed binding.
      if (forSkew || !free) {
        anneal(baseline, false);
      }
      if (free) {
        anneal(baseline, true);
      }
    }
    if (parameters.solver() != Solver.BASELINE) {
      offer(ungated);
    }
    if (parameters.solver().usesModel()
        && bound < least
        && GateModel.size(activity, free, costs.steps())
            <= LITERALS_PER_EFFORT * parameters.effort()) {
      solveExactly();
    }
    if (best == null) {
      boolean searched = parameters.solver() != Solver.BASELINE;
      return figures.failed(
          !searched || bound == UNSOLVED,
          "the power cap "
              + Decimals.format(cap)
              + " is too low for "
              + (searched ? "any gated clock" : "the baseline")
              + "; the baseline needs "
              + Decimals.format(power(baseline.cost)));
    }
    return solved(best);
  }

  /** In each step and level, one gate serves at most all the working units below it. */
  private long leastCost() {
    int leaves = activity.active.length;
    long gateSteps = 0;
    for (int step = 0; step < costs.steps(); step++) {
      int at = step;
      long working = Arrays.stream(activity.active).filter(steps -> steps.get(at)).count();
      for (int level = 0; level == 0 || 1 << (level - 1) < leaves; level++) {
        gateSteps += ((working - 1) >> level) + 1;
      }
    }
    return gateSteps * costs.gate();
  }

  private void anneal(GatePlan baseline, boolean rebinding) {
    Work work = new Work(parameters.effort(), LEAVES_PER_EFFORT, budget);
    Random random = new Random(budget.seed());
    long moves =
        (long)
            (parameters.effort()
                * LEAVES_PER_EFFORT
                / GateAnnealing.workOfMove(baseline.leaves.length, costs));
    for (int failures = 0; failures < ANNEALING_FAILURES && bound < least && work.remains(); ) {
      budget.checkDeadline();
      GatePlan from = best != null && forSkew ? best : baseline;
      int skew = !forSkew ? 0 : best == null ? GatePlan.ANY_SKEW : best.skew - 1;
      GateAnnealing annealing =
          new GateAnnealing(
              new UnitActivity(path, from.unitOf), from.leaves, rebinding, costs, random);
      GatePlan found =
          annealing.run(skew, forSkew ? allowedCost : bound, forSkew ? moves / 4 : moves, work);
      failures += offer(found) ? 0 : 1;
    }
  }

  private void solveExactly() {
    int mostSkew = !forSkew ? 0 : best == null ? GatePlan.ANY_SKEW : best.skew - 1;
    GateModel exact = new GateModel(activity, free, costs, mostSkew);
    exact.model.addLessOrEqual(exact.cost, forSkew ? allowedCost : least - 1);
    exact.model.minimize(forSkew ? exact.skew : exact.cost);
    ExactSearch.Answer answer =
        new ExactSearch(parameters.effort(), budget)
            .solve(exact.model, EXACT_SHARE, tuning -> tuning.setLinearizationLevel(2));
    bound = Math.max(bound, answer.bound(least));
    if (answer.found()) {
      offer(exact.plan(answer));
    }
  }

  private boolean offer(GatePlan plan) {
    long value = forSkew ? plan.skew : plan.cost;
    if (plan.cost > allowedCost || value >= least) {
      return false;
    }
    best = plan;
    least = value;
    return true;
  }

  private Result solved(GatePlan plan) {
    figures.put("power", power(plan.cost));
    figures.put("clock_power", Rational.of(plan.cost, costs.scale()));
    figures.put("aging_skew", aging(plan.skew));
    List<List<Set<Integer>>> levels =
        Arrays.stream(plan.tree.on)
            .map(
                level ->
                    Arrays.stream(level)
                        .map(
                            on ->
                                on.stream().mapToObj(step -> step + 1).collect(Collectors.toSet()))
                        .toList())
            .toList();
    DataPath done =
        path.withUnits(
                new DataPath.Binding<>(
                    path.units().resources(), Arrays.stream(plan.unitOf).boxed().toList()))
            .withGatedClock(
                new GatedClock(
                    Arrays.stream(plan.leaves).boxed().toList(),
                    levels,
                    power(plan.cost),
                    aging(plan.skew)));
    return forSkew
        ? figures.solved(done, schedule, aging(least), aging(bound))
        : figures.solved(done, schedule, power(least), power(bound));
  }

  private Rational powerOf(int unit) {
    UnitType type = path.units().resources().get(unit).type();
    int working = activity.active[unit].cardinality();
    return type.power()
        .times(Rational.of(working))
        .plus(type.idlePower().times(Rational.of(costs.steps() - working)));
  }

  private Rational power(long cost) {
    return unitPower.plus(Rational.of(cost, costs.scale()));
  }

  private Rational aging(long steps) {
    return path.library().clockGate().aging().times(Rational.of(steps));
  }
}
