package org.skewlab.clocktree;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.skewlab.method.Budget;

/**
 * Improves a topology by local search. A subtree either changes places with a nearby one, or leaves
 * its sibling to merge with it. The merges above both are then made anew, and the change stays if
 * the whole tree costs less. Most changes are given up after the first few merges.
 */
final class Refinement {
  private static final int NEIGHBOURS_SEEN = 24;
  private static final int NEIGHBOURS_TRIED = 6;

  /** Subtrees whose numbers of pins differ by more than this factor are not tried together. */
  private static final int SIZE_RATIO = 4;

  /** A change must have paid after this many merges. */
  private static final int PATIENCE = 6;

  /** The most that a change is expected to save on the next merges, as a share of their cost. */
  private static final double HOPE = 0.3;

  private static final double LEAST_GAIN = 1e-6;

  private final Topology topology;
  private final int[] parents;
  private final int[] marks;
  private int mark;

  /** The pass in which each node's merge last changed. */
  private final int[] changed;

  private int pass;

  // What the merges of the change on trial replaced.
  private final IntArrayList merged = new IntArrayList();
  private final List<Subtree> oldSubtrees = new ArrayList<>();
  private final DoubleArrayList oldCosts = new DoubleArrayList();

  private Refinement(Topology topology) {
    this.topology = topology;
    parents = topology.parents;
    marks = new int[parents.length];
    changed = new int[parents.length];
  }

  static void improve(Topology topology, int passes, Budget budget) {
    Refinement refinement = new Refinement(topology);
    boolean gained = topology.leaves > 2;
    while (gained && refinement.pass < passes) {
      gained = refinement.sweep(budget);
    }
  }

  private boolean sweep(Budget budget) {
    pass++;
    int[] sizes = new int[parents.length];
    for (int node : topology.bottomUp()) {
      sizes[node] =
          node < topology.leaves
              ? 1
              : sizes[topology.child(node, 0)] + sizes[topology.child(node, 1)];
    }
    RegionIndex index =
        new RegionIndex(
            Arrays.stream(topology.subtrees).map(each -> each.region).toArray(Region[]::new));
    boolean gained = false;
    for (int place = 0; place < parents.length; place++) {
      if (place % 256 == 0) {
        budget.checkDeadline();
      }
      int node = index.item(place);
      if (node != topology.root()) {
        gained |= tryRelatives(node) || tryNeighbours(node, index, sizes);
      }
    }
    return gained;
  }

  private boolean tryRelatives(int node) {
    if (parents[node] == topology.root()) {
      return false;
    }
    int uncle = topology.sibling(parents[node]);
    return tryPair(node, uncle)
        || (uncle >= topology.leaves
            && (tryPair(node, topology.child(uncle, 0))
                || tryPair(node, topology.child(uncle, 1))));
  }

  private boolean tryNeighbours(int node, RegionIndex index, int[] sizes) {
    index.around(node);
    int tried = 0;
    for (int seen = 0; seen < NEIGHBOURS_SEEN && tried < NEIGHBOURS_TRIED; seen++) {
      int other = index.next();
      if (other == RegionIndex.NONE) {
        break;
      }
      if (Math.max(sizes[node], sizes[other]) <= SIZE_RATIO * Math.min(sizes[node], sizes[other])
          && areApart(node, other)) {
        if (tryPair(node, other)) {
          return true;
        }
        tried++;
      }
    }
    return false;
  }

  /** Whether they are not siblings, and neither lies below the other. */
  private boolean areApart(int a, int b) {
    int common = commonAncestor(a, b);
    return common != a && common != b && parents[a] != parents[b];
  }

  private int commonAncestor(int a, int b) {
    mark++;
    // Climbing in turns keeps the walk short where the two are close.
    int climbing = a;
    int waiting = b;
    while (marks[climbing] != mark) {
      marks[climbing] = mark;
      int above = parents[climbing];
      climbing = waiting == Topology.NONE ? above : waiting;
      waiting = waiting == Topology.NONE ? waiting : above;
    }
    return climbing;
  }

  private boolean tryPair(int node, int other) {
    if (Math.max(changed[parents[node]], changed[parents[other]]) < pass - 1) {
      return false;
    }
    exchange(node, other);
    if (pays(parents[node], parents[other])) {
      return true;
    }
    exchange(node, other);
    int fork = parents[node];
    if (fork == topology.root()) {
      return false;
    }
    int sibling = topology.sibling(node);
    moveBeside(node, other);
    if (pays(fork, parents[sibling])) {
      return true;
    }
    moveBeside(node, sibling);
    return false;
  }

  private void exchange(int a, int b) {
    int aboveA = parents[a];
    topology.replace(parents[b], b, a);
    topology.replace(aboveA, a, b);
  }

  /** Takes a node and its fork out of the tree, and puts them into the wire above another. */
  private void moveBeside(int node, int other) {
    int fork = parents[node];
    int sibling = topology.sibling(node);
    topology.replace(parents[fork], fork, sibling);
    topology.replace(parents[other], other, fork);
    topology.replace(fork, sibling, other);
  }

  /** Merges anew from two nodes up to the root, and undoes that unless it costs less. */
  private boolean pays(int a, int b) {
    merged.clear();
    oldSubtrees.clear();
    oldCosts.clear();
    int common = commonAncestor(a, b);
    int first = a;
    int second = b;
    double gain = 0;
    while (first != Topology.NONE && (gain > LEAST_GAIN || mayYetPay(gain, first, second))) {
      if (second != common) {
        gain += remerge(second);
        second = parents[second];
      }
      if (first != common || second == common) {
        gain += remerge(first);
        first = parents[first];
      }
    }
    boolean pays = gain > LEAST_GAIN;
    for (int i = 0; i < merged.size(); i++) {
      int node = merged.getInt(i);
      if (pays) {
        changed[node] = pass;
      } else {
        topology.subtrees[node] = oldSubtrees.get(i);
        topology.costs[node] = oldCosts.getDouble(i);
      }
    }
    return pays;
  }

  private boolean mayYetPay(double gain, int first, int second) {
    return merged.isEmpty()
        || (merged.size() < PATIENCE
            && -gain <= HOPE * (topology.costs[first] + topology.costs[second]));
  }

  private double remerge(int node) {
    double before = topology.costs[node];
    merged.add(node);
    oldSubtrees.add(topology.subtrees[node]);
    oldCosts.add(before);
    topology.merge(node);
    return before - topology.costs[node];
  }
}
