package org.skewlab.design;

import org.skewlab.netlist.Driver;

/** Where a netlist's delays come from. Wires and registers have none. */
public enum DelayModel {
  /** Every gate has delay 1. */
  UNIT,
  /** NOT and BUF have delay 1, NAND and NOR 2, and every other gate 3. */
  GATE_TYPE;

  long delayOf(Driver driver) {
    if (!driver.isGate()) {
      return 0;
    }
    if (this == UNIT) {
      return 1;
    }
    return switch (driver) {
      case BUF, NOT -> 1;
      case NAND, NOR -> 2;
      default -> 3;
    };
  }
}
