package org.skewlab.sta;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Clock;
import org.skewlab.sdc.Constraints;
import org.skewlab.sdc.Setting;

/** Refuses unrelated clocks, and names whatever timing leaves out. */
final class Coverage {
  private static final int NAMES_SHOWN = 5;
  private static final int BOTH_EDGES = 3;

  private final CellNetlist netlist;
  private final Constraints constraints;
  private final Constants constants;
  private final ClockNetwork clocks;
  private final Consumer<String> warnings;

  Coverage(
      CellNetlist netlist,
      Constraints constraints,
      Constants constants,
      ClockNetwork clocks,
      Consumer<String> warnings) {
    this.netlist = netlist;
    this.constraints = constraints;
    this.constants = constants;
    this.clocks = clocks;
    this.warnings = warnings;
  }

  /** Returns the clocks that time anything, which all have one period. */
  List<Clock> check() {
    Set<String> used = new HashSet<>();
    List<String> stopped = new ArrayList<>();
    for (int register = 0; register < netlist.registerCount(); register++) {
      ClockNetwork.Wave wave = clocks.waveAt(register);
      if (wave == null) {
        stopped.add(netlist.instanceName(register));
      } else {
        used.add(wave.clock().name());
      }
    }
    clocks.gates.forEach(
        (int gate) -> used.add(Objects.requireNonNull(clocks.waveAt(gate)).clock().name()));
    warn("registers whose clock stands still are left out", stopped);
    if (used.size() > 1) {
      warn(
          "these clocks are taken to come from one source, and to keep their phases",
          List.copyOf(new TreeSet<>(used)));
    }
    checkPorts(Setting.Kind.INPUT_DELAY, used);
    checkPorts(Setting.Kind.OUTPUT_DELAY, used);
    warn("paths that use a clock as data are not timed; it feeds", clockAsData());
    List<Clock> timed =
        constraints.clocks().stream()
            .filter(clock -> used.isEmpty() || used.contains(clock.name()))
            .toList();
    for (Clock clock : used.isEmpty() ? List.<Clock>of() : timed) {
      if (!clock.hasPeriodOf(timed.get(0))) {
        throw new InputException(
            netlist.file(),
            0,
            "the clocks "
                + InputException.quote(timed.get(0).name())
                + " and "
                + InputException.quote(clock.name())
                + " have different periods, and one schedule has one period; time each on its own,"
                + " with set_case_analysis 0 on the other's source and no port delays from it");
      }
    }
    return timed;
  }

  private void checkPorts(Setting.Kind kind, Set<String> usedClocks) {
    Set<String> delayed = new HashSet<>();
    for (Setting delay : constraints.all(kind)) {
      delayed.add(delay.target().name());
      usedClocks.add(delay.reference());
    }
    boolean input = kind == Setting.Kind.INPUT_DELAY;
    warn(
        input
            ? "inputs without set_input_delay are not timed"
            : "outputs without set_output_delay are not timed",
        netlist.ports().stream()
            .filter(port -> port.input() == input && !delayed.contains(port.name()))
            .filter(
                port -> !clocks.contains(port.net()) && constants.ofNet(port.net()) == Logic.VARIES)
            .map(CellNetlist.Port::name)
            .toList());
    for (boolean late : new boolean[] {true, false}) {
      warn(
          (late ? "setup" : "hold")
              + " is not timed, for one edge or both, at "
              + (input ? "inputs" : "outputs")
              + " without a "
              + (late ? "-max" : "-min")
              + " delay",
          partlyDelayed(kind, late));
    }
  }

  private List<String> partlyDelayed(Setting.Kind kind, boolean late) {
    Map<String, Integer> edges = new LinkedHashMap<>();
    for (Setting delay : constraints.all(kind)) {
      int net = Targets.net(netlist, delay.target()).orElse(CellNetlist.OPEN);
      if (net != CellNetlist.OPEN
          && !clocks.contains(net)
          && constants.ofNet(net) == Logic.VARIES) {
        int stated =
            (Double.isNaN(delay.value(late, false)) ? 0 : 1)
                | (Double.isNaN(delay.value(late, true)) ? 0 : 2);
        edges.merge(delay.target().name(), stated, (one, other) -> one | other);
      }
    }
    edges.values().removeIf(stated -> stated == BOTH_EDGES);
    return List.copyOf(edges.keySet());
  }

  private List<String> clockAsData() {
    List<String> ends = new ArrayList<>();
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      Cell cell = netlist.cell(instance);
      for (int pin = 0; cell.kind() != Cell.Kind.LOGIC && pin < cell.pins().size(); pin++) {
        if (pin != cell.storage().clock()
            && !cell.pins().get(pin).output()
            && clocks.dependsOnClock(netlist.net(instance, pin))) {
          ends.add(netlist.pinName(instance, pin));
        }
      }
    }
    netlist.ports().stream()
        .filter(port -> !port.input() && clocks.dependsOnClock(port.net()))
        .forEach(port -> ends.add(port.name()));
    return ends;
  }

  private void warn(String what, List<String> names) {
    if (!names.isEmpty()) {
      warnings.accept(
          InputException.place(netlist.file(), 0)
              + what
              + ": "
              + String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size())))
              + (names.size() > NAMES_SHOWN
                  ? " and " + (names.size() - NAMES_SHOWN) + " more"
                  : ""));
    }
  }
}
