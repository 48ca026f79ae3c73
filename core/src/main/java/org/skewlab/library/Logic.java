package org.skewlab.library;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A Boolean function of a cell's signals, as a truth table. A signal is a pin's number, or the
 * number of pins for the stored state.
 */
public final class Logic {
  /** The value of a signal that is neither always 0 nor always 1. */
  public static final int VARIES = -1;

  /** A bit of {@link #sense}: the function can follow the signal. */
  public static final int FOLLOWS = 1;

  /** A bit of {@link #sense}: the function can move against the signal. */
  public static final int OPPOSES = 2;

  static final Logic TRUE = new Logic(new int[0], BitSet.valueOf(new long[] {1}));

  private final int[] signals;
  private final BitSet table;

  Logic(int[] signals, BitSet table) {
    this.signals = signals;
    this.table = table;
  }

  public int inputCount() {
    return signals.length;
  }

  /** The signal at one of the function's inputs. They come in rising order. */
  public int signal(int input) {
    return signals[input];
  }

  public boolean reads(int signal) {
    return Arrays.binarySearch(signals, signal) >= 0;
  }

  /** The value where each signal {@code s} is bit {@code s} of the word. */
  public boolean given(long word) {
    int row = 0;
    for (int input = 0; input < signals.length; input++) {
      row |= (int) ((word >> signals[input]) & 1) << input;
    }
    return at(row);
  }

  /** The value where input {@code i} is bit {@code i} of the row. */
  public boolean at(int row) {
    return table.get(row);
  }

  /** 0 or 1 if the signals' values fix the function, and else {@link #VARIES}. */
  public int value(int[] values) {
    int seen = 0;
    int fixed = mask(values, 0) | mask(values, 1);
    int ones = mask(values, 1);
    for (int row = 0; row < 1 << signals.length && seen != 3; row++) {
      if ((row & fixed) == ones) {
        seen |= at(row) ? 2 : 1;
      }
    }
    return seen == 3 ? VARIES : seen - 1;
  }

  /** How the function can react to a signal, given the others' values: 0 if it cannot. */
  public int sense(int signal, int[] values) {
    int input = Arrays.binarySearch(signals, signal);
    int fixed = mask(values, 0) | mask(values, 1);
    int ones = mask(values, 1);
    int sense = 0;
    for (int row = 0; input >= 0 && row < 1 << signals.length; row++) {
      int raised = row | (1 << input);
      if ((row & fixed) == ones && (raised & fixed) == ones && at(row) != at(raised)) {
        sense |= at(raised) ? FOLLOWS : OPPOSES;
      }
    }
    return sense;
  }

  /** The same function, where each signal {@code s} has the number {@code to[s]}. */
  Logic renumbered(int[] to) {
    int[] moved = Arrays.stream(signals).map(signal -> to[signal]).sorted().toArray();
    BitSet rows = new BitSet();
    for (int row = table.nextSetBit(0); row >= 0; row = table.nextSetBit(row + 1)) {
      int image = 0;
      for (int input = 0; input < signals.length; input++) {
        image |= ((row >> input) & 1) << Arrays.binarySearch(moved, to[signals[input]]);
      }
      rows.set(image);
    }
    return new Logic(moved, rows);
  }

  /** Whether the two agree on every value of the signals that either reads. */
  boolean isSameAs(Logic other) {
    long read = 0;
    for (int[] each : List.of(signals, other.signals)) {
      for (int signal : each) {
        read |= 1L << signal;
      }
    }
    for (long word = read; given(word) == other.given(word); word = (word - 1) & read) {
      if (word == 0) {
        return true;
      }
    }
    return false;
  }

  private int mask(int[] values, int value) {
    int mask = 0;
    for (int input = 0; input < signals.length; input++) {
      mask |= values[signals[input]] == value ? 1 << input : 0;
    }
    return mask;
  }
}
