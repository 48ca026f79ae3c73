package org.skewlab.timing;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Random;
import org.skewlab.method.Budget;

/**
 * Solves a minimum-cost circulation by the primal network simplex method, in exact integers.
 *
 * <p>It prices arcs in blocks, and keeps the spanning tree strongly feasible (every node can send
 * flow to the root), which rules out cycling. A pivot costs the length of its cycle plus the size
 * of the subtree that moves.
 *
 * <p>OR-Tools' cost-scaling solver is not used here because it is far slower on the long chains
 * that pipelines give, and cannot be stopped at a deadline; see {@code docs/performance.md}.
 */
final class NetworkSimplex {
  private static final int NONE = -1;

  private final int arcs;
  private final int[] tail;
  private final int[] head;
  private final int[] capacity;
  private final long[] cost;
  private final int[] flow;

  /** 1 for an empty arc, -1 for a full one, and 0 for an arc of the tree. */
  private final byte[] state;

  private final long[] potential;
  private final int[] parent;
  private final int[] parentArc;
  private final int[] depth;
  private final int[] firstChild;
  private final int[] nextSibling;
  private final int[] previousSibling;
  private int nextToPrice;

  private NetworkSimplex(FlowNetwork network) {
    arcs = network.tails.size();
    // Neighbouring arcs make a poor sample for pricing: shuffling them saves up to 95% of pivots.
    int[] place = new int[arcs];
    Arrays.setAll(place, arc -> arc);
    IntArrays.shuffle(place, new Random(0));
    tail = new int[arcs];
    head = new int[arcs];
    capacity = new int[arcs];
    cost = new long[arcs];
    for (int arc = 0; arc < arcs; arc++) {
      tail[place[arc]] = network.tails.getInt(arc);
      head[place[arc]] = network.heads.getInt(arc);
      capacity[place[arc]] = network.capacities.getInt(arc);
      cost[place[arc]] = network.costs.getLong(arc);
    }
    flow = new int[arcs];
    state = new byte[arcs];
    Arrays.fill(state, (byte) 1);
    int nodes = network.nodeCount();
    potential = new long[nodes];
    parent = new int[nodes];
    parentArc = new int[nodes];
    depth = new int[nodes];
    firstChild = new int[nodes];
    nextSibling = new int[nodes];
    previousSibling = new int[nodes];
    Arrays.fill(firstChild, NONE);
    for (int node = FlowNetwork.ROOT + 1; node < nodes; node++) {
      int arc = place[network.floorArcs.getInt(node)];
      state[arc] = 0;
      link(node, FlowNetwork.ROOT, arc);
      depth[node] = 1;
      potential[node] = -cost[arc];
    }
  }

  /** Optimal potentials, of a network whose unlimited arcs form no negative cycle. */
  static long[] potentials(FlowNetwork network, Budget budget) {
    NetworkSimplex simplex = new NetworkSimplex(network);
    int block = (int) Math.sqrt(simplex.arcs);
    int pivots = 0;
    for (int arc = simplex.price(block); arc != NONE; arc = simplex.price(block)) {
      if (pivots++ % 64 == 0) {
        budget.checkDeadline();
      }
      simplex.pivot(arc);
    }
    return simplex.potential;
  }

  /** The most profitable arc of the next block that has any. */
  private int price(int block) {
    int best = NONE;
    long bestGain = 0;
    int arc = nextToPrice;
    for (int seen = 0; seen < arcs && best == NONE; seen += block) {
      for (int i = 0; i < block; i++) {
        long gain = -state[arc] * reducedCost(arc);
        if (gain > bestGain) {
          bestGain = gain;
          best = arc;
        }
        arc = arc + 1 == arcs ? 0 : arc + 1;
      }
    }
    nextToPrice = arc;
    return best;
  }

  private long reducedCost(int arc) {
    return Math.addExact(cost[arc], Math.subtractExact(potential[tail[arc]], potential[head[arc]]));
  }

