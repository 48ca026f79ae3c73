package org.skewlab.format;

import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Robustness;
import org.skewlab.dataflow.Steering;
import org.skewlab.design.Schedule;

/** Names the files that a scheduled data path has beyond those of any design. */
final class DataPathFiles {
  private DataPathFiles() {}

  static void write(DataPath path, Schedule schedule, BiConsumer<String, OutputFile.Content> emit) {
    emit.accept("binding.csv", out -> DataPathCsv.writeBinding(path, out));
    emit.accept("datapath.svg", out -> DataPathChart.write(path, schedule, out));
    if (path.steering() instanceof Steering.Timed timed) {
      emit.accept("control.csv", out -> DataPathCsv.writeControl(path, timed, schedule, out));
    }
    path.gatedClock()
        .ifPresent(
            clock ->
                emit.accept("clock-gates.csv", out -> DataPathCsv.writeGates(path, clock, out)));
    // Skews that a later method chose decide the order of the clocks by themselves.
    if (path.robustness().orElse(null) instanceof Robustness.Ordered order
        && IntStream.range(0, schedule.pointCount())
            .allMatch(point -> schedule.latency(point) == 0)) {
      emit.accept("clock-order.csv", out -> DataPathCsv.writeOrder(path, order, out));
    }
  }
}
