package org.skewlab.placement;

import java.util.Arrays;

/**
 * Finds, along one axis, the positions at which springs balance.
 *
 * <p>A net is a spring from each pin to the two outermost, with the stiffness at which their energy
 * equals its length (Spindler, Schlichtmann and Johannes's bound-to-bound model). The linear system
 * is solved by conjugate gradients from the last positions, for a fixed number of steps.
 */
final class Springs {
  private final Adjacency pins;
  private final boolean[] free;
  private final int[] ends;
  private final double[] stiffness;
  private final double[] diagonal;
  private final double[] residual;
  private final double[] direction;
  private final double[] product;
  private double[] at = new double[0];
  private double shortest;
  private int count;

  /** Springs that move these objects, and no others. */
  Springs(Layout layout, int[] objects) {
    pins = layout.nets.objectsOfNet;
    free = new boolean[layout.x.length];
    Arrays.stream(objects).forEach(object -> free[object] = true);
    stiffness = new double[2 * pins.items.length];
    ends = new int[2 * stiffness.length];
    diagonal = new double[free.length];
    residual = new double[free.length];
    direction = new double[free.length];
    product = new double[free.length];
  }

  /**
   * Starts a system over these positions, which {@link #solve} changes.
   *
   * @param shortest any shorter spring is as stiff as one of this length
   */
  void connect(double[] positions, double[] netWeights, double shortest) {
    at = positions;
    this.shortest = shortest;
    count = 0;
    Arrays.fill(diagonal, 0);
    Arrays.fill(residual, 0);
    for (int net = 0; net < netWeights.length; net++) {
      if (pins.size(net) > 0) {
        connect(pins.first[net], pins.first[net + 1], netWeights[net] / (pins.size(net) - 1));
      }
    }
  }

  /** Draws an object to a place, as strongly as a net of this weight. */
  void anchor(int object, double place, double weight) {
    double stiff = weight / Math.max(shortest, Math.abs(place - at[object]));
    diagonal[object] += stiff;
    residual[object] += stiff * (place - at[object]);
  }

  /** Every free object must have an anchor. */
  void solve(int steps) {
    double size = 0;
    for (int object = 0; object < free.length; object++) {
      direction[object] = free[object] ? residual[object] / diagonal[object] : 0;
      size += residual[object] * direction[object];
    }
    double negligible = size * 1e-12;
    for (int step = 0; step < steps && size > negligible; step++) {
      double length = size / multiply();
      double next = 0;
      for (int object = 0; object < free.length; object++) {
        if (free[object]) {
          at[object] += length * direction[object];
          residual[object] -= length * product[object];
          product[object] = residual[object] / diagonal[object];
          next += residual[object] * product[object];
        }
      }
      double kept = next / size;
      for (int object = 0; object < free.length; object++) {
        direction[object] = free[object] ? product[object] + kept * direction[object] : 0;
      }
      size = next;
    }
  }

  /** Multiplies the direction by the matrix, and returns the curvature along it. */
  private double multiply() {
    for (int object = 0; object < free.length; object++) {
      product[object] = diagonal[object] * direction[object];
    }
    for (int spring = 0; spring < count; spring++) {
      int one = ends[2 * spring];
      int other = ends[2 * spring + 1];
      product[one] -= stiffness[spring] * direction[other];
      product[other] -= stiffness[spring] * direction[one];
    }
    double curvature = 0;
    for (int object = 0; object < free.length; object++) {
      curvature += direction[object] * product[object];
    }
    return curvature;
  }

  private void connect(int from, int to, double weight) {
    int low = pins.items[from];
    int high = pins.items[from + 1];
    if (at[low] > at[high]) {
      low = high;
      high = pins.items[from];
    }
    for (int pin = from + 2; pin < to; pin++) {
      int object = pins.items[pin];
      low = at[object] < at[low] ? object : low;
      high = at[object] > at[high] ? object : high;
    }
    join(low, high, weight);
    for (int pin = from; pin < to; pin++) {
      int object = pins.items[pin];
      if (object != low && object != high) {
        join(object, low, weight);
        join(object, high, weight);
      }
    }
  }

  private void join(int one, int other, double weight) {
    double stretch = at[other] - at[one];
    double stiff = weight / Math.max(shortest, Math.abs(stretch));
    diagonal[one] += stiff;
    diagonal[other] += stiff;
    residual[one] += stiff * stretch;
    residual[other] -= stiff * stretch;
    ends[2 * count] = one;
    ends[2 * count + 1] = other;
    stiffness[count++] = stiff;
  }
}
