package org.skewlab.library;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A library cell in one corner. Its signal pins are in the order of their names, so a cell numbers
 * them alike in every corner.
 */
public final class Cell {
  /** What a cell does. */
  public enum Kind {
    LOGIC,
    FLIP_FLOP,
    LATCH,
    /** An integrated clock gate. */
    CLOCK_GATE
  }

  /** A pin's capacitance for one direction of change, at its least and its most. */
  public record Load(double min, double max) {}

  /** A signal pin. An output has a function unless the library gives none. */
  public record Pin(String name, boolean output, Load rise, Load fall, Optional<Logic> function) {}

  /**
   * One change of an input that changes an output, while the condition holds.
   *
   * @param clocked whether the input is a clock whose edge launches the output
   */
  public record Arc(
      int from,
      boolean fromFalls,
      int to,
      boolean toFalls,
      boolean clocked,
      Logic when,
      Table delay,
      Table slew) {}

  /** A setup or recovery time, or else a hold or removal time, for one change of a pin. */
  public record Check(
      int pin, boolean falls, boolean setup, boolean clockFalls, Logic when, Table time) {}

  /**
   * The energy inside the cell when a pin changes.
   *
   * @param cause the input that makes an output change; for an input, the pin itself
   * @param supply the supply pin that delivers it, or the empty string for all
   */
  public record Energy(int pin, int cause, String supply, Logic when, Table rise, Table fall) {}

  /** The leakage while a condition holds. */
  public record Leakage(Logic when, double power) {}

  /**
   * How a flip-flop, latch or clock gate is clocked.
   *
   * @param falling whether data is captured at the clock pin's falling edge
   * @param next the value stored then; for a clock gate, whether it lets the pulse through
   * @param resets when the state is set or cleared regardless of the clock
   * @param resetStates the state that each of the resets forces
   */
  public record Storage(
      int clock, boolean falling, Logic next, List<Logic> resets, List<Boolean> resetStates) {}

  /** What the state and its inverse become then, in the letters of Liberty. */
  final String whileSetAndCleared;

  /** False for a cell that is there for more than its function, such as a pad or level shifter. */
  final boolean replaceable;

  private final String name;
  private final String library;
  private final double area;
  private final Kind kind;
  private final List<Pin> pins;
  private final List<Arc> arcs;
  private final List<Check> checks;
  private final List<Energy> energies;
  private final List<Leakage> leakages;
  private final double otherLeakage;
  private final @Nullable Storage storage;
  private final Set<String> supplies;
  private final boolean generalPurpose;

  Cell(CellReader read) {
    name = read.cell.name();
    library = read.header.library.name();
    whileSetAndCleared = read.whileSetAndCleared;
    area = read.cell.number("area", 0);
    kind = read.kind;
    pins = List.copyOf(read.pins);
    arcs = List.copyOf(read.arcs);
    checks = List.copyOf(read.checks);
    energies = List.copyOf(read.energies);
    leakages = List.copyOf(read.leakages);
    otherLeakage = read.otherLeakage;
    storage = read.storage;
    supplies = Set.copyOf(read.supplies);
    generalPurpose = read.generalPurpose;
    replaceable = read.replaceable;
  }

  /** A copy in which each signal {@code s} has the number {@code to[s]}. */
  private Cell(Cell cell, List<Pin> pins, int[] to) {
    name = cell.name;
    library = cell.library;
    whileSetAndCleared = cell.whileSetAndCleared;
    area = cell.area;
    kind = cell.kind;
    this.pins =
        pins.stream()
            .map(
                pin ->
                    new Pin(
                        pin.name,
                        pin.output,
                        pin.rise,
                        pin.fall,
                        pin.function.map(logic -> logic.renumbered(to))))
            .toList();
    arcs =
        cell.arcs.stream()
            .map(
                arc ->
                    new Arc(
                        to[arc.from],
                        arc.fromFalls,
                        to[arc.to],
                        arc.toFalls,
                        arc.clocked,
                        arc.when.renumbered(to),
                        arc.delay,
                        arc.slew))
            .toList();
    checks =
        cell.checks.stream()
            .map(
                check ->
                    new Check(
                        to[check.pin],
                        check.falls,
                        check.setup,
                        check.clockFalls,
                        check.when.renumbered(to),
                        check.time))
            .toList();
    energies =
        cell.energies.stream()
            .map(
                each ->
                    new Energy(
                        to[each.pin],
                        to[each.cause],
                        each.supply,
                        each.when.renumbered(to),
                        each.rise,
                        each.fall))
            .toList();
    leakages =
        cell.leakages.stream()
            .map(each -> new Leakage(each.when.renumbered(to), each.power))
            .toList();
    otherLeakage = cell.otherLeakage;
    Storage old = cell.storage;
    storage =
        old == null
            ? null
            : new Storage(
                to[old.clock],
                old.falling,
                old.next.renumbered(to),
                old.resets.stream().map(reset -> reset.renumbered(to)).toList(),
                old.resetStates);
    supplies = cell.supplies;
    generalPurpose = cell.generalPurpose;
    replaceable = cell.replaceable;
  }

