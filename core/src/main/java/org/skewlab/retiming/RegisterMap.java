package org.skewlab.retiming;

import java.io.StringWriter;
import java.util.List;
import org.skewlab.format.CsvOutput;
import org.skewlab.netlist.Circuit;

/** Says in CSV which net of the original circuit each register of the relocated one holds. */
final class RegisterMap {
  static final String FILE = "register-map.csv";

  private RegisterMap() {}

  static String of(
      Circuit original,
      Subject subject,
      Retiming retiming,
      Subject.Rebuilt rebuilt,
      InitialState.Values values) {
    StringWriter text = new StringWriter();
    CsvOutput csv =
        new CsvOutput(
            text, List.of("register", "net", "cycles", "inverted", "initial_value", "origin"));
    RetimingGraph graph = retiming.graph;
    for (int register : graph.nets.staying.stream().toArray()) {
      Nets.Register held = graph.nets.registers.get(register);
      boolean known = held.data() != Nets.NONE;
      csv.row(
          original.registerName(register),
          known ? subject.netName(held.data()) : "",
          known ? "1" : "",
          known ? "false" : "",
          bit(held.initial(), false),
          "fixed");
    }
    for (int node = 0; node < graph.nets.count; node++) {
      for (int place = 1; place <= retiming.chain[node]; place++) {
        int cycles = place + retiming.lag[node];
        boolean inverted = rebuilt.holdsComplement(node, place);
        csv.row(
            rebuilt.registerName(node, place),
            subject.netName(node),
            Integer.toString(cycles),
            Boolean.toString(inverted),
            bit(values.at(node, place), inverted),
            graph.chains.register(node, cycles) == Nets.NONE ? "new" : "kept");
      }
    }
    return text.toString();
  }

  private static String bit(int value, boolean inverted) {
    return value == Nets.NONE ? "" : Integer.toString(inverted ? 1 - value : value);
  }
}
