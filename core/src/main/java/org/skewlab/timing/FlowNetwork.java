package org.skewlab.timing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * A circulation problem. In its dual, an arc of unlimited capacity demands {@code x[head] <=
 * x[tail] + cost}, and an arc of capacity 1 charges for the amount by which that fails.
 */
final class FlowNetwork {
  /** The node whose potential is 0. */
  static final int ROOT = 0;

  static final int UNLIMITED = Integer.MAX_VALUE;

  final IntArrayList tails = new IntArrayList();
  final IntArrayList heads = new IntArrayList();
  final IntArrayList capacities = new IntArrayList();
  final LongArrayList costs = new LongArrayList();

  /** Each node's unlimited arc to the root. Together they are the first spanning tree. */
  final IntArrayList floorArcs = IntArrayList.of(-1);

  int nodeCount() {
    return floorArcs.size();
  }

  /** A new node whose potential is at least {@code floor}. */
  int addNode(long floor) {
    int node = nodeCount();
    floorArcs.add(tails.size());
    addArc(node, ROOT, UNLIMITED, -floor);
    return node;
  }

  void addArc(int tail, int head, int capacity, long cost) {
    tails.add(tail);
    heads.add(head);
    capacities.add(capacity);
    costs.add(cost);
  }
}
