package org.skewlab.library;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds an order of one cell's pins under which it behaves like another. It backtracks over pins
 * that have the same influence on the cells' functions, and tries pins of equal name first.
 */
final class PinMatching {
  /** Only cells of more than seven inputs can have more orders to try. */
  private static final int MOST_ORDERS = 5040;

  private final Cell original;
  private final Cell other;
  private final int[] pins;
  private final BitSet taken = new BitSet();
  private final double[] wanted;
  private final double[] offered;
  private int orders;

  private PinMatching(Cell original, Cell other) {
    this.original = original;
    this.other = other;
    pins = new int[original.pins().size()];
    wanted = influences(original);
    offered = influences(other);
  }

  /** For each of the original's pins, the other's pin; empty if the cells behave differently. */
  static Optional<int[]> of(Cell original, Cell other) {
    if (original.pins().size() != other.pins().size()
        || original.kind() != other.kind()
        || !isKnown(original)
        || !isKnown(other)) {
      return Optional.empty();
    }
    if (original.kind() == Cell.Kind.FLIP_FLOP
        && (original.storage().falling() != other.storage().falling()
            || !original.storage().resetStates().equals(other.storage().resetStates())
            || !original.whileSetAndCleared.equals(other.whileSetAndCleared))) {
      return Optional.empty();
    }
    PinMatching matching = new PinMatching(original, other);
    return matching.extend(0) ? Optional.of(matching.pins) : Optional.empty();
  }

  /** Whether the library says all that the cell does. */
  private static boolean isKnown(Cell cell) {
    return (cell.kind() == Cell.Kind.LOGIC || cell.kind() == Cell.Kind.FLIP_FLOP)
        && cell.pins().stream().anyMatch(Cell.Pin::output)
        && cell.pins().stream().allMatch(pin -> !pin.output() || pin.function().isPresent());
  }

  private boolean extend(int pin) {
    if (pin == pins.length) {
      orders++;
      return agrees(other.withPinOrder(pins));
    }
    int namesake = other.pin(original.pins().get(pin).name());
    for (int i = 0; i < pins.length && orders < MOST_ORDERS; i++) {
      int candidate = (Math.max(0, namesake) + i) % pins.length;
      if (!taken.get(candidate)
          && wanted[pin] == offered[candidate]
          && original.pins().get(pin).output() == other.pins().get(candidate).output()) {
        pins[pin] = candidate;
        taken.set(candidate);
        if (extend(pin + 1)) {
          return true;
        }
        taken.clear(candidate);
      }
    }
    return false;
  }

  private boolean agrees(Cell aligned) {
    List<Logic> first = functions(original);
    List<Logic> second = functions(aligned);
    return (original.kind() == Cell.Kind.LOGIC
            || original.storage().clock() == aligned.storage().clock())
        && IntStream.range(0, first.size()).allMatch(i -> first.get(i).isSameAs(second.get(i)));
  }

  /** For each pin, how often the functions are 1 while it is. The sums are exact. */
  private static double[] influences(Cell cell) {
    double[] influences = new double[cell.pins().size()];
    for (Logic function : functions(cell)) {
      int rows = 1 << function.inputCount();
      for (int row = 0; row < rows; row++) {
        for (int input = 0; function.at(row) && input < function.inputCount(); input++) {
          if (function.signal(input) < influences.length) {
            influences[function.signal(input)] +=
                ((row >> input) & 1) == 1 ? 1.0 / rows : -1.0 / rows;
          }
        }
      }
    }
    return influences;
  }

  private static List<Logic> functions(Cell cell) {
    List<Logic> functions = new ArrayList<>();
    cell.pins().stream()
        .filter(Cell.Pin::output)
        .forEach(pin -> functions.add(pin.function().orElseThrow()));
    if (cell.kind() != Cell.Kind.LOGIC) {
      functions.add(cell.storage().next());
      functions.addAll(cell.storage().resets());
    }
    return functions;
  }
}
