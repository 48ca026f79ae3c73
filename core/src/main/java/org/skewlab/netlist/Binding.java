package org.skewlab.netlist;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Corner;
import org.skewlab.library.Libraries;
import org.skewlab.library.Logic;

/**
 * Realises gates and registers with a library's cells, found by function: the smallest, and among
 * equals the first listed. A gate that the library lacks is decomposed into ones that it has.
 */
final class Binding {
  private static final int WIDEST_CELL = 6;

  /** A truth table: bit {@code r} is the value where input {@code i} is bit {@code i} of r. */
  private record Shape(int inputs, long table) {
    static Shape of(int inputs, IntPredicate row) {
      long table = 0;
      for (int r = 0; r < 1 << inputs; r++) {
        table |= row.test(r) ? 1L << r : 0;
      }
      return new Shape(inputs, table);
    }
  }

  private final CellNetlistBuilder netlist;
  private final Map<Shape, Cell> gates = new HashMap<>();
  private final List<Cell> flipFlops = new ArrayList<>();
  private final Map<Integer, Integer> inverses = new HashMap<>();
  private final Map<Boolean, Integer> ties = new HashMap<>();

  Binding(CellNetlistBuilder netlist) {
    this.netlist = netlist;
    List<Corner> corners = netlist.libraries.corners();
    List<Cell> cells = new ArrayList<>(corners.get(0).cells());
    cells.removeIf(cell -> !cell.isGeneralPurpose());
    cells.sort(Comparator.comparingDouble(Cell::area));
    for (Cell cell : cells) {
      List<Cell.Pin> outputs = cell.pins().stream().filter(Cell.Pin::output).toList();
      int inputs = cell.pins().size() - outputs.size();
      if (cell.kind() == Cell.Kind.LOGIC && outputs.size() == 1 && inputs <= WIDEST_CELL) {
        outputs
            .get(0)
            .function()
            .filter(function -> function.inputCount() == inputs)
            .ifPresent(function -> gates.putIfAbsent(Shape.of(inputs, function::at), cell));
      } else if (cell.kind() == Cell.Kind.FLIP_FLOP && isPlain(cell)) {
        flipFlops.add(cell);
      }
    }
    flipFlops.sort(Comparator.comparingInt(cell -> cell.storage().resets().size()));
  }

  static CellNetlist of(Netlist source, Libraries libraries) {
    CellNetlistBuilder cells = new CellNetlistBuilder(source.name(), source.name(), libraries);
    cells.boundFrom = source;
    // A register keeps its name, unless a port has it: Verilog has one name space for both.
    BitSet ports = new BitSet();
    IntStream.range(0, source.outputCount()).forEach(output -> ports.set(source.outputNet(output)));
    int[] nets = new int[source.netCount()];
    int clock = CellNetlist.OPEN;
    for (int net = 0; net < nets.length; net++) {
      String name = source.netName(net);
      boolean renamed = source.driver(net) == Driver.REGISTER && !ports.get(net);
      nets[net] =
          source.driver(net) == Driver.WIRE
              ? nets[source.fanin(net, 0)]
              : cells.net(renamed ? name + "_q" : name);
      if (net < source.inputCount()) {
        cells.port(new CellNetlist.Port(name, OptionalInt.empty(), true, nets[net]));
        clock = source.annotations().clock().equals(Optional.of(name)) ? nets[net] : clock;
      }
    }
    if (clock == CellNetlist.OPEN && source.registerCount() > 0) {
      clock = cells.net(source.annotations().clock().orElse("clk"));
      cells.port(new CellNetlist.Port(cells.netNames.get(clock), OptionalInt.empty(), true, clock));
    }
    for (int output = 0; output < source.outputCount(); output++) {
      int net = source.outputNet(output);
      String name = source.netName(net);
      name = net < source.inputCount() ? cells.netNames.get(cells.net(name + "_out")) : name;
      cells.port(new CellNetlist.Port(name, OptionalInt.empty(), false, nets[net]));
    }
    for (int net = source.inputCount(); net < nets.length; net++) {
      int[] fanin = new int[source.faninCount(net)];
      for (int pin = 0; pin < fanin.length; pin++) {
        fanin[pin] = nets[source.fanin(net, pin)];
      }
      String name = source.netName(net);
      switch (source.driver(net)) {
        case INPUT, UNDRIVEN, WIRE -> {}
        case REGISTER ->
            cells.register(
                ports.get(net) ? name + "_reg" : name,
                nets[net],
                fanin[0],
                clock,
                source.annotations().fallingEdge());
        case COVER -> cells.cover(name + "_gate", nets[net], source.cover(net), fanin);
        default -> cells.gate(name + "_gate", nets[net], source.driver(net), fanin);
      }
    }
    // The source has warned of its undriven nets already.
    return cells.build(warning -> {});
  }

