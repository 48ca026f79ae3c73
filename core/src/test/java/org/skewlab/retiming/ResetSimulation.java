package org.skewlab.retiming;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;

/** Simulates cells cycle by cycle, with their asynchronous resets, which ports must drive. */
final class ResetSimulation {
  private final CellNetlist netlist;
  private final BitSet high = new BitSet();
  private final BitSet states = new BitSet();

  ResetSimulation(CellNetlist netlist) {
    this.netlist = netlist;
    netlist.constants().forEach(high::set);
  }

  void start(String register, boolean state) {
    states.set(netlist.findInstance(register).orElseThrow(), state);
  }

  /** Applies the inputs, returns the outputs that are 1, and then clocks the registers. */
  Set<String> step(Predicate<String> input) {
    Set<String> outputs = new TreeSet<>();
    netlist.ports().stream()
        .filter(CellNetlist.Port::input)
        .forEach(port -> high.set(port.net(), input.test(port.name())));
    reset();
    IntStream.range(0, netlist.instanceCount()).forEach(this::drive);
    netlist.ports().stream()
        .filter(port -> !port.input() && high.get(port.net()))
        .forEach(port -> outputs.add(port.name()));
    IntStream.range(0, netlist.registerCount())
        .forEach(
            register ->
                states.set(
                    register, netlist.cell(register).storage().next().given(signals(register))));
    reset();
    return outputs;
  }

  private void reset() {
    for (int register = 0; register < netlist.registerCount(); register++) {
      Cell.Storage storage = netlist.cell(register).storage();
      for (int reset = 0; reset < storage.resets().size(); reset++) {
        if (storage.resets().get(reset).given(signals(register))) {
          states.set(register, storage.resetStates().get(reset));
        }
      }
    }
  }

  private void drive(int instance) {
    List<Cell.Pin> pins = netlist.cell(instance).pins();
    for (int pin = 0; pin < pins.size(); pin++) {
      int net = netlist.net(instance, pin);
      if (net != CellNetlist.OPEN) {
        pins.get(pin)
            .function()
            .ifPresent(function -> high.set(net, function.given(signals(instance))));
      }
    }
  }

  private long signals(int instance) {
    int pins = netlist.cell(instance).pins().size();
    return IntStream.rangeClosed(0, pins)
        .filter(
            pin ->
                pin == pins
                    ? states.get(instance)
                    : netlist.net(instance, pin) != CellNetlist.OPEN
                        && high.get(netlist.net(instance, pin)))
        .mapToLong(pin -> 1L << pin)
        .sum();
  }
}
