package org.skewlab.format;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Annotations;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.NetlistBuilder;

/** Turns a flat netlist of gate primitives and registers into a {@link Netlist}. */
final class GateLinker {
  private final FlatNetlist flat;
  private final NetlistBuilder netlist;
  private final int[] nets;
  private final Set<String> netNames = new HashSet<>();
  private final Set<String> registerNames = new HashSet<>();
  private FlatNetlist.@Nullable Leaf firstRegister;

  GateLinker(FlatNetlist flat) {
    this.flat = flat;
    netlist = new NetlistBuilder(flat.name, flat.source.file());
    nets = new int[flat.netCount()];
    Arrays.fill(nets, FlatNetlist.OPEN);
  }

  private static boolean isConnectedCell(FlatNetlist.Leaf leaf) {
    return leaf.kind() == FlatNetlist.Kind.CELL && !leaf.nets().isEmpty();
  }

  Netlist link(Consumer<String> warnings) {
    BitSet driven = new BitSet();
    BitSet read = new BitSet();
    for (FlatNetlist.Leaf leaf : flat.leaves) {
      if (isConnectedCell(leaf)) {
        throw error(
            leaf,
            "is of the cell "
                + InputException.quote(leaf.type())
                + ", which the file does not define; name its Liberty file in libraries, as in -p"
                + " libraries=cells.lib");
      }
      for (int pin = 0; pin < leaf.nets().size(); pin++) {
        (pin == 0 ? driven : read).set(flat.root(leaf.nets().getInt(pin)));
      }
    }
    BitSet inputs = addPorts(driven, read);
    for (FlatNetlist.Leaf leaf : flat.leaves) {
      netlist.atLine(leaf.line());
      if (leaf.kind() == FlatNetlist.Kind.GATE) {
        netlist.gate(
            net(leaf.nets().getInt(0)),
            Driver.valueOf(leaf.type()),
            leaf.nets().intStream().skip(1).map(this::net).toArray());
      } else if (leaf.kind() != FlatNetlist.Kind.CELL) {
        addRegister(leaf, inputs);
      }
    }
    TimingMarks.read(flat.source, "//", netlist);
    return netlist.build(warnings);
  }

  /** Returns the roots of the inputs. */
  private BitSet addPorts(BitSet driven, BitSet read) {
    BitSet inputs = new BitSet();
    for (FlatNetlist.Port port : flat.ports) {
      netlist.atLine(port.line());
      int root = flat.root(port.net());
      boolean input = flat.isInput(port, driven, read);
      if (input && root != port.net()) {
        throw flat.source.error(
            port.line(),
            "input "
                + InputException.quote(port.name())
                + " is also driven by "
                + InputException.quote(flat.netName(root))
                + "; remove that assignment");
      } else if (input) {
        inputs.set(root);
        netlist.input(net(root));
      } else if (root == port.net()) {
        netlist.output(net(root));
      } else {
        int alias = fresh(port.name());
        netlist.gate(alias, Driver.WIRE, net(root));
        netlist.output(alias);
      }
    }
    return inputs;
  }

  private void addRegister(FlatNetlist.Leaf leaf, BitSet inputs) {
    int clock = flat.root(leaf.nets().getInt(2));
    if (firstRegister == null) {
      firstRegister = leaf;
      netlist.annotate(
          new Annotations(
              Optional.of(flat.netName(clock)),
              leaf.kind() == FlatNetlist.Kind.FALLING_REGISTER,
              List.of()));
    }
    if (!inputs.get(clock)
        || clock != flat.root(firstRegister.nets().getInt(2))
        || leaf.kind() != firstRegister.kind()) {
      throw error(
          leaf,
          "is clocked by "
              + InputException.quote(flat.netName(clock))
              + ", but without a library all registers must take the same edge of one input; for"
              + " gated clocks and mixed edges, set libraries, for instance to generic-svt");
    } else if (!registerNames.add(leaf.name())) {
      throw error(leaf, "has the name of another register; rename one");
    }
    netlist.register(leaf.name(), net(leaf.nets().getInt(0)), net(leaf.nets().getInt(1)));
  }

  private int net(int net) {
    int root = flat.root(net);
    if (nets[root] == FlatNetlist.OPEN) {
      nets[root] = fresh(flat.netName(root));
      if (root <= FlatNetlist.ONE) {
        netlist.gate(nets[root], root == FlatNetlist.ONE ? Driver.ONE : Driver.ZERO);
      }
    }
    return nets[root];
  }

  /** An escaped name may spell a bus's bit or a path, and yet be another net. */
  private int fresh(String wish) {
    String name = wish;
    while (!netNames.add(name)) {
      name += "_" + netNames.size();
    }
    return netlist.net(name);
  }

  private InputException error(FlatNetlist.Leaf leaf, String fault) {
    return flat.source.error(
        leaf.line(), "instance " + InputException.quote(leaf.name()) + " " + fault);
  }
}
