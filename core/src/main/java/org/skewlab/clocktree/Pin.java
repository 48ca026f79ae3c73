package org.skewlab.clocktree;

import org.skewlab.netlist.Point;

/**
 * Something that a router must clock: a sink, or a gate or buffer with all that it drives.
 *
 * @param wished when in its range it would best tick
 */
record Pin(Subtree leaf, double wished) {
  Point at() {
    return leaf.vertex().at;
  }

  int point() {
    return leaf.vertex().point;
  }
}
