package org.skewlab.clustering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.skewlab.clocknet.SinkList;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.timing.GivenTimings;
import org.skewlab.timing.PairConstraints;

/** One run of {@link QuantizeMethod}. */
final class Quantizing {
  private static final int POINTS_SHOWN = 12;

  private final Design design;
  private final QuantizeMethod.Parameters parameters;
  private final Budget budget;
  private final Rational unit;
  private final Levels.Range range;
  private final Map<String, Double> metrics = new HashMap<>();

  Quantizing(Design design, QuantizeMethod.Parameters parameters, Budget budget) {
    if (design.circuit() instanceof DataPath || design.circuit() instanceof SinkList) {
      throw new InputException(
          "quantize needs the paths of a netlist or a pair table, and takes no data-flow graph or"
              + " sink list");
    }
    this.design = design;
    this.parameters = parameters;
    this.budget = budget;
    unit = parameters.unit().orElseGet(() -> UsualUnit.of(design, budget));
    range = new Levels.Range(limit(parameters.maxEarly()), limit(parameters.maxLate()));
  }

  Result run() {
    metrics.put("unit_delay", unit.toDouble());
    return Periods.solve(design, parameters.period(), budget, this::solve).withMetrics(metrics);
  }

  private Result solve(Periods periods) {
    metrics.put("min_period", periods.minimum().toDouble());
    ScaledPairs scaled = scale(PairConstraints.of(design, budget), periods.target());
    long step = unit.scaledBy(scaled.scale);
    Levels levels = new Levels(scaled, step, design.clockPoints(), range, budget);
    Levels.Outcome outcome = levels.leastFrom(scaled.ceiling(periods.minimum()));
    if (outcome instanceof Levels.Never never) {
      return Result.infeasible("no period works " + restriction() + blame(never.points()));
    }
    Rational least = scaled.period(((Levels.Least) outcome).phase());
    metrics.put("least_period", least.toDouble());
    Rational period = periods.target().orElse(least);
    List<Integer> conflict = levels.conflictAt(scaled.floor(period));
    if (!conflict.isEmpty()) {
      return Result.infeasible(
          "period "
              + Decimals.format(period)
              + " does not work "
              + restriction()
              + ", where the shortest is "
              + Decimals.format(least)
              + blame(conflict));
    } else if (parameters.solver() == QuantizeMethod.Solver.EXACT) {
      return finish(
          periods, timings(periods, levels.leastSkew(scaled.floor(period))).at(period), least);
    }
    long aim = scaled.ceiling(periods.target().orElse(periods.minimum()));
    Optional<GivenTimings> annealed =
        new LevelAnnealing(scaled, step, aim, design.clockPoints(), range, parameters, budget)
            .run()
            .map(found -> timings(periods, found));
    Optional<Rational> reached = annealed.flatMap(GivenTimings::leastPeriod);
    if (reached.isEmpty() || reached.get().compareTo(periods.target().orElse(reached.get())) > 0) {
      return Result.infeasible(
          reached
                  .map(longer -> "annealing reached only the period " + Decimals.format(longer))
                  .orElse("annealing found no timings that meet hold")
              + "; quantize.solver=exact reaches "
              + Decimals.format(period));
    }
    return finish(
        periods, annealed.orElseThrow().at(periods.target().orElse(reached.get())), least);
  }

  /** A scale that holds the unit, the target, and every period at which a pair gains a unit. */
  private ScaledPairs scale(PairConstraints pairs, Optional<Rational> target) {
    List<Rational> periods = new ArrayList<>(List.of(unit));
    target.ifPresent(periods::add);
    long finer =
        Rational.commonDenominator(
            IntStream.range(0, pairs.count())
                .mapToLong(pairs::phases)
                .filter(phases -> phases > 1)
                .distinct()
                .mapToObj(phases -> Rational.of(1, phases))
                .toArray(Rational[]::new));
    return new ScaledPairs(pairs, design.ticksPerUnit(), periods, finer);
  }

  private GivenTimings timings(Periods periods, long[] levels) {
    long parts = Rational.commonDenominator(unit);
    long step = unit.scaledBy(parts);
    return GivenTimings.of(
        periods.constraints(),
        parts,
        Arrays.stream(levels).map(level -> Math.multiplyExact(level, step)).toArray());
  }

  private Result finish(Periods periods, Schedule schedule, Rational least) {
    long[] latencies =
        IntStream.range(0, schedule.pointCount()).mapToLong(schedule::latency).toArray();
    LongSummaryStatistics all = Arrays.stream(latencies).summaryStatistics();
    metrics.put("levels", (double) Arrays.stream(latencies).distinct().count());
    metrics.put(
        "total_skew",
        Rational.of(
                Arrays.stream(latencies).map(Math::abs).reduce(0, Math::addExact), schedule.scale())
            .toDouble());
    metrics.put(
        "skew_span",
        latencies.length == 0
            ? 0
            : Rational.of(all.getMax() - all.getMin(), schedule.scale()).toDouble());
    periods.ratioOf(schedule.period()).ifPresent(ratio -> metrics.put("period_ratio", ratio));
    Design quantized = design.withSchedule(periods.proven(schedule).withUnit(unit));
    return schedule.period().equals(least) ? Result.optimal(quantized) : Result.solved(quantized);
  }

  private String restriction() {
    return "on multiples of "
        + Decimals.format(unit)
        + (range.early().isPresent() || range.late().isPresent()
            ? " within max_early and max_late"
            : "");
  }

  private String blame(List<Integer> points) {
    return ": the constraints between "
        + points.stream()
            .limit(POINTS_SHOWN)
            .map(design.clockPoints()::name)
            .collect(Collectors.joining(", "))
        + (points.size() > POINTS_SHOWN ? " and " + (points.size() - POINTS_SHOWN) + " more" : "")
        + " cannot all be met; try a smaller quantize.unit, or a wider range";
  }

  private static OptionalInt limit(Optional<Integer> units) {
    return units.map(OptionalInt::of).orElse(OptionalInt.empty());
  }
}
