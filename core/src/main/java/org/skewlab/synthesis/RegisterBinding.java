package org.skewlab.synthesis;

import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.PairTable;
import org.skewlab.solver.ExactSearch;

/**
 * One run of {@link BindRegistersMethod}.
 *
 * <p>The phases close in on the least period from both sides: left edge and the unshared period;
 * the paper's {@link WidthHeuristic}; the {@link ChainCover} bound; {@link ChainMerging}; and the
 * exact {@link SkewBindingModel}. The last three each decide one period at a time.
 */
final class RegisterBinding {
  /** All but left edge keep a square table of the values. */
  private static final int MOST_VALUES = 2500;

  private static final int RESTARTS = 12;
  private static final double MERGE_STEPS_PER_EFFORT = 2e8;

  /** Propagating clock timings takes longer than the solver counts for it. */
  private static final double EXACT_SHARE = 0.5;

  private final DataPath path;
  private final BindRegistersMethod.Parameters parameters;
  private final Budget budget;
  private final Figures figures;
  private final Lifetimes lifetimes;
  private final PairTable unshared;
  private final int[] leftEdge;
  private final int allowed;
  private int[] best;
  private Rational period;
  private Rational bound;

  RegisterBinding(
      Design design, DataPath path, BindRegistersMethod.Parameters parameters, Budget budget) {
    this.path = path;
    this.parameters = parameters;
    this.budget = budget;
    figures = new Figures(design);
    lifetimes = new Lifetimes(path);
    unshared = withRegisters(IntStream.range(0, lifetimes.count).toArray()).pairs();
    leftEdge = LeftEdge.pack(lifetimes.held);
    long asked = parameters.registers().orElse(LeftEdge.count(leftEdge));
    allowed = (int) Math.min(lifetimes.count, asked + parameters.extraRegisters());
    best = leftEdge;
    period = PairTiming.minimumPeriod(withRegisters(leftEdge), budget);
    bound = PairTiming.minimumPeriod(unshared, budget);
  }

  Result run() {
    figures.put("left_edge_period", period);
    figures.put("left_edge_registers", LeftEdge.count(leftEdge));
    figures.put("unshared_period", bound);
    if (allowed < LeftEdge.count(leftEdge)) {
      // Only in a loop can anything pack tighter than left edge.
      Colouring colouring =
          new Colouring(lifetimes, lifetimes::overlap, leftEdge, lifetimes.busiest().size());
      colouring.reduce(allowed, parameters.solver(), parameters.effort(), budget);
      if (colouring.bound() <= allowed && parameters.solver() == Solver.BASELINE) {
        return figures.failed(
            true,
            allowed + " registers are too few for left edge, which needs " + colouring.count());
      }
      if (colouring.count() > allowed) {
        return figures.failed(
            colouring.bound() > allowed,
            allowed + " registers are too few: the schedule needs at least " + colouring.bound());
      }
      best = colouring.registers();
      period = PairTiming.minimumPeriod(withRegisters(best), budget);
    }
    if (parameters.solver() != Solver.BASELINE && lifetimes.count <= MOST_VALUES) {
      improve();
    }
    DataPath done = withRegisters(best);
    return figures.solved(done, PairTiming.leastSkew(done, period, budget), period, bound);
  }

  private void improve() {
    if (parameters.solver().usesHeuristic()) {
      int[] found = new WidthHeuristic(lifetimes, unshared, allowed, budget).from(best);
      figures.put("heuristic_period", offer(found));
    }
    if (parameters.solver() == Solver.BEST) {
      if (path.registerCount() <= allowed) {
        offer(lifetimes.current());
      }
      raiseBoundByCover();
      mergeChains();
    }
    if (parameters.solver().usesModel()
        && RegisterModel.fits(lifetimes, allowed, parameters.effort())) {
      solveExactly();
    }
  }

  private void raiseBoundByCover() {
    if (!isOpen() || coverable(bound)) {
      return;
    }
    if (!coverable(justBelow(period))) {
      bound = period;
      return;
    }
    Rational high = period;
    for (Optional<Rational> middle = between(bound, high);
        middle.isPresent();
        middle = between(bound, high)) {
      if (coverable(middle.get())) {
        high = middle.get();
      } else {
        bound = middle.get();
      }
    }
  }

  private boolean coverable(Rational at) {
    SkewWindows windows = windows(at);
    return ChainCover.least(
            lifetimes.count,
            (value, next) -> !lifetimes.overlap(value, next) && windows.canShare(value, next),
            budget)
        <= allowed;
  }

  private void mergeChains() {
    Work work = new Work(parameters.effort(), MERGE_STEPS_PER_EFFORT, budget);
    Random random = new Random(budget.seed());
    for (int restart = 0; restart < RESTARTS && isOpen() && work.remains(); restart++) {
      Rational low = bound;
      Optional<Rational> target = Optional.of(bound);
      while (target.isPresent() && isOpen() && work.remains()) {
        Optional<int[]> found =
            new ChainMerging(lifetimes, windows(target.get()), random, work).downTo(allowed);
        found.ifPresent(this::offer);
        low = found.isPresent() ? low : target.get();
        target = between(low, period);
      }
    }
    // Where the bound lies between two ticks, only this last test meets it.
    if (isOpen() && !coverable(justBelow(period))) {
      bound = period;
    }
  }

  private void solveExactly() {
    ExactSearch search = new ExactSearch(EXACT_SHARE * parameters.effort(), budget);
    boolean first = true;
    while (isOpen() && search.hasEffort()) {
      Rational target = first ? bound : justBelow(period);
      SkewBindingModel model = new SkewBindingModel(lifetimes, unshared, windows(target), allowed);
      ExactSearch.Answer answer = model.solve(search, first ? 0.3 : 1);
      if (answer.found()) {
        offer(model.registers(answer));
      } else if (!first) {
        bound = answer.impossible() ? period : bound;
        return;
      }
      first = false;
    }
  }

  private Rational offer(int[] registers) {
    Rational reached = PairTiming.minimumPeriod(withRegisters(registers), budget);
    if (reached.compareTo(period) < 0) {
      best = registers;
      period = reached;
    }
    return reached;
  }

  private boolean isOpen() {
    return bound.compareTo(period) < 0;
  }

  /**
   * A period that every binding that beats this one meets. A minimum period is a whole number of
   * ticks over the periods round a cycle, and a cycle passes each register once.
   */
  private Rational justBelow(Rational reached) {
    long longest = unshared.pairs().stream().mapToInt(PairTable.Pair::setupCycles).max().orElse(1);
    Rational ticks = Rational.of(unshared.ticksPerNanosecond());
    long parts = Rational.commonDenominator(reached.times(ticks)) * longest * (allowed + 1);
    return reached.minus(Rational.of(1, parts).dividedBy(ticks)).max(bound);
  }

  /** A whole number of ticks about halfway, if one lies strictly between. */
  private Optional<Rational> between(Rational low, Rational high) {
    long ticks = unshared.ticksPerNanosecond();
    return Optional.of(Rational.of(Math.round(low.plus(high).toDouble() * ticks / 2), ticks))
        .filter(middle -> low.compareTo(middle) < 0 && middle.compareTo(high) < 0);
  }

  private SkewWindows windows(Rational at) {
    return new SkewWindows(unshared, at, budget);
  }

  private DataPath withRegisters(int[] registers) {
    return path.withRegisters(lifetimes.binding(registers));
  }
}
