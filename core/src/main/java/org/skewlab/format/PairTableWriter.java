package org.skewlab.format;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.PairTable;

/** Writes a register-pair table as CSV, in nanoseconds. */
final class PairTableWriter {
  private PairTableWriter() {}

  static void write(PairTable table, Writer out) throws IOException {
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    csv.writeRecord(
        Arrays.stream(PairTableHeader.Column.values()).map(PairTableHeader.Column::title).toList());
    for (PairTable.Pair pair : table.pairs()) {
      csv.writeRecord(
          name(table, pair.from()),
          name(table, pair.to()),
          Rational.of(pair.min(), table.ticksPerNanosecond()).toDecimalString(),
          Rational.of(pair.max(), table.ticksPerNanosecond()).toDecimalString(),
          Integer.toString(pair.setupCycles()),
          Integer.toString(pair.holdCycles()));
    }
    csv.flush();
  }

  private static String name(PairTable table, int register) {
    return register < table.registerCount() ? table.registerName(register) : PairTable.PORTS;
  }
}
