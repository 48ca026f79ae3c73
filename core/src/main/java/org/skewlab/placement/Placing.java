package org.skewlab.placement;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.design.Conditions;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.Placement;
import org.skewlab.sta.TimedCells;
import org.skewlab.timing.GivenTimings;
import org.skewlab.timing.Headroom;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PeriodBounds;
import org.skewlab.timing.TimingConstraints;

/** One run of {@link PlaceMethod}. */
final class Placing {
  private static final Placement NOTHING_PLACED =
      new Placement(Map.of(), Map.of(), 1000, List.of());

  /** Nanoseconds in a picosecond, and picofarads in a femtofarad. */
  private static final double MILLI = 1e-3;

  private static final int MOVES_AN_OBJECT = 8;

  /** A smaller circuit gets the moves of one this large, which take no noticeable time. */
  private static final int FEWEST_OBJECTS = 2000;

  /** But it gets at most this many times its own. */
  private static final long MOST_BONUS = 20;

  /** The cells are timed from their tables again after this many temperatures. */
  private static final int ROUNDS_A_MODEL = 16;

  /** The share of the period that hold keeps to spare, against the model's error. */
  private static final double HOLD_MARGIN = 0.001;

  final Layout layout;
  final Wires wires;

  private final Design design;
  private final PlaceMethod.Parameters parameters;
  private final Budget budget;
  private final SplittableRandom random;
  private final ClockMap map;
  private final Conditions conditions;
  private final Map<String, Double> metrics = new HashMap<>();

  Placing(Design design, PlaceMethod.Parameters parameters, Budget budget) {
    TimedCells cells = design.requireLibraryCells("place");
    if (parameters.periodWeight() + parameters.meanWeight() + parameters.wireWeight() == 0) {
      throw new InputException(
          "place.period_weight, place.mean_weight and place.wire_weight are all 0; raise one");
    }
    this.design = design;
    this.parameters = parameters;
    this.budget = budget;
    random = new SplittableRandom(budget.seed());
    Placement given = design.placement().orElse(NOTHING_PLACED);
    layout = new Layout(cells, given, parameters.utilization());
    wires = new Wires(layout);
    map = new ClockMap(layout, cells.graph(), parameters.alpha() * MILLI);
    conditions =
        parameters
            .beta()
            .map(
                beta -> new Conditions(design.conditions().stimulus(), capacitanceFor(beta, cells)))
            .orElse(design.conditions());
  }

  Result run() {
    Weights weights = start();
    if (parameters.effort() > 0 && layout.movableCells.length + layout.movablePorts.length > 0) {
      anneal(weights);
    }
    Box die = layout.plan.die;
    metrics.putIfAbsent("moves", 0.0);
    metrics.put(
        "die_area", layout.plan.site.microns(die.width()) * layout.plan.site.microns(die.height()));
    metrics.put("wire_capacitance", conditions.wireCapacitance() / MILLI);
    return schedule(placed()).withMetrics(metrics);
  }

  /** Makes the layout legal, and returns the weights that annealing starts with. */
  Weights start() {
    GlobalPlacer global = new GlobalPlacer(layout, parameters.utilization(), budget);
    Optional<Weights> known = Optional.empty();
    if (parameters.start() != PlaceMethod.Start.GIVEN) {
      global.scatter(random);
    } else if (layout.cells > 0
        && IntStream.range(0, layout.cells).allMatch(cell -> layout.givenSpot(cell).isEmpty())) {
      throw new InputException(
          "place.start is given, but no cell is placed; add a placed DEF file, or choose another"
              + " start");
    } else {
      global.fillIn();
    }
    if (parameters.start() == PlaceMethod.Start.ANALYTIC) {
      global.untangle();
      known = Optional.of(new Weights(layout, wires, map, model(placed()), parameters));
      global.converge(known.get());
    }
    new Legalizer(layout, parameters.start() == PlaceMethod.Start.GIVEN, budget).legalize();
    Design legal = placed();
    TimingModel timing = model(legal);
    timing.resetWithPorts();
    Weights weights = known.orElseGet(() -> new Weights(layout, wires, map, timing, parameters));
    weights.use(timing);
    metrics.put("start_wirelength", legal.cells().orElseThrow().wirelength().orElseThrow());
    metrics.put("start_period", timing.period());
    return weights;
  }

