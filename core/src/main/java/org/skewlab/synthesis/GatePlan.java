package org.skewlab.synthesis;

import java.util.BitSet;

/** One answer to clock gating: a unit for each operation, a leaf for each unit, and the gates. */
final class GatePlan {
  /** Allows any skew. */
  static final int ANY_SKEW = Integer.MAX_VALUE;

  final int[] unitOf;
  final int[] leaves;
  final GateTree tree;
  final long cost;
  final int skew;

  GatePlan(int[] unitOf, int[] leaves, GateTree tree) {
    this.unitOf = unitOf.clone();
    this.leaves = leaves.clone();
    this.tree = tree;
    cost = tree.cost();
    skew = tree.skew();
  }

  /** The plan whose gates follow the units, and are then {@link GateTree#level}led. */
  static GatePlan of(UnitActivity activity, int[] leaves, GateTree.Costs costs, int allowedSkew) {
    GateTree tree = new GateTree(leaves.length, costs);
    tree.follow(leaves, activity.active);
    tree.level(allowedSkew);
    return new GatePlan(activity.unitOf, leaves, tree);
  }

  /** The same tree with every gate always on. */
  GatePlan ungated(GateTree.Costs costs) {
    GateTree always = new GateTree(leaves.length, costs);
    for (BitSet[] level : always.on) {
      for (BitSet steps : level) {
        steps.set(0, costs.steps());
      }
    }
    return new GatePlan(unitOf, leaves, always);
  }
}
