package org.skewlab.netlist;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;

/**
 * Turns cells that a {@link Binding} made, and that have been rewired since, back into gates: one
 * for each cell. Ports and annotations are those of the gates that were bound.
 */
final class Unbinding {
  private final CellNetlist cells;
  private final Netlist source;
  private final NetlistBuilder gates;
  private final @Nullable String[] names;
  private final TakenNames takenNames = new TakenNames();

  /** The nets that a port, a gate or a register's data pin reads. */
  private final BitSet read = new BitSet();

  private Unbinding(CellNetlist cells, Netlist source) {
    this.cells = cells;
    this.source = source;
    gates = new NetlistBuilder(source.name(), source.name());
    names = new String[cells.netCount()];
  }

  static Netlist of(CellNetlist cells, Netlist source, IntFunction<InitialValue> initialValues) {
    Unbinding unbinding = new Unbinding(cells, source);
    unbinding.addPorts();
    unbinding.addRegisters(initialValues);
    unbinding.addGates();
    unbinding.addConstants();
    return unbinding.gates.build(warning -> {});
  }

  /** A clock port that binding added comes after the inputs, and is left out. */
  private void addPorts() {
    gates.annotate(source.annotations());
    source.annotations().clock().ifPresent(takenNames::add);
    for (CellNetlist.Port port : cells.ports().subList(0, source.inputCount())) {
      names[port.net()] = port.name();
      takenNames.add(port.name());
      gates.input(net(port.net()));
    }
    int output = 0;
    for (CellNetlist.Port port : cells.ports().stream().filter(each -> !each.input()).toList()) {
      String wish = source.netName(source.outputNet(output++));
      String name = wish.equals(names[port.net()]) ? wish : takenNames.fresh(port.name());
      if (names[port.net()] == null) {
        names[port.net()] = name;
      } else if (!name.equals(names[port.net()])) {
        gates.gate(gates.net(name), Driver.WIRE, net(port.net()));
      }
      read.set(port.net());
      gates.output(gates.net(name));
    }
  }

  /** A register is named after its instance, unless it drives a port. */
  private void addRegisters(IntFunction<InitialValue> initialValues) {
    int[] held = new int[cells.registerCount()];
    for (int register = 0; register < held.length; register++) {
      String name = cells.instanceName(register);
      int plain = output(register, true);
      if (plain != CellNetlist.OPEN && names[plain] == null) {
        names[plain] = takenNames.fresh(name);
      }
      held[register] = plain == CellNetlist.OPEN ? gates.net(takenNames.fresh(name)) : net(plain);
    }
    for (int register = 0; register < held.length; register++) {
      int data = cells.net(register, cells.cell(register).storage().next().signal(0));
      read.set(data);
      gates.register(held[register], net(data), initialValues.apply(register));
      if (output(register, false) != CellNetlist.OPEN) {
        gates.gate(net(output(register, false)), Driver.NOT, held[register]);
      }
    }
  }

  /** The net on which a register repeats its data, or inverts it. */
  private int output(int register, boolean repeats) {
    Cell cell = cells.cell(register);
    boolean whileSet = cell.storage().next().at(1) == repeats;
    return IntStream.range(0, cell.pins().size())
        .filter(pin -> cell.pins().get(pin).function().filter(f -> f.at(1) == whileSet).isPresent())
        .map(pin -> cells.net(register, pin))
        .findFirst()
        .orElse(CellNetlist.OPEN);
  }

  /** Readers come first, so that an inverter that only clocks registers is known for one. */
  private void addGates() {
    BitSet clocks = new BitSet();
    for (int register = 0; register < cells.registerCount(); register++) {
      clocks.set(cells.net(register, cells.cell(register).storage().clock()));
    }
    for (int instance = cells.instanceCount() - 1; instance >= cells.registerCount(); instance--) {
      List<Cell.Pin> pins = cells.cell(instance).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        int net = cells.net(instance, pin);
        if (pins.get(pin).output()
            && net != CellNetlist.OPEN
            && (read.get(net) || !clocks.get(net))) {
          addGate(instance, net(net), pins.get(pin).function().orElseThrow());
        }
      }
    }
  }

  private void addGate(int instance, int net, Logic function) {
    int[] fanin = new int[function.inputCount()];
    for (int input = 0; input < fanin.length; input++) {
      read.set(cells.net(instance, function.signal(input)));
      fanin[input] = net(cells.net(instance, function.signal(input)));
    }
    for (Driver gate : namedGates(fanin.length)) {
      if (rows(function).allMatch(row -> function.at(row) == value(gate, fanin.length, row))) {
        gates.gate(net, gate, fanin);
        return;
      }
    }
    List<String> cubes =
        rows(function).filter(function::at).mapToObj(row -> cube(fanin.length, row)).toList();
    gates.cover(net, new Cover(cubes, true), fanin);
  }

  /** A net that nothing drives is tied to 0, because a register may now lie behind it. */
  private void addConstants() {
    for (int net : read.stream().toArray()) {
      if (gates.drivers.get(net(net)) == Driver.UNDRIVEN) {
        gates.gate(net(net), cells.constants().getOrDefault(net, false) ? Driver.ONE : Driver.ZERO);
      }
    }
  }

  private static List<Driver> namedGates(int inputs) {
    return switch (inputs) {
      case 0 -> List.of(Driver.ZERO, Driver.ONE);
      case 1 -> List.of(Driver.BUF, Driver.NOT);
      default -> List.of(Driver.AND, Driver.NAND, Driver.OR, Driver.NOR, Driver.XOR, Driver.XNOR);
    };
  }

  private static boolean value(Driver gate, int inputs, int row) {
    int ones = Integer.bitCount(row);
    return switch (gate) {
      case AND, BUF, ONE -> ones == inputs;
      case NAND, NOT, ZERO -> ones < inputs;
      case OR -> ones > 0;
      case NOR -> ones == 0;
      default -> (ones % 2 == 1) == (gate == Driver.XOR);
    };
  }

  private static IntStream rows(Logic function) {
    return IntStream.range(0, 1 << function.inputCount());
  }

  private static String cube(int inputs, int row) {
    return IntStream.range(0, inputs)
        .mapToObj(input -> Integer.toString((row >> input) & 1))
        .collect(Collectors.joining());
  }

  private int net(int cellNet) {
    String name = names[cellNet];
    if (name == null) {
      name = takenNames.fresh(cells.netName(cellNet));
      names[cellNet] = name;
    }
    return gates.net(name);
  }
}