  void gate(String name, int net, Driver gate, int... fanin) {
    if (gate == Driver.ZERO || gate == Driver.ONE) {
      netlist.constant(net, gate == Driver.ONE);
      return;
    }
    Cell cell = find(gate, fanin.length);
    Driver plain = isInverting(gate) ? opposite(gate) : gate;
    if (cell != null) {
      place(name, cell, net, fanin);
    } else if (fanin.length == 1 && isInverting(gate)) {
      throw lacking("inverter");
    } else if (fanin.length == 1 || find(opposite(gate), fanin.length) != null) {
      gate(name, net, Driver.NOT, inner(net, opposite(gate), fanin));
    } else if (fanin.length > 2) {
      gate(name, net, gate, narrow(net, plain, fanin));
    } else if (plain == Driver.XOR) {
      gate(
          name,
          net,
          gate == Driver.XOR ? Driver.AND : Driver.NAND,
          inner(net, Driver.OR, fanin),
          inner(net, Driver.NAND, fanin));
    } else {
      Driver dual = plain == Driver.AND ? Driver.NOR : Driver.NAND;
      if (find(dual, 2) == null && find(opposite(dual), 2) == null) {
        throw lacking("two-input AND, OR, NAND or NOR");
      }
      gate(
          name,
          net,
          isInverting(gate) ? opposite(dual) : dual,
          inverse(fanin[0]),
          inverse(fanin[1]));
    }
  }

  void cover(String name, int net, Cover cover, int... fanin) {
    if (fanin.length <= WIDEST_CELL) {
      Cell cell =
          gates.get(Shape.of(fanin.length, row -> cover.evaluate(pin -> ((row >> pin) & 1) == 1)));
      if (cell != null) {
        place(name, cell, net, fanin);
        return;
      }
    }
    if (cover.cubes().isEmpty()
        || cover.cubes().stream().anyMatch(cube -> cube.replace("-", "").isEmpty())) {
      netlist.constant(net, cover.evaluate(pin -> false));
      return;
    }
    IntArrayList products = new IntArrayList();
    for (String cube : cover.cubes()) {
      int[] literals =
          IntStream.range(0, fanin.length)
              .filter(pin -> cube.charAt(pin) != '-')
              .map(pin -> cube.charAt(pin) == '1' ? fanin[pin] : inverse(fanin[pin]))
              .toArray();
      products.add(literals.length == 1 ? literals[0] : inner(net, Driver.AND, literals));
    }
    gate(name, net, cover.value() ? Driver.OR : Driver.NOR, products.toIntArray());
  }

  void register(String name, int net, int data, int clock, boolean falling) {
    Cell cell =
        flipFlops.stream()
            .filter(each -> each.storage().falling() == falling)
            .findFirst()
            .or(() -> flipFlops.stream().findFirst())
            .orElseThrow(() -> lacking("D flip-flop"));
    Cell.Storage storage = cell.storage();
    int[] nets = new int[cell.pins().size()];
    Arrays.fill(nets, CellNetlist.OPEN);
    nets[storage.clock()] = storage.falling() == falling ? clock : inverse(clock);
    nets[storage.next().signal(0)] = data;
    for (Logic reset : storage.resets()) {
      nets[reset.signal(0)] = ties.computeIfAbsent(reset.at(0), this::tie);
    }
    int follows = output(cell, storage.next().at(1));
    int held = follows >= 0 ? net : netlist.net(netlist.netNames.get(net) + "_n");
    nets[follows >= 0 ? follows : output(cell, !storage.next().at(1))] = held;
    netlist.instance(netlist.freshInstance(name), cell, nets);
    if (held != net) {
      gate(name + "_inv", net, Driver.NOT, held);
    }
  }

