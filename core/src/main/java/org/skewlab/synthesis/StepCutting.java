package org.skewlab.synthesis;

import com.google.ortools.sat.IntVar;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Steering;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.solver.ExactSearch;

/**
 * One run of {@link CutStepsMethod}: zero skew; the paper's {@link SpanningTreeHeuristic}; {@link
 * SkewDescent}; and an exact model, which the paper does not have.
 */
final class StepCutting {
  private static final int UNSOLVED = Integer.MAX_VALUE;
  private static final double CONSTRAINTS_PER_EFFORT = 1e7;

  private final DataPath path;
  private final CutStepsMethod.Parameters parameters;
  private final Budget budget;
  private final Figures figures;
  private final Rational period;
  private final SignalPlan plan;
  private final ControlSignals signals;
  private long[] skews;
  private int steps = UNSOLVED;
  private int bound;

  StepCutting(Design design, DataPath path, CutStepsMethod.Parameters parameters, Budget budget) {
    if (path.steps().cycle() < path.steps().count()) {
      throw new InputException(
          "cut-steps takes loops whose iterations do not overlap; remove the graph's interval");
    }
    this.path = path;
    this.parameters = parameters;
    this.budget = budget;
    figures = new Figures(design);
    DataPath untimed =
        path.steering() instanceof Steering.Timed
            ? path.withSteps(path.steps(), Steering.Implicit.IN_STEP)
            : path;
    period = PairTiming.period(parameters.period(), untimed, budget);
    plan = new SignalPlan(path, period, PairTiming.scale(path, period, parameters.margin()), true);
    plan.addRegisterTiming(parameters.margin().scaledBy(plan.scale), 0);
    plan.addMultiplexerTiming(parameters.margin().scaledBy(plan.scale));
    signals = plan.signals(budget);
    skews = new long[signals.points];
  }

  Result run() {
    bound = signals.shortestRelaxed().map(edges -> edges.steps).orElse(UNSOLVED);
    if (offer(skews) < UNSOLVED) {
      figures.put("zero_skew_steps", steps);
      figures.put("zero_skew_run_time", period.times(Rational.of(steps)));
      runHeuristics();
    }
    if (parameters.solver().usesModel()
        && bound < steps
        && SignalModel.fits(signals, parameters.effort())) {
      solveExactly();
    }
    if (steps == UNSOLVED) {
      boolean skewed = parameters.solver() != Solver.BASELINE;
      return figures.failed(
          !skewed || bound == UNSOLVED,
          "no schedule of up to "
              + ControlSignals.MOST_STEPS
              + " steps keeps the margin at period "
              + Decimals.format(period)
              + (skewed ? "" : " with zero skew"));
    }
    ControlSignals.Edges edges = signals.shortest(skews).orElseThrow();
    long[] least = signals.leastSkews(edges.of, edges.steps).orElseThrow();
    Steering.Timed steering = plan.steering(edges, least, parameters.margin());
    figures.put("run_time", period.times(Rational.of(steps)));
    figures.put("multiplexers", steering.multiplexers().size());
    return figures.solved(
        path.withSteps(path.steps(), steering),
        PairTiming.schedule(path, period, plan.scale, least),
        Rational.of(steps),
        Rational.of(bound));
  }

  private void runHeuristics() {
    if (parameters.solver().usesHeuristic()) {
      figures.put("heuristic_steps", offer(new SpanningTreeHeuristic(signals, work()).run()));
    }
    if (parameters.solver() == Solver.BEST && bound < steps) {
      offer(new SkewDescent(signals, work(), new Random(budget.seed())).from(skews, bound));
    }
  }

  private Work work() {
    return new Work(parameters.effort(), CONSTRAINTS_PER_EFFORT, budget);
  }

  private void solveExactly() {
    // With no schedule to beat, the solver would refute skews by counting up to the last step.
    long enough = Math.min(Math.max(bound, signals.enoughSteps()), ControlSignals.MOST_STEPS);
    int most = (int) Math.min(steps - 1, enough);
    SignalModel exact = new SignalModel(signals, most, signals.period - 1);
    IntVar count = exact.model.newIntVar(bound, most, "");
    exact.constrain(count);
    exact.model.addEquality(exact.skews[signals.ports], 0);
    Arrays.stream(exact.edges).forEach(edge -> exact.model.addLessOrEqual(edge, count));
    exact.model.minimize(count);
    ExactSearch.Answer answer =
        new ExactSearch(parameters.effort(), budget)
            .solve(
                exact.model,
                SignalModel.SHARE,
                tuning -> tuning.setLinearizationLevel(0).setCpModelProbingLevel(0));
    bound = (int) Math.max(bound, answer.bound(steps));
    if (answer.found()) {
      offer(answer.values(exact.skews));
    }
  }

  private int offer(long[] candidate) {
    Optional<ControlSignals.Edges> edges = signals.shortest(candidate);
    if (edges.isPresent() && edges.get().steps < steps) {
      skews = candidate;
      steps = edges.get().steps;
    }
    return edges.map(found -> found.steps).orElse(UNSOLVED);
  }
}
