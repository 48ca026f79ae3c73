package org.skewlab.library;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringTokenizer;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;

/** Gives meaning to a Liberty cell group, or says why the cell cannot be timed. */
final class CellReader {

  private static final int MOST_PINS = 16;

  final Header header;
  final Group cell;
  final List<Cell.Pin> pins = new ArrayList<>();
  final List<Cell.Arc> arcs = new ArrayList<>();
  final List<Cell.Check> checks = new ArrayList<>();
  final List<Cell.Energy> energies = new ArrayList<>();
  final List<Cell.Leakage> leakages = new ArrayList<>();
  final Set<String> supplies = new HashSet<>();
  Cell.Kind kind = Cell.Kind.LOGIC;
  Cell.@Nullable Storage storage;
  double otherLeakage;
  boolean generalPurpose;
  boolean replaceable;
  String whileSetAndCleared = "";

  private final List<Group> pinGroups = new ArrayList<>();
  private final Map<String, Integer> signals = new HashMap<>();

  CellReader(Header header, Group cell) {
    this.header = header;
    this.cell = cell;
  }

  Cell read() {
    for (String group : List.of("bus", "bundle", "ff_bank", "latch_bank", "memory")) {
      if (cell.first(group) != null) {
        throw unsupported("has a " + group + " group, as macros and multi-bit registers do");
      }
    }
    boolean plain =
        Stream.of("pad_cell", "is_isolation_cell", "is_level_shifter", "always_on")
            .noneMatch(cell::flag);
    generalPurpose = plain && !cell.flag("dont_use");
    replaceable = plain && !cell.flag("dont_touch");
    cell.all("pg_pin").forEach(pin -> supplies.add(pin.name()));
    readPins();
    if (pins.size() > MOST_PINS) {
      throw unsupported("has more than " + MOST_PINS + " signal pins, as macros do");
    }
    readStorage();
    TimingReader timing = new TimingReader(this);
    for (int pin = 0; pin < pins.size(); pin++) {
      timing.readPin(pin, pinGroups.get(pin));
      for (Group power : pinGroups.get(pin).all("internal_power")) {
        readEnergy(power, pin);
      }
    }
    readLeakage();
    timing.finish();
    return new Cell(this);
  }

  private void readPins() {
    SortedMap<String, Group> byName = new TreeMap<>();
    List<String> internal = new ArrayList<>();
    for (Group pin : cell.all("pin")) {
      for (String name : pin.names) {
        switch (pin.text("direction")) {
          case "input", "output" -> byName.put(name, pin);
          case "internal" -> internal.add(name);
          case "inout" -> throw unsupported("has the bidirectional pin " + name);
          default ->
              throw pin.error("the pin's direction must be input, output, inout or internal");
        }
      }
    }
    byName.keySet().forEach(name -> signals.put(name, signals.size()));
    pinGroups.addAll(byName.values());
    int state = byName.size();
    internal.forEach(name -> signals.putIfAbsent(name, state));
    for (Group group : cell.groups) {
      if (group.type.equals("ff") || group.type.equals("latch")) {
        for (int i = 0; i < group.names.size(); i++) {
          signals.putIfAbsent(group.names.get(i), i == 0 ? state : ~state);
        }
      } else if (group.type.equals("statetable") && group.names.size() > 1) {
        signals.putIfAbsent(group.names.get(1).strip(), state);
      }
    }
    byName.forEach(
        (name, pin) -> {
          boolean floats = pin.attribute("three_state") != null;
          generalPurpose &= !floats;
          pins.add(
              new Cell.Pin(
                  name,
                  pin.text("direction").equals("output"),
                  load(pin, "rise"),
                  load(pin, "fall"),
                  floats ? Optional.empty() : logic(pin, "function")));
        });
  }

  private Cell.Load load(Group pin, String direction) {
    double plain =
        pin.text("direction").equals("input")
            ? header.library.number("default_input_pin_cap", 0)
            : 0;
    double usual = pin.number(direction + "_capacitance", pin.number("capacitance", plain));
    Group.Attribute range = pin.attribute(direction + "_capacitance_range");
    double[] ends = range == null ? new double[0] : pin.numbers(range);
    return new Cell.Load(
        header.picofarads * (ends.length == 2 ? ends[0] : usual),
        header.picofarads * (ends.length == 2 ? ends[1] : usual));
  }

