package org.skewlab.jobs.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;

/** How a command ended. */
public record Outcome(int code, String out, String err) {
  /** This outcome, if it has the exit code and no stack trace. */
  public Outcome expect(int expected) {
    assertThat(code).as("exit code; output:%n%s%s", out, err).isEqualTo(expected);
    assertThat(err).doesNotContain("\tat org.skewlab");
    return this;
  }

  /** Standard output, as JSON. */
  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }

  /** The lines of standard output, with runs of spaces as one. */
  public List<String> lines() {
    return out.lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }
}
