package org.skewlab.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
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
import org.skewlab.pipeline.Search.Depth;
import org.skewlab.pipeline.TrimPipelineMethod.Algorithm;
import org.skewlab.schedule.ScheduleMethod;
import org.skewlab.timing.PeriodBounds;

/** One run of {@link TrimPipelineMethod}. */
final class Trimming {
  /** What is added to the range after a failed simulation, in periods. */
  private static final List<Rational> MARGINS = List.of(Rational.of(1, 20), Rational.of(1, 5));

  private final Design design;
  private final TrimPipelineMethod.Parameters parameters;
  private final Budget budget;
  private final Pipeline pipeline;
  private final Search search;
  private final Depth depth;
  private final Map<String, Double> metrics = new HashMap<>();
  private final List<Choice> simulated = new ArrayList<>();

  Trimming(Design design, TrimPipelineMethod.Parameters parameters, Budget budget) {
    this.design = design;
    this.parameters = parameters;
    this.budget = budget;
    pipeline =
        design.circuit() instanceof Netlist
            ? new GatePipeline(design, parameters.registerArea())
            : new CellPipeline(design);
    search = new Search(design, pipeline, parameters.effort(), budget);
    Depth best = parameters.padding() ? Depth.WITH_PADS : Depth.WITHOUT_PADS;
    depth = parameters.algorithm() == Algorithm.BEST ? best : Depth.RECOVERY;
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
        below && pipeline instanceof GatePipeline ? Optional.empty() : search.choose(depth, goal);
    if (choice.isEmpty()
        && depth == Depth.WITH_PADS
        && !below
        && parameters.period().basis() == TargetPeriod.Basis.LOWER_BOUND) {
      goal = withinReach(goal);
      choice = search.choose(depth, goal);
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
    Optional<Choice> passed = simulated(depth, choice.get(), goal);
    return passed.isPresent()
        ? finish(passed.get(), goal)
        : Result.infeasible(
                "every choice that meets the timing checks fails in simulation, where a cell"
                    + " swallows a wave that is shorter than its delay; choose a longer period")
            .withMetrics(metrics);
  }

  /**
   * The goal at the period that {@code pad} reaches, where spreads or whole buffers bar the bound.
   */
  private Goal withinReach(Goal goal) {
    Map<String, String> toBound =
        Map.of("period", parameters.period().toString(), "period_range", goal.range().toString());
    Optional<Schedule> reached =
        new PadMethod().run(design, toBound, budget).design().flatMap(Design::schedule);
    return new Goal(reached.map(Schedule::period).orElse(goal.period()), goal.range());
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
    metrics.put("simulated_cycles", simulated.contains(choice) ? parameters.cycles() : 0.0);
    metrics.putIfAbsent("rejected_choices", 0.0);
    String names =
        choice.removed().stream().mapToObj(pipeline::name).collect(Collectors.joining("\n"));
    return (search.proves(choice) ? Result.optimal(scheduled) : Result.solved(scheduled))
        .withMetrics(metrics)
        .withDetails(Map.of("exact_period", goal.period().toString()))
        .withFiles(Map.of("trimmed.txt", names.isEmpty() ? "" : names + "\n"));
  }

  /**
   * The choice if it passes simulation. Static timing lets a wave be shorter than a cell's delay,
   * and the cell then swallows it. A wider range lengthens the waves, so those are tried next, and
   * so is the simpler search.
   */
  private Optional<Choice> simulated(Depth tried, Choice choice, Goal goal) {
    if (passes(choice, goal)) {
      return Optional.of(choice);
    } else if (pipeline instanceof GatePipeline) {
      throw new IllegalStateException("the trimmed circuit's outputs differ from the original's");
    }
    Optional<Choice> best = Optional.empty();
    boolean affordable =
        tried != Depth.WITH_PADS
            || pipeline.count() <= PaddedDescent.MOST_AT_ONCE * parameters.effort();
    for (int i = 0; affordable && i < MARGINS.size() && best.isEmpty(); i++) {
      Goal wider = new Goal(goal.period(), goal.range().plus(goal.period().times(MARGINS.get(i))));
      best = search.choose(tried, wider).filter(next -> passes(next, goal));
    }
    if (tried == Depth.RECOVERY) {
      return best.or(() -> Choice.of(pipeline, new BitSet(), goal, false, budget));
    }
    Depth simpler = tried == Depth.WITH_PADS ? Depth.WITHOUT_PADS : Depth.RECOVERY;
    return Choice.better(
            best, search.choose(simpler, goal).flatMap(other -> simulated(simpler, other, goal)))
        .or(() -> Choice.of(pipeline, new BitSet(), goal, tried == Depth.WITH_PADS, budget));
  }

  /** Runs the same timings at both ends of the range. */
  private boolean passes(Choice choice, Goal goal) {
    if (parameters.cycles() == 0 || choice.removed().isEmpty()) {
      return true;
    }
    Design scheduled = schedule(pipeline.finish(choice.design()), goal).design().orElseThrow();
    Schedule schedule = scheduled.schedule().orElseThrow();
    long[] timings = new long[schedule.pointCount()];
    Arrays.setAll(timings, schedule::latency);
    for (Rational period :
        new TreeSet<>(List.of(goal.period(), goal.period().plus(goal.range())))) {
      Design atEnd = scheduled.withSchedule(Schedule.of(period, schedule.scale(), timings));
      OptionalInt wrong = pipeline.mismatches(atEnd, choice.removed(), parameters.cycles(), budget);
      if (wrong.isEmpty()) {
        return true;
      } else if (wrong.getAsInt() > 0) {
        metrics.merge("rejected_choices", 1.0, Double::sum);
        return false;
      }
    }
    simulated.add(choice);
    return true;
  }

  private Result schedule(Design chosen, Goal goal) {
    return new ScheduleMethod()
        .run(
            chosen,
            Map.of(
                "period",
                goal.period().toString(),
                "objective",
                "slack",
                "period_range",
                goal.range().toString()),
            budget);
  }
}
