package org.skewlab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.skewlab.netlist.Netlist;

/** Simulates a netlist cycle by cycle, from registers that hold 0. */
public final class Simulation {
  private final Netlist netlist;
  private final boolean[] values;

  public Simulation(Netlist netlist) {
    this.netlist = netlist;
    values = new boolean[netlist.netCount()];
  }

  /** Applies the inputs, returns the outputs that are 1, and then clocks the registers. */
  public Set<String> step(Predicate<String> input) {
    for (int net = 0; net < values.length; net++) {
      values[net] = net < netlist.inputCount() ? input.test(netlist.netName(net)) : evaluate(net);
    }
    Set<String> high = new TreeSet<>();
    for (int output = 0; output < netlist.outputCount(); output++) {
      if (values[netlist.outputNet(output)]) {
        high.add(netlist.netName(netlist.outputNet(output)));
      }
    }
    boolean[] before = values.clone();
    for (int net = netlist.inputCount(); net < netlist.firstLogicNet(); net++) {
      values[net] = before[netlist.fanin(net, 0)];
    }
    return high;
  }

  /** Random values for the inputs, the same whenever the cycle is. */
  public static Predicate<String> randomInputs(int cycle) {
    return name -> new SplittableRandom(1000L * name.hashCode() + cycle).nextBoolean();
  }

  /** Asserts that another circuit's steps give this netlist's outputs. */
  public static void assertAlike(Netlist netlist, Function<Predicate<String>, Set<String>> other) {
    Simulation original = new Simulation(netlist);
    for (int cycle = 0; cycle < 64; cycle++) {
      assertThat(other.apply(randomInputs(cycle))).isEqualTo(original.step(randomInputs(cycle)));
    }
  }

  private boolean evaluate(int net) {
    int pins = netlist.faninCount(net);
    long ones = IntStream.range(0, pins).filter(pin -> values[netlist.fanin(net, pin)]).count();
    return switch (netlist.driver(net)) {
      case INPUT, REGISTER, UNDRIVEN -> values[net];
      case ZERO -> false;
      case ONE -> true;
      case WIRE, BUF, OR -> ones > 0;
      case NOT, NOR -> ones == 0;
      case AND -> ones == pins;
      case NAND -> ones < pins;
      case XOR -> ones % 2 == 1;
      case XNOR -> ones % 2 == 0;
      case COVER -> netlist.cover(net).evaluate(pin -> values[netlist.fanin(net, pin)]);
    };
  }
}
