package org.skewlab.clocktree;

import java.util.Arrays;
import java.util.List;

/**
 * A binary tree of merges that can be changed. The leaves come first, and every other node holds
 * the subtree that merging its two children gives.
 */
final class Topology {
  static final int NONE = -1;

  final Buffering buffering;
  final int leaves;
  final Subtree[] subtrees;

  /** What each node's own merge costs. */
  final double[] costs;

  final int[] parents;

  /** Node n has the children at 2n and 2n + 1. */
  private final int[] children;

  private int count;

  Topology(Buffering buffering, List<Subtree> pins) {
    this.buffering = buffering;
    leaves = pins.size();
    count = leaves;
    subtrees = pins.toArray(new Subtree[2 * leaves - 1]);
    costs = new double[subtrees.length];
    parents = new int[subtrees.length];
    children = new int[2 * subtrees.length];
    Arrays.fill(parents, NONE);
  }

  /** The last node to be made, which stays the root however the tree changes. */
  int root() {
    return subtrees.length - 1;
  }

  Subtree whole() {
    return subtrees[root()];
  }

  int child(int node, int which) {
    return children[2 * node + which];
  }

  int sibling(int node) {
    return child(parents[node], 0) + child(parents[node], 1) - node;
  }

  int join(int a, int b) {
    children[2 * count] = a;
    children[2 * count + 1] = b;
    parents[a] = count;
    parents[b] = count;
    merge(count);
    return count++;
  }

  /** Makes a node the child of a parent, in the place of another. Nothing is merged anew. */
  void replace(int parent, int old, int node) {
    children[2 * parent + (child(parent, 0) == old ? 0 : 1)] = node;
    parents[node] = parent;
  }

  void merge(int node) {
    subtrees[node] = buffering.merge(subtrees[child(node, 0)], subtrees[child(node, 1)]);
    costs[node] = buffering.lastCost();
  }

  /** Merges other pins in the same way. */
  void remerge(List<Subtree> pins) {
    for (int leaf = 0; leaf < leaves; leaf++) {
      subtrees[leaf] = pins.get(leaf);
    }
    for (int node : bottomUp()) {
      if (node >= leaves) {
        merge(node);
      }
    }
  }

  /** All nodes, each after its children. */
  int[] bottomUp() {
    int[] order = new int[subtrees.length];
    int free = order.length - 1;
    order[free] = root();
    for (int i = order.length - 1; i >= 0; i--) {
      for (int which = 0; order[i] >= leaves && which < 2; which++) {
        order[--free] = child(order[i], which);
      }
    }
    return order;
  }
}
