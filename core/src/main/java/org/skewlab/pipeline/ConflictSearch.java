package org.skewlab.pipeline;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.Literal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.skewlab.design.Cycle;
import org.skewlab.method.Budget;
import org.skewlab.solver.ExactSearch;

/**
 * Chooses registers to remove without pads, timing each choice for real. Every violated cycle
 * teaches a {@link Conflict}; CP-SAT proposes the choice that saves most and has none of them; and
 * a proposal that fails is repaired greedily, which teaches more.
 *
 * <p>Under abstract delays only the registers on a cycle's hold paths can mend it, so the search is
 * exact. Among cells a conflict also names the registers that load the cycle's nets, but not those
 * that only change a slew on it.
 */
final class ConflictSearch {
  private static final int AREA_UNITS = 1000;

  /**
   * No choice works that removes all of one set and keeps all of the other.
   *
   * @param remedies the removed ones that are worth putting back
   */
  private record Conflict(BitSet removed, BitSet kept, BitSet remedies) {
    boolean isIn(BitSet choice) {
      return !kept.intersects(choice) && removed.stream().allMatch(choice::get);
    }
  }

  private final Pipeline pipeline;
  private final Goal goal;
  private final Effort effort;
  private final Budget budget;
  private final Set<Conflict> conflicts = new LinkedHashSet<>();
  private final Map<BitSet, List<Conflict>> timed = new HashMap<>();
  private Optional<BitSet> best;
  private boolean exhausted;

  ConflictSearch(
      Pipeline pipeline, Goal goal, Optional<BitSet> known, Effort effort, Budget budget) {
    this.pipeline = pipeline;
    this.goal = goal;
    this.effort = effort;
    this.budget = budget;
    best = known;
  }

  /** The best choice found; empty if none works. */
  Optional<BitSet> run() {
    repair(pipeline.all());
    widen();
    ExactSearch search = new ExactSearch(effort.factor, budget);
    while (!exhausted && search.hasEffort() && effort.spend(conflicts.size())) {
      Optional<BitSet> before = best;
      propose(search).ifPresent(this::repair);
      if (!best.equals(before)) {
        widen();
      }
    }
    return best;
  }

  /** Whether every better choice has a conflict. */
  boolean isExhausted() {
    return exhausted;
  }

  private Optional<BitSet> propose(ExactSearch search) {
    CpModel model = ExactSearch.newModel();
    BoolVar[] removed = new BoolVar[pipeline.count()];
    Arrays.setAll(removed, register -> model.newBoolVar(""));
    for (Conflict conflict : conflicts) {
      List<Literal> escapes = new ArrayList<>();
      conflict.removed().stream().forEach(register -> escapes.add(removed[register].not()));
      conflict.kept().stream().forEach(register -> escapes.add(removed[register]));
      model.addBoolOr(escapes);
    }
    long[] areas = IntStream.range(0, removed.length).mapToLong(this::units).toArray();
    LinearExpr saved = LinearExpr.weightedSum(removed, areas);
    best.ifPresent(known -> model.addGreaterThan(saved, units(known)));
    model.maximize(saved);
    ExactSearch.Answer answer = search.solve(model, 0.2, tuning -> tuning.setLinearizationLevel(2));
    exhausted = answer.impossible();
    if (!answer.found()) {
      return Optional.empty();
    }
    BitSet choice = new BitSet();
    IntStream.range(0, removed.length)
        .filter(register -> answer.holds(removed[register]))
        .forEach(choice::set);
    return Optional.of(choice);
  }

  /**
   * Puts back the registers that mend the most cycles, while the choice could still be the best.
   */
  private void repair(BitSet start) {
    BitSet choice = (BitSet) start.clone();
    for (List<Conflict> left = time(choice); !left.isEmpty(); left = time(choice)) {
      List<Conflict> open = new ArrayList<>(left);
      if (open.stream().anyMatch(conflict -> conflict.remedies().isEmpty())) {
        return;
      }
      while (!open.isEmpty()) {
        int[] uses = new int[pipeline.count()];
        open.forEach(
            conflict -> conflict.remedies().stream().forEach(register -> uses[register]++));
        int most =
            IntStream.range(0, uses.length)
                .reduce((a, b) -> uses[b] > uses[a] ? b : a)
                .orElseThrow();
        choice.clear(most);
        open.removeIf(conflict -> conflict.remedies().get(most));
      }
      if (best.isPresent() && (!effort.isLeft() || units(choice) < units(best.get()) / 2)) {
        return;
      }
    }
    if (best.isEmpty() || units(choice) > units(best.get())) {
      best = Optional.of(choice);
    }
  }

  /** Tries to remove each register that the best choice keeps. */
  private void widen() {
    for (int register = 0;
        register < pipeline.count() && best.isPresent() && effort.isLeft();
        register++) {
      BitSet wider = (BitSet) best.get().clone();
      wider.set(register);
      if (units(wider) > units(best.get())
          && conflicts.stream().noneMatch(conflict -> conflict.isIn(wider))
          && time(wider).isEmpty()) {
        best = Optional.of(wider);
      }
    }
  }

  private List<Conflict> time(BitSet choice) {
    return timed.computeIfAbsent(
        (BitSet) choice.clone(),
        key -> {
          effort.spendOnTiming(1);
          Pipeline.Trimmed trimmed = pipeline.without(key);
          List<Conflict> found =
              goal.violations(trimmed.design(), budget).stream()
                  .map(cycle -> conflict(cycle, trimmed, key))
                  .distinct()
                  .toList();
          conflicts.addAll(found);
          return found;
        });
  }

  private static Conflict conflict(Cycle cycle, Pipeline.Trimmed trimmed, BitSet choice) {
    BitSet onHoldPaths = new BitSet();
    BitSet removed = new BitSet();
    BitSet kept = new BitSet();
    for (Cycle.Step step : cycle.steps()) {
      if (step.check() == Cycle.Check.HOLD) {
        trimmed.passed(step).forEach((int register) -> onHoldPaths.set(register));
      }
      trimmed
          .beside(step)
          .forEach((int register) -> (choice.get(register) ? removed : kept).set(register));
    }
    removed.or(onHoldPaths);
    return new Conflict(removed, kept, onHoldPaths.isEmpty() ? removed : onHoldPaths);
  }

  private long units(int register) {
    return Math.max(1, Math.round(AREA_UNITS * pipeline.area(register)));
  }

  private long units(BitSet registers) {
    return registers.stream().mapToLong(this::units).sum();
  }
}
