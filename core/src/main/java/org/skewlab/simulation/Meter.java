package org.skewlab.simulation;

/** Is told of all the energy that a simulation spends. */
interface Meter {
  Meter OFF = (now, start, top, end, picojoules) -> {};

  /** A triangle of power with these corners, which is known at the time {@code now}. */
  void pulse(long now, long start, long top, long end, double picojoules);
}
