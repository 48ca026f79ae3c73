package org.skewlab.format;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.library.Cell;
import org.skewlab.library.Libraries;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.CellNetlistBuilder;
import org.skewlab.netlist.Driver;

/** Looks a flat netlist's cells up in the libraries, and binds its gates and registers to them. */
final class CellLinker {
  private static final Pattern SUPPLY =
      Pattern.compile("(?i)v(dd|ss|cc|pwr|gnd|pb|nb|pw|nw|bp|bn|pp|bb)\\w{0,3}|gnd");
  private static final int NAMES_SHOWN = 8;

  private final FlatNetlist flat;
  private final Libraries libraries;
  private final CellNetlistBuilder netlist;
  private final Map<String, Optional<Cell>> cells = new HashMap<>();
  private final Map<String, FlatNetlist.Leaf> unknown = new LinkedHashMap<>();
  private final int[] nets;
  private final BitSet driven = new BitSet();
  private final BitSet read = new BitSet();

  CellLinker(FlatNetlist flat, Libraries libraries) {
    this.flat = flat;
    this.libraries = libraries;
    netlist = new CellNetlistBuilder(flat.name, flat.source.file(), libraries);
    nets = new int[flat.netCount()];
    Arrays.fill(nets, CellNetlist.OPEN);
  }

  CellNetlist link(Consumer<String> warnings) {
    flat.moduleInstances.forEach(netlist::moduleInstance);
    flat.ports.forEach(port -> net(port.net()));
    for (FlatNetlist.Leaf leaf : flat.leaves) {
      netlist.atLine(leaf.line());
      if (leaf.kind() == FlatNetlist.Kind.CELL) {
        addCell(leaf);
      } else {
        bind(leaf);
      }
    }
    refuseUnknownCells();
    for (FlatNetlist.Port port : flat.ports) {
      netlist.atLine(port.line());
      netlist.port(
          new CellNetlist.Port(
              port.bus(), port.bit(), flat.isInput(port, driven, read), net(port.net())));
    }
    return netlist.build(warnings);
  }

  private void bind(FlatNetlist.Leaf leaf) {
    int output = connect(leaf.nets().getInt(0), true);
    int[] inputs = leaf.nets().intStream().skip(1).map(net -> connect(net, false)).toArray();
    if (leaf.kind() == FlatNetlist.Kind.GATE) {
      netlist.gate(leaf.name(), output, Driver.valueOf(leaf.type()), inputs);
    } else {
      netlist.register(
          leaf.name(),
          output,
          inputs[0],
          inputs[1],
          leaf.kind() == FlatNetlist.Kind.FALLING_REGISTER);
    }
  }

  private void addCell(FlatNetlist.Leaf leaf) {
    if (!carriesSignals(leaf)) {
      netlist.filler(new CellNetlist.Filler(leaf.name(), leaf.type()));
      return;
    }
    Cell cell = cells.computeIfAbsent(leaf.type(), type -> find(leaf)).orElse(null);
    if (cell == null) {
      unknown.putIfAbsent(leaf.type(), leaf);
      return;
    } else if (!leaf.misfit().isEmpty()) {
      throw error(leaf, leaf.misfit());
    }
    int[] pins = new int[cell.pins().size()];
    Arrays.fill(pins, CellNetlist.OPEN);
    for (int i = 0; i < leaf.nets().size(); i++) {
      String name = leaf.pins().get(i);
      int pin = cell.pin(name);
      if (pin >= 0 && pins[pin] != CellNetlist.OPEN) {
        throw error(leaf, "connects its pin " + name + " twice");
      } else if (pin >= 0) {
        pins[pin] = connect(leaf.nets().getInt(i), cell.pins().get(pin).output());
      } else if (!cell.isSupply(name) && !SUPPLY.matcher(name).matches()) {
        throw error(
            leaf,
            "has an "
                + Spelling.unknown("pin", name, cell.pins().stream().map(Cell.Pin::name).toList()));
      }
    }
    netlist.instance(leaf.name(), cell, pins);
  }

  static boolean carriesSignals(FlatNetlist.Leaf leaf) {
    for (int i = 0; i < leaf.nets().size(); i++) {
      if (leaf.nets().getInt(i) != FlatNetlist.OPEN
          && (i >= leaf.pins().size() || !SUPPLY.matcher(leaf.pins().get(i)).matches())) {
        return true;
      }
    }
    return false;
  }

  private Optional<Cell> find(FlatNetlist.Leaf leaf) {
    try {
      return libraries.corners().get(0).cell(leaf.type());
    } catch (InputException e) {
      throw error(leaf, "cannot be used: " + e.getMessage());
    }
  }

  private void refuseUnknownCells() {
    if (unknown.isEmpty()) {
      return;
    }
    FlatNetlist.Leaf first = unknown.values().iterator().next();
    String others =
        unknown.keySet().stream().skip(1).limit(NAMES_SHOWN).collect(Collectors.joining(", "));
    throw error(
        first,
        "carries signals, but its cell is neither in the libraries nor a module with contents"
            + (others.isEmpty()
                ? ""
                : " ("
                    + (unknown.size() - 1)
                    + " more cells are missing, among them "
                    + others
                    + ")")
            + "; "
            + Spelling.closest(first.type(), libraries.corners().get(0).cellNames())
                .map(name -> "did you mean " + InputException.quote(name) + "? If not, ")
                .orElse("")
            + "add its Liberty file to libraries");
  }

  private int connect(int net, boolean output) {
    if (net == FlatNetlist.OPEN) {
      return CellNetlist.OPEN;
    }
    (output ? driven : read).set(flat.root(net));
    return net(net);
  }

  private int net(int net) {
    int root = flat.root(net);
    if (nets[root] == CellNetlist.OPEN) {
      nets[root] = netlist.net(flat.netName(root));
      if (root <= FlatNetlist.ONE) {
        netlist.constant(nets[root], root == FlatNetlist.ONE);
      }
    }
    return nets[root];
  }

  private InputException error(FlatNetlist.Leaf leaf, String fault) {
    return flat.source.error(
        leaf.line(),
        "instance " + InputException.quote(leaf.name()) + " (" + leaf.type() + ") " + fault);
  }
}
