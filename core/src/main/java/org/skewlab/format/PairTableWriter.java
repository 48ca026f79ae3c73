package org.skewlab.format;

import java.io.Writer;
import java.util.Arrays;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.PairTable;

/** Writes a register-pair table as CSV, in nanoseconds. */
final class PairTableWriter {
  private PairTableWriter() {}

  static void write(PairTable table, Writer out) {
    CsvOutput csv =
        new CsvOutput(
            out,
            Arrays.stream(PairTableHeader.Column.values())
                .map(PairTableHeader.Column::title)
                .toList());
    for (PairTable.Pair pair : table.pairs()) {
      csv.row(
          name(table, pair.from()),
          name(table, pair.to()),
          Rational.of(pair.min(), table.ticksPerNanosecond()).toDecimalString(),
          Rational.of(pair.max(), table.ticksPerNanosecond()).toDecimalString(),
          Integer.toString(pair.setupCycles()),
          Integer.toString(pair.holdCycles()));
    }
  }

  private static String name(PairTable table, int register) {
    return register < table.registerCount() ? table.registerName(register) : PairTable.PORTS;
  }
}
