package org.skewlab.format;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.skewlab.netlist.Cover;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;

/** One {@code .model} of a BLIF file, as written. */
final class BlifModel {
  /** Something that a model contains. */
  sealed interface Item {
    int line();
  }

  /** An {@code .inputs}, {@code .outputs} or {@code .clock} line. */
  record Ports(int line, boolean inputs, List<String> nets) implements Item {}

  /** A {@code .names} or a {@code .conn}. Its last net is the output. */
  record Logic(int line, List<String> nets, Driver driver, Cover cover) implements Item {}

  record Latch(
      int line,
      String data,
      String output,
      Optional<String> clock,
      boolean falling,
      InitialValue initial)
      implements Item {}

  /** A {@code .subckt}, with the net connected to each of the model's ports. */
  record Instance(int line, String model, Map<String, String> connections) implements Item {}

  final String name;
  final int line;
  final List<Item> items = new ArrayList<>();
  final Set<String> ports = new LinkedHashSet<>();
  final Set<String> clocks = new LinkedHashSet<>();
  final List<String> directives = new ArrayList<>();
  boolean blackBox;

  BlifModel(String name, int line) {
    this.name = name;
    this.line = line;
  }
}
