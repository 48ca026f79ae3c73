package org.skewlab.testing;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;

/** Simulates cells on one ungated clock cycle by cycle, from registers that hold 0. */
public final class CellSimulation {
  private final CellNetlist netlist;
  private final boolean[] values;
  private final boolean[] states;

  public CellSimulation(CellNetlist netlist) {
    this.netlist = netlist;
    values = new boolean[netlist.netCount()];
    states = new boolean[netlist.instanceCount()];
    netlist.constants().forEach((net, value) -> values[net] = value);
  }

  /** Applies the inputs, returns the outputs that are 1, and then clocks the registers. */
  public Set<String> step(Predicate<String> input) {
    netlist.ports().stream()
        .filter(CellNetlist.Port::input)
        .forEach(port -> values[port.net()] = input.test(port.name()));
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      List<Cell.Pin> pins = netlist.cell(instance).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        if (pins.get(pin).output() && netlist.net(instance, pin) != CellNetlist.OPEN) {
          values[netlist.net(instance, pin)] =
              pins.get(pin).function().orElseThrow().given(word(instance));
        }
      }
    }
    for (int register = 0; register < netlist.registerCount(); register++) {
      states[register] = netlist.cell(register).storage().next().given(word(register));
    }
    return netlist.ports().stream()
        .filter(port -> !port.input() && values[port.net()])
        .map(CellNetlist.Port::name)
        .collect(Collectors.toSet());
  }

  /** Each net's value in the last cycle. */
  public boolean[] values() {
    return values.clone();
  }

  private long word(int instance) {
    int pins = netlist.cell(instance).pins().size();
    long word = states[instance] ? 1L << pins : 0;
    for (int pin = 0; pin < pins; pin++) {
      int net = netlist.net(instance, pin);
      word |= net != CellNetlist.OPEN && values[net] ? 1L << pin : 0;
    }
    return word;
  }
}
