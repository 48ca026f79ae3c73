package org.skewlab.sta;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Constraints;
import org.skewlab.sdc.Setting;
import org.skewlab.sdc.Target;

/** The nets that ties and case analysis hold still, and the arcs and checks that this rules out. */
final class Constants {
  private final CellNetlist netlist;
  private final int[] values;

  /** The values that case analysis puts on instances' input pins. */
  private final Int2ObjectMap<Map<Integer, Integer>> forced = new Int2ObjectOpenHashMap<>();

  /** The instances with a constant pin. */
  private final BitSet touched = new BitSet();

  /** The outputs under case analysis. It does not act backwards, on their nets. */
  private final Set<Target> heldOutputs = new HashSet<>();

  Constants(CellNetlist netlist, Constraints constraints) {
    this.netlist = netlist;
    values = new int[netlist.netCount()];
    Arrays.fill(values, Logic.VARIES);
    netlist.constants().forEach((net, value) -> values[net] = value ? 1 : 0);
    for (Setting setting : constraints.all(Setting.Kind.CASE)) {
      int value = (int) setting.lateRise();
      Optional<Targets.Pin> pin = Targets.pin(netlist, setting.target());
      if (pin.isPresent()
          && !netlist.cell(pin.get().instance()).pins().get(pin.get().pin()).output()) {
        forced
            .computeIfAbsent(pin.get().instance(), key -> new HashMap<>())
            .put(pin.get().pin(), value);
      } else if (setting.target().kind() == Target.Kind.PORT
          && netlist.findPort(setting.target().name()).filter(port -> !port.input()).isPresent()) {
        heldOutputs.add(setting.target());
      } else {
        Targets.net(netlist, setting.target()).ifPresent(net -> values[net] = value);
      }
    }
    for (int instance = netlist.registerCount(); instance < netlist.instanceCount(); instance++) {
      propagate(instance);
    }
    for (int register = 0; register < netlist.registerCount(); register++) {
      touched.set(register, hasConstantPin(register));
    }
  }

  /** 0, 1 or {@link Logic#VARIES}. */
  int ofNet(int net) {
    return net == CellNetlist.OPEN ? Logic.VARIES : values[net];
  }

  boolean holdsOutput(Target port) {
    return heldOutputs.contains(port);
  }

  int ofPin(int instance, int pin) {
    Map<Integer, Integer> own = forced.get(instance);
    int value = ofNet(netlist.net(instance, pin));
    return own == null ? value : own.getOrDefault(pin, value);
  }

  /** The values of an instance's signals, as {@link Logic} takes them. */
  int[] ofSignals(int instance) {
    int[] signals = new int[netlist.cell(instance).pins().size() + 1];
    Arrays.setAll(signals, pin -> pin < signals.length - 1 ? ofPin(instance, pin) : Logic.VARIES);
    return signals;
  }

  /** The arcs of an instance's cell, in any corner, along which a change can travel. */
  List<Cell.Arc> liveArcs(int instance, Cell cell) {
    if (!touched.get(instance)) {
      return cell.arcs();
    }
    int[] signals = ofSignals(instance);
    List<Cell.Arc> live = new ArrayList<>();
    for (Cell.Arc arc : cell.arcs()) {
      if (signals[arc.from()] == Logic.VARIES
          && signals[arc.to()] == Logic.VARIES
          && arc.when().value(signals) != 0
          && fitsFunction(cell, arc, signals)
          && !isOverruled(cell, arc, signals)) {
        live.add(arc);
      }
    }
    return live;
  }

  /** The checks on pins that can change and, as far as the constants tell, be stored. */
  List<Cell.Check> liveChecks(int instance, Cell cell) {
    if (!touched.get(instance)) {
      return cell.checks();
    }
    int[] signals = ofSignals(instance);
    Logic next = cell.storage().next();
    return cell.checks().stream()
        .filter(check -> signals[check.pin()] == Logic.VARIES && check.when().value(signals) != 0)
        .filter(check -> !next.reads(check.pin()) || next.sense(check.pin(), signals) != 0)
        .toList();
  }

  /** While another input still matters, a hazard can move the output either way. */
  private static boolean fitsFunction(Cell cell, Cell.Arc arc, int[] signals) {
    Logic function = cell.pins().get(arc.to()).function().orElse(null);
    if (cell.kind() != Cell.Kind.LOGIC || function == null) {
      return true;
    }
    int sense = function.sense(arc.from(), signals);
    int wanted = arc.fromFalls() == arc.toFalls() ? Logic.FOLLOWS : Logic.OPPOSES;
    return (sense & wanted) != 0
        || (sense != 0
            && IntStream.range(0, signals.length)
                .anyMatch(other -> other != arc.from() && function.sense(other, signals) != 0));
  }

  /** An arc without a condition gives way to one whose condition is known to hold. */
  private static boolean isOverruled(Cell cell, Cell.Arc arc, int[] signals) {
    return arc.when().inputCount() == 0
        && cell.arcs().stream()
            .anyMatch(
                other ->
                    other.from() == arc.from()
                        && other.to() == arc.to()
                        && other.toFalls() == arc.toFalls()
                        && other.when().inputCount() > 0
                        && other.when().value(signals) == 1);
  }

  private boolean hasConstantPin(int instance) {
    for (int pin = netlist.cell(instance).pins().size() - 1; pin >= 0; pin--) {
      if (ofPin(instance, pin) != Logic.VARIES) {
        return true;
      }
    }
    return false;
  }

  private void propagate(int instance) {
    Cell cell = netlist.cell(instance);
    if (!hasConstantPin(instance) && !cell.arcs().isEmpty()) {
      return;
    }
    touched.set(instance);
    int[] signals = ofSignals(instance);
    for (int pin = 0; pin < cell.pins().size(); pin++) {
      int net = netlist.net(instance, pin);
      if (net == CellNetlist.OPEN
          || !cell.pins().get(pin).output()
          || values[net] != Logic.VARIES) {
        continue;
      }
      values[net] =
          cell.kind() == Cell.Kind.CLOCK_GATE
              ? signals[cell.storage().clock()]
              : cell.pins()
                  .get(pin)
                  .function()
                  .map(function -> function.value(signals))
                  .orElse(Logic.VARIES);
    }
  }
}
