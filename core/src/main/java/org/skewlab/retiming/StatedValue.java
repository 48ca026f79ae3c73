package org.skewlab.retiming;

import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;

/** The initial value that a rebuilt netlist states for a register of a chain. */
final class StatedValue {
  private StatedValue() {}

  /**
   * A register that was free to start anyhow stays so, unless a move has relied on its value or it
   * now stands for a parallel one too.
   *
   * @param value the data that it must start with: 0, 1 or {@link Nets#NONE}
   * @param original the netlist whose registers are numbered like the graph's
   */
  static InitialValue of(Retiming retiming, int node, int place, int value, Netlist original) {
    Chains chains = retiming.graph.chains;
    int kept = chains.register(node, place + retiming.lag[node]);
    if (kept != Nets.NONE
        && (value == Nets.NONE || !(chains.merged(kept) || isNearMove(retiming, node)))) {
      return original.initialValue(kept);
    }
    return value == Nets.NONE
        ? InitialValue.UNKNOWN
        : value == 1 ? InitialValue.ONE : InitialValue.ZERO;
  }

  private static boolean isNearMove(Retiming retiming, int node) {
    boolean[] near = {retiming.lag[node] != 0};
    retiming.graph.forNeighbours(node, other -> near[0] |= retiming.lag[other] != 0);
    return near[0];
  }
}
