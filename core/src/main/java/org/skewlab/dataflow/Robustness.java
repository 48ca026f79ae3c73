package org.skewlab.dataflow;

import java.util.List;

/** The delay variation that a register binding is claimed to survive (Inoue, Kaneko, Iwagaki). */
public sealed interface Robustness {
  /** Under any finite variation of data and clock delays, some period works. */
  enum Structural implements Robustness {
    /** Even if the bits of one register tick at different times. */
    TYPE_I,
    /** If the bits of each register tick together. */
    TYPE_II
  }

  /**
   * Setup and hold survive any variation of less than a period that keeps the clocks in order. The
   * input ports tick before all registers, and the output ports after them.
   *
   * @param registers from the first to tick to the last
   */
  record Ordered(List<Integer> registers) implements Robustness {
    public Ordered {
      registers = List.copyOf(registers);
    }
  }
}
