package org.skewlab.clocktree;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;

/**
 * The bottom-up phase (Inoue et al., figure 2, after Edahiro): each subtree finds the partner that
 * is cheapest to merge with, and each round merges the cheapest of those pairs. A subtree keeps its
 * partner until another takes it. O(n log n).
 */
final class Pairing {
  /** A round merges one pair for this many subtrees. */
  private static final int ROUND = 8;

  /** How many neighbours a subtree considers at most. */
  private static final int NEIGHBOURS = 48;

  private final Topology topology;
  private final Budget budget;
  private final int[] partners;
  private final double[] costs;

  Pairing(Topology topology, Budget budget) {
    this.topology = topology;
    this.budget = budget;
    partners = new int[topology.subtrees.length];
    costs = new double[partners.length];
  }

  static Topology of(Buffering buffering, List<Subtree> pins, Budget budget) {
    Topology topology = new Topology(buffering, pins);
    new Pairing(topology, budget).mergeAll(IntStream.range(0, pins.size()).toArray());
    return topology;
  }

  /** Merges nodes that have no parent yet into one, and returns that. */
  int mergeAll(int[] nodes) {
    for (int node : nodes) {
      partners[node] = Topology.NONE;
    }
    int[] open = nodes;
    while (open.length > 1) {
      open = round(open);
    }
    return open[0];
  }

  private int[] round(int[] open) {
    Region[] regions = new Region[open.length];
    Arrays.setAll(regions, item -> topology.subtrees[open[item]].region);
    RegionIndex index = new RegionIndex(regions);
    int[] nearby = new int[open.length];
    for (int place = 0; place < open.length; place++) {
      if (place % 1024 == 0) {
        budget.checkDeadline();
      }
      int node = open[index.item(place)];
      nearby[place] = node;
      if (partners[node] == Topology.NONE || !isOpen(partners[node])) {
        index.around(index.item(place));
        findPartner(node, index, open);
      }
    }
    int[] cheapest = nearby.clone();
    IntArrays.mergeSort(cheapest, (a, b) -> Double.compare(costs[a], costs[b]));
    IntArrayList next = new IntArrayList(open.length);
    int merges = Math.max(1, open.length / ROUND);
    for (int i = 0; i < cheapest.length && next.size() < merges; i++) {
      int node = cheapest[i];
      if (isOpen(node) && isOpen(partners[node])) {
        int merged = topology.join(node, partners[node]);
        partners[merged] = Topology.NONE;
        next.add(merged);
      }
    }
    Arrays.stream(nearby).filter(this::isOpen).forEach(next::add);
    return next.toIntArray();
  }

  private boolean isOpen(int node) {
    return topology.parents[node] == Topology.NONE;
  }

  private void findPartner(int node, RegionIndex index, int[] open) {
    costs[node] = Double.POSITIVE_INFINITY;
    for (int tried = 0; tried < NEIGHBOURS; tried++) {
      int item = index.next();
      if (item == RegionIndex.NONE || index.distance() >= costs[node]) {
        return;
      }
      double cost =
          topology.buffering.cost(
              topology.subtrees[node], topology.subtrees[open[item]], costs[node]);
      if (cost < costs[node]) {
        costs[node] = cost;
        partners[node] = open[item];
      }
    }
  }
}
