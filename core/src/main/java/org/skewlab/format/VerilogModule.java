package org.skewlab.format;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;

/** One module as written. Its bits are numbered like the nets of a {@link FlatNetlist}. */
final class VerilogModule {
  /** A wire or a bus. Its bits are numbered from {@code first}, starting at the left index. */
  static final class Signal {
    final int first;
    final boolean bus;
    final int left;
    final int right;
    FlatNetlist.@Nullable Direction direction;

    Signal(int first, boolean bus, int left, int right) {
      this.first = first;
      this.bus = bus;
      this.left = left;
      this.right = right;
    }

    int width() {
      return Math.abs(left - right) + 1;
    }

    int index(int offset) {
      return left > right ? left - offset : left + offset;
    }
  }

  /**
   * An instance of a module, a cell or a primitive.
   *
   * @param pins the connections' names; empty if they go by position
   * @param bits each connection's bits, the most significant first
   */
  record Instance(
      String name,
      String type,
      boolean primitive,
      int line,
      List<String> pins,
      List<IntList> bits) {}

  final String name;
  final int line;
  final List<String> ports = new ArrayList<>();
  final Map<String, Signal> signals = new HashMap<>();
  final List<String> bitNames = new ArrayList<>(FlatNetlist.CONSTANT_NAMES);
  final List<Instance> instances = new ArrayList<>();

  /** Triples of two bits that are one net, and the line that says so. */
  final IntArrayList assignments = new IntArrayList();

  /** Why the module cannot be flattened. That matters only if the design uses it. */
  @Nullable InputException fault;

  /** The first few tokens from the fault on. */
  final List<String> unread = new ArrayList<>();

  VerilogModule(String name, int line) {
    this.name = name;
    this.line = line;
  }

  Signal declare(String signalName, boolean bus, int left, int right) {
    Signal signal = new Signal(bitNames.size(), bus, left, right);
    signals.put(signalName, signal);
    for (int offset = 0; offset < signal.width(); offset++) {
      bitNames.add(bus ? signalName + "[" + signal.index(offset) + "]" : signalName);
    }
    return signal;
  }

  Signal port(String portName) {
    return Objects.requireNonNull(signals.get(portName));
  }
}
