package org.skewlab.design;

import java.util.List;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/** Tells the cells that pass a clock on from those where one starts. */
final class ClockPassage {
  private ClockPassage() {}

  static boolean at(TimedCells timed, int instance, int pin) {
    CellNetlist netlist = timed.netlist();
    int output = netlist.net(instance, pin);
    if (instance < netlist.registerCount()
        || output == CellNetlist.OPEN
        || !timed.carriesClock(output)) {
      return false;
    }
    List<String> names = List.of(netlist.netName(output), netlist.pinName(instance, pin));
    return timed.clocks().stream()
            .flatMap(clock -> clock.sources().stream())
            .noneMatch(source -> names.contains(source.name()))
        && netlist.cell(instance).arcs().stream()
            .filter(arc -> arc.to() == pin)
            .mapToInt(arc -> netlist.net(instance, arc.from()))
            .anyMatch(input -> input != CellNetlist.OPEN && timed.carriesClock(input));
  }
}