  /**
   * Sends flow round the entering arc's cycle: down from the apex to {@code from}, up from {@code
   * to}.
   */
  private void pivot(int entering) {
    int from = state[entering] > 0 ? tail[entering] : head[entering];
    int to = state[entering] > 0 ? head[entering] : tail[entering];
    int apex = apex(from, to);

    // Of the arcs that block, the last one after the apex must leave.
    int amount = capacity[entering];
    int cut = NONE;
    int moving = from;
    for (int node = from; node != apex; node = parent[node]) {
      int room = room(parentArc[node], parent[node]);
      if (room < amount) {
        amount = room;
        cut = node;
      }
    }
    for (int node = to; node != apex; node = parent[node]) {
      int room = room(parentArc[node], node);
      if (room <= amount) {
        amount = room;
        cut = node;
        moving = to;
      }
    }
    if (amount == FlowNetwork.UNLIMITED) {
      throw new IllegalArgumentException("the constraints contradict each other");
    }
    if (amount > 0) {
      flow[entering] += state[entering] * amount;
      sendUp(from, apex, -amount);
      sendUp(to, apex, amount);
    }
    if (cut == NONE) {
      state[entering] = (byte) -state[entering];
      return;
    }
    state[parentArc[cut]] = (byte) (flow[parentArc[cut]] == 0 ? 1 : -1);
    state[entering] = 0;
    rehang(moving, cut, moving == from ? to : from, entering);
    shiftSubtree(moving, moving == head[entering] ? reducedCost(entering) : -reducedCost(entering));
  }

  private int apex(int a, int b) {
    int left = a;
    int right = b;
    while (left != right) {
      if (depth[left] > depth[right]) {
        left = parent[left];
      } else {
        right = parent[right];
      }
    }
    return left;
  }

  /** How much more can leave a node along an arc. */
  private int room(int arc, int node) {
    if (tail[arc] != node) {
      return flow[arc];
    }
    return capacity[arc] == FlowNetwork.UNLIMITED
        ? FlowNetwork.UNLIMITED
        : capacity[arc] - flow[arc];
  }

  private void sendUp(int start, int apex, int amount) {
    for (int node = start; node != apex; node = parent[node]) {
      flow[parentArc[node]] += tail[parentArc[node]] == node ? amount : -amount;
    }
  }

  /**
   * Turns the tree path from {@code top} up to {@code cut} round, and hangs it from {@code anchor}.
   */
  private void rehang(int top, int cut, int anchor, int entering) {
    int above = anchor;
    int arc = entering;
    int node = top;
    while (above != cut) {
      int oldParent = parent[node];
      int oldArc = parentArc[node];
      unlink(node);
      link(node, above, arc);
      above = node;
      arc = oldArc;
      node = oldParent;
    }
  }

  private void shiftSubtree(int top, long shift) {
    int node = top;
    while (true) {
      potential[node] = Math.addExact(potential[node], shift);
      depth[node] = depth[parent[node]] + 1;
      if (firstChild[node] != NONE) {
        node = firstChild[node];
        continue;
      }
      while (node != top && nextSibling[node] == NONE) {
        node = parent[node];
      }
      if (node == top) {
        return;
      }
      node = nextSibling[node];
    }
  }

  private void link(int node, int above, int arc) {
    parent[node] = above;
    parentArc[node] = arc;
    previousSibling[node] = NONE;
    nextSibling[node] = firstChild[above];
    if (firstChild[above] != NONE) {
      previousSibling[firstChild[above]] = node;
    }
    firstChild[above] = node;
  }

  private void unlink(int node) {
    if (previousSibling[node] == NONE) {
      firstChild[parent[node]] = nextSibling[node];
    } else {
      nextSibling[previousSibling[node]] = nextSibling[node];
    }
    if (nextSibling[node] != NONE) {
      previousSibling[nextSibling[node]] = previousSibling[node];
    }
  }
}