  private int tie(boolean value) {
    int net = netlist.net(value ? "tie_high" : "tie_low");
    netlist.constant(net, value);
    return net;
  }

  private static boolean isPlain(Cell cell) {
    Cell.Storage storage = cell.storage();
    return storage.next().inputCount() == 1
        && storage.next().signal(0) < cell.pins().size()
        && Math.max(output(cell, true), output(cell, false)) >= 0
        && storage.resets().stream()
            .allMatch(reset -> reset.inputCount() == 1 && reset.signal(0) < cell.pins().size());
  }

  /** The output that has this value while the state is 1, or -1. */
  private static int output(Cell cell, boolean value) {
    return IntStream.range(0, cell.pins().size())
        .filter(pin -> cell.pins().get(pin).output())
        .filter(
            pin ->
                cell.pins()
                    .get(pin)
                    .function()
                    .filter(f -> f.inputCount() == 1 && f.at(1) == value)
                    .isPresent())
        .findFirst()
        .orElse(-1);
  }

  /** One level of a balanced tree, of gates as wide as the library has them. */
  private int[] narrow(int net, Driver plain, int[] fanin) {
    int width = Math.min(WIDEST_CELL, fanin.length - 1);
    while (width > 2 && find(plain, width) == null && find(opposite(plain), width) == null) {
      width--;
    }
    int[] level = new int[(fanin.length + width - 1) / width];
    for (int i = 0; i < level.length; i++) {
      int[] part =
          Arrays.copyOfRange(
              fanin,
              (int) ((long) i * fanin.length / level.length),
              (int) ((i + 1L) * fanin.length / level.length));
      level[i] = part.length == 1 ? part[0] : inner(net, plain, part);
    }
    return level;
  }

  private int inverse(int net) {
    return inverses.computeIfAbsent(net, key -> inner(net, Driver.NOT, net));
  }

  private int inner(int near, Driver gate, int... fanin) {
    int net = netlist.net(netlist.netNames.get(near) + "_" + netlist.netNames.size());
    gate(netlist.netNames.get(net) + "_gate", net, gate, fanin);
    return net;
  }

  private void place(String name, Cell cell, int net, int[] fanin) {
    int[] nets = new int[fanin.length + 1];
    int input = 0;
    for (int pin = 0; pin < nets.length; pin++) {
      nets[pin] = cell.pins().get(pin).output() ? net : fanin[input++];
    }
    netlist.instance(netlist.freshInstance(name), cell, nets);
  }

  private @Nullable Cell find(Driver gate, int inputs) {
    if (inputs > WIDEST_CELL) {
      return null;
    }
    IntPredicate plain =
        switch (gate) {
          case AND, NAND -> row -> Integer.bitCount(row) == inputs;
          case XOR, XNOR -> row -> Integer.bitCount(row) % 2 == 1;
          default -> row -> row != 0;
        };
    return gates.get(Shape.of(inputs, isInverting(gate) ? plain.negate() : plain));
  }

  private static boolean isInverting(Driver gate) {
    return gate == Driver.NOT || gate == Driver.NAND || gate == Driver.NOR || gate == Driver.XNOR;
  }

  private static Driver opposite(Driver gate) {
    return switch (gate) {
      case AND -> Driver.NAND;
      case NAND -> Driver.AND;
      case OR -> Driver.NOR;
      case NOR -> Driver.OR;
      case XOR -> Driver.XNOR;
      case XNOR -> Driver.XOR;
      case NOT -> Driver.BUF;
      default -> Driver.NOT;
    };
  }

  private InputException lacking(String what) {
    return netlist.error(
        "the libraries have no usable "
            + what
            + "; if the library spans several files, list them all");
  }
}
