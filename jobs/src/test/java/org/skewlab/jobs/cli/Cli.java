package org.skewlab.jobs.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.skewlab.jobs.testing.Outcome;

/** Runs the command line in this JVM. */
final class Cli {
  private Cli() {}

  static Outcome run(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Skewlab.execute(new Terminal(new PrintWriter(out), new PrintWriter(err)), arguments);
    return new Outcome(code, out.toString(), err.toString());
  }

  /** Runs a command on a store. */
  static Outcome on(String store, String... arguments) {
    return run(
        Stream.concat(Arrays.stream(arguments), Stream.of("--store", store))
            .toArray(String[]::new));
  }

  /** A query's rows as CSV, without the header. */
  static List<String> query(String store, String query) {
    return on(store, "sql", query, "--format", "csv").expect(0).out().lines().skip(1).toList();
  }
}
