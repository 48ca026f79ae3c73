package org.skewlab.design;

import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.Driver;

/** Where a netlist's delays come from. */
public enum DelayModel {
  /** Every gate has delay 1. */
  UNIT,
  /** NOT and BUF have delay 1, NAND and NOR 2, and every other gate 3. */
  GATE_TYPE,

  /** The cells' tables, with slews and loads. Only this model gives wires and registers delay. */
  LIBRARY;

  /** A cell counts as the gate whose function it has. */
  long delayOf(Cell cell) {
    List<Cell.Pin> outputs = cell.pins().stream().filter(Cell.Pin::output).toList();
    Logic function =
        outputs.size() == 1 && cell.kind() == Cell.Kind.LOGIC
            ? outputs.get(0).function().orElse(null)
            : null;
    if (function == null || function.inputCount() == 1) {
      return delayOf(function == null ? Driver.COVER : Driver.BUF);
    }
    int last = (1 << function.inputCount()) - 1;
    long ones = IntStream.rangeClosed(0, last).filter(function::at).count();
    boolean nandOrNor = function.at(0) && !function.at(last) && (ones == 1 || ones == last);
    return delayOf(nandOrNor ? Driver.NAND : Driver.COVER);
  }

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
