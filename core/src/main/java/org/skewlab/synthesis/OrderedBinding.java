package org.skewlab.synthesis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.method.Budget;
import org.skewlab.solver.ExactSearch;

/**
 * Seeks the fewest registers that have a safe clocking order, numbered from the first to tick.
 *
 * <p>The phases are: find which values must tick strictly before which; bound the registers by a
 * {@link ChainCover} of the rest; {@link OrderedLeftEdge}, since the paper has no heuristic; and
 * the exact {@link ChainOrderModel} and {@link ClockOrderModel}.
 */
final class OrderedBinding {
  /** The bound and the exact model keep square tables of the values. */
  private static final int MOST_VALUES = 2500;

  private static final int RESTARTS = 3000;
  private static final double STEPS_PER_EFFORT = 2e7;

  private final Hazards hazards;
  private final Lifetimes lifetimes;
  private final BindRobustMethod.Parameters parameters;
  private final Budget budget;

  /** For each value, those whose registers must tick strictly before its own. */
  private final BitSet[] before;

  private int @Nullable [] best;
  private int count;
  private int bound;

  OrderedBinding(Hazards hazards, BindRobustMethod.Parameters parameters, Budget budget) {
    this.hazards = hazards;
    this.parameters = parameters;
    this.budget = budget;
    lifetimes = hazards.lifetimes;
    count = lifetimes.count + 1;
    bound = lifetimes.busiest().size();
    before = new BitSet[lifetimes.count];
    Arrays.setAll(before, value -> new BitSet());
  }

  /** Each value's register, unless no binding was found. */
  Optional<int[]> run() {
    boolean small = lifetimes.count <= MOST_VALUES;
    if (small) {
      raiseBound();
    }
    if (parameters.solver().usesHeuristic()) {
      Work work = new Work(parameters.effort(), STEPS_PER_EFFORT, budget);
      Random random = new Random(budget.seed());
      for (int run = 0; bound < count && run < RESTARTS && (run == 0 || work.remains()); run++) {
        new OrderedLeftEdge(hazards, random, work).run().ifPresent(this::offer);
      }
    }
    if (parameters.solver().usesModel()
        && small
        && RegisterModel.fits(lifetimes, count, parameters.effort())) {
      solveExactly();
    }
    if (!lifetimes.isLoop()) {
      // A register for each value, ticking in order of birth, is always safe.
      offer(IntStream.range(0, lifetimes.count).toArray());
    }
    return Optional.ofNullable(best);
  }

  /**
   * The chain model's relaxation settles most small graphs at once, and its search by cores raises
   * the bound of larger ones. The paper's model is better at finding bindings, and takes loops.
   */
  private void solveExactly() {
    ExactSearch search = new ExactSearch(parameters.effort(), budget);
    for (boolean byCores : new boolean[] {false, true}) {
      if (bound < count
          && !lifetimes.isLoop()
          && RegisterModel.fits(lifetimes, lifetimes.count, parameters.effort())) {
        ChainOrderModel model = new ChainOrderModel(hazards, this::canShare, bound, count - 1);
        ExactSearch.Answer answer = model.solve(search, byCores);
        bound = (int) Math.max(bound, answer.bound(count));
        if (answer.found()) {
          offer(model.registers(answer));
        }
      }
    }
    while (bound < count && search.hasEffort()) {
      ClockOrderModel model = new ClockOrderModel(hazards, before, count - 1);
      ExactSearch.Answer answer = model.solve(search);
      if (!answer.found()) {
        bound = answer.impossible() ? count : bound;
        return;
      }
      offer(model.registers(answer));
    }
  }

  /** A lower bound, which exceeds the number of values if there is no binding. */
  int bound() {
    return bound;
  }

  private void offer(int[] registers) {
    if (LeftEdge.count(registers) < count) {
      best = registers;
      count = LeftEdge.count(registers);
    }
  }

  /** A path of tight operands orders its ends strictly if any two values on it conflict. */
  private void raiseBound() {
    BitSet[] notAfter = new BitSet[lifetimes.count];
    Arrays.setAll(notAfter, value -> new BitSet());
    for (long known = -1, now = 0; known < now; now = size(notAfter) + size(before)) {
      known = now;
      budget.checkDeadline();
      for (int value = 0; value < lifetimes.count; value++) {
        extend(value, notAfter);
      }
    }
    for (int value = 0; value < lifetimes.count; value++) {
      if (before[value].get(value)) {
        bound = lifetimes.count + 1;
        return;
      }
    }
    bound = Math.max(bound, ChainCover.least(lifetimes.count, this::canShare, budget));
  }

  private boolean canShare(int value, int other) {
    return !before[other].get(value)
        && !before[value].get(other)
        && !hazards.conflict(value, other);
  }

  private void extend(int value, BitSet[] notAfter) {
    for (int operand : hazards.tightOperands[value]) {
      notAfter[value].set(operand);
      notAfter[value].or(notAfter[operand]);
      before[value].or(before[operand]);
    }
    for (int other : notAfter[value].stream().toArray()) {
      if (other != value && !before[value].get(other) && hazards.conflict(value, other)) {
        before[value].set(other);
      }
      if (before[value].get(other)) {
        before[value].or(notAfter[other]);
      }
    }
  }

  private static long size(BitSet[] relation) {
    return Arrays.stream(relation).mapToLong(BitSet::cardinality).sum();
  }
}
