package org.skewlab.placement;

/** The nets' half-perimeter lengths, and how a move changes them. */
final class Wires {
  /** Measuring a net of more pins than this is avoided, unless a pin leaves its box's edge. */
  private static final int FEW_PINS = 6;

  /** In µm. */
  final double[] lengths;

  /** The nets of the move last tried, and the lengths that it gives them. */
  final int[] touched;

  final double[] tried;
  int touchedCount;

  private final Layout layout;
  private final Adjacency pins;

  // Each net's least and greatest x, then y; likewise for each net touched.
  private final double[] boxes;
  private final double[] triedBoxes;

  /** Where a net is among the touched, if it is. */
  private final int[] indexOf;

  private final boolean[] measured;

  Wires(Layout layout) {
    this.layout = layout;
    pins = layout.nets.objectsOfNet;
    lengths = new double[layout.nets.count];
    boxes = new double[4 * lengths.length];
    touched = new int[lengths.length];
    tried = new double[lengths.length];
    triedBoxes = new double[boxes.length];
    indexOf = new int[lengths.length];
    measured = new boolean[lengths.length];
  }

  void measureAll() {
    for (int net = 0; net < lengths.length; net++) {
      if (pins.size(net) > 0) {
        measure(net, boxes, 4 * net);
        lengths[net] = halfPerimeter(boxes, 4 * net);
      }
    }
  }

  /** The sum of the lengths, by their {@link Nets#shares}. */
  double total() {
    double total = 0;
    for (int net = 0; net < lengths.length; net++) {
      total += layout.nets.shares[net] * lengths[net];
    }
    return total;
  }

  /** Measures the nets of a move that is being tried out. */
  void follow(Move move) {
    Adjacency nets = layout.nets.netsOfObject;
    touchedCount = 0;
    for (int i = 0; i < move.count; i++) {
      int object = move.objects[i];
      for (int at = nets.first[object]; at < nets.first[object + 1]; at++) {
        follow(nets.items[at], object, move.oldX[i], move.oldY[i]);
      }
    }
    for (int index = 0; index < touchedCount; index++) {
      tried[index] = halfPerimeter(triedBoxes, 4 * index);
    }
  }

  /** What the move adds to the weighted sum of the lengths. */
  double growth(double[] weights) {
    double growth = 0;
    for (int index = 0; index < touchedCount; index++) {
      growth += weights[touched[index]] * (tried[index] - lengths[touched[index]]);
    }
    return growth;
  }

  void keep() {
    for (int index = 0; index < touchedCount; index++) {
      lengths[touched[index]] = tried[index];
      System.arraycopy(triedBoxes, 4 * index, boxes, 4 * touched[index], 4);
    }
  }

  private void follow(int net, int object, double oldX, double oldY) {
    int index = indexOf[net];
    boolean fresh = index >= touchedCount || touched[index] != net;
    if (fresh) {
      index = touchedCount++;
      indexOf[net] = index;
      touched[index] = net;
    } else if (measured[index]) {
      return;
    }
    int box = 4 * net;
    int at = 4 * index;
    measured[index] =
        pins.size(net) <= FEW_PINS
            || oldX <= boxes[box]
            || oldX >= boxes[box + 1]
            || oldY <= boxes[box + 2]
            || oldY >= boxes[box + 3];
    if (measured[index]) {
      measure(net, triedBoxes, at);
      return;
    } else if (fresh) {
      System.arraycopy(boxes, box, triedBoxes, at, 4);
    }
    triedBoxes[at] = Math.min(triedBoxes[at], layout.x[object]);
    triedBoxes[at + 1] = Math.max(triedBoxes[at + 1], layout.x[object]);
    triedBoxes[at + 2] = Math.min(triedBoxes[at + 2], layout.y[object]);
    triedBoxes[at + 3] = Math.max(triedBoxes[at + 3], layout.y[object]);
  }

  private void measure(int net, double[] into, int at) {
    int object = pins.items[pins.first[net]];
    double left = layout.x[object];
    double right = left;
    double bottom = layout.y[object];
    double top = bottom;
    for (int pin = pins.first[net] + 1; pin < pins.first[net + 1]; pin++) {
      object = pins.items[pin];
      left = Math.min(left, layout.x[object]);
      right = Math.max(right, layout.x[object]);
      bottom = Math.min(bottom, layout.y[object]);
      top = Math.max(top, layout.y[object]);
    }
    into[at] = left;
    into[at + 1] = right;
    into[at + 2] = bottom;
    into[at + 3] = top;
  }

  private static double halfPerimeter(double[] box, int at) {
    return (box[at + 1] - box[at]) + (box[at + 3] - box[at + 2]);
  }
}
