package org.skewlab.placement;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Draws moves: mostly of each object in turn, and within a range that follows their success. */
final class Proposals {
  /** The range shrinks while fewer moves than this share are kept, and grows while more are. */
  private static final double WANTED_SUCCESS = 0.2;

  /** In rows. */
  private static final double LEAST_RANGE = 2;

  /** The share of moves that aim at a neighbour on a net, however far it is. */
  private static final double AIMED = 0.5;

  private final Layout layout;
  private final Floorplan plan;
  private final SplittableRandom random;
  private final int[] objects;

  /** The running sum, over the objects, of what timing adds to their weights. */
  private final double[] urgencies;

  private double range;
  private int turn;

  Proposals(Layout layout, SplittableRandom random, boolean fromAfar) {
    this.layout = layout;
    this.random = random;
    plan = layout.plan;
    objects =
        IntStream.concat(Arrays.stream(layout.movableCells), Arrays.stream(layout.movablePorts))
            .toArray();
    urgencies = new double[objects.length];
    range = fromAfar ? plan.span() : 2 * LEAST_RANGE * plan.rowHeight;
  }

  int objectCount() {
    return objects.length;
  }

  /** In µm. */
  double range() {
    return range;
  }

  void adapt(double success) {
    range =
        Math.max(
            LEAST_RANGE * plan.rowHeight,
            Math.min(plan.span(), range * (1 - WANTED_SUCCESS + success)));
  }

  /** Finds the objects on which timing depends most. */
  void focus(Weights weights) {
    Adjacency nets = layout.nets.netsOfObject;
    double sum = 0;
    for (int i = 0; i < objects.length; i++) {
      int object = objects[i];
      sum += object < weights.pulls.length ? Math.abs(weights.pulls[object]) : 0;
      for (int at = nets.first[object]; at < nets.first[object + 1]; at++) {
        int net = nets.items[at];
        sum +=
            Math.max(0, weights.ofNets[net] - weights.perMicron)
                / layout.nets.objectsOfNet.size(net);
      }
      urgencies[i] = sum;
    }
  }

  /**
   * Proposes a move, and returns false if the one drawn is impossible.
   *
   * @param focused the chance that its object is drawn by urgency
   */
  boolean next(Move move, double focused) {
    int object = random.nextDouble() < focused ? urgent() : inTurn();
    double reach = range;
    double x = layout.x[object];
    double y = layout.y[object];
    Adjacency nets = layout.nets.netsOfObject;
    if (nets.size(object) > 0 && random.nextDouble() < AIMED) {
      int net = nets.get(object, below(nets.size(object)));
      int neighbour = layout.nets.objectsOfNet.get(net, below(layout.nets.objectsOfNet.size(net)));
      x = layout.x[neighbour];
      y = layout.y[neighbour];
      reach = LEAST_RANGE * plan.rowHeight;
    }
    if (object >= layout.cells) {
      int slot =
          layout.slots.nearest(x, y) + (int) Math.rint(offset(reach * layout.slots.density() + 1));
      return move.toSlot(object, Math.floorMod(slot, layout.slots.occupants.length));
    }
    int row =
        layout.rows[object]
            + (int) Math.rint((y - layout.y[object] + offset(reach)) / plan.rowHeight);
    int way = random.nextBoolean() ? 1 : -1;
    int column =
        layout.columns[object]
            + (way > 0 ? 0 : layout.widths[object] - 1)
            + (int) Math.rint((x - layout.x[object] + offset(reach)) / plan.siteWidth);
    return move.toSite(
        object,
        Math.max(0, Math.min(plan.rows - 1, row)),
        Math.max(0, Math.min(plan.sites - 1, column)),
        way);
  }

  private int inTurn() {
    turn = turn + 1 < objects.length ? turn + 1 : 0;
    return objects[turn];
  }

  private int urgent() {
    double total = urgencies[objects.length - 1];
    if (total == 0) {
      return inTurn();
    }
    int found = Arrays.binarySearch(urgencies, random.nextDouble() * total);
    return objects[Math.min(objects.length - 1, found >= 0 ? found : -found - 1)];
  }

  private int below(int bound) {
    return (int) (random.nextDouble() * bound);
  }

  private double offset(double most) {
    return (2 * random.nextDouble() - 1) * most;
  }
}
