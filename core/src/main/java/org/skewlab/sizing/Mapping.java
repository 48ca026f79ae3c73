package org.skewlab.sizing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.library.Cell;
import org.skewlab.library.Substitute;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.power.Power;
import org.skewlab.sta.TimedCells;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PeriodBounds;
import org.skewlab.timing.VaryingConstraints;

/** One run of {@link MapMethod}. */
final class Mapping {
  /** The search for the least period: small steps, at nearly any power. */
  private static final double ALPHA = 0.93;

  private static final double BETA = 1.1;
  private static final int ROUNDS = 80;
  private static final double TRADEOFF = 50;

  private static final int NETS_SHOWN = 12;

  private final Design design;
  private final CellNetlist netlist;
  private final MapMethod.Parameters parameters;
  private final Budget budget;
  private final boolean exact;
  private final List<String> libraries;
  private final Optional<Map<String, Double>> weights;
  private final Swapping swapping;
  private final CheckGraph graph;
  private final Ranges ranges;
  private final Fastest fastest;
  private final ExactMapping programs;
  private final Map<String, Double> metrics = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  /** Choices that may well meet the period. */
  private final List<int[]> starts = new ArrayList<>();

  /** No mapping has a shorter step. */
  private Rational floor = Rational.ZERO;

  /** Whether it is proven that no mapping has a schedule at all. */
  private boolean hopeless;

  Mapping(Design design, MapMethod.Parameters parameters, Budget budget) {
    this.design = design;
    this.parameters = parameters;
    this.budget = budget;
    netlist = design.requireLibraryCells("map").netlist();
    exact = parameters.algorithm() == MapMethod.Algorithm.ILP;
    libraries =
        netlist.libraries().corners().get(0).cells().stream()
            .map(Cell::library)
            .distinct()
            .toList();
    weights = parameters.weights().map(text -> Weights.parse(text, libraries, warnings::add));
    Offers twins = new Offers(netlist.libraries(), false);
    long single =
        IntStream.range(0, netlist.instanceCount())
            .filter(instance -> twins.twins(netlist.cell(instance)).size() == 1)
            .count();
    boolean sizes = parameters.sizes().orElse(2 * single > netlist.instanceCount());
    swapping =
        new Swapping(design, sizes ? new Offers(netlist.libraries(), true) : twins, true, budget);
    graph = swapping.graph;
    ranges = new Ranges(swapping.timer);
    fastest = new Fastest(swapping);
    programs = new ExactMapping(swapping, ranges, parameters.effort());
  }

  Result run() {
    Result result = map();
    metrics.put("period_bound", graph.period(floor).toDouble());
    if (exact) {
      metrics.put("programs", (double) programs.solved());
    }
    return result.withMetrics(metrics).withWarnings(warnings);
  }

  private Result map() {
    VaryingConstraints.Least ideal = graph.least(ranges.ticks, budget);
    floor = ideal.value();
    if (!ideal.feasible()) {
      return Result.infeasible(
          "no mapping has a schedule at any period, because of the paths through "
              + nets(ideal)
              + proviso()
              + "; their hold checks need more delay, which the methods pad and size insert");
    }
    offerStarts();
    boolean named = parameters.period().basis() == TargetPeriod.Basis.MINIMUM;
    boolean shortest = named && (parameters.shorten().orElse(exact) || fastest.step().isEmpty());
    if (shortest) {
      shorten(floor);
    }
    if (named && fastest.step().isEmpty()) {
      return missed(Optional.empty());
    }
    Rational period =
        named
            ? parameters.period().at(minimum())
            : PeriodBounds.of(design, budget).resolve(parameters.period(), design, budget);
    Rational step = graph.step(period);
    if (!shortest && step.compareTo(floor) >= 0 && safe(step).isEmpty()) {
      shorten(step);
    }
    if (step.compareTo(floor) < 0) {
      return Result.infeasible(
          "period "
              + Decimals.format(period)
              + " is below "
              + Decimals.format(graph.period(floor))
              + ", which no mapping beats"
              + (floor.equals(ideal.value()) ? " on the paths through " + nets(ideal) : "")
              + proviso());
    }

    return minimise(period, step, !shortest || fastest.step().equals(Optional.of(floor)));
  }

