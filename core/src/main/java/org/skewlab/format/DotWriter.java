package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.Operation.Given;
import org.skewlab.dataflow.Steering;
import org.skewlab.netlist.Circuit;

/** Writes a graph, or a data path with its schedule and binding, as {@link DotReader} reads it. */
final class DotWriter {
  private static final Set<String> KEYWORDS =
      Set.of("node", "edge", "graph", "digraph", "subgraph", "strict");
  private static final int PLACES = 15;

  private DotWriter() {}

  static void write(Circuit circuit, Writer out) throws IOException {
    if (circuit instanceof DataFlowGraph graph) {
      write(graph, graph.interval(), operation -> graph.operation(operation).given(), out);
      return;
    }
    DataPath path = (DataPath) circuit;
    if (path.steering() instanceof Steering.Timed) {
      out.write("// These steps give the order only; control.csv has the edge of every signal.\n");
    }
    write(path.graph(), path.steps().interval(), operation -> chosen(path, operation), out);
  }

  private static void write(
      DataFlowGraph graph, OptionalInt interval, IntFunction<Given> fixed, Writer out)
      throws IOException {
    out.write("digraph " + (graph.name().isEmpty() ? "" : id(graph.name()) + " ") + "{\n");
    if (interval.isPresent()) {
      out.write("  interval=" + interval.getAsInt() + ";\n");
    }
    for (int number = 0; number < graph.size(); number++) {
      Operation operation = graph.operation(number);
      Given given = fixed.apply(number);
      StringBuilder line = new StringBuilder("  " + id(operation.name()));
      line.append(" [label=").append(id(operation.kind()));
      operation.constant().ifPresent(value -> line.append(", constant=").append(decimal(value)));
      given.step().ifPresent(step -> line.append(", step=").append(step));
      given.unit().ifPresent(unit -> line.append(", unit=").append(id(unit)));
      given.module().ifPresent(module -> line.append(", module=").append(id(module)));
      given.register().ifPresent(register -> line.append(", register=").append(id(register)));
      out.write(line + "];\n");
    }
    for (Operation operation : graph.operations()) {
      for (Operation.Operand operand : operation.operands()) {
        out.write("  " + id(graph.operation(operand.source()).name()));
        out.write(" -> " + id(operation.name()));
        out.write(operand.distance() == 0 ? ";\n" : " [distance=" + operand.distance() + "];\n");
      }
    }
    out.write("}\n");
  }

  private static Given chosen(DataPath path, int operation) {
    DataPath.Unit unit = path.unit(operation);
    return new Given(
        0,
        OptionalInt.of(path.firstStep(operation)),
        Optional.of(unit.name()),
        Optional.of(unit.variant())
            .filter(variant -> !variant.equals(unit.type().fastest()))
            .map(variant -> variant.name()),
        Optional.of(path.registers().chosen().get(operation))
            .filter(register -> register != DataPath.PORTS)
            .map(path::registerName));
  }

  private static String decimal(double value) {
    return BigDecimal.valueOf(value)
        .setScale(PLACES, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  private static String id(String name) {
    return name.matches("[A-Za-z_]\\w*|\\d+") && !KEYWORDS.contains(name.toLowerCase(Locale.ROOT))
        ? name
        : '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
