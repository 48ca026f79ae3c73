package org.skewlab.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;

/** Writes everything that a design holds into a folder. */
public final class DesignFiles {
  private DesignFiles() {}

  /**
   * Writes {@code netlist.*} in the given format and, for a scheduled design, {@code schedule.csv},
   * {@code schedule.sdc} and, if the period is the minimum, {@code cycle.csv}.
   *
   * @return the files written
   */
  public static List<Path> write(Design design, CircuitFormat format, Path folder) {
    List<Path> files = new ArrayList<>();
    files.add(folder.resolve("netlist." + format.extension()));
    format.write(design.circuit(), files.get(0));
    BiConsumer<String, OutputFile.Content> emit =
        (name, content) -> {
          files.add(folder.resolve(name));
          OutputFile.write(folder.resolve(name), content);
        };
    if (design.schedule().isPresent()) {
      Schedule schedule = design.schedule().get();
      emit.accept("schedule.csv", out -> ScheduleCsv.writeTimings(design, schedule, out));
      emit.accept("schedule.sdc", out -> new ScheduleSdc(design, schedule, out).write());
      schedule
          .limit()
          .ifPresent(
              cycle -> emit.accept("cycle.csv", out -> ScheduleCsv.writeCycle(design, cycle, out)));
    }
    return files;
  }
}