  /** The cells as given, and each in its fastest library. */
  private void offerStarts() {
    Timer timer = swapping.timer;
    starts.add(timer.choices.clone());
    fastest.offer();
    int[] quickest = new int[timer.choices.length];
    for (int instance = 0; instance < quickest.length; instance++) {
      List<Substitute> twins = swapping.offers.twins(netlist.cell(instance));
      for (int choice = 1; choice < timer.choiceCount(instance); choice++) {
        if (twins.contains(timer.model.choices(instance).get(choice))
            && timer.lateDelay(instance, choice) < timer.lateDelay(instance, quickest[instance])) {
          quickest[instance] = choice;
        }
      }
    }
    starts.add(0, quickest);
    timer.setAll(quickest);
    VaryingConstraints.Least least = fastest.offer();
    if (least.feasible()) {
      metrics.put("fastest_period", graph.period(least.value()).toDouble());
    }
  }

  /** Seeks a mapping with this step, or else the least step of any. */
  private void shorten(Rational enough) {
    swapping.costs.aim(Costs.Objective.power(graph.period(fastest.step().orElse(floor))));
    if (fastest.step().isEmpty()) {
      swapping.timer.setAll(starts.get(0));
      Rational ample =
          Rational.of(Math.round(4 * graph.longestPath() / CheckGraph.TICK)).max(enough);
      new Repair(swapping, swapping.timings(ample)).run(Optional.empty());
      fastest.offer();
    }
    fastest.tighten(enough);
    if (!reaches(enough)) {
      fastest.choices().ifPresent(swapping.timer::setAll);
      double worth =
          TRADEOFF * swapping.costs.spread() / Math.max(1, fastest.step().orElse(floor).toDouble());
      Hastening.Aim aim = new Hastening.Aim(ALPHA, BETA, ROUNDS, worth, false, Optional.of(enough));
      new Hastening(swapping, aim, new Buffering(netlist.libraries()))
          .run()
          .ifPresent(found -> swapping.timer.setAll(found.choices()));
      fastest.offer();
      fastest.tighten(enough);
    }
    if (exact && !reaches(enough) && programs.leastPeriod(fastest)) {
      floor = fastest.step().orElse(floor);
      hopeless = fastest.step().isEmpty();
    }
    fastest.choices().ifPresent(starts::add);
  }

  /** The shortest period found, which real timing must allow too. */
  private Rational minimum() {
    Rational period = graph.period(fastest.step().orElseThrow());
    if (swapping.isExact()) {
      return period;
    }
    swapping.timer.setAll(fastest.choices().orElseThrow());
    return Swapping.outcome(swapping.retimed(), budget) instanceof MinimumPeriod.Found real
        ? period.max(real.period())
        : period;
  }

  private boolean reaches(Rational step) {
    return fastest.step().filter(known -> known.compareTo(step) <= 0).isPresent();
  }

  private Optional<int[]> safe(Rational step) {
    for (int[] choices : starts) {
      swapping.timer.setAll(choices);
      if (swapping.meets(step)) {
        return Optional.of(choices);
      }
    }
    return Optional.empty();
  }

  private Result minimise(Rational period, Rational step, boolean periodProven) {
    Costs costs = swapping.costs;
    swapping.timer.setAll(starts.get(0));
    costs.aim(Costs.Objective.power(period));
    double power = costs.total();
    metrics.put("fastest_power", power);
    Costs.Objective objective =
        weights
            .map(table -> Costs.Objective.prices(cell -> table.getOrDefault(cell.library(), 0.0)))
            .orElse(costs.objective());
    Optional<int[]> safe = safe(step);
    costs.aim(objective);
    Multipliers multipliers = swapping.multipliers(step);
    Descent descent = new Descent(swapping, step, multipliers, safe);
    if (descent.run(0).isPresent()) {
      Probing.run(swapping, ranges, step, parameters.effort());
    }
    LinearModel model = new LinearModel(swapping, ranges, objective);
    double bound = new DualBound(swapping, model, step).climb(multipliers, parameters.effort());
    costs.aim(objective);
    descent.resume(parameters.effort(), bound);
    if (exact && !descent.isProvenBy(bound)) {
      bound = Math.max(bound, programs.leastCost(descent, model, step));
    }
    if (descent.best().isEmpty()) {
      hopeless |= bound == Double.POSITIVE_INFINITY;
      return missed(Optional.of(period));
    }
    swapping.timer.setAll(descent.best().get());
    if (weights.isPresent()) {
      breakTies(period, step, power, multipliers);
    }
    Optional<Design> mapped = swapping.confirmed(period);
    for (int start = 0; start < starts.size() && mapped.isEmpty(); start++) {
      swapping.timer.setAll(starts.get(start));
      mapped = swapping.confirmed(period);
    }
    double least = Math.min(bound, descent.bestCost());
    return mapped
        .map(done -> report(done, least, periodProven))
        .orElseGet(() -> missed(Optional.of(period)));
  }

