package org.skewlab.clocktree;

import java.util.Arrays;
import org.skewlab.method.Budget;
import org.skewlab.netlist.Point;

/**
 * Shortens the paths between critical pairs, by moving each subtree of a {@link Skeleton} to the
 * wire where it costs least.
 *
 * <p>The cost is the sum of the checks' weights, and a price on wire. A weight grows exponentially
 * with its pair's path, so it is a product over that path's wires. One sweep up the tree and one
 * down thus price every wire for one subtree, in O(n).
 */
final class Reshaping {
  /** How many branches are taken to wait for a subtree that ticks too early. */
  private static final double EARLY = 3;

  private static final double LARGEST_EXPONENT = 100;

  private final Technology technology;
  private final Skeleton tree;
  private final Criticality criticality;

  /** Each check's weight if its pair had no path. */
  private final double[] bareWeights;

  /** The rate at which a weight grows, for each µm. */
  private final double growth;

  private final double wirePrice;

  /** In µm for each ns. */
  private final double delayPrice;

  private final int[] nodeOfPoint;

  /** By how much the wire above each node multiplies a weight. */
  private final double[] factors;

  // For the subtree in hand: the weights of its checks with each node, with all below that node as
  // seen from it, and with all the rest as seen from its parent.
  private final double[] own;
  private final double[] below;
  private final double[] beyond;

  Reshaping(
      Skeleton tree,
      Criticality criticality,
      double[] bareWeights,
      double growth,
      double wirePrice,
      Technology technology) {
    this.technology = technology;
    this.tree = tree;
    this.criticality = criticality;
    this.bareWeights = bareWeights;
    this.growth = growth;
    delayPrice = technology.buffers().isEmpty() ? 0 : technology.beta() / technology.typicalDelay();
    this.wirePrice = wirePrice;
    nodeOfPoint = new int[criticality.first.length];
    Arrays.fill(nodeOfPoint, Skeleton.NONE);
    factors = new double[tree.size];
    for (int node = 0; node < tree.size; node++) {
      refresh(node);
      if (tree.vertices[node].point != Vertex.NO_POINT) {
        nodeOfPoint[tree.vertices[node].point] = node;
      }
    }
    own = new double[tree.size];
    below = new double[tree.size];
    beyond = new double[tree.size];
  }

  /** Tries every so many of the subtrees, from the given one on. */
  void sweep(int start, int stride, Budget budget) {
    for (int node = start; node < tree.size; node += stride) {
      budget.checkDeadline();
      if (tree.siblings[node] != Skeleton.NONE) {
        gatherChecks(node);
        spread(node);
        moveToCheapest(node);
      }
    }
  }

  private double factor(double length) {
    return length == 0 ? 1 : StrictMath.exp(Region.smaller(LARGEST_EXPONENT, growth * length));
  }

  private void refresh(int node) {
    factors[node] = factor(tree.length(node));
  }

  private boolean isWithin(int node, int top) {
    int offset = tree.places[node] - tree.places[top];
    return offset >= 0 && offset < tree.spans[top];
  }

  /** Weighs the checks that leave a subtree, counting only the paths inside it. */
  private void gatherChecks(int top) {
    Arrays.fill(own, 0);
    // Inside the subtree, this array is free to hold each node's factor from the top.
    double[] fromTop = beyond;
    for (int place = tree.places[top]; place < tree.places[top] + tree.spans[top]; place++) {
      int node = tree.order[place];
      int point = tree.vertices[node].point;
      fromTop[node] = node == top ? 1 : fromTop[tree.parents[node]] * factors[node];
      if (point == Vertex.NO_POINT) {
        continue;
      }
      for (int entry = criticality.first[point]; entry < criticality.first[point + 1]; entry++) {
        int other = nodeOfPoint[criticality.others[entry]];
        if (other != Skeleton.NONE && !isWithin(other, top)) {
          own[other] += bareWeights[criticality.checks[entry]] * fromTop[node];
        }
      }
    }
  }

  private void spread(int top) {
    System.arraycopy(own, 0, below, 0, own.length);
    double ofRoots = 0;
    for (int place = tree.size - 1; place >= 0; place--) {
      int node = tree.order[place];
      if (tree.parents[node] == Skeleton.NONE) {
        ofRoots += below[node];
      } else {
        below[tree.parents[node]] += below[node] * factors[node];
      }
    }
    for (int place = 0;
        place < tree.size;
        place += tree.order[place] == top ? tree.spans[top] : 1) {
      int node = tree.order[place];
      int parent = tree.parents[node];
      int sibling = tree.siblings[node];
      beyond[node] =
          parent == Skeleton.NONE
              ? Region.larger(0, ofRoots - below[node])
              : beyond[parent] * factors[parent]
                  + own[parent]
                  + (sibling == Skeleton.NONE ? 0 : below[sibling] * factors[sibling]);
    }
  }

  /**
   * What buffers a subtree would need on another wire, in µm. If it must tick before that wire
   * does, all that hangs from the wires above must wait as well.
   */
  private double bufferCost(int top, int onto) {
    double late = Region.larger(0, tree.timings[top] - tree.timings[onto]);
    double early = Region.larger(0, tree.timings[tree.parents[onto]] - tree.timings[top]);
    return technology.beta() + delayPrice * (late + EARLY * early);
  }

  private void moveToCheapest(int top) {
    int fork = tree.parents[top];
    int sibling = tree.siblings[top];
    Point from = tree.at(top);
    Point upper = tree.at(tree.parents[fork]);
    Point lower = tree.at(sibling);
    double bend = tree.length(fork) + tree.length(sibling) - upper.distance(lower);
    double least =
        (1 - 1e-6) * (factors[top] * beyond[top] + wirePrice * (tree.length(top) + bend));
    int best = Skeleton.NONE;
    Point bestTap = from;
    for (int node = 0; node < tree.size; node++) {
      double pull = below[node] + beyond[node];
      if (pull >= least || tree.drivers[node] != tree.drivers[top] || isWithin(node, top)) {
        continue;
      }
      Point parent = tree.at(tree.parents[node]);
      Point tap = SteinerTree.tap(tree.at(node), parent, from);
      double link = tap.distance(from);
      double wire = link;
      if (node == fork || node == sibling) {
        wire += upper.distance(tap) + tap.distance(lower) - upper.distance(lower);
      } else {
        wire += bufferCost(top, node);
      }
      if (pull * (1 + growth * link) + wirePrice * wire < least) {
        double cost =
            below[node] * factor(link + tap.distance(tree.at(node)))
                + beyond[node] * factor(link + tap.distance(parent))
                + wirePrice * wire;
        if (cost < least) {
          least = cost;
          best = node;
          bestTap = tap;
        }
      }
    }
    if (best != Skeleton.NONE) {
      tree.regraft(top, best, bestTap);
      for (int moved : new int[] {top, fork, sibling, best}) {
        refresh(moved);
      }
    }
  }
}
