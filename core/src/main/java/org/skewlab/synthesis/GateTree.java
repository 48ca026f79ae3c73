package org.skewlab.synthesis;

import java.util.Arrays;
import java.util.BitSet;
import org.skewlab.dataflow.UnitLibrary;
import org.skewlab.exact.Rational;

/**
 * A binary tree of clock gates with all leaves at one depth, filled from the left, and the steps in
 * which each gate is on. Level 0 holds the leaves.
 */
final class GateTree {
  /** What a step of one gate and a change of one enable signal cost, in {@code 1 / scale}. */
  record Costs(int steps, long gate, long transition, long scale) {
    static Costs of(UnitLibrary.ClockGate gate, int steps) {
      long scale = Rational.commonDenominator(gate.power(), gate.transitionPower());
      return new Costs(
          steps, gate.power().scaledBy(scale), gate.transitionPower().scaledBy(scale), scale);
    }

    long of(BitSet on) {
      long changes = 0;
      for (int start = on.nextSetBit(0);
          start >= 0;
          start = on.nextSetBit(on.nextClearBit(start))) {
        changes += 2;
      }
      return gate * on.cardinality()
          + transition * (on.get(0) && on.get(steps - 1) ? changes - 2 : changes);
    }
  }

  final BitSet[][] on;

  private final Costs costs;

  /** For each gate, the most and the fewest active steps on a path from it down to a leaf. */
  private final int[][] most;

  private final int[][] fewest;

  GateTree(int leaves, Costs costs) {
    this.costs = costs;
    int levels = 1 + Integer.SIZE - Integer.numberOfLeadingZeros(leaves - 1);
    on = new BitSet[levels][];
    most = new int[levels][];
    fewest = new int[levels][];
    for (int level = 0; level < levels; level++) {
      int width = ((leaves - 1) >> level) + 1;
      on[level] = new BitSet[width];
      Arrays.setAll(on[level], gate -> new BitSet());
      most[level] = new int[width];
      fewest[level] = new int[width];
    }
  }

  /** Turns each gate on in just the steps in which a unit below it works. */
  void follow(int[] leaves, BitSet[] active) {
    for (int level = 0; level < on.length; level++) {
      for (int gate = 0; gate < on[level].length; gate++) {
        BitSet steps = on[level][gate];
        steps.clear();
        if (level == 0) {
          steps.or(active[leaves[gate]]);
        } else {
          steps.or(on[level - 1][2 * gate]);
          steps.or(on[level - 1][lastChild(level, gate)]);
        }
      }
    }
  }

  /**
   * Turns gates on for longer until the skew is within the limit, each as high in the tree as will
   * serve. That always succeeds: a gate that copies its parent is as worn as its sibling can be.
   */
  void level(int allowedSkew) {
    int top = on.length - 1;
    if (skew() > allowedSkew) {
      levelBelow(top, 0, most[top][0] - on[top][0].cardinality(), allowedSkew);
    }
  }

  private void levelBelow(int level, int gate, int target, int allowedSkew) {
    for (int child = 2 * gate; level > 0 && child <= lastChild(level, gate); child++) {
      int lacking = target - allowedSkew - fewest[level - 1][child];
      if (lacking > 0) {
        BitSet steps = on[level - 1][child];
        lengthen(steps, on[level][gate], Math.min(lacking, target - most[level - 1][child]));
        levelBelow(level - 1, child, target - steps.cardinality(), allowedSkew);
      }
    }
  }

  /** Adds up to this many of the parent's steps, those first that save changes of the enable. */
  private void lengthen(BitSet steps, BitSet parent, int count) {
    for (int added = 0; added < count; added++) {
      int chosen = -1;
      int mostNeighbours = -1;
      for (int step = parent.nextSetBit(0);
          step >= 0 && mostNeighbours < 2;
          step = parent.nextSetBit(step + 1)) {
        if (steps.get(step)) {
          continue;
        }
        int neighbours =
            (steps.get(step == 0 ? costs.steps() - 1 : step - 1) ? 1 : 0)
                + (steps.get(step + 1 == costs.steps() ? 0 : step + 1) ? 1 : 0);
        if (neighbours > mostNeighbours) {
          mostNeighbours = neighbours;
          chosen = step;
        }
      }
      if (chosen < 0) {
        return;
      }
      steps.set(chosen);
    }
  }

  /** The aging skew, in active steps. */
  int skew() {
    for (int level = 0; level < on.length; level++) {
      for (int gate = 0; gate < on[level].length; gate++) {
        int own = on[level][gate].cardinality();
        most[level][gate] = own;
        fewest[level][gate] = own;
        if (level > 0) {
          int last = lastChild(level, gate);
          most[level][gate] += Math.max(most[level - 1][2 * gate], most[level - 1][last]);
          fewest[level][gate] += Math.min(fewest[level - 1][2 * gate], fewest[level - 1][last]);
        }
      }
    }
    return most[on.length - 1][0] - fewest[on.length - 1][0];
  }

  long cost() {
    long cost = 0;
    for (BitSet[] level : on) {
      for (BitSet steps : level) {
        cost += costs.of(steps);
      }
    }
    return cost;
  }

  /** A gate's second child, or its first if it has only one. */
  int lastChild(int level, int gate) {
    return Math.min(2 * gate + 1, on[level - 1].length - 1);
  }
}
