package org.skewlab.sdc;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;

/** Tells which objects a timed path can start or end at. */
final class PathEnds {
  private final Tcl tcl;
  private final CellNetlist netlist;
  private final Set<Target> clockSources;

  /** The instances that the first {@link #sourcesFollowed} clock sources reach. */
  private final BitSet clocked = new BitSet();

  private int sourcesFollowed;

  PathEnds(Tcl tcl, CellNetlist netlist, Set<Target> clockSources) {
    this.tcl = tcl;
    this.netlist = netlist;
    this.clockSources = clockSources;
  }

  boolean canStart(Target target) {
    return switch (target.kind()) {
      case PORT -> netlist.findPort(target.name()).orElseThrow().input();
      case CELL -> launches(target);
      case PIN -> launches(target) && (isClockPin(target) || isOutputPin(target));
      default -> true;
    };
  }

  boolean canEnd(Target target) {
    return switch (target.kind()) {
      case PORT -> !netlist.findPort(target.name()).orElseThrow().input();
      case CELL -> captures(target);
      case PIN -> captures(target) && !isClockPin(target) && !isOutputPin(target);
      default -> true;
    };
  }

  boolean isOutputPin(Target target) {
    return target.kind() == Target.Kind.PIN && cell(target).pins().get(pin(target)).output();
  }

  static Target cellOf(Target pin) {
    return new Target(Target.Kind.CELL, pin.name().substring(0, pin.name().lastIndexOf('/')));
  }

  private boolean launches(Target target) {
    return cell(target).kind() == Cell.Kind.FLIP_FLOP || cell(target).kind() == Cell.Kind.LATCH;
  }

  /** Logic with several inputs may be a clock gate, if a clock reaches it or none is known yet. */
  private boolean captures(Target target) {
    if (cell(target).kind() != Cell.Kind.LOGIC) {
      return true;
    }
    if (sourcesFollowed != clockSources.size()) {
      followClocks();
    }
    return cell(target).pins().size() > 2
        && (clockSources.isEmpty() || clocked.get(instance(target)));
  }

  private void followClocks() {
    tcl.spend((long) netlist.instanceCount() + clockSources.size());
    sourcesFollowed = clockSources.size();
    BitSet nets = new BitSet();
    clockSources.stream()
        .mapToInt(this::net)
        .filter(net -> net != CellNetlist.OPEN)
        .forEach(nets::set);
    for (int instance = netlist.registerCount(); instance < netlist.instanceCount(); instance++) {
      List<Cell.Pin> pins = netlist.cell(instance).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        int net = netlist.net(instance, pin);
        if (net != CellNetlist.OPEN && nets.get(net)) {
          clocked.set(instance);
        }
      }
      for (int pin = 0; clocked.get(instance) && pin < pins.size(); pin++) {
        if (pins.get(pin).output() && netlist.net(instance, pin) != CellNetlist.OPEN) {
          nets.set(netlist.net(instance, pin));
        }
      }
    }
  }

  private boolean isClockPin(Target pin) {
    return cell(pin).kind() != Cell.Kind.LOGIC && pin(pin) == cell(pin).storage().clock();
  }

  private int net(Target source) {
    return switch (source.kind()) {
      case PORT -> netlist.findPort(source.name()).orElseThrow().net();
      case NET -> netlist.findNet(source.name()).orElseThrow();
      default -> netlist.net(instance(source), pin(source));
    };
  }

  private int instance(Target target) {
    return netlist
        .findInstance((target.kind() == Target.Kind.PIN ? cellOf(target) : target).name())
        .orElseThrow();
  }

  private Cell cell(Target target) {
    return netlist.cell(instance(target));
  }

  private int pin(Target pin) {
    return cell(pin).pin(pin.name().substring(pin.name().lastIndexOf('/') + 1));
  }
}
