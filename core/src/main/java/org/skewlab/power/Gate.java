package org.skewlab.power;

/** One Boolean function among a design's signals, whose inputs are taken to be independent. */
final class Gate {
  final int output;
  final int[] inputs;
  private final double[] table;

  /** The table has 0 or 1 for each row, in which input {@code i} is bit {@code i}. */
  Gate(int output, int[] inputs, double[] table) {
    this.output = output;
    this.inputs = inputs;
    this.table = table;
  }

  int rows() {
    return table.length;
  }

  /** The probability of 1, given each signal's. */
  double probability(double[] ones, double[] scratch) {
    double[] rows = table;
    for (int input = inputs.length - 1; input >= 0; input--) {
      double one = ones[inputs[input]];
      int half = 1 << input;
      for (int row = 0; row < half; row++) {
        scratch[row] = rows[row] + one * (rows[row + half] - rows[row]);
      }
      rows = scratch;
    }
    return rows[0];
  }

  /**
   * The probability that the output differs between two cycles. Each input is a two-state Markov
   * chain, so inputs that change together and cancel are allowed for. Takes O(n 2^n).
   */
  double toggles(double[] ones, double[] toggles, double[] scratch) {
    System.arraycopy(table, 0, scratch, 0, table.length);
    for (int input = 0; input < inputs.length; input++) {
      double one = ones[inputs[input]];
      double each = Math.min(toggles[inputs[input]] / 2, Math.min(one, 1 - one));
      int bit = 1 << input;
      for (int row = 0; row < table.length; row = (row + bit + 1) & ~bit) {
        double low = scratch[row];
        double high = scratch[row + bit];
        scratch[row] = (1 - one - each) * low + each * high;
        scratch[row + bit] = each * low + (one - each) * high;
      }
    }
    double rises = 0;
    for (int row = 0; row < table.length; row++) {
      rises += (1 - table[row]) * scratch[row];
    }
    return 2 * rises;
  }
}
