package org.skewlab.generate;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.NetlistBuilder;

/** A circuit under construction. Signals are numbers, and a gate's comes after its fan-in's. */
final class Logic {
  /** What drives one signal. Only inputs have a name of their own. */
  record Node(Driver driver, IntList fanin, String name) {}

  private static final int MOST_SIGNALS = 20_000_000;

  final List<Node> nodes = new ArrayList<>();

  /** Inputs named after the bus and numbered from 0, least significant first. */
  List<Integer> inputs(String bus, int width) {
    return IntStream.range(0, width).mapToObj(bit -> input(bus + bit)).toList();
  }

  int input(String name) {
    return append(new Node(Driver.INPUT, IntList.of(), name));
  }

  int gate(Driver driver, int... fanin) {
    return append(new Node(driver, IntList.of(fanin), ""));
  }

  List<Integer> registers(List<Integer> data) {
    return data.stream().map(bit -> gate(Driver.REGISTER, bit)).toList();
  }

  /** A register whose data input does not exist yet. */
  int openRegister() {
    return gate(Driver.REGISTER);
  }

  void closeRegister(int register, int data) {
    nodes.set(register, new Node(Driver.REGISTER, IntList.of(data), ""));
  }

  /** The sum of two unsigned numbers, by ripple carry. */
  List<Integer> add(List<Integer> a, List<Integer> b) {
    List<Integer> sum = new ArrayList<>();
    List<Integer> column = new ArrayList<>();
    for (int bit = 0; bit < Math.max(a.size(), b.size()) || !column.isEmpty(); bit++) {
      for (List<Integer> operand : List.of(b, a)) {
        if (bit < operand.size()) {
          column.add(0, operand.get(bit));
        }
      }
      sum.add(reduce(column));
    }
    return sum;
  }

  /** {@code a + (b << shift)}. */
  List<Integer> addShifted(List<Integer> a, List<Integer> b, int shift) {
    List<Integer> sum = new ArrayList<>(a.subList(0, Math.min(shift, a.size())));
    while (sum.size() < shift) {
      sum.add(gate(Driver.ZERO));
    }
    sum.addAll(add(a.subList(Math.min(shift, a.size()), a.size()), b));
    return sum;
  }

  /** Returns the sum bit of up to three bits, and leaves their carry in the list. */
  private int reduce(List<Integer> column) {
    int[] bits = column.stream().mapToInt(Integer::intValue).toArray();
    column.clear();
    if (bits.length == 1) {
      return bits[0];
    }
    int either = gate(Driver.XOR, bits[0], bits[1]);
    if (bits.length == 2) {
      column.add(gate(Driver.AND, bits[0], bits[1]));
      return either;
    }
    column.add(
        gate(Driver.NAND, gate(Driver.NAND, bits[0], bits[1]), gate(Driver.NAND, either, bits[2])));
    return gate(Driver.XOR, either, bits[2]);
  }

  /** The netlist whose outputs, named after the bus, are these distinct gates or registers. */
  Netlist toNetlist(String name, String bus, List<Integer> outputs) {
    String[] names = new String[nodes.size()];
    for (int bit = 0; bit < outputs.size(); bit++) {
      names[outputs.get(bit)] = bus + bit;
    }
    NetlistBuilder netlist = new NetlistBuilder(name, name);
    int[] nets = new int[names.length];
    for (int signal = 0; signal < names.length; signal++) {
      Node node = nodes.get(signal);
      String generated = (node.driver() == Driver.REGISTER ? "r" : "n") + signal;
      nets[signal] =
          netlist.net(
              names[signal] != null
                  ? names[signal]
                  : node.name().isEmpty() ? generated : node.name());
    }
    for (int signal = 0; signal < names.length; signal++) {
      Node node = nodes.get(signal);
      int[] fanin = node.fanin().intStream().map(source -> nets[source]).toArray();
      switch (node.driver()) {
        case INPUT -> netlist.input(nets[signal]);
        case REGISTER -> netlist.register(nets[signal], fanin[0], InitialValue.ZERO);
        default -> netlist.gate(nets[signal], node.driver(), fanin);
      }
    }
    outputs.forEach(signal -> netlist.output(nets[signal]));
    return netlist.build(warning -> {});
  }

  private int append(Node node) {
    if (nodes.size() == MOST_SIGNALS) {
      throw new InputException(
          "the circuit would pass the limit of " + MOST_SIGNALS + " nets; ask for a smaller one");
    }
    nodes.add(node);
    return nodes.size() - 1;
  }
}
