package org.skewlab.retiming;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;

/**
 * A flip-flop that can move: at each tick it loads one data pin, keeps its state or is reset to one
 * value. A scan flip-flop is none, unless its scan input is tied off.
 */
final class FlipFlop {
  /**
   * What the flip-flops of a class share.
   *
   * @param controls the nets that decide what they do, traced back through buffers
   * @param actions a letter for what they do under each value of those nets
   */
  record Kind(int clock, boolean falling, List<Integer> controls, String actions) {}

  private static final int MOST_CONTROLS = 6;
  private static final int MOST_PINS_TO_MATCH = 5;

  // Truth tables of the next state, where data is bit 0 of the row and the state is bit 1.
  private static final int LOADS = 0b1010;
  private static final int LOADS_INVERSE = 0b0101;
  private static final int KEEPS = 0b1100;
  private static final int SETS = 0b1111;

  final Cell cell;
  final int[] nets;
  final int dataPin;

  private final int[] constant;
  private final int[] source;
  private final List<Integer> controls;
  private final String actions;

  /** As bits: 1 for false and 2 for true, so that 3 is a contradiction. */
  private int inversions;

  private int resetStates;

  private FlipFlop(Cell cell, int[] nets, int dataPin, int[] constant, int[] source) {
    this.cell = cell;
    this.nets = nets;
    this.dataPin = dataPin;
    this.constant = constant;
    this.source = source;
    List<Integer> wired =
        controlPins()
            .map(pin -> source[nets[pin]])
            .filter(net -> constant[net] == Nets.NONE)
            .distinct()
            .sorted()
            .boxed()
            .toList();
    boolean few = wired.size() <= MOST_CONTROLS;
    String all = few ? actions(wired) : "?";
    // A scan input that is never selected must not split a class.
    controls = wired.stream().filter(net -> few && dependsOn(all, wired.indexOf(net))).toList();
    actions = few ? actions(controls) : all;
  }

  /**
   * Empty if the instance cannot move.
   *
   * @param constant each net's fixed value, or {@link Nets#NONE}
   * @param source the net that each net repeats through buffers, or the net itself
   */
  static Optional<FlipFlop> of(Cell cell, int[] nets, int[] constant, int[] source) {
    if (inputPins(cell).anyMatch(pin -> nets[pin] == CellNetlist.OPEN)) {
      return Optional.empty();
    }
    // Data and a synchronous reset can look alike, and then only the pin's name tells them apart.
    return inputPins(cell)
        .filter(pin -> cell.storage().next().reads(pin) && pin != cell.storage().clock())
        .filter(pin -> cell.storage().resets().stream().noneMatch(reset -> reset.reads(pin)))
        .boxed()
        .sorted(Comparator.comparing(pin -> !cell.pins().get(pin).name().equals("D")))
        .map(pin -> new FlipFlop(cell, nets, pin, constant, source))
        .filter(FlipFlop::canMove)
        .findFirst();
  }

  static IntStream inputPins(Cell cell) {
    return IntStream.range(0, cell.pins().size()).filter(pin -> !cell.pins().get(pin).output());
  }

  Kind kind() {
    return new Kind(
        source[nets[cell.storage().clock()]], cell.storage().falling(), controls, actions);
  }

  /** The data that a reset is as good as loading: 0, 1 or {@link Nets#NONE} without a reset. */
  int resetValue() {
    return resetStates == 0 ? Nets.NONE : (resetStates == 2) ^ (inversions == 2) ? 1 : 0;
  }

  /** The input pins other than data and clock. */
  IntStream controlPins() {
    return inputPins(cell).filter(pin -> pin != dataPin && pin != cell.storage().clock());
  }

  /** The output that repeats the data or, if {@code inverse}, inverts it; or {@link Nets#NONE}. */
  int outputPin(boolean inverse) {
    int state = cell.pins().size();
    return IntStream.range(0, state)
        .filter(
            pin ->
                cell.pins()
                    .get(pin)
                    .function()
                    .filter(f -> f.inputCount() == 1 && f.signal(0) == state && f.at(0) != f.at(1))
                    .filter(f -> (f.at(0) ^ (inversions == 2)) == inverse)
                    .isPresent())
        .findFirst()
        .orElse(Nets.NONE);
  }

