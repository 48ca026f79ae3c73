package org.skewlab.retiming;

import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.NetlistBuilder;
import org.skewlab.testing.Simulation;

/** Gives netlists initial values, and compares netlists that have them. */
final class Starts {
  private Starts() {}

  static Netlist withRandomValues(Netlist netlist, Random random) {
    return copy(
        netlist,
        (copy, register) -> {
          int net = netlist.registerNet(register);
          copy.register(
              net,
              netlist.fanin(net, 0),
              random.nextBoolean() ? InitialValue.ONE : InitialValue.ZERO);
        });
  }

  /** Asserts that both give the same outputs from the first cycle on. */
  static void assertAlike(Netlist original, Netlist relocated) {
    Simulation.assertAlike(
        startingAtZero(original), new Simulation(startingAtZero(relocated))::step);
  }

  /** A register that starts at 1 becomes one that starts at 0, between inverters. */
  static Netlist startingAtZero(Netlist netlist) {
    return copy(
        netlist,
        (copy, register) -> {
          int net = netlist.registerNet(register);
          Driver gate =
              netlist.initialValue(register) == InitialValue.ONE ? Driver.NOT : Driver.BUF;
          int data = copy.net("data " + register);
          int state = copy.net("state " + register);
          copy.gate(data, gate, netlist.fanin(net, 0));
          copy.register(state, data, InitialValue.ZERO);
          copy.gate(net, gate, state);
        });
  }

  private static Netlist copy(Netlist netlist, ObjIntConsumer<NetlistBuilder> addRegister) {
    NetlistBuilder copy = new NetlistBuilder(netlist.name(), netlist.name());
    IntStream.range(0, netlist.netCount()).mapToObj(netlist::netName).forEach(copy::net);
    IntStream.range(0, netlist.inputCount()).forEach(copy::input);
    IntStream.range(0, netlist.outputCount()).map(netlist::outputNet).forEach(copy::output);
    IntStream.range(0, netlist.registerCount())
        .forEach(register -> addRegister.accept(copy, register));
    for (int net = netlist.firstLogicNet(); net < netlist.netCount(); net++) {
      if (netlist.driver(net) == Driver.COVER) {
        copy.cover(net, netlist.cover(net), GateSubject.inputs(netlist, net));
      } else if (netlist.driver(net) != Driver.UNDRIVEN) {
        copy.gate(net, netlist.driver(net), GateSubject.inputs(netlist, net));
      }
    }
    return copy.build(warning -> {});
  }
}
