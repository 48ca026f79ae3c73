package org.skewlab.clocktree;

import org.skewlab.netlist.Point;

/**
 * Where a subtree's root may lie: a convex area with sides at multiples of 45 degrees, given by the
 * tightest bounds on x, y, u = x + y and v = x - y. Points and merging segments are special cases.
 */
record Region(
    double minX,
    double maxX,
    double minY,
    double maxY,
    double minU,
    double maxU,
    double minV,
    double maxV) {
  /** Regions that should just touch overlap by this much, so that rounding cannot part them. */
  private static final double OVERLAP = 1e-8;

  static Region of(Point at) {
    double u = at.x() + at.y();
    double v = at.x() - at.y();
    return new Region(at.x(), at.x(), at.y(), at.y(), u, u, v, v);
  }

  /** The least Manhattan distance between the two. */
  double distance(Region other) {
    double x = larger(minX - other.maxX, other.minX - maxX);
    double y = larger(minY - other.maxY, other.minY - maxY);
    double u = larger(minU - other.maxU, other.minU - maxU);
    double v = larger(minV - other.maxV, other.minV - maxV);
    return larger(larger(larger(x, y), larger(u, v)), 0);
  }

  /** All points within this distance. */
  Region grown(double by) {
    return new Region(
        minX - by, maxX + by, minY - by, maxY + by, minU - by, maxU + by, minV - by, maxV + by);
  }

  /** The points within one distance of this region and another of the other. Some must exist. */
  Region meeting(double reach, Region other, double otherReach) {
    return grown(reach + OVERLAP).within(other.grown(otherReach + OVERLAP));
  }

  /** The points on the shortest paths to the other region that lie this far along them. */
  Region towards(Region other, double distance, double least, double most) {
    Region meeting = meeting(most, other, distance - least);
    if (least == most) {
      return meeting;
    }
    Region start = meeting(0, other, distance);
    Region end = meeting(distance, other, 0);
    return meeting.within(
        new Region(
            smaller(start.minX, end.minX),
            larger(start.maxX, end.maxX),
            smaller(start.minY, end.minY),
            larger(start.maxY, end.maxY),
            meeting.minU,
            meeting.maxU,
            meeting.minV,
            meeting.maxV));
  }

  Point centre() {
    double x = (minX + maxX) / 2;
    double low = larger(minY, larger(minU - x, x - maxV));
    double high = smaller(maxY, smaller(maxU - x, x - minV));
    return new Point(x, (low + high) / 2);
  }

  Point nearest(Point to) {
    Region point = of(to);
    double distance = distance(point);
    return distance <= OVERLAP ? to : meeting(0, point, distance).centre();
  }

  /** The intersection. In the plane, each tightest bound follows from at most two others. */
  private Region within(Region other) {
    double x0 = larger(minX, other.minX);
    double x1 = smaller(maxX, other.maxX);
    double y0 = larger(minY, other.minY);
    double y1 = smaller(maxY, other.maxY);
    double u0 = larger(minU, other.minU);
    double u1 = smaller(maxU, other.maxU);
    double v0 = larger(minV, other.minV);
    double v1 = smaller(maxV, other.maxV);
    return new Region(
        larger(larger(x0, (u0 + v0) / 2), larger(u0 - y1, v0 + y0)),
        smaller(smaller(x1, (u1 + v1) / 2), smaller(u1 - y0, v1 + y1)),
        larger(larger(y0, (u0 - v1) / 2), larger(u0 - x1, x0 - v1)),
        smaller(smaller(y1, (u1 - v0) / 2), smaller(u1 - x0, x1 - v0)),
        larger(larger(u0, x0 + y0), larger(2 * x0 - v1, 2 * y0 + v0)),
        smaller(smaller(u1, x1 + y1), smaller(2 * x1 - v0, 2 * y1 + v1)),
        larger(larger(v0, x0 - y1), larger(2 * x0 - u1, u0 - 2 * y1)),
        smaller(smaller(v1, x1 - y0), smaller(2 * x1 - u0, u1 - 2 * y0)));
  }

  /** Faster than {@link Math#max}, which must mind NaN and the sign of zero. */
  static double larger(double a, double b) {
    return a > b ? a : b;
  }

  static double smaller(double a, double b) {
    return a < b ? a : b;
  }
}