  /** Among cells of equal weight, takes those that draw less. */
  private void breakTies(Rational period, Rational step, double power, Multipliers multipliers) {
    double[] sorted =
        weights.orElseThrow().values().stream()
            .mapToDouble(Double::doubleValue)
            .distinct()
            .sorted()
            .toArray();
    double apart =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .min()
            .orElse(1);
    double small = power > 0 ? 1e-3 * apart / power : 0;
    swapping.costs.aim(
        new Costs.Objective(
            small,
            small * Costs.Objective.power(period).perEnergy(),
            swapping.costs.objective().price()));
    new Descent(swapping, step, multipliers, Optional.of(swapping.timer.choices.clone()))
        .finish()
        .ifPresent(swapping.timer::setAll);
  }

  private Result report(Design mapped, double bound, boolean periodProven) {
    TimedCells timed = mapped.cells().orElseThrow();
    CellNetlist cells = timed.netlist();
    List<String> used =
        IntStream.range(0, cells.instanceCount())
            .mapToObj(instance -> cells.cell(instance).library())
            .toList();
    for (String library : libraries) {
      metrics.put(
          "share." + library,
          (double) Collections.frequency(used, library) / Math.max(1, used.size()));
    }
    double cost =
        weights
            .map(
                table ->
                    used.stream().mapToDouble(library -> table.getOrDefault(library, 0.0)).sum())
            .orElseGet(
                () ->
                    Costs.Objective.power(mapped.schedule().orElseThrow().period())
                        .of(Power.of(timed, design.conditions().stimulus())));
    boolean closed = Descent.closes(bound, cost);
    metrics.put("cost", cost);
    metrics.put("bound", closed ? cost : bound);
    metrics.put("gap", closed ? 0 : (cost - bound) / Math.abs(cost));
    metrics.put("swapped", (double) Swapping.differences(netlist, cells));
    return closed && periodProven && swapping.isExact()
        ? Result.optimal(mapped)
        : Result.solved(mapped);
  }

  /** Without a period, none at all was met. */
  private Result missed(Optional<Rational> period) {
    String why = "; hold checks need more delay, which the methods pad and size insert";
    if (fastest.step().isPresent()) {
      Rational shortest = graph.period(fastest.step().get());
      boolean tooLong =
          period.filter(wanted -> wanted.compareTo(shortest) > 0).isPresent()
              && Arrays.stream(graph.steps).anyMatch(steps -> steps < 0);
      why =
          "; the shortest period found is "
              + Decimals.format(shortest)
              + (tooLong
                  ? Swapping.TOO_LONG
                  : ", and none beats " + Decimals.format(graph.period(floor)));
    }
    return Result.infeasible(
        (hopeless && swapping.isExact() ? "no mapping meets " : "no mapping was found that meets ")
            + period.map(wanted -> "period " + Decimals.format(wanted)).orElse("any period")
            + why);
  }

  /** What a proof takes for granted, though a swap may change it. */
  private String proviso() {
    return swapping.isExact() ? "" : ", with wire lengths and the delays of clock gates as given";
  }

  private String nets(VaryingConstraints.Least least) {
    List<String> names =
        least.cycle().stream()
            .mapToInt(edge -> graph.nets[edge])
            .filter(net -> net != CellNetlist.OPEN)
            .distinct()
            .mapToObj(netlist::netName)
            .toList();
    return String.join(", ", names.subList(0, Math.min(NETS_SHOWN, names.size())))
        + (names.size() > NETS_SHOWN ? " ..." : "");
  }
}
