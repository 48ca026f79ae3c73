package org.skewlab.netlist;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;

/**
 * Collects a netlist in any order, and refuses one that is not well formed.
 *
 * <p>Faults are reported as {@link InputException}s at the line last given to {@link #atLine}.
 */
public final class NetlistBuilder {
  final String name;
  final List<String> names = new ArrayList<>();
  final List<Driver> drivers = new ArrayList<>();
  final IntArrayList fanins = new IntArrayList();
  final IntArrayList inputs = new IntArrayList();
  final IntArrayList outputs = new IntArrayList();
  final IntArrayList registers = new IntArrayList();
  final List<InitialValue> initialValues = new ArrayList<>();
  final Map<Integer, Cover> covers = new HashMap<>();
  final Map<Integer, String> instanceNames = new HashMap<>();
  final Map<Integer, Rational> delays = new HashMap<>();
  final BitSet trimmed = new BitSet();
  Annotations annotations = Annotations.NONE;

  private final String file;
  private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
  private final IntArrayList firstFanin = new IntArrayList();
  private final IntArrayList faninCounts = new IntArrayList();
  private final BitSet isOutput = new BitSet();

  /** Where each net is driven or, until it is, where it was first read. */
  private final IntArrayList lines = new IntArrayList();

  private int line;

  /** Starts a netlist with this name, whose faults are blamed on {@code file}. */
  public NetlistBuilder(String name, String file) {
    this.name = name;
    this.file = file;
  }

  public void atLine(int line) {
    this.line = line;
  }

  /** The builder's number for the net with this name. The built netlist numbers nets anew. */
  public int net(String netName) {
    int fresh = names.size();
    int known = numbers.getOrDefault(netName, fresh);
    if (known == fresh) {
      numbers.put(netName, fresh);
      names.add(netName);
      drivers.add(Driver.UNDRIVEN);
      firstFanin.add(0);
      faninCounts.add(0);
      lines.add(line);
    }
    return known;
  }

  /** Declares a primary input. Declaring it again changes nothing. */
  public void input(int net) {
    if (drivers.get(net) != Driver.INPUT) {
      drive(net, Driver.INPUT);
      inputs.add(net);
    }
  }

  /** Declares a primary output. Declaring it again changes nothing. */
  public void output(int net) {
    if (!isOutput.get(net)) {
      isOutput.set(net);
      outputs.add(net);
    }
  }

  public void register(int net, int data, InitialValue initial) {
    drive(net, Driver.REGISTER, data);
    registers.add(net);
    initialValues.add(initial);
  }

  /** Adds a register that has a name of its own, as a Verilog instance has. */
  public void register(String instanceName, int net, int data) {
    instanceNames.put(registers.size(), instanceName);
    register(net, data, InitialValue.UNKNOWN);
  }

  /** Drives the net with a named gate, a wire or a constant. */
  public void gate(int net, Driver driver, int... fanin) {
    boolean fits =
        switch (driver) {
          case ZERO, ONE -> fanin.length == 0;
          case WIRE, BUF, NOT -> fanin.length == 1;
          case AND, NAND, OR, NOR, XOR, XNOR -> fanin.length >= 1;
          case INPUT, REGISTER, UNDRIVEN, COVER ->
              throw new IllegalArgumentException(driver + " is not a named gate");
        };
    if (!fits) {
      throw new InputException(
          file,
          line,
          "the "
              + driver
              + " gate "
              + quoted(net)
              + " cannot have "
              + fanin.length
              + " inputs; check its kind and its inputs");
    }
    drive(net, driver, fanin);
  }

  /** Drives the net with any function. */
  public void cover(int net, Cover cover, int... fanin) {
    drive(net, Driver.COVER, fanin);
    covers.put(net, cover);
  }

  /** Gives the gate that drives the net a delay of its own, under every abstract delay model. */
  public void delay(int net, Rational delay) {
    delays.put(net, delay);
  }

  /** Makes a wire or a buffer the place of a {@linkplain Netlist#isTrimmed trimmed} register. */
  public void trim(int net) {
    if (drivers.get(net) != Driver.WIRE && drivers.get(net) != Driver.BUF) {
      throw new InputException(
          file,
          line,
          "net "
              + quoted(net)
              + " is marked as a trimmed register, but no buffer drives it; remove the mark");
    }
    drivers.set(net, Driver.WIRE);
    trimmed.set(net);
  }

  /** What drives the net with this name so far. */
  public Driver driverOf(String netName) {
    return numbers.containsKey(netName) ? drivers.get(numbers.getInt(netName)) : Driver.UNDRIVEN;
  }

  public void annotate(Annotations annotations) {
    this.annotations = annotations;
  }

  /** Checks for combinational loops and undriven nets, and numbers the nets. */
  public Netlist build(Consumer<String> warnings) {
    if (outputs.isEmpty() && registers.isEmpty()) {
      throw new InputException(
          file, 0, "the circuit has no outputs and no registers; is the file empty or truncated?");
    }
    int[] order = NetOrder.of(this);
    UndrivenNets.check(this, order, warnings);
    return new Netlist(this, order);
  }

  int faninCount(int net) {
    return faninCounts.getInt(net);
  }

  int fanin(int net, int pin) {
    return fanins.getInt(firstFanin.getInt(net) + pin);
  }

  String quoted(int net) {
    return InputException.quote(names.get(net));
  }

  /** The start of a message about this net. */
  String placeOf(int net) {
    return InputException.place(file, lines.getInt(net));
  }

  private void drive(int net, Driver driver, int... fanin) {
    if (drivers.get(net) != Driver.UNDRIVEN) {
      throw new InputException(
          file,
          line,
          "net "
              + quoted(net)
              + " is driven twice, here and on line "
              + lines.getInt(net)
              + "; rename or remove one driver");
    }
    drivers.set(net, driver);
    lines.set(net, line);
    firstFanin.set(net, fanins.size());
    faninCounts.set(net, fanin.length);
    for (int source : fanin) {
      fanins.add(source);
    }
  }
}
