package org.skewlab.synthesis;

import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Steering;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.solver.ExactSearch;

/**
 * One run of {@link CutLatencyMethod}: the steps as they came; a descent, since the paper has no
 * heuristic; and the paper's exact model. Given the steps, one set of latencies is least in every
 * register, so it serves both objectives.
 */
final class LatencyCutting {
  private static final long UNSOLVED = Long.MAX_VALUE;
  private static final double CONSTRAINTS_PER_EFFORT = 5e6;

  private final DataPath path;
  private final CutLatencyMethod.Parameters parameters;
  private final Budget budget;
  private final Figures figures;
  private final Rational period;
  private final int steps;
  private final int interval;
  private final SignalPlan plan;
  private final ControlSignals signals;
  private final long limit;
  private long @Nullable [] edges;
  private long[] latencies;
  private long least = UNSOLVED;
  private long bound;

  LatencyCutting(
      Design design, DataPath path, CutLatencyMethod.Parameters parameters, Budget budget) {
    this.path = path;
    this.parameters = parameters;
    this.budget = budget;
    figures = new Figures(design);
    period = PairTiming.period(parameters.period(), path, budget);
    steps = path.steps().count() + parameters.extraSteps();
    boolean overlapped = path.steps().cycle() < path.steps().count();
    interval = overlapped ? path.steps().cycle() : Math.max(steps, path.steps().cycle());
    Optional<Rational> allowed = parameters.latencyLimit().map(period::times);
    plan =
        new SignalPlan(path, period, PairTiming.scale(path, period, allowed.orElse(period)), false);
    plan.addRegisterTiming(0, steps - interval);
    plan.addWholeSteps();
    signals = plan.signals(budget);
    // A least latency is a path of constraints that passes each point once.
    long widest =
        signals.constraints.stream().mapToLong(ControlSignals.Constraint::gap).max().orElse(0);
    long needed = Math.multiplyExact(widest, signals.points);
    limit = Math.min(needed, allowed.map(most -> most.scaledBy(plan.scale)).orElse(needed));
    latencies = new long[signals.points];
  }

  Result run() {
    long[] given = new long[signals.pointOf.length];
    for (int operation = 0; operation < plan.write.length; operation++) {
      given[plan.write[operation]] = path.lastStep(operation);
    }
    if (offer(given)) {
      report("list_");
    }
    long[] none = new long[signals.points];
    (interval < steps
            ? signals.earliestEdges(none, interval).map(ControlSignals::last)
            : signals.shortest(none).map(found -> (long) found.steps))
        .ifPresent(count -> figures.put("zero_skew_steps", count));
    if (parameters.solver().usesHeuristic()) {
      offerFor(none);
      descend();
    }
    if (parameters.solver().usesModel()
        && bound < least
        && SignalModel.fits(signals, parameters.effort())) {
      solveExactly();
    }
    if (edges == null) {
      boolean moved = parameters.solver() != Solver.BASELINE;
      return figures.failed(
          !moved || bound == UNSOLVED,
          "period "
              + Decimals.format(period)
              + " is too short for "
              + (moved ? "any schedule of " + steps + " steps" : "the steps as they are")
              + (parameters.latencyLimit().isPresent() ? " within the latency limit" : ""));
    }
    report("");
    DataPath done = rescheduled(edges);
    return figures.solved(
        done,
        PairTiming.schedule(done, period, plan.scale, latencies),
        Rational.of(least, plan.scale),
        Rational.of(bound, plan.scale));
  }

  /** Caps all latencies lower, and then clears them one by one, while some schedule still fits. */
  private void descend() {
    Work work = new Work(parameters.effort(), CONSTRAINTS_PER_EFFORT, budget);
    for (long before = UNSOLVED; 0 < least && least < before && work.remains(); ) {
      before = least;
      for (long cap : Arrays.stream(latencies).distinct().sorted().toArray()) {
        work.spend(signals.constraints.size());
        offerFor(Arrays.stream(latencies).map(latency -> Math.min(latency, cap)).toArray());
      }
      for (int point = 0; point < latencies.length && work.remains(); point++) {
        if (latencies[point] > 0) {
          work.spend(signals.constraints.size());
          long[] cleared = latencies.clone();
          cleared[point] = 0;
          offerFor(cleared);
        }
      }
    }
  }

  private void solveExactly() {
    SignalModel exact = new SignalModel(signals, steps, Math.min(limit, least - 1));
    exact.constrain(LinearExpr.constant(interval));
    LinearArgument objective = LinearExpr.sum(exact.skews);
    if (parameters.objective() == CutLatencyMethod.Objective.MAX) {
      IntVar largest = exact.model.newIntVar(0, limit, "");
      Arrays.stream(exact.skews).forEach(skew -> exact.model.addLessOrEqual(skew, largest));
      objective = largest;
    }
    if (edges != null) {
      exact.model.addLessThan(objective, least);
    }
    exact.model.minimize(objective);
    ExactSearch.Answer answer =
        new ExactSearch(parameters.effort(), budget)
            .solve(exact.model, SignalModel.SHARE, tuning -> {});
    bound = Math.max(bound, answer.bound(least));
    if (answer.found()) {
      offer(answer.values(exact.edges));
    }
  }

  private void offerFor(long[] skews) {
    signals
        .earliestEdges(skews, interval)
        .filter(found -> ControlSignals.last(found) <= steps)
        .ifPresent(this::offer);
  }

  /** Keeps these edges if they are better or, being as good, have a smaller sum. */
  private boolean offer(long[] candidate) {
    long[] found = signals.leastSkews(candidate, interval).orElse(null);
    if (found == null || largest(found) > limit) {
      return false;
    }
    long value =
        parameters.objective() == CutLatencyMethod.Objective.MAX ? largest(found) : sum(found);
    if (value < least || (value == least && sum(found) < sum(latencies))) {
      edges = candidate;
      latencies = found;
      least = value;
    }
    return true;
  }

  private void report(String prefix) {
    figures.put(prefix + "max_latency", Rational.of(largest(latencies), plan.scale));
    figures.put(prefix + "sum_latency", Rational.of(sum(latencies), plan.scale));
  }

  private DataPath rescheduled(long[] chosen) {
    boolean loop = path.graph().isLoop();
    return path.withSteps(
        new DataPath.Steps(
            IntStream.range(0, plan.write.length)
                .mapToObj(
                    each -> (int) chosen[plan.write[each]] - path.unit(each).type().cycles() + 1)
                .toList(),
            loop ? steps : (int) ControlSignals.last(chosen),
            loop ? OptionalInt.of(interval) : OptionalInt.empty()),
        Steering.Implicit.ON_WRITE);
  }

  private static long largest(long[] values) {
    return Arrays.stream(values).max().orElse(0);
  }

  private static long sum(long[] values) {
    return Arrays.stream(values).sum();
  }
}
