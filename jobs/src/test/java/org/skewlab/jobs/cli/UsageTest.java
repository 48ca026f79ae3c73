package org.skewlab.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.testing.Outcome;

/** A first guess at the command line is answered with the right one. */
class UsageTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "reprot                      | did you mean \"report\"?",
        "help solve                  | `skewlab COMMAND --help`",
        "solve top.v                 | Usage: skewlab solve [OPTIONS] FLOW CIRCUIT",
        "solve schedule top.v a.lib  | Usage: skewlab solve [OPTIONS] FLOW CIRCUIT",
        "solve top.v schedule        | `skewlab solve schedule top.v`",
        "run top.v                   | `skewlab solve schedule top.v`"
      })
  void aMistakeIsToldItsRemedy(String arguments, String remedy) {
    Outcome outcome = Cli.run(arguments.split(" ")).expect(2);
    assertThat(outcome.err()).startsWith("error: ").contains(remedy);
    assertThat(outcome.out()).isEmpty();
  }
}
