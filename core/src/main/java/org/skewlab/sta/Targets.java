package org.skewlab.sta;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Target;

/** Finds constraints' targets in a netlist. One that it no longer has is empty. */
final class Targets {
  record Pin(int instance, int pin) {}

  private Targets() {}

  static Optional<Pin> pin(CellNetlist netlist, Target target) {
    if (target.kind() != Target.Kind.PIN) {
      return Optional.empty();
    }
    int slash = target.name().lastIndexOf('/');
    int instance = netlist.findInstance(target.name().substring(0, slash)).orElse(-1);
    int pin = instance < 0 ? -1 : netlist.cell(instance).pin(target.name().substring(slash + 1));
    return pin < 0 ? Optional.empty() : Optional.of(new Pin(instance, pin));
  }

  /** The net that a target is, or is connected to. */
  static OptionalInt net(CellNetlist netlist, Target target) {
    int net =
        switch (target.kind()) {
          case NET -> netlist.findNet(target.name()).orElse(CellNetlist.OPEN);
          case PORT ->
              netlist.findPort(target.name()).map(CellNetlist.Port::net).orElse(CellNetlist.OPEN);
          default ->
              pin(netlist, target)
                  .map(pin -> netlist.net(pin.instance(), pin.pin()))
                  .orElse(CellNetlist.OPEN);
        };
    return net == CellNetlist.OPEN ? OptionalInt.empty() : OptionalInt.of(net);
  }

  /** The instance that drives each net, or -1. */
  static int[] drivers(CellNetlist netlist) {
    int[] drivers = new int[netlist.netCount()];
    Arrays.fill(drivers, -1);
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      List<Cell.Pin> pins = netlist.cell(instance).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        if (pins.get(pin).output() && netlist.net(instance, pin) != CellNetlist.OPEN) {
          drivers[netlist.net(instance, pin)] = instance;
        }
      }
    }
    return drivers;
  }
}
