package org.skewlab.retiming;

import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * A hold path of a {@link Conflict}, from where it leaves one setup path to where it meets the
 * next. Ends that no move affects, such as ports, are {@link Nets#NONE}.
 *
 * @param join the gate where they meet
 */
record Detour(Fork fork, int join) {
  /** A pin that reads a net through {@code weight} registers before any move. */
  record Pin(int node, int weight) {
    /** How far along the net's chain it reads, plus the net's own lag. */
    int level(IntUnaryOperator lag) {
      return weight + (node == Nets.NONE ? 0 : lag.applyAsInt(node));
    }
  }

  /** A net, with the first pins of the setup path and of the hold path. */
  record Fork(int net, Pin slow, Pin fast) {
    /** Two paths that start at different ports. */
    static final Fork AT_POINT = new Fork(Nets.NONE, new Pin(Nets.NONE, 0), new Pin(Nets.NONE, 0));

    List<Pin> pins() {
      return slow.equals(fast) ? List.of(slow) : List.of(slow, fast);
    }
  }

  /** The registers on the hold path that the setup path does not share, less a constant. */
  int registers(IntUnaryOperator lag) {
    return (join == Nets.NONE ? 0 : lag.applyAsInt(join))
        - Math.min(fork.slow.level(lag), fork.fast.level(lag));
  }
}
