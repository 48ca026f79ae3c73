package org.skewlab.retiming;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A netlist of gates or of cells, as relocation sees it. A net is driven by a gate, by a register
 * that may move, by a constant, or by something that stays where it is.
 */
final class Nets {
  /** No net, node, point or value. */
  static final int NONE = -1;

  /**
   * A register.
   *
   * @param plain the net that repeats its data, and {@code inverse} the one that inverts it
   * @param kind its class: registers move together only if clock, enable and reset are the same
   * @param initial the data that it starts as if it had captured: 0, 1 or {@link #NONE}
   */
  record Register(int data, int plain, int inverse, int kind, int initial) {}

  final int count;

  /** The nets that each net's gate reads; empty where no gate drives it. */
  final int[][] inputs;

  /** 0, 1 or {@link #NONE}. */
  final int[] constant;

  /** Links the outputs of one cell in a ring. */
  final int[] twin;

  /** The nets whose gates no register may cross. */
  final BitSet frozen = new BitSet();

  final BitSet outputs = new BitSet();

  /** The nets that anything reads. */
  final BitSet read = new BitSet();

  /** In the circuit's order. */
  final List<Register> registers = new ArrayList<>();

  /** The registers that stay put. */
  final BitSet staying = new BitSet();

  Nets(int count) {
    this.count = count;
    inputs = new int[count][0];
    constant = new int[count];
    Arrays.fill(constant, NONE);
    twin = IntStream.range(0, count).toArray();
  }

  /** One key for two numbers. */
  static long pair(int first, int second) {
    return ((long) first << Integer.SIZE) | Integer.toUnsignedLong(second);
  }
}