  /** The same cell, whose pin {@code i} is this one's {@code order[i]}. */
  Cell withPinOrder(int[] order) {
    int[] to = new int[order.length + 1];
    to[order.length] = order.length;
    for (int pin = 0; pin < order.length; pin++) {
      to[order[pin]] = pin;
    }
    return IntStream.range(0, order.length).allMatch(pin -> order[pin] == pin)
        ? this
        : new Cell(this, Arrays.stream(order).mapToObj(pins::get).toList(), to);
  }

  /** Whether the other is of this kind and has pins of these names, as in another corner. */
  public boolean hasPinsOf(Cell other) {
    return kind == other.kind
        && pins.stream()
            .map(Pin::name)
            .toList()
            .equals(other.pins.stream().map(Pin::name).toList());
  }

  public String name() {
    return name;
  }

  /** The name of the Liberty library that holds it. */
  public String library() {
    return library;
  }

  public double area() {
    return area;
  }

  public Kind kind() {
    return kind;
  }

  public List<Pin> pins() {
    return pins;
  }

  /** The number of the signal pin with this name, or -1. */
  public int pin(String pinName) {
    int pin = pins.size() - 1;
    while (pin >= 0 && !pins.get(pin).name().equals(pinName)) {
      pin--;
    }
    return pin;
  }

  public boolean isSupply(String pinName) {
    return supplies.contains(pinName);
  }

  /** The delay arcs, without those of asynchronous set and reset. */
  public List<Arc> arcs() {
    return arcs;
  }

  public List<Check> checks() {
    return checks;
  }

  public List<Energy> energies() {
    return energies;
  }

  /**
   * The leakage in mW where each {@linkplain Logic signal} {@code s} is bit {@code s} of the word.
   */
  public double leakage(long word) {
    double power = 0;
    boolean stated = false;
    for (int i = 0; i < leakages.size(); i++) {
      if (leakages.get(i).when().given(word)) {
        power += leakages.get(i).power();
        stated = true;
      }
    }
    return stated ? power : otherLeakage;
  }

  public List<Leakage> leakages() {
    return leakages;
  }

  /** The leakage while none of the conditions of {@link #leakages} holds. */
  public double otherLeakage() {
    return otherLeakage;
  }

  /** The clocking of any cell but {@link Kind#LOGIC}. */
  public Storage storage() {
    return Objects.requireNonNull(storage, "logic stores nothing");
  }

  /** Whether a tool may pick the cell: it is not marked dont_use, tri-state, pad or isolation. */
  public boolean isGeneralPurpose() {
    return generalPurpose;
  }

  /** Whether it has one input and one output, which repeats the input. */
  public boolean isBuffer() {
    return passesOn(true);
  }

  boolean isInverter() {
    return passesOn(false);
  }

  private boolean passesOn(boolean same) {
    return kind == Kind.LOGIC
        && pins.size() == 2
        && pins.get(0).output() != pins.get(1).output()
        && pins.get(1 - soleInput())
            .function()
            .filter(f -> f.inputCount() == 1 && f.at(1) == same && f.at(0) != same)
            .isPresent();
  }

  /** The input pin of a buffer or an inverter, which is 0 or 1. The other pin is the output. */
  public int soleInput() {
    return pins.get(0).output() ? 1 : 0;
  }
}
