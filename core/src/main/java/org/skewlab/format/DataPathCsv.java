package org.skewlab.format;

import java.io.Writer;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.GatedClock;
import org.skewlab.dataflow.Robustness;
import org.skewlab.dataflow.Steering;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.PairTable;

/** Writes a data path's binding, control signals, clock gates and clocking order as CSV. */
final class DataPathCsv {
  private DataPathCsv() {}

  static void writeBinding(DataPath path, Writer out) {
    CsvOutput csv =
        new CsvOutput(
            out,
            List.of("operation", "kind", "first_step", "last_step", "unit", "module", "register"));
    ShownSteps steps = new ShownSteps(path);
    for (int operation = 0; operation < path.graph().size(); operation++) {
      csv.row(
          path.graph().operation(operation).name(),
          path.graph().operation(operation).kind(),
          Integer.toString(steps.first(operation)),
          Integer.toString(steps.last(operation)),
          path.unit(operation).name(),
          path.unit(operation).variant().name(),
          pointName(path, path.capturingPoint(operation)));
    }
  }

  static void writeControl(DataPath path, Steering.Timed timed, Schedule schedule, Writer out) {
    CsvOutput csv = new CsvOutput(out, List.of("signal", "target", "operation", "edge", "skew"));
    for (int operation = 0; operation < path.graph().size(); operation++) {
      int point = path.capturingPoint(operation);
      csv.row(
          "write",
          pointName(path, point),
          path.graph().operation(operation).name(),
          timed.writes().get(operation).toString(),
          Rational.of(schedule.latency(point), schedule.scale()).toDecimalString());
    }
    for (Steering.Multiplexer multiplexer : timed.multiplexers()) {
      for (Steering.Selection selection : multiplexer.selections()) {
        csv.row(
            "select",
            multiplexer.feedsUnit()
                ? path.units().resources().get(multiplexer.resource()).name()
                : path.registerName(multiplexer.resource()),
            path.graph().operation(selection.operation()).name(),
            Integer.toString(selection.edge()),
            multiplexer.skew().toDecimalString());
      }
    }
  }

  static void writeGates(DataPath path, GatedClock clock, Writer out) {
    CsvOutput csv = new CsvOutput(out, List.of("gate", "parent", "unit", "activity"));
    List<List<Set<Integer>>> levels = clock.levels();
    for (int level = levels.size() - 1; level >= 0; level--) {
      for (int gate = 0; gate < levels.get(level).size(); gate++) {
        Set<Integer> on = levels.get(level).get(gate);
        csv.row(
            "g" + level + "_" + gate,
            level + 1 < levels.size() ? "g" + (level + 1) + "_" + gate / 2 : "",
            level == 0 ? path.units().resources().get(clock.leaves().get(gate)).name() : "",
            IntStream.rangeClosed(1, path.steps().cycle())
                .mapToObj(step -> on.contains(step) ? "1" : "0")
                .collect(Collectors.joining()));
      }
    }
  }

  static void writeOrder(DataPath path, Robustness.Ordered order, Writer out) {
    CsvOutput csv = new CsvOutput(out, List.of("place", "register"));
    int place = 0;
    for (int register : order.registers()) {
      csv.row(Integer.toString(++place), path.registerName(register));
    }
  }

  private static String pointName(DataPath path, int point) {
    return point == path.registerCount() ? PairTable.PORTS : path.registerName(point);
  }
}
