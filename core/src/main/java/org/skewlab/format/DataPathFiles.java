package org.skewlab.format;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Robustness;
import org.skewlab.dataflow.Steering;
import org.skewlab.design.Schedule;

/** Names the files that a scheduled data path has beyond those of any design. */
final class DataPathFiles {
  private static final String CONTROL = "control.csv";
  private static final String GATES = "clock-gates.csv";
  private static final String ORDER = "clock-order.csv";

  private DataPathFiles() {}

  static void write(
      DataPath path, Schedule schedule, Path folder, BiConsumer<String, OutputFile.Content> emit) {
    for (String stale : List.of(CONTROL, GATES, ORDER)) {
      OutputFile.remove(folder.resolve(stale));
    }
    emit.accept("binding.csv", out -> DataPathCsv.writeBinding(path, out));
    emit.accept("datapath.svg", out -> DataPathChart.write(path, schedule, out));
    if (path.steering() instanceof Steering.Timed timed) {
      emit.accept(CONTROL, out -> DataPathCsv.writeControl(path, timed, schedule, out));
    }
    path.gatedClock()
        .ifPresent(clock -> emit.accept(GATES, out -> DataPathCsv.writeGates(path, clock, out)));
    // Skews that a later method chose decide the order of the clocks by themselves.
    if (path.robustness().orElse(null) instanceof Robustness.Ordered order
        && IntStream.range(0, schedule.pointCount())
            .allMatch(point -> schedule.latency(point) == 0)) {
      emit.accept(ORDER, out -> DataPathCsv.writeOrder(path, order, out));
    }
  }
}
