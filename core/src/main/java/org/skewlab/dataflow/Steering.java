package org.skewlab.dataflow;

import java.util.List;
import org.skewlab.exact.Rational;

/** When operands reach a shared unit, and results a shared register. */
public sealed interface Steering {
  /** The models that leave multiplexers out. */
  enum Implicit implements Steering {
    /**
     * An operand reaches the unit for its operation's steps only, as its register's clock marks
     * them (Huang, Cheng, Nieh and Yu, 2006).
     */
    IN_STEP,
    /**
     * An operand reaches the unit from when it is written until it is overwritten (Inoue and
     * Kaneko). The input ports are written at edge 0 and, in a loop, again after the last step.
     */
    ON_WRITE
  }

  /**
   * Every multiplexer and every write has a control signal of its own, sent at a clock edge (Obata
   * and Kaneko, 2008). These edges replace the data path's steps; edge {@code n} ends step {@code
   * n}. Operands are offered as under {@link Implicit#ON_WRITE}.
   *
   * @param margin what every setup and hold check between two signals keeps, in ns
   * @param writes for each operation, the edge at which its result is stored
   */
  record Timed(int steps, Rational margin, List<Integer> writes, List<Multiplexer> multiplexers)
      implements Steering {
    public Timed {
      writes = List.copyOf(writes);
      multiplexers = List.copyOf(multiplexers);
    }
  }

  /**
   * The multiplexer before a unit or a register.
   *
   * @param resource the number of that unit or register
   * @param skew how long after an edge its signals arrive, in ns
   */
  record Multiplexer(boolean feedsUnit, int resource, Rational skew, List<Selection> selections) {
    public Multiplexer {
      selections = List.copyOf(selections);
    }
  }

  /** At this edge, a multiplexer turns to this operation. */
  record Selection(int operation, int edge) {}
}
