package org.skewlab.sdc;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.netlist.GateEdit;
import org.skewlab.netlist.Netlist;

/**
 * The {@link MulticyclePaths} of gates with trimmed registers. Gates have no pin names, so a pin
 * goes by its net, which must then be a gate's and feed nothing else.
 */
public final class TrimmedGates {
  private final Netlist netlist;
  private final MulticyclePaths paths;
  private final IntArrayList sources = new IntArrayList();
  private final IntArrayList readers = new IntArrayList();

  /** Each net's only reader plus 1; 0 with none, and -1 with several. */
  private final int[] onlyReader;

  public TrimmedGates(Netlist netlist) {
    this.netlist = netlist;
    int nets = netlist.netCount();
    onlyReader = new int[nets];
    paths = new MulticyclePaths(nets + netlist.registerCount() + netlist.outputCount());
    for (int net = 0; net < nets; net++) {
      int register = net - netlist.inputCount();
      if (register < 0) {
        paths.start(net, new Target(Target.Kind.PORT, netlist.netName(net)));
      } else if (net < netlist.firstLogicNet()) {
        Target name = new Target(Target.Kind.CELL, netlist.registerName(register));
        paths.start(net, name);
        paths.end(nets + register, name);
        connect(netlist.fanin(net, 0), nets + register, false);
      } else {
        for (int pin = 0; pin < netlist.faninCount(net); pin++) {
          connect(netlist.fanin(net, pin), net, netlist.isTrimmed(net));
        }
      }
    }
    for (int output = 0; output < netlist.outputCount(); output++) {
      int end = nets + netlist.registerCount() + output;
      paths.end(end, new Target(Target.Kind.PORT, netlist.netName(netlist.outputNet(output))));
      connect(netlist.outputNet(output), end, false);
    }
  }

  /** The netlist with a buffer of no delay before each pin that needs a net of its own. */
  public Netlist withNamedPins() {
    int[] unnamed = paths.jumps().intStream().filter(arc -> !hasOwnNet(arc)).toArray();
    GateEdit edit = new GateEdit(netlist);
    for (int arc : unnamed) {
      edit.pad(sources.getInt(arc), readers.getInt(arc), Rational.ZERO);
    }
    return unnamed.length == 0 ? netlist : edit.build();
  }

  /** The exceptions, or an {@link InputException} that names a pin without a net of its own. */
  public List<PathException> exceptions() {
    return netlist.hasTrimmedRegisters() ? paths.exceptions(this::name) : List.of();
  }

  private void connect(int source, int reader, boolean trimmed) {
    paths.arc(source, reader, trimmed);
    sources.add(source);
    readers.add(reader);
    onlyReader[source] =
        onlyReader[source] == 0 || onlyReader[source] == reader + 1 ? reader + 1 : -1;
  }

  private boolean hasOwnNet(int arc) {
    return onlyReader[sources.getInt(arc)] > 0 && netlist.driver(sources.getInt(arc)).isGate();
  }

  private Target name(int arc) {
    String net = netlist.netName(sources.getInt(arc));
    if (!hasOwnNet(arc)) {
      throw new InputException(
          "gate "
              + InputException.quote(netlist.netName(readers.getInt(arc)))
              + " reads "
              + InputException.quote(net)
              + " past fewer trimmed registers than another net, and SDC has no name for that pin;"
              + " put a buffer before it, as trim-pipeline does");
    }
    return new Target(Target.Kind.NET, net);
  }
}
