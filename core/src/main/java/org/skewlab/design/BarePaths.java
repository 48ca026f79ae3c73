package org.skewlab.design;

import org.skewlab.delay.DelayGraph;
import org.skewlab.netlist.Circuit;

/** A circuit that is known only by its paths. */
record BarePaths(DelayGraph graph) implements Circuit {
  @Override
  public int registerCount() {
    return graph.pointNames().size() - (graph.tied() ? 1 : 0);
  }

  @Override
  public String registerName(int register) {
    return graph.pointNames().get(register);
  }
}
