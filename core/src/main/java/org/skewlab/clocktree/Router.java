package org.skewlab.clocktree;

import java.util.List;

/** One of the algorithms. */
interface Router {
  /** Merges a net's pins, of which there is at least one, so that each ticks within its range. */
  Subtree route(ClockNet net, List<Pin> pins);
}
