package org.skewlab.netlist;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.skewlab.input.InputException;

/** Orders nets topologically, by a depth-first search that keeps each cone of logic together. */
final class NetOrder {
  private static final int NETS_SHOWN = 10;

  private NetOrder() {}

  /** Inputs, then registers, then every other net after its fan-in. */
  static int[] of(NetlistBuilder nets) {
    int count = nets.names.size();
    IntArrayList order = new IntArrayList(count);
    order.addAll(nets.inputs);
    order.addAll(nets.registers);
    boolean[] placed = new boolean[count];
    for (int i = 0; i < order.size(); i++) {
      placed[order.getInt(i)] = true;
    }
    int[] pinsSeen = new int[count];
    IntArrayList path = new IntArrayList();
    for (int start = 0; start < count; start++) {
      if (!placed[start]) {
        path.push(start);
      }
      while (!path.isEmpty()) {
        int net = path.topInt();
        if (pinsSeen[net] == nets.faninCount(net)) {
          placed[net] = true;
          order.add(path.popInt());
          continue;
        }
        int source = nets.fanin(net, pinsSeen[net]++);
        if (!placed[source]) {
          if (pinsSeen[source] > 0) {
            throw loop(nets, path, source);
          }
          path.push(source);
        }
      }
    }
    return order.elements();
  }

  private static InputException loop(NetlistBuilder nets, IntArrayList path, int first) {
    int length = path.size() - path.indexOf(first);
    StringBuilder loop = new StringBuilder(nets.names.get(first));
    for (int i = 0; i < Math.min(length, NETS_SHOWN); i++) {
      loop.append(" -> ").append(nets.names.get(path.peekInt(i)));
    }
    if (length > NETS_SHOWN) {
      loop.append(" -> ... (").append(length).append(" gates)");
    }
    return new InputException(
        nets.placeOf(first) + "combinational loop " + loop + "; break it with a register");
  }
}
