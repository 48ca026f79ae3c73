package org.skewlab.netlist;

/** A place on the chip, in µm. */
public record Point(double x, double y) {
  /** The Manhattan distance. */
  public double distance(Point other) {
    return Math.abs(x - other.x) + Math.abs(y - other.y);
  }
}
