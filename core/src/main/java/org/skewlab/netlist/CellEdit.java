package org.skewlab.netlist;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.library.Cell;

/**
 * Gathers changes to a {@link CellNetlist}, and builds the changed copy.
 *
 * <p>Instances and nets have their numbers of the original, and new ones count on from there. The
 * copy keeps the numbers of the nets and the order of the registers, but numbers its other
 * instances anew.
 */
public final class CellEdit {
  private final CellNetlist original;
  private final List<CellNetlistBuilder.Instance> instances;
  private final List<String> netNames = new ArrayList<>();
  private final List<CellNetlist.Port> ports;
  private final TakenNames takenNames = new TakenNames();
  private final BitSet removed = new BitSet();
  private boolean rewired;

  public CellEdit(CellNetlist original) {
    this.original = original;
    instances = new ArrayList<>(original.instances());
    IntStream.range(0, original.netCount()).mapToObj(original::netName).forEach(netNames::add);
    ports = new ArrayList<>(original.ports());
    // Verilog has one name space for nets, ports and instances.
    netNames.forEach(takenNames::add);
    instances.forEach(instance -> takenNames.add(instance.name));
    ports.forEach(port -> takenNames.add(port.bus()));
    original.fillers().forEach(filler -> takenNames.add(filler.name()));
  }

  /** Gives an instance another cell of the same function, with a net for each of its pins. */
  public void swap(int instance, Cell cell, int... nets) {
    CellNetlistBuilder.Instance old = instances.get(instance);
    instances.set(
        instance, new CellNetlistBuilder.Instance(old.name, cell, nets.clone(), old.line));
  }

  /** Moves one pin of an instance to another net. */
  public void connect(int instance, int pin, int net) {
    int[] nets = instances.get(instance).nets.clone();
    nets[pin] = net;
    swap(instance, instances.get(instance).cell, nets);
    rewired = true;
  }

  /** Moves a port, by its place in {@link CellNetlist#ports}, to another net. */
  public void connectPort(int port, int net) {
    CellNetlist.Port old = ports.get(port);
    ports.set(port, new CellNetlist.Port(old.bus(), old.bit(), old.input(), net));
    // A net that is named after a port is that port in a file, so the name moves with it.
    if (netNames.get(old.net()).equals(old.name())) {
      netNames.set(old.net(), takenNames.fresh(old.name() + "_inner"));
      if (net >= original.netCount()) {
        netNames.set(net, old.name());
      }
    }
    rewired = true;
  }

  /** A new net. A name that is taken gets a suffix. */
  public int addNet(String name) {
    netNames.add(takenNames.fresh(name));
    return netNames.size() - 1;
  }

  /** A new instance, named likewise, with a net or {@link CellNetlist#OPEN} for each pin. */
  public int add(String name, Cell cell, int... nets) {
    instances.add(new CellNetlistBuilder.Instance(takenNames.fresh(name), cell, nets.clone(), 0));
    rewired = true;
    return instances.size() - 1;
  }

  public void remove(int instance) {
    removed.set(instance);
    rewired = true;
  }

  public String instanceName(int instance) {
    return instances.get(instance).name;
  }

  /** The net that is now on one of an instance's pins. */
  public int net(int instance, int pin) {
    return instances.get(instance).nets[pin];
  }

  /**
   * The copy. It stays {@linkplain CellNetlist#boundFrom bound} only if cells were just swapped.
   */
  public CellNetlist build() {
    CellNetlistBuilder copy =
        new CellNetlistBuilder(original.name(), original.file(), original.libraries());
    netNames.forEach(copy::net);
    original.constants().forEach(copy::constant);
    ports.forEach(copy::port);
    original.fillers().forEach(copy::filler);
    original.moduleInstances().forEach(copy::moduleInstance);
    for (int i = removed.nextClearBit(0); i < instances.size(); i = removed.nextClearBit(i + 1)) {
      CellNetlistBuilder.Instance instance = instances.get(i);
      copy.atLine(instance.line);
      copy.instance(instance.name, instance.cell, instance.nets);
    }
    copy.boundFrom = rewired ? null : original.boundFrom().orElse(null);
    return copy.build(warning -> {});
  }
}
