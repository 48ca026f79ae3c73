package org.skewlab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Has OpenSTA time one design. Its answers are in the first library's units. */
public final class OpenSta {
  private static final Pattern END =
      Pattern.compile("(?m)^(\\S+)(?: \\(\\S+\\))? +\\S+ +\\S+ +(\\S+) \\((?:MET|VIOLATED)\\)$");

  private final Path folder;
  private final StringBuilder start = new StringBuilder();

  public OpenSta(Path folder, List<Path> libraries, Path verilog, String top) throws IOException {
    Tools.require("sta", "opensta");
    this.folder = folder;
    for (Path library : libraries) {
      Path plain = Files.createTempFile(folder, "cells", ".lib");
      Files.writeString(plain, Cells.file(library).decode(Integer.MAX_VALUE, warning -> {}).text());
      start.append("read_liberty {").append(plain).append("}\n");
    }
    start
        .append("read_verilog {")
        .append(verilog)
        .append("}\nlink_design ")
        .append(top)
        .append('\n');
  }

  /** Each end point's slack under an SDC file: for setup, and then for hold. */
  public List<Map<String, Double>> slacks(Path sdc) throws IOException, InterruptedException {
    String report = "report_checks -format end -digits 6 -group_count 100000 -path_delay ";
    List<Map<String, Double>> slacks = new ArrayList<>();
    for (String part :
        run(sdc, report + "max\nputs {-- hold --}\n" + report + "min").split("-- hold --")) {
      Map<String, Double> ends = new TreeMap<>();
      END.matcher(part)
          .results()
          .forEach(end -> ends.merge(end.group(1), Double.valueOf(end.group(2)), Math::min));
      slacks.add(ends);
    }
    return slacks;
  }

  /** Internal, switching and leakage power in mW, with one activity on every net. */
  public double[] power(Path sdc, double activity) throws IOException, InterruptedException {
    String total =
        run(
                sdc,
                "set_power_activity -global -activity "
                    + activity
                    + " -duty 0.5\nreport_power -digits 6")
            .lines()
            .filter(line -> line.startsWith("Total "))
            .findFirst()
            .orElseThrow();
    return Stream.of(total.split(" +"))
        .skip(1)
        .limit(3)
        .mapToDouble(watts -> 1000 * Double.parseDouble(watts))
        .toArray();
  }

  private String run(Path sdc, String commands) throws IOException, InterruptedException {
    // Some public SDC files call this helper of their own flow, which Skewlab ignores too.
    Path script =
        Files.writeString(
            folder.resolve("script.tcl"),
            start
                + "proc set_all_input_output_delays {} {}\nread_sdc {"
                + sdc
                + "}\n"
                + commands
                + "\nexit\n");
    String output = Tools.run(folder, "sta", "-no_splash", "-no_init", script.toString());
    assertThat(
            output
                .lines()
                .filter(
                    line ->
                        line.startsWith("Error")
                            || (line.startsWith("Warning") && line.contains("schedule.sdc"))))
        .isEmpty();
    return output;
  }
}
