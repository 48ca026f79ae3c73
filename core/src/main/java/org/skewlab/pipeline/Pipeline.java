package org.skewlab.pipeline;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.OptionalInt;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;

/** A design and its intermediate registers, which are numbered from 0. */
interface Pipeline {
  /** The design without some of them. */
  interface Trimmed {
    Design design();

    /** The removed registers that a path of this design passes, in order. */
    IntList passed(Cycle.Step step);

    /** The registers, kept or not, on which the path's delays depend in other ways. */
    IntList beside(Cycle.Step step);
  }

  int count();

  String name(int register);

  /** The most registers in a row after this one, short of any loop. */
  int stage(int register);

  /** The area that removing a register saves. */
  double area(int register);

  /** The area of the pads in a result of {@code pad}. */
  double padArea(Result padded);

  Trimmed without(BitSet removed);

  /** A trimmed design, made ready to be written. */
  Design finish(Design trimmed);

  /**
   * Simulates a trimmed and scheduled design at its schedule's period, and counts the cycles in
   * which its outputs differ from the original's; empty if the two cannot be compared.
   */
  OptionalInt mismatches(Design scheduled, BitSet removed, int cycles, Budget budget);

  default double area(BitSet registers) {
    return registers.stream().mapToDouble(this::area).sum();
  }

  default BitSet all() {
    BitSet all = new BitSet();
    all.set(0, count());
    return all;
  }
}
