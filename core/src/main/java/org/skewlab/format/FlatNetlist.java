package org.skewlab.format;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;

/** What a Verilog or DEF file connects, before its instances' types are looked up. */
final class FlatNetlist {
  static final int OPEN = -1;
  static final int ZERO = 0;
  static final int ONE = 1;
  static final List<String> CONSTANT_NAMES = List.of("tie_low", "tie_high");

  /** The most nets and instances that a design may flatten to. */
  static final int MOST_PARTS = 10_000_000;

  /** A port's direction. */
  enum Direction {
    INPUT,
    OUTPUT,
    INOUT
  }

  record Port(String bus, OptionalInt bit, Direction direction, int net, int line) {
    String name() {
      return bit.isPresent() ? bus + "[" + bit.getAsInt() + "]" : bus;
    }
  }

  /** What a leaf is. */
  enum Kind {
    /** A library cell, with named pins. */
    CELL,
    /** A {@link Driver}, named by the type: its output, and then its inputs. */
    GATE,
    /** A register: its output, its data and its clock. */
    RISING_REGISTER,
    FALLING_REGISTER
  }

  /**
   * An instance with nothing inside.
   *
   * @param misfit why its connections cannot be a library cell's, or the empty string
   */
  record Leaf(
      String name,
      Kind kind,
      String type,
      int line,
      List<String> pins,
      IntList nets,
      String misfit) {}

  final SourceText source;
  final String name;
  final List<Port> ports = new ArrayList<>();
  final List<Leaf> leaves = new ArrayList<>();
  final List<String> moduleInstances = new ArrayList<>();

  private final List<String> names = new ArrayList<>(CONSTANT_NAMES);
  private final IntArrayList parents = IntArrayList.of(ZERO, ONE);

  FlatNetlist(SourceText source, String name) {
    this.source = source;
    this.name = name;
  }

  int addNet(String netName) {
    names.add(netName);
    parents.add(parents.size());
    return parents.size() - 1;
  }

  int netCount() {
    return names.size();
  }

  String netName(int net) {
    return names.get(net);
  }

  /** Makes two nets one, which the earlier of them stands for. */
  void join(int one, int other, int line) {
    if (one == OPEN || other == OPEN) {
      return;
    }
    int first = Math.min(root(one), root(other));
    int second = Math.max(root(one), root(other));
    if (first == ZERO && second == ONE) {
      throw source.error(
          line,
          "net "
              + InputException.quote(names.get(Math.max(one, other)))
              + " is tied to both 0 and 1; remove one");
    }
    parents.set(second, first);
  }

  /** The net that stands for all that are joined with this one. */
  int root(int net) {
    int at = net;
    while (parents.getInt(at) != at) {
      parents.set(at, parents.getInt(parents.getInt(at)));
      at = parents.getInt(at);
    }
    return at;
  }

  /** Whether a port brings a signal in. A bidirectional one is taken to go one way only. */
  boolean isInput(Port port, BitSet drivenRoots, BitSet readRoots) {
    if (port.direction() != Direction.INOUT) {
      return port.direction() == Direction.INPUT;
    }
    int root = root(port.net());
    boolean driven = root <= ONE || drivenRoots.get(root);
    if (driven || readRoots.get(root)) {
      source.warn(
          port.line(),
          "the bidirectional port "
              + InputException.quote(port.name())
              + " is timed only as an "
              + (driven ? "output" : "input"));
    }
    return !driven;
  }
}
