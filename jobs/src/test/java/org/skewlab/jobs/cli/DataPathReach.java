package org.skewlab.jobs.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/**
 * Prints what every data-path method reaches on the graphs named, one trial at a time, for {@code
 * benchmarks/run synthesis}.
 */
final class DataPathReach {
  private DataPathReach() {}

  public static void main(String[] graphs) throws IOException {
    for (String graph : graphs) {
      for (DataPathCommandTest.Problem problem : DataPathCommandTest.problems().toList()) {
        JsonNode row = problem.solve(Path.of(graph), "");
        JsonNode metrics = row.get("metrics");
        System.out.printf(
            Locale.ROOT,
            "%-14.14s %-14s %-28s %s %-8.6g achieved %-8.6g gap %4.1f%% %5.1f s%n",
            row.get("circuit").asText(),
            problem.method(),
            problem.settings(),
            problem.baseline(),
            metrics.get(problem.method() + "." + problem.baseline()).asDouble(),
            metrics.get(problem.method() + ".achieved").asDouble(),
            100 * metrics.get(problem.method() + ".gap").asDouble(),
            row.get("runtime_ms").asDouble() / 1000);
      }
    }
  }
}
