package org.skewlab.placement;

/** A rectangle, in the grid units of a DEF file. */
record Box(long left, long bottom, long right, long top) {
  static Box at(long x, long y) {
    return new Box(x, y, x, y);
  }

  long width() {
    return right - left;
  }

  long height() {
    return top - bottom;
  }

  /** The least box around both. */
  Box with(Box other) {
    return new Box(
        Math.min(left, other.left),
        Math.min(bottom, other.bottom),
        Math.max(right, other.right),
        Math.max(top, other.top));
  }
}
