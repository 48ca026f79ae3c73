package org.skewlab.pipeline;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.skewlab.design.Cycle;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.timing.ConstraintEdges;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PairPaths;
import org.skewlab.timing.PeriodBounds;
import org.skewlab.timing.TimingConstraints;

/**
 * The algorithm of Rosdi and Takahashi, "Reduction on the usage of intermediate registers for
 * pipelined circuits": remove them all, and recover them on multi-cycle hold paths until the
 * circuit works. A path that passes several removed registers gets back the middle one.
 */
final class Recovery {
  /** Steps 2 and 3 mend one cycle at a time, and one more for every so many registers. */
  private static final int REGISTERS_A_CYCLE = 100;

  private final Pipeline pipeline;
  private final Goal goal;
  private final Budget budget;
  private final BitSet removed;
  private Pipeline.Trimmed trimmed;

  private Recovery(Pipeline pipeline, Goal goal, Budget budget) {
    this.pipeline = pipeline;
    this.goal = goal;
    this.budget = budget;
    removed = pipeline.all();
    trimmed = pipeline.without(removed);
  }

  /** The registers that stay removed; empty if the goal is missed even with all of them back. */
  static Optional<BitSet> run(Pipeline pipeline, Goal goal, Budget budget) {
    Recovery recovery = new Recovery(pipeline, goal, budget);
    recovery.meetNecessaryConditions();
    recovery.workAtCheckPeriod();
    if (recovery.reachPeriod()) {
      return Optional.of(recovery.removed);
    }
    BitSet none = new BitSet();
    return Optional.of(none)
        .filter(each -> goal.violations(pipeline.without(each).design(), budget).isEmpty());
  }

  /** Step 1: no cycle of hold paths is too short, and no pair's spread is too wide. */
  private void meetNecessaryConditions() {
    List<Cycle> cycles;
    do {
      ConstraintEdges edges = new ConstraintEdges(trimmed.design(), goal.tolerance(), budget);
      long[] lengths = edges.lengths(goal.period());
      cycles = new ArrayList<>(widePairs(edges, lengths));
      cycles.addAll(edges.negativeHoldCycles(lengths).stream().map(edges::name).toList());
    } while (recover(cycles, Integer.MAX_VALUE));
  }

  private List<Cycle> widePairs(ConstraintEdges edges, long[] lengths) {
    PairPaths paths = new PairPaths(edges, lengths);
    List<Int2DoubleMap> setup = new ArrayList<>();
    for (int capture = 0; capture < edges.pointCount(); capture++) {
      budget.checkDeadline();
      Int2DoubleMap byLaunch = new Int2DoubleOpenHashMap();
      for (int launch : paths.search(capture, false, 0)) {
        byLaunch.put(launch, paths.shortest(launch));
      }
      setup.add(byLaunch);
    }
    List<Cycle> wide = new ArrayList<>();
    for (int launch = 0; launch < edges.pointCount(); launch++) {
      budget.checkDeadline();
      for (int capture : paths.search(launch, true, 0)) {
        if (paths.shortest(capture)
                + setup.get(capture).getOrDefault(launch, Double.POSITIVE_INFINITY)
            < 0) {
          List<Integer> path =
              Arrays.stream(paths.path(capture)).map(edges::subject).boxed().toList();
          wide.add(new Cycle(List.of(new Cycle.Step(Cycle.Check.HOLD, launch, capture, path))));
        }
      }
    }
    return wide;
  }

  /** Step 2: the circuit works at the period that its longest path needs without skew. */
  private void workAtCheckPeriod() {
    List<Cycle> cycles;
    do {
      Rational check = PeriodBounds.of(trimmed.design(), budget).zeroSkew();
      cycles = new Goal(check, goal.range()).violations(trimmed.design(), budget);
    } while (recover(cycles, atOnce()));
  }

  /** Step 3: no critical cycle keeps the period above the target. */
  private boolean reachPeriod() {
    while (true) {
      List<Cycle> cycles = new ArrayList<>(goal.violations(trimmed.design(), budget));
      if (cycles.isEmpty()) {
        return true;
      }
      if (MinimumPeriod.of(TimingConstraints.of(trimmed.design(), goal.tolerance()), budget)
              instanceof MinimumPeriod.Found found
          && found.period().compareTo(goal.period()) > 0) {
        cycles.add(0, found.limit().orElseThrow());
      }
      if (!recover(cycles, atOnce())) {
        return false;
      }
    }
  }

  private int atOnce() {
    return 1 + pipeline.count() / REGISTERS_A_CYCLE;
  }

  /** Puts a register back on each of the first cycles that has none back yet, if any can be. */
  private boolean recover(List<Cycle> cycles, int most) {
    BitSet back = new BitSet();
    for (int i = 0; i < cycles.size() && back.cardinality() < most; i++) {
      List<IntList> paths =
          cycles.get(i).steps().stream()
              .filter(step -> step.check() == Cycle.Check.HOLD)
              .map(trimmed::passed)
              .filter(passed -> !passed.isEmpty())
              .toList();
      if (!paths.isEmpty()
          && paths.stream().flatMapToInt(IntList::intStream).noneMatch(back::get)) {
        back.set(paths.get(0).getInt(paths.get(0).size() / 2));
      }
    }
    removed.andNot(back);
    trimmed = back.isEmpty() ? trimmed : pipeline.without(removed);
    return !back.isEmpty();
  }
}
