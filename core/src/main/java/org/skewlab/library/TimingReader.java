package org.skewlab.library;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a Liberty cell's timing groups into arcs and checks, once its pins and state are known. */
final class TimingReader {
  private static final int EITHER = Logic.FOLLOWS | Logic.OPPOSES;

  private final CellReader reader;
  private final Header header;
  private final Cell.Kind kind;
  private final Cell.@Nullable Storage storage;
  private final List<Cell.Pin> pins;
  private final List<Cell.Arc> arcs;
  private final List<Cell.Check> checks;

  /** Adds to the reader's arcs and checks. */
  TimingReader(CellReader reader) {
    this.reader = reader;
    header = reader.header;
    kind = reader.kind;
    storage = reader.storage;
    pins = reader.pins;
    arcs = reader.arcs;
    checks = reader.checks;
  }

  void readPin(int pin, Group group) {
    for (Group timing : group.all("timing")) {
      for (int related : reader.related(timing)) {
        readTiming(timing, related, pin);
      }
    }
  }

  /** Refuses arcs that timing would get wrong, and adds the checks that the library leaves out. */
  void finish() {
    requireArcs();
    arcs.forEach(this::requireTimeable);
    completeChecks();
  }

  private void readTiming(Group timing, int from, int pin) {
    String type = timing.text("timing_type");
    switch (type) {
      case "setup_rising", "setup_falling", "recovery_rising", "recovery_falling" ->
          readCheck(timing, from, pin, true, type.endsWith("falling"));
      case "hold_rising", "hold_falling", "removal_rising", "removal_falling" ->
          readCheck(timing, from, pin, false, type.endsWith("falling"));
      case "rising_edge", "falling_edge" -> {
        if (storage == null) {
          throw reader.unsupported("has clocked outputs but no ff or latch group");
        }
        readArc(timing, from, type.equals("falling_edge"), pin, false, true);
        readArc(timing, from, type.equals("falling_edge"), pin, true, true);
      }
      default -> {
        if (type.isEmpty() || type.startsWith("combinational") || type.startsWith("three_state")) {
          readLogicArcs(timing, from, pin, type.startsWith("three_state"));
        }
      }
    }
  }

  /** The sense of a tri-state enable names the edge that acts, whichever way the output goes. */
  private void readLogicArcs(Group timing, int from, int pin, boolean enable) {
    int[] unknown = new int[pins.size() + 1];
    Arrays.fill(unknown, Logic.VARIES);
    int sense =
        switch (timing.text("timing_sense")) {
          case "positive_unate" -> Logic.FOLLOWS;
          case "negative_unate" -> Logic.OPPOSES;
          case "non_unate" -> EITHER;
          default -> pins.get(pin).function().map(f -> f.sense(from, unknown)).orElse(0);
        };
    for (boolean falls : new boolean[] {false, true}) {
      if (sense != Logic.OPPOSES) {
        readArc(timing, from, falls && !enable, pin, falls, false);
      }
      if (sense != Logic.FOLLOWS) {
        readArc(timing, from, !falls || enable, pin, falls, false);
      }
    }
  }

  private void readArc(
      Group timing, int from, boolean fromFalls, int to, boolean falls, boolean clocked) {
    Group delay = timing.first(falls ? "cell_fall" : "cell_rise");
    if (delay != null && pins.get(to).output()) {
      Group slew = timing.first(falls ? "fall_transition" : "rise_transition");
      arcs.add(
          new Cell.Arc(
              from,
              fromFalls,
              to,
              falls,
              clocked,
              reader.when(timing),
              header.table(delay, header.nanoseconds),
              slew == null ? Table.ZERO : header.table(slew, header.nanoseconds)));
    }
  }

  /** A check against any pin but the clock, as of a set against a reset, binds no schedule. */
  private void readCheck(Group timing, int related, int pin, boolean setup, boolean clockFalls) {
    if (storage == null && reader.cell.text("clock_gating_integrated_cell").isEmpty()) {
      throw reader.unsupported("has setup or hold times but no ff or latch group");
    } else if (storage == null || related != storage.clock()) {
      return;
    }
    for (boolean falls : new boolean[] {false, true}) {
      Group time = timing.first(falls ? "fall_constraint" : "rise_constraint");
      if (time != null) {
        checks.add(
            new Cell.Check(
                pin,
                falls,
                setup,
                clockFalls,
                reader.when(timing),
                header.table(time, header.nanoseconds)));
      }
    }
  }

  /** An output without arcs would end every path through the cell, unnoticed. */
  private void requireArcs() {
    for (int pin = 0; pin < pins.size(); pin++) {
      int output = pin;
      Optional<Logic> function = pins.get(pin).function();
      boolean constant =
          function
              .map(given -> given.inputCount() == 0)
              .orElse(pins.stream().allMatch(Cell.Pin::output));
      if (pins.get(pin).output()
          && !constant
          && kind != Cell.Kind.CLOCK_GATE
          && arcs.stream().noneMatch(arc -> arc.to() == output)) {
        throw reader.unsupported("has no delay table for its output " + pins.get(pin).name());
      }
      for (int input = 0; kind == Cell.Kind.LOGIC && input < pins.size(); input++) {
        if (function.isPresent() && function.get().reads(input) && !hasDelay(input, output)) {
          throw reader.unsupported(
              "has no delay table from " + pins.get(input).name() + " to " + pins.get(pin).name());
        }
      }
    }
  }

  /** An adder's sum may be timed by way of its carry. */
  private boolean hasDelay(int input, int output) {
    return arcs.stream()
        .anyMatch(
            arc -> arc.to() == output && (arc.from() == input || pins.get(arc.from()).output()));
  }

  /**
   * Timing visits a cell's outputs in order, and launches a flip-flop's from its clock alone. Any
   * other arc would be lost, unnoticed.
   */
  private void requireTimeable(Cell.Arc arc) {
    boolean timeable = !pins.get(arc.from()).output() || arc.from() < arc.to();
    if (kind == Cell.Kind.FLIP_FLOP && storage != null) {
      timeable =
          arc.clocked() ? arc.from() == storage.clock() : isAsynchronous(storage, arc.from());
    }
    if (!timeable) {
      throw reader.unsupported(
          "has a delay from "
              + pins.get(arc.from()).name()
              + " to "
              + pins.get(arc.to()).name()
              + (pins.get(arc.from()).output()
                  ? ", which are both outputs"
                  : " that no clock edge starts"));
    }
  }

  private static boolean isAsynchronous(Cell.Storage storage, int pin) {
    return storage.resets().stream().anyMatch(reset -> reset.reads(pin));
  }

  /** Data must meet the clock edge even where the library states no setup or hold time. */
  private void completeChecks() {
    for (int pin = 0; storage != null && pin < pins.size(); pin++) {
      int data = pin;
      for (boolean setup : new boolean[] {false, true}) {
        if (storage.next().reads(pin)
            && checks.stream().noneMatch(check -> check.pin() == data && check.setup() == setup)) {
          checks.add(new Cell.Check(pin, false, setup, storage.falling(), Logic.TRUE, Table.ZERO));
          checks.add(new Cell.Check(pin, true, setup, storage.falling(), Logic.TRUE, Table.ZERO));
        }
      }
    }
  }
}
