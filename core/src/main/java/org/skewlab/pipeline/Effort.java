package org.skewlab.pipeline;

import org.skewlab.design.Design;
import org.skewlab.netlist.Netlist;

/** What one phase of the search may still spend, counted in nets and edges timed. */
final class Effort {
  private static final double USUAL = 2e6;
  private static final long OVERHEAD = 300;

  /** The share of the usual effort that was granted. */
  final double factor;

  private final long timing;
  private double left;

  Effort(Design design, double factor) {
    this.factor = factor;
    left = factor * USUAL;
    timing =
        OVERHEAD
            + (design.circuit() instanceof Netlist gates
                ? gates.netCount()
                : design.delayGraph().orElseThrow().setup().edgeCount());
  }

  boolean isLeft() {
    return left > 0;
  }

  /** Spends an amount and a fixed overhead, and says whether anything was left before. */
  boolean spend(long amount) {
    boolean wasLeft = isLeft();
    left -= (double) (10 * OVERHEAD + amount);
    return wasLeft;
  }

  /** Spends what timing the design this many times takes. */
  void spendOnTiming(int times) {
    left -= (double) times * timing;
  }
}
