package org.skewlab.simulation;

/** Is told of all the energy that a simulation spends. */
interface Meter {
  Meter OFF = (point, now, start, top, end, picojoules) -> {};

  /** A triangle of power that a clock point has set off, and that is known at {@code now}. */
  void pulse(int point, long now, long start, long top, long end, double picojoules);
}