  private void readStorage() {
    List<Group> stores = cell.all("ff");
    stores.addAll(cell.all("latch"));
    String gating = cell.text("clock_gating_integrated_cell");
    if (gating.startsWith("latch_")) {
      readClockGate(gating.contains("negedge"));
    } else if (stores.size() > 1 || (stores.isEmpty() && cell.first("statetable") != null)) {
      throw unsupported("stores its state in a state table or in several elements");
    } else if (stores.size() == 1) {
      Group store = stores.get(0);
      boolean latch = store.type.equals("latch");
      kind = latch ? Cell.Kind.LATCH : Cell.Kind.FLIP_FLOP;
      Optional<Logic> clock = logic(store, latch ? "enable" : "clocked_on");
      Optional<Logic> next = logic(store, latch ? "data_in" : "next_state");
      if (next.isEmpty()
          || clock.isEmpty()
          || clock.get().inputCount() != 1
          || clock.get().signal(0) == pins.size()
          || store.attribute("clocked_on_also") != null) {
        throw unsupported("is not clocked by one edge of one pin");
      }
      List<Logic> resets = new ArrayList<>();
      List<Boolean> states = new ArrayList<>();
      for (String reset : List.of("clear", "preset")) {
        logic(store, reset)
            .ifPresent(
                when -> {
                  resets.add(when);
                  states.add(reset.equals("preset"));
                });
      }
      if (resets.size() > 1) {
        whileSetAndCleared =
            store.text("clear_preset_var1") + "," + store.text("clear_preset_var2");
      }
      storage =
          new Cell.Storage(
              clock.get().signal(0),
              clock.get().at(1) == latch,
              next.get(),
              List.copyOf(resets),
              List.copyOf(states));
    }
  }

  private void readClockGate(boolean falling) {
    kind = Cell.Kind.CLOCK_GATE;
    int clock = -1;
    IntArrayList enables = new IntArrayList();
    for (int pin = 0; pin < pins.size(); pin++) {
      if (pinGroups.get(pin).flag("clock_gate_clock_pin")) {
        clock = pin;
      } else if (!pins.get(pin).output()) {
        enables.add(pin);
      }
    }
    if (clock < 0 || enables.isEmpty() || enables.size() > 4) {
      throw unsupported("is a clock gate without a clock_gate_clock_pin and one to four enables");
    }
    BitSet anyEnable = new BitSet();
    anyEnable.set(1, 1 << enables.size());
    storage =
        new Cell.Storage(
            clock, falling, new Logic(enables.toIntArray(), anyEnable), List.of(), List.of());
  }

  private void readEnergy(Group power, int pin) {
    Table rise = energy(power, "rise_power");
    Table fall = energy(power, "fall_power");
    boolean caused = pins.get(pin).output() && power.attribute("related_pin") != null;
    for (int cause : caused ? related(power) : IntList.of(pin)) {
      energies.add(
          new Cell.Energy(pin, cause, power.text("related_pg_pin"), when(power), rise, fall));
    }
  }

  private Table energy(Group power, String name) {
    Group table = power.first(name) != null ? power.first(name) : power.first("power");
    return table == null ? Table.ZERO : header.table(table, header.picojoules);
  }

  private void readLeakage() {
    double unconditional = 0;
    for (Group leakage : cell.all("leakage_power")) {
      double power = leakage.number("value", 0);
      if (leakage.text("when").isEmpty()) {
        unconditional += power;
      } else if (power != 0) {
        leakages.add(new Cell.Leakage(when(leakage), power * header.milliwatts));
      }
    }
    double byDefault =
        unconditional != 0 ? unconditional : header.library.number("default_cell_leakage_power", 0);
    otherLeakage = header.milliwatts * cell.number("cell_leakage_power", byDefault);
  }

  IntList related(Group group) {
    IntList related = new IntArrayList();
    StringTokenizer names = new StringTokenizer(group.text("related_pin"));
    while (names.hasMoreTokens()) {
      String name = names.nextToken();
      Integer signal = signals.get(name);
      if (signal == null) {
        throw group.error("related_pin " + InputException.quote(name) + " is no pin of the cell");
      } else if (signal >= 0 && signal < pins.size()) {
        related.add(signal.intValue());
      }
    }
    return related;
  }

  Logic when(Group group) {
    return logic(group, "when").orElse(Logic.TRUE);
  }

  private Optional<Logic> logic(Group group, String name) {
    Group.Attribute attribute = group.attribute(name);
    return attribute == null || group.text(name).isEmpty()
        ? Optional.empty()
        : Optional.of(new LogicParser(group, attribute, signals).parse());
  }

  InputException unsupported(String reason) {
    return cell.error(
        "cell "
            + InputException.quote(cell.name())
            + " cannot be timed: it "
            + reason
            + "; synthesise without it, or cut it out and make its pins ports");
  }
}
