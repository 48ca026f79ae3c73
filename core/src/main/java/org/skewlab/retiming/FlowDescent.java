package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;

/**
 * Saves registers by moves of any size. A minimum-cost flow proposes the best lags regardless of
 * timing, and each independent part of the proposal is tried. Where one fails, its conflicts lock
 * registers onto their hold paths, and the flow is solved again around it.
 */
final class FlowDescent {
  private static final int MOST_ROUNDS = 30;
  private static final int MOST_CONFLICTS = 64;
  private static final int HALO = 3;

  private final Problem problem;
  private final Timing timing;
  private final Retiming retiming;
  private final SplittableRandom random;
  private final Consumer<Cut> cuts;
  private final Set<LagSystem.Lock> locks = new LinkedHashSet<>();

  private FlowDescent(Problem problem, Timing timing, SplittableRandom random, Consumer<Cut> cuts) {
    this.cuts = cuts;
    this.problem = problem;
    this.timing = timing;
    this.random = random;
    retiming = timing.retiming;
  }

  /** Improves a timing that works, and passes on the cuts that it meets. */
  static void improve(Problem problem, Timing timing, SplittableRandom random, Consumer<Cut> cuts) {
    FlowDescent descent = new FlowDescent(problem, timing, random, cuts);
    BitSet window = new BitSet();
    window.set(0, problem.graph().nodes);
    for (int round = 0; round < MOST_ROUNDS && !window.isEmpty(); round++) {
      window = descent.widen(descent.tryParts(descent.propose(window)));
    }
  }

  private int[] propose(BitSet window) {
    LagSystem system =
        new LagSystem(
            problem.graph(), retiming.lag, window::get, problem.ceiling(), problem.budget());
    locks.removeIf(lock -> !lock.holds(node -> retiming.lag[node]));
    locks.forEach(system::add);
    return system.fewestRegisters().orElseThrow();
  }

  /** Returns the nodes of the parts that failed and taught something. */
  private BitSet tryParts(int[] wish) {
    BitSet failed = new BitSet();
    IntUnaryOperator steps = node -> wish[node] - retiming.lag[node];
    for (IntArrayList part : retiming.movesTowards(wish)) {
      problem.budget().checkDeadline();
      if (retiming.cost(part, steps) >= 0) {
        continue;
      }
      timing.shift(part, steps);
      List<Conflict> conflicts = timing.conflicts(MOST_CONFLICTS);
      int known = locks.size();
      conflicts.forEach(this::learn);
      if (conflicts.isEmpty()) {
        timing.commit();
      } else {
        timing.undo();
      }
      if (locks.size() > known) {
        part.forEach((int node) -> failed.set(node));
      }
    }
    return failed;
  }

  /** Locks one of the hold paths that the move took registers from. */
  private void learn(Conflict conflict) {
    List<LagSystem.Lock> choices = new ArrayList<>();
    Cut cut = conflict.cut();
    cuts.accept(cut);
    for (Detour detour : cut.detours()) {
      int more = detour.registers(node -> retiming.lag[node]) + 1;
      for (Detour.Pin pin : detour.fork().pins()) {
        LagSystem.Lock lock = new LagSystem.Lock(pin.node(), detour.join(), more + pin.weight());
        if (lock.holds(timing::committedLag)) {
          choices.add(lock);
        }
      }
    }
    if (!choices.isEmpty()) {
      locks.add(choices.get(random.nextInt(choices.size())));
    }
  }

  private BitSet widen(BitSet window) {
    for (int step = 0; step < HALO; step++) {
      for (int node : window.stream().toArray()) {
        problem.graph().forNeighbours(node, window::set);
      }
    }
    return window;
  }
}
