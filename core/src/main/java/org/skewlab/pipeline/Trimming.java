package org.skewlab.pipeline;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.Netlist;
import org.skewlab.padding.PadMethod;
import org.skewlab.schedule.ScheduleMethod;
import org.skewlab.timing.PeriodBounds;

/** One run of {@link TrimPipelineMethod}. */
final class Trimming {
  /** Savings that differ by less than this are the same. */
  private static final double GAP = 1e-5;

  private final Design design;
  private final TrimPipelineMethod.Parameters parameters;
  private final Budget budget;
  private final Pipeline pipeline;
  private final boolean padding;
  private final Map<String, Double> metrics = new HashMap<>();

  /** No choice saves more than this. */
  private double mostSaved;

  Trimming(Design design, TrimPipelineMethod.Parameters parameters, Budget budget) {
    this.design = design;
    this.parameters = parameters;
    this.budget = budget;
    pipeline =
        design.circuit() instanceof Netlist
            ? new GatePipeline(design, parameters.registerArea())
            : new CellPipeline(design);
    padding = parameters.padding() && parameters.algorithm() == TrimPipelineMethod.Algorithm.BEST;
    mostSaved = pipeline.area(pipeline.all());
  }

  Result run() {
    PeriodBounds bounds = PeriodBounds.of(design, budget);
    Goal goal =
        new Goal(
            bounds.resolve(parameters.period(), design, budget),
            bounds.resolve(parameters.periodRange(), design, budget));
    metrics.put("intermediate_registers", (double) pipeline.count());
    boolean below = goal.period().compareTo(bounds.lowerBound()) < 0;
    // Removing a cell takes its own delay out of the loops, but an abstract register has none.
    Optional<Choice> choice =
        below && pipeline instanceof GatePipeline ? Optional.empty() : choose(goal);
    if (choice.isEmpty()
        && padding
        && !below
        && parameters.period().basis() == TargetPeriod.Basis.LOWER_BOUND) {
      goal = withinReach(goal);
      choice = choose(goal);
    }
    if (choice.isEmpty()) {
      String reason =
          below
              ? "period "
                  + Decimals.format(goal.period())
                  + " is below the lower bound "
                  + Decimals.format(bounds.lowerBound())
              : "no choice of registers was found that works; with all of them, "
                  + schedule(design, goal).conflict().orElseThrow();
      return Result.infeasible(reason).withMetrics(metrics);
    }
    return finish(choice.get(), goal);
  }

  /**
   * The goal at the period that {@code pad} reaches, where spreads or whole buffers bar the bound.
   */
  private Goal withinReach(Goal goal) {
    PadMethod.Parameters toBound =
        new PadMethod.Parameters(
            parameters.period(), PadMethod.Algorithm.BEST, 1, true, Rational.ZERO, goal.range());
    Optional<Schedule> reached =
        new PadMethod().run(design, toBound, budget).design().flatMap(Design::schedule);
    return new Goal(reached.map(Schedule::period).orElse(goal.period()), goal.range());
  }

  private Optional<Choice> choose(Goal goal) {
    if (parameters.algorithm() == TrimPipelineMethod.Algorithm.RECOVERY) {
      return Recovery.run(pipeline, goal, budget).flatMap(removed -> build(removed, goal));
    } else if (pipeline.count() == 0) {
      return build(new BitSet(), goal);
    }
    Optional<Choice> best = Optional.empty();
    if (padding && pipeline instanceof GatePipeline gates) {
      Optional<ProgramSearch.Answer> answer = ProgramSearch.run(gates, goal, effort(), budget);
      answer.ifPresent(found -> mostSaved = Math.min(mostSaved, found.mostSaved()));
      best = answer.flatMap(found -> build(found.removed(), goal));
    }
    boolean programmed = best.isPresent();
    if (!isProven(best)) {
      ConflictSearch search =
          new ConflictSearch(
              pipeline, goal, Recovery.run(pipeline, goal, budget), effort(), budget);
      Optional<Choice> unpadded = search.run().flatMap(removed -> build(removed, goal));
      if (search.isExhausted()
          && unpadded.isPresent()
          && !padding
          && pipeline instanceof GatePipeline) {
        mostSaved = unpadded.get().saved();
      }
      best = Choice.better(unpadded, best);
    }
    return padding && !programmed && !isProven(best)
        ? new PaddedDescent(pipeline, goal, best, effort(), budget).run()
        : best;
  }

  private Effort effort() {
    return new Effort(design, parameters.effort());
  }

  private Optional<Choice> build(BitSet removed, Goal goal) {
    return Choice.of(pipeline, removed, goal, padding, budget);
  }

  private boolean isProven(Optional<Choice> choice) {
    return choice.isPresent()
        && choice.get().saved() >= mostSaved - GAP * Math.max(1, Math.abs(mostSaved));
  }

  private Result finish(Choice choice, Goal goal) {
    Result timed = schedule(pipeline.finish(choice.design()), goal);
    Design scheduled = timed.design().orElseThrow();
    for (String end : List.of("min_period", "max_period")) {
      Optional.ofNullable(timed.metrics().get(end)).ifPresent(value -> metrics.put(end, value));
    }
    metrics.put("period_range", goal.range().toDouble());
    metrics.put("removed_registers", (double) choice.removed().cardinality());
    metrics.put("saved_area", choice.saved());
    metrics.put("inserted_delay", choice.insertedDelay());
    metrics.put("pad_sites", choice.padSites());
    if (parameters.cycles() > 0 && !choice.removed().isEmpty()) {
      simulate(scheduled, choice.removed(), goal);
    }
    boolean leastPads = pipeline.count() == 0 && pipeline instanceof GatePipeline;
    String names =
        choice.removed().stream().mapToObj(pipeline::name).collect(Collectors.joining("\n"));
    return (leastPads || isProven(Optional.of(choice))
            ? Result.optimal(scheduled)
            : Result.solved(scheduled))
        .withMetrics(metrics)
        .withDetails(Map.of("exact_period", goal.period().toString()))
        .withFiles(Map.of("trimmed.txt", names.isEmpty() ? "" : names + "\n"));
  }

  /** Runs the same timings at both ends of the range. */
  private void simulate(Design scheduled, BitSet removed, Goal goal) {
    Schedule schedule = scheduled.schedule().orElseThrow();
    long[] timings = new long[schedule.pointCount()];
    Arrays.setAll(timings, schedule::latency);
    for (Rational period : List.of(goal.period(), goal.period().plus(goal.range()))) {
      Design atEnd = scheduled.withSchedule(Schedule.of(period, schedule.scale(), timings));
      OptionalInt wrong = pipeline.mismatches(atEnd, removed, parameters.cycles(), budget);
      if (wrong.orElse(0) > 0 && pipeline instanceof GatePipeline) {
        throw new IllegalStateException(
            "the trimmed circuit's outputs differ from the original's at period " + period);
      }
      wrong.ifPresent(count -> metrics.merge("mismatched_cycles", (double) count, Double::sum));
    }
  }

  private Result schedule(Design chosen, Goal goal) {
    return new ScheduleMethod()
        .run(
            chosen,
            new ScheduleMethod.Parameters(
                new TargetPeriod(goal.period(), TargetPeriod.Basis.ABSOLUTE),
                ScheduleMethod.Objective.SLACK,
                Rational.ZERO,
                goal.range(),
                Optional.empty()),
            budget);
  }
}