  Annealer annealer(Weights weights) {
    Proposals proposals =
        new Proposals(layout, random, parameters.start() == PlaceMethod.Start.RANDOM);
    return new Annealer(layout, wires, weights, proposals, random, budget);
  }

  private void anneal(Weights weights) {
    Annealer annealer = annealer(weights);
    int objects = layout.movableCells.length + layout.movablePorts.length;
    long draws =
        (long)
            (parameters.effort()
                * MOVES_AN_OBJECT
                * Math.max(objects, Math.min(FEWEST_OBJECTS, MOST_BONUS * objects)));
    int rounds = 0;
    for (double next = parameters.temperature();
        next >= parameters.finalTemperature();
        next *= parameters.cooling()) {
      rounds++;
    }
    int estimated = rounds - (int) (parameters.timedShare() * rounds);
    double temperature = parameters.temperature();
    for (int round = 0; round <= rounds; round++) {
      // The last round gets a fresh model too, to mend what the one before got wrong about hold.
      boolean renew = round == estimated || round == rounds || round % ROUNDS_A_MODEL == 0;
      if (renew && round > 0) {
        weights.use(model(placed()));
      }
      if (renew && round >= estimated) {
        annealer.startTiming();
      }
      if (round < estimated) {
        annealer.estimatedRound(temperature, draws);
      } else {
        annealer.timedRound(round < rounds ? temperature : 0, draws);
      }
      temperature *= parameters.cooling();
    }
    metrics.put("moves", (double) annealer.moves());
  }

  /** The design with the present layout, timed from its cells' tables. */
  Design placed() {
    budget.checkDeadline();
    return design
        .withConditions(conditions)
        .withPlacement(layout.placement())
        .withConditions(design.conditions());
  }

  TimingModel model(Design placed) {
    return new TimingModel(placed.cells().orElseThrow(), wires, map, HOLD_MARGIN);
  }

  /** The map's schedule or, if that misses hold, the nearest one that does not. */
  private Result schedule(Design placed) {
    TimingConstraints constraints = TimingConstraints.of(placed, Tolerance.NONE);
    MinimumPeriod.Outcome outcome = MinimumPeriod.of(constraints, budget);
    if (outcome instanceof MinimumPeriod.Infeasible none) {
      return Result.unschedulable(placed, "in the placement found, " + none.reason());
    }
    Rational minimum = ((MinimumPeriod.Found) outcome).period();
    TimingModel timing = model(placed);
    timing.resetWithPorts();
    long ticks = DelayGraph.TICKS_PER_UNIT;
    long[] onMap =
        Arrays.stream(map.timings())
            .mapToLong(time -> Math.round((time - map.portTiming()) * ticks))
            .toArray();
    GivenTimings timings = GivenTimings.of(constraints, ticks, onMap);
    Optional<Rational> period = timings.leastPeriod();
    if (period.isEmpty()) {
      Rational wished = Rational.of(Math.round(timing.period() * ticks), ticks).max(minimum);
      timings =
          timings.nearest(
              Headroom.period(constraints, budget)
                  .map(Headroom.Limit::value)
                  .filter(longest -> longest.compareTo(wished) < 0)
                  .orElse(wished),
              budget);
      period = timings.leastPeriod();
    }
    Schedule schedule = timings.at(period.orElseThrow());
    long stretch = schedule.scale() / ticks;
    metrics.put(
        "off_map_points",
        (double)
            IntStream.range(0, onMap.length)
                .filter(point -> schedule.latency(point) != onMap[point] * stretch)
                .count());
    metrics.put("mean_period", timing.meanPeriod());
    metrics.put("min_period", minimum.toDouble());
    metrics.put("zero_skew_period", PeriodBounds.of(placed, budget).zeroSkew().toDouble());
    return Result.solved(placed.withSchedule(schedule.onClockMap()));
  }

  /** The load of a µm, in pF, at which the mean net's delay grows by beta ps. */
  private static double capacitanceFor(double beta, TimedCells cells) {
    double slope =
        Arrays.stream(DelaySlopes.of(cells)).filter(each -> each > 0).average().orElse(0);
    if (slope == 0 && beta > 0 && cells.netlist().instanceCount() > 0) {
      throw new InputException(
          "place.beta acts through the wires' load, and no delay of these cells depends on its"
              + " load; leave it out");
    }
    return slope == 0 ? 0 : beta * MILLI / slope;
  }
}
