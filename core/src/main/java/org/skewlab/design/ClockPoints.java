package org.skewlab.design;

import java.util.List;
import java.util.OptionalInt;
import org.skewlab.dataflow.DataPath;
import org.skewlab.delay.DelayGraph;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;

/**
 * Numbers everything that has a clock timing: the registers, in the circuit's order, then any clock
 * gates, and then either one point for all tied ports, or each free input and each free output.
 */
public final class ClockPoints {
  private final Circuit circuit;
  private final int registers;
  private final int freeInputs;
  private final int count;
  private final boolean tied;
  private final List<String> names;

  ClockPoints(Circuit circuit, DelayGraph graph) {
    this.circuit = circuit;
    registers = circuit.registerCount();
    names = graph.pointNames();
    count = names.size();
    tied = graph.tied();
    freeInputs = 0;
  }

  ClockPoints(Circuit circuit, IoTiming io) {
    this.circuit = circuit;
    registers = circuit.registerCount();
    names = List.of();
    if (circuit instanceof Netlist netlist) {
      int ports = netlist.inputCount() + netlist.outputCount();
      tied = io == IoTiming.TIED && ports > 0;
      freeInputs = tied ? 0 : netlist.inputCount();
      count = registers + (tied ? 1 : ports);
    } else {
      tied = circuit instanceof DataPath || ((PairTable) circuit).hasPorts();
      freeInputs = 0;
      count = registers + (tied ? 1 : 0);
    }
  }

  public int count() {
    return count;
  }

  /** The point of the tied ports, whose timing is 0. */
  public OptionalInt reference() {
    return tied ? OptionalInt.of(count - 1) : OptionalInt.empty();
  }

  /** The point that launches a netlist's input or register net. */
  public int launching(int net) {
    int inputs = ((Netlist) circuit).inputCount();
    if (net >= inputs) {
      return net - inputs;
    }
    return tied ? registers : registers + net;
  }

  /** The point that captures a netlist's primary output. */
  public int ofOutput(int output) {
    return tied ? registers : registers + freeInputs + output;
  }

  /** A register's or a clock gate's name, {@code (io)}, {@code (input a)} or {@code (output y)}. */
  public String name(int point) {
    if (!names.isEmpty()) {
      return names.get(point);
    }
    if (point < registers) {
      return circuit.registerName(point);
    }
    if (tied) {
      return PairTable.PORTS;
    }
    Netlist netlist = (Netlist) circuit;
    int port = point - registers;
    return port < freeInputs
        ? "(input " + netlist.netName(port) + ")"
        : "(output " + netlist.netName(netlist.outputNet(port - freeInputs)) + ")";
  }
}
