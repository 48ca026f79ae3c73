package org.skewlab.power;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/** A netlist as Boolean functions. Its signals are the nets, and then what the cells store. */
final class SignalGraph {
  /** Every gate comes after those that drive it. */
  final List<Gate> gates = new ArrayList<>();

  /** Stands for unconnected pins, and is always 0. */
  final int open;

  private final CellNetlist netlist;
  private final IdentityHashMap<Logic, double[]> tables = new IdentityHashMap<>();

  SignalGraph(TimedCells timed) {
    netlist = timed.netlist();
    open = netlist.netCount();
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      Cell cell = netlist.cell(instance);
      if (cell.kind() == Cell.Kind.LATCH || cell.kind() == Cell.Kind.CLOCK_GATE) {
        add(state(instance), instance, cell.storage().next());
      }
      for (int pin = 0; pin < cell.pins().size(); pin++) {
        int net = netlist.net(instance, pin);
        if (net != CellNetlist.OPEN
            && cell.pins().get(pin).output()
            && timed.constant(net) == Logic.VARIES) {
          addOutput(instance, cell.pins().get(pin), net);
        }
      }
    }
    for (int register = 0; register < netlist.registerCount(); register++) {
      add(next(register), register, netlist.cell(register).storage().next());
    }
  }

  int signalCount() {
    return next(netlist.registerCount());
  }

  /** What an instance stores; for a clock gate, whether it is enabled. */
  int state(int instance) {
    return open + 1 + instance;
  }

  /** What a register stores at its next clock edge. */
  int next(int register) {
    return state(netlist.instanceCount()) + register;
  }

  /** The signal that an instance's cell knows by this number. */
  int signal(int instance, int own) {
    if (own == netlist.cell(instance).pins().size()) {
      return state(instance);
    }
    int net = netlist.net(instance, own);
    return net == CellNetlist.OPEN ? open : net;
  }

  private void addOutput(int instance, Cell.Pin pin, int net) {
    Cell cell = netlist.cell(instance);
    if (cell.kind() == Cell.Kind.CLOCK_GATE) {
      int[] inputs = {signal(instance, cell.storage().clock()), state(instance)};
      gates.add(
          new Gate(
              net,
              inputs,
              cell.storage().falling() ? new double[] {1, 1, 0, 1} : new double[] {0, 0, 0, 1}));
    } else if (pin.function().isPresent()) {
      add(net, instance, pin.function().get());
    }
  }

  private void add(int output, int instance, Logic function) {
    int[] inputs = new int[function.inputCount()];
    for (int input = 0; input < inputs.length; input++) {
      inputs[input] = signal(instance, function.signal(input));
    }
    gates.add(new Gate(output, inputs, tables.computeIfAbsent(function, SignalGraph::table)));
  }

  private static double[] table(Logic function) {
    return IntStream.range(0, 1 << function.inputCount())
        .mapToDouble(row -> function.at(row) ? 1 : 0)
        .toArray();
  }
}
