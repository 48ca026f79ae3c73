package org.skewlab.netlist;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;

/** An undriven net is an error if a register or an output depends on it, and else a warning. */
final class UndrivenNets {
  private static final int MOST_WARNINGS = 10;

  private UndrivenNets() {}

  static void check(NetlistBuilder nets, int[] order, Consumer<String> warnings) {
    if (!nets.drivers.contains(Driver.UNDRIVEN)) {
      return;
    }
    boolean[] observed = observed(nets, order);
    IntArrayList fatal = new IntArrayList();
    IntArrayList harmless = new IntArrayList();
    for (int net = 0; net < order.length; net++) {
      if (nets.drivers.get(net) == Driver.UNDRIVEN) {
        (observed[net] ? fatal : harmless).add(net);
      }
    }
    if (!fatal.isEmpty()) {
      throw error(nets, fatal);
    }
    for (int i = 0; i < Math.min(harmless.size(), MOST_WARNINGS); i++) {
      int net = harmless.getInt(i);
      int unlisted = i == MOST_WARNINGS - 1 ? harmless.size() - MOST_WARNINGS : 0;
      warnings.accept(
          nets.placeOf(net)
              + "net "
              + nets.quoted(net)
              + " is never driven, but feeds only logic that reaches no register or output"
              + (unlisted > 0 ? " (and so do " + unlisted + " more)" : ""));
    }
  }

  private static boolean[] observed(NetlistBuilder nets, int[] order) {
    boolean[] observed = new boolean[order.length];
    nets.outputs.forEach((int net) -> observed[net] = true);
    nets.registers.forEach((int net) -> observed[nets.fanin(net, 0)] = true);
    for (int i = order.length - 1; i >= 0; i--) {
      int net = order[i];
      for (int pin = 0; observed[net] && pin < nets.faninCount(net); pin++) {
        observed[nets.fanin(net, pin)] = true;
      }
    }
    return observed;
  }

  private static InputException error(NetlistBuilder nets, IntArrayList undriven) {
    int net = undriven.getInt(0);
    String start = nets.placeOf(net) + "net " + nets.quoted(net) + " is never driven";
    if (undriven.size() > 1) {
      return new InputException(
          start + ", nor are " + (undriven.size() - 1) + " more; is the file truncated?");
    }
    // A misspelling leaves the net that was meant unread, unless only its case differs.
    BitSet read = new BitSet();
    nets.fanins.forEach((int source) -> read.set(source));
    nets.outputs.forEach((int output) -> read.set(output));
    List<String> candidates = new ArrayList<>();
    for (int other = 0; other < nets.names.size(); other++) {
      String name = nets.names.get(other);
      if (other != net && (!read.get(other) || name.equalsIgnoreCase(nets.names.get(net)))) {
        candidates.add(name);
      }
    }
    return new InputException(
        start
            + "; "
            + Spelling.closest(nets.names.get(net), candidates)
                .map(name -> "did you mean " + InputException.quote(name) + "? If not, ")
                .orElse("")
            + "declare it as an input, or check whether the file is truncated");
  }
}
