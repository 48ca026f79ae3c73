package org.skewlab.synthesis;

import java.util.Arrays;
import java.util.BitSet;
import org.skewlab.method.Budget;
import org.skewlab.solver.ExactSearch;

/**
 * Colours the conflict graph of a loop's values with few registers, which is NP-hard (Inoue, Kaneko
 * and Iwagaki, 2006): first by saturation degree (Brelaz, 1979), and then exactly.
 */
final class Colouring {
  private static final int MOST_VALUES = 10_000;

  private final Lifetimes lifetimes;
  private final ValuePairs conflict;
  private int[] registers;
  private int bound;

  /** Starts from a valid binding, and from a lower bound that the busiest step does not exceed. */
  Colouring(Lifetimes lifetimes, ValuePairs conflict, int[] start, int bound) {
    this.lifetimes = lifetimes;
    this.conflict = conflict;
    this.registers = start;
    this.bound = bound;
  }

  /** Searches until it has no more registers than the goal or the bound, or the effort is spent. */
  void reduce(int goal, Solver solver, double effort, Budget budget) {
    if (solver.usesHeuristic() && isOpen(goal) && lifetimes.count <= MOST_VALUES) {
      int[] found = bySaturation(budget);
      registers = LeftEdge.count(found) < count() ? found : registers;
    }
    ExactSearch search = new ExactSearch(effort, budget);
    while (solver.usesModel()
        && isOpen(goal)
        && search.hasEffort()
        && RegisterModel.fits(lifetimes, count(), effort)) {
      RegisterModel model = new RegisterModel(lifetimes, count() - 1);
      model.keepApart(conflict);
      model.breakSymmetry();
      ExactSearch.Answer answer =
          search.solve(model.model, 1, tuning -> tuning.setLinearizationLevel(0));
      if (!answer.found()) {
        bound = answer.impossible() ? count() : bound;
        return;
      }
      registers = model.registers(answer);
    }
  }

  private boolean isOpen(int goal) {
    return count() > Math.max(goal, bound);
  }

  private int[] bySaturation(Budget budget) {
    int size = lifetimes.count;
    BitSet[] neighbours = new BitSet[size];
    BitSet[] taken = new BitSet[size];
    long[] urgency = new long[size];
    for (int value = 0; value < size; value++) {
      budget.checkDeadline();
      neighbours[value] = new BitSet();
      taken[value] = new BitSet();
      for (int other = 0; other < size; other++) {
        neighbours[value].set(other, other != value && conflict.holds(value, other));
      }
      urgency[value] = neighbours[value].cardinality();
    }
    int[] colours = new int[size];
    Arrays.fill(colours, LeftEdge.OPEN);
    for (int round = 0; round < size; round++) {
      int value = LeftEdge.OPEN;
      for (int other = 0; other < size; other++) {
        if (colours[other] == LeftEdge.OPEN && (value < 0 || urgency[other] > urgency[value])) {
          value = other;
        }
      }
      int colour = taken[value].nextClearBit(0);
      colours[value] = colour;
      for (int other : neighbours[value].stream().toArray()) {
        urgency[other] += taken[other].get(colour) ? 0 : size;
        taken[other].set(colour);
      }
    }
    return colours;
  }

  int[] registers() {
    return registers;
  }

  int count() {
    return LeftEdge.count(registers);
  }

  int bound() {
    return bound;
  }
}
