package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.skewlab.method.Budget;

/**
 * The conventional activity-driven clock tree (Tellez, Farrahi and Sarrafzadeh, 1995), which knows
 * nothing of aging. Level by level it pairs first the two subtrees whose gate would cost least.
 */
final class ActivityPairing {
  private record Subtree(List<Integer> units, BitSet on) {
    Subtree with(Subtree other) {
      List<Integer> both = new ArrayList<>(units);
      both.addAll(other.units);
      return new Subtree(both, union(on, other.on));
    }
  }

  private record Pair(int first, int second, long cost) {}

  private ActivityPairing() {}

  /** The unit under each leaf. */
  static int[] leaves(BitSet[] active, GateTree.Costs costs, Budget budget) {
    List<Subtree> level = new ArrayList<>();
    for (BitSet steps : active) {
      level.add(new Subtree(List.of(level.size()), steps));
    }
    for (int full = 1; level.size() > 1; full *= 2) {
      level = paired(level, full, costs, budget);
    }
    return level.get(0).units().stream().mapToInt(Integer::intValue).toArray();
  }

  /** A subtree of fewer than {@code full} units stays last, and alone if any must. */
  private static List<Subtree> paired(
      List<Subtree> level, int full, GateTree.Costs costs, Budget budget) {
    boolean partialAlone =
        level.size() % 2 == 1 && level.get(level.size() - 1).units().size() < full;
    List<Pair> pairs = new ArrayList<>();
    for (int second = 0; second < level.size() - (partialAlone ? 1 : 0); second++) {
      budget.checkDeadline();
      for (int first = 0; first < second; first++) {
        pairs.add(
            new Pair(
                first, second, costs.of(union(level.get(first).on(), level.get(second).on()))));
      }
    }
    pairs.sort(Comparator.comparingLong(Pair::cost));
    List<Subtree> above = new ArrayList<>();
    BitSet taken = new BitSet();
    for (Pair pair : pairs) {
      if (!taken.get(pair.first()) && !taken.get(pair.second())) {
        taken.set(pair.first());
        taken.set(pair.second());
        above.add(level.get(pair.first()).with(level.get(pair.second())));
      }
    }
    if (level.size() % 2 == 1) {
      above.add(level.get(taken.nextClearBit(0)));
    }
    above.sort(Comparator.comparingInt(subtree -> -subtree.units().size()));
    return above;
  }

  private static BitSet union(BitSet first, BitSet second) {
    BitSet both = (BitSet) first.clone();
    both.or(second);
    return both;
  }
}
