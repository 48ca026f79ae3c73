package org.skewlab.sizing;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.library.Libraries;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;
import org.skewlab.timing.Headroom;
import org.skewlab.timing.LeastSkew;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.TimingConstraints;
import org.skewlab.timing.VaryingConstraints;

/** One netlist whose cells are being swapped, with all that follows its changes. */
final class Swapping {
  /** Why a period above the minimum has no schedule. */
  static final String TOO_LONG = ", but hold checks that span clock cycles fail at one so long";

  /** How often a design that real timing refuses is repaired again. */
  private static final int MOST_CORRECTIONS = 6;

  /** The share of a usual flow below which an edge is not priced. */
  private static final double NEGLIGIBLE = 2e-3;

  final Design design;
  final TimedCells timed;
  final Offers offers;
  final Budget budget;
  final Timer timer;
  final CheckGraph graph;
  final Costs costs;
  final Prices prices;
  final Prices cyclePrices;

  private final boolean skewed;
  private final SplittableRandom random;

  /** Without {@code skewed}, all registers tick together and only setup counts. */
  Swapping(Design design, Offers offers, boolean skewed, Budget budget) {
    this.design = design;
    this.offers = offers;
    this.skewed = skewed;
    this.budget = budget;
    timed = design.cells().orElseThrow();
    timer = new Timer(timed, offers);
    budget.checkDeadline();
    graph = new CheckGraph(timed.graph(), timer, skewed);
    costs = new Costs(design, timer, budget);
    prices = new Prices(graph);
    cyclePrices = new Prices(graph);
    random = new SplittableRandom(budget.seed());
  }

  /** The same task on a changed netlist. */
  Swapping on(Design changed) {
    Swapping next = new Swapping(changed, offers, skewed, budget);
    next.costs.aim(costs.objective());
    return next;
  }

  /** The least step of the present cells. */
  VaryingConstraints.Least least() {
    return graph.least(timer.ticks, budget);
  }

  /** Timings that have yet to be {@linkplain Timings#violatedCycle followed}. */
  Timings timings(Rational step) {
    return new Timings(graph, step, new double[graph.points], budget);
  }

  boolean meets(Rational step) {
    return timings(step).violatedCycle().isEmpty();
  }

  Multipliers multipliers(Rational step) {
    return new Multipliers(graph, step.toDouble(), costs.spread());
  }

  void price(Multipliers multipliers) {
    prices.ofFlows(multipliers.flows, NEGLIGIBLE * multipliers.unit);
  }

  /**
   * Lets a random share of the instances take the cells that are cheapest with their delays priced.
   */
  void choose(Multipliers multipliers, double share) {
    budget.checkDeadline();
    price(multipliers);
    for (int instance = timer.choices.length - 1; instance >= 0; instance--) {
      double[] table = costs.table[instance];
      if (table.length > 1 && random.nextDouble() < share) {
        int best = timer.choices[instance];
        int present = best;
        double least = table[best] + prices.of(instance, best);
        for (int choice = 0; choice < table.length; choice++) {
          double cost = choice == present ? least : table[choice] + prices.of(instance, choice);
          if (cost < least) {
            least = cost;
            best = choice;
          }
        }
        timer.set(instance, best);
      }
    }
    timer.settle();
  }

  /**
   * Whether the timer is sure to agree with real timing: no swap moves a pin or loads a clock gate.
   */
  boolean isExact() {
    Libraries libraries = timer.netlist.libraries();
    return timed.graph().feeds().isEmpty()
        && (timed.inputs().wiring().isEmpty()
            || IntStream.range(0, timer.choices.length)
                .allMatch(
                    instance ->
                        timer.model.choices(instance).stream()
                                .map(each -> libraries.size(each.cell().name()))
                                .distinct()
                                .count()
                            == 1));
  }

  /** How many of a netlist's instances have another cell in a later one. */
  static long differences(CellNetlist before, CellNetlist after) {
    return IntStream.range(0, before.instanceCount())
        .filter(
            instance ->
                !before
                    .cell(instance)
                    .name()
                    .equals(
                        after
                            .cell(after.findInstance(before.instanceName(instance)).orElseThrow())
                            .name()))
        .count();
  }

  /** The present cells after real static timing, with no schedule. */
  Design retimed() {
    return design.withCircuit(timer.edit().build());
  }

  /**
   * The present cells with a schedule at a period. Real timing has the last word: where a swap has
   * moved a placed pin or loaded a clock gate, it can differ from the timer, and is repaired in
   * turn.
   */
  Optional<Design> confirmed(Rational period) {
    Swapping present = this;
    for (int correction = 0; correction < MOST_CORRECTIONS; correction++) {
      Design real = present.retimed();
      Optional<Design> scheduled = scheduled(real, period, budget);
      if (scheduled.isPresent()) {
        return scheduled;
      }
      present = on(real);
      if (!new Repair(present, present.timings(graph.step(period))).run(Optional.empty())) {
        break;
      }
    }
    return Optional.empty();
  }

  static MinimumPeriod.Outcome outcome(Design design, Budget budget) {
    return MinimumPeriod.of(TimingConstraints.of(design, Tolerance.NONE), budget);
  }

  /** A design with the schedule of least skew at a period, if it has any. */
  static Optional<Design> scheduled(Design design, Rational period, Budget budget) {
    TimingConstraints constraints = TimingConstraints.of(design, Tolerance.NONE);
    if (!(MinimumPeriod.of(constraints, budget) instanceof MinimumPeriod.Found minimum)
        || period.compareTo(minimum.period()) < 0
        || Headroom.period(constraints, budget)
            .filter(most -> period.compareTo(most.value()) > 0)
            .isPresent()) {
      return Optional.empty();
    }
    Schedule schedule = LeastSkew.of(constraints, period, Rational.ZERO, budget);
    return Optional.of(
        design.withSchedule(
            minimum
                .limit()
                .filter(limit -> period.equals(minimum.period()))
                .map(schedule::withLimit)
                .orElse(schedule)));
  }
}
