package org.skewlab.sizing;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PeriodBounds;

/** One run of {@link SizeMethod}. */
final class Sizing {
  /** The tradeoff on the way to a target period. */
  private static final double ANY_AREA = 30;

  /** How much of the area the leakage counts for, to decide between cells of one size. */
  private static final double LEAKAGE_SHARE = 0.01;

  private static final int PRUNING_PASSES = 3;
  private static final double RECOVERY_EFFORT = 0.3;

  private final Design design;
  private final CellNetlist netlist;
  private final SizeMethod.Parameters parameters;
  private final Budget budget;
  private final Buffering buffering;
  private final boolean skewed;
  private final Map<String, Double> metrics = new HashMap<>();

  Sizing(Design design, SizeMethod.Parameters parameters, Budget budget) {
    this.design = design;
    this.parameters = parameters;
    this.budget = budget;
    netlist = design.requireLibraryCells("size").netlist();
    buffering = new Buffering(netlist.libraries());
    skewed = parameters.algorithm() == SizeMethod.Algorithm.CYCLE;
  }

  Result run() {
    PeriodBounds bounds = PeriodBounds.of(design, budget);
    Optional<Rational> target =
        parameters.period().map(period -> bounds.resolve(period, design, budget));
    Optional<Rational> before = minimum(design);
    metrics.put("area_before", netlist.area());
    before.ifPresent(period -> metrics.put("period_before", period.toDouble()));
    Swapping start = new Swapping(design, new Offers(netlist.libraries(), true), skewed, budget);
    start.costs.aim(area());
    Optional<Rational> enough = target.map(start.graph::step);
    // Both algorithms pay the same area for a ns.
    double reference = Math.max(1, start.graph.step(bounds.zeroSkew()).toDouble());
    double worth =
        (target.isPresent() ? ANY_AREA : parameters.tradeoff())
            * Math.max(start.costs.sum(), Double.MIN_NORMAL)
            / reference;
    Hastening hastening =
        new Hastening(
            start,
            new Hastening.Aim(
                parameters.alpha(),
                parameters.beta(),
                parameters.rounds(),
                worth,
                parameters.buffers(),
                enough),
            buffering);
    Swapping best = hastening.run().map(found -> recoverArea(found, enough, worth)).orElse(start);
    metrics.put("rounds_run", (double) hastening.rounds());
    Design sized =
        target.filter(period -> skewed).flatMap(best::confirmed).orElseGet(best::retimed);
    Optional<Rational> after = minimum(sized);
    if (skewed
        && target.isEmpty()
        && before.isPresent()
        && after.filter(period -> period.compareTo(before.get()) <= 0).isEmpty()) {
      // Real timing of placed wires or clock gates has taken back the gain.
      return schedule(design, before.get(), target).withMetrics(metrics);
    }
    return after
        .map(period -> schedule(sized, period, target))
        .orElseGet(() -> unschedulable(sized))
        .withMetrics(metrics);
  }

  private Costs.Objective area() {
    double leakage =
        IntStream.range(0, netlist.instanceCount())
            .mapToDouble(instance -> netlist.cell(instance).otherLeakage())
            .sum();
    if (netlist.area() <= 0) {
      return Costs.Objective.prices(cell -> 1);
    }
    double perLeakage = leakage > 0 ? LEAKAGE_SHARE * netlist.area() / leakage : 0;
    return Costs.Objective.prices(cell -> cell.area() + perLeakage * cell.otherLeakage());
  }

  /** Shrinks cells and drops buffers, but keeps the period that was found, or the target. */
  private Swapping recoverArea(Hastening.Found found, Optional<Rational> enough, double worth) {
    Swapping swapping = found.swapping();
    swapping.timer.setAll(found.choices());
    if (parameters.rounds() == 0) {
      return swapping;
    }
    Fastest fastest = new Fastest(swapping, enough.isPresent() ? Double.POSITIVE_INFINITY : worth);
    swapping.price(found.multipliers());
    fastest.offer();
    if (parameters.alpha() < 1 || parameters.beta() > 1) {
      fastest.tighten(enough.orElse(Rational.ZERO));
    }
    Rational step = fastest.step().orElse(found.step()).max(enough.orElse(Rational.ZERO));
    Multipliers multipliers = found.multipliers();
    fastest.choices().ifPresent(swapping.timer::setAll);
    for (int pass = 0; pass < PRUNING_PASSES; pass++) {
      Optional<Design> fewer = buffering.prune(swapping, multipliers, step);
      if (fewer.isEmpty()) {
        break;
      }
      Swapping leaner = swapping.on(fewer.get());
      Multipliers carried = multipliers.carriedOver(leaner, step);
      leaner.price(carried);
      if (!new Repair(leaner, leaner.timings(step)).run(Optional.empty())
          || leaner.costs.sum() >= swapping.costs.sum()) {
        break;
      }
      swapping = leaner;
      multipliers = carried;
      swapping.timer.refresh();
    }
    new Descent(swapping, step, multipliers, Optional.of(swapping.timer.choices.clone()))
        .run(RECOVERY_EFFORT);
    return swapping;
  }

  private Result schedule(Design sized, Rational minimum, Optional<Rational> target) {
    CellNetlist cells = sized.cells().orElseThrow().netlist();
    metrics.put("zero_skew_period", PeriodBounds.of(sized, budget).zeroSkew().toDouble());
    metrics.put("buffers_added", (double) cells.instanceCount() - netlist.instanceCount());
    metrics.put("resized", (double) Swapping.differences(netlist, cells));
    Rational period = target.orElse(minimum);
    return Swapping.scheduled(sized, period, budget)
        .map(Result::solved)
        .orElseGet(
            () ->
                Result.infeasible(
                    "period "
                        + Decimals.format(period)
                        + " was not reached; the sized design's minimum is "
                        + Decimals.format(minimum)
                        + (period.compareTo(minimum) > 0 ? Swapping.TOO_LONG : "")));
  }

  private Result unschedulable(Design sized) {
    return Result.infeasible(
        "after sizing, " + ((MinimumPeriod.Infeasible) Swapping.outcome(sized, budget)).reason());
  }

  private Optional<Rational> minimum(Design of) {
    return Swapping.outcome(of, budget) instanceof MinimumPeriod.Found found
        ? Optional.of(found.period())
        : Optional.empty();
  }
}