  /** The net on that output, or {@link Nets#NONE}. */
  int outputNet(boolean inverse) {
    int pin = outputPin(inverse);
    return pin == Nets.NONE || nets[pin] == CellNetlist.OPEN ? Nets.NONE : nets[pin];
  }

  /** The smallest of these cells that can be wired into this class with the other reset value. */
  Optional<FlipFlop> opposite(List<Cell> cells) {
    int[] inputs = inputPins(cell).map(pin -> nets[pin]).toArray();
    return cells.stream()
        .filter(other -> other.kind() == Cell.Kind.FLIP_FLOP && other.isGeneralPurpose())
        .filter(
            other ->
                inputPins(other).count() == inputs.length && inputs.length <= MOST_PINS_TO_MATCH)
        .sorted(Comparator.comparingDouble(Cell::area))
        .flatMap(other -> wirings(other, inputs))
        .filter(other -> other.resetValue() != resetValue() && other.kind().equals(kind()))
        .findFirst();
  }

  private Stream<FlipFlop> wirings(Cell other, int[] inputs) {
    int[] pins = inputPins(other).toArray();
    return IntStream.range(0, (int) Math.round(Math.pow(pins.length, pins.length)))
        .mapToObj(
            code -> {
              int[] wiring = new int[other.pins().size()];
              Arrays.fill(wiring, CellNetlist.OPEN);
              int digits = code;
              for (int pin : pins) {
                wiring[pin] = inputs[digits % pins.length];
                digits /= pins.length;
              }
              return of(other, wiring, constant, source);
            })
        .flatMap(Optional::stream);
  }

  private boolean canMove() {
    long outputs =
        IntStream.range(0, nets.length)
            .filter(pin -> cell.pins().get(pin).output() && nets[pin] != CellNetlist.OPEN)
            .filter(pin -> pin != outputPin(false) && pin != outputPin(true))
            .count();
    return outputs == 0
        && Math.max(outputPin(false), outputPin(true)) != Nets.NONE
        && (inversions == 1 || inversions == 2)
        && resetStates != 3
        && !actions.contains("?");
  }

  private static boolean dependsOn(String actions, int control) {
    return IntStream.range(0, actions.length())
        .anyMatch(row -> actions.charAt(row) != actions.charAt(row ^ (1 << control)));
  }

  private String actions(List<Integer> varied) {
    StringBuilder letters = new StringBuilder();
    for (int row = 0; row < 1 << varied.size(); row++) {
      letters.append(action(varied, row));
    }
    return letters.toString();
  }

  /** Asynchronous reset, load, reset at the tick, keep, or a question mark for anything else. */
  private char action(List<Integer> varied, int row) {
    long word = 0;
    for (int pin : controlPins().toArray()) {
      int net = source[nets[pin]];
      int place = varied.indexOf(net);
      long bit = place < 0 ? Math.max(0, constant[net]) : (row >> place) & 1;
      word |= bit << pin;
    }
    Cell.Storage storage = cell.storage();
    boolean cleared = false;
    for (int reset = 0; reset < storage.resets().size(); reset++) {
      if (storage.resets().get(reset).given(word)) {
        resetStates |= storage.resetStates().get(reset) ? 2 : 1;
        cleared = true;
      }
    }
    if (cleared) {
      return 'A';
    }
    int table = 0;
    for (long rest = 0; rest < 4; rest++) {
      long signals = word | ((rest & 1) << dataPin) | ((rest >> 1) << cell.pins().size());
      table |= storage.next().given(signals) ? 1 << rest : 0;
    }
    if (table == LOADS || table == LOADS_INVERSE) {
      inversions |= table == LOADS ? 1 : 2;
      return 'L';
    } else if (table == 0 || table == SETS) {
      resetStates |= table == 0 ? 1 : 2;
      return 'R';
    }
    return table == KEEPS ? 'K' : '?';
  }
}
