package org.skewlab.jobs.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.skewlab.jobs.testing.Workspace;

class CellLoaderTest {
  @Test
  void eachLibraryIsParsedOnceWhateverCircuitsAndListsUseIt() throws IOException {
    Map<String, byte[]> contents = new HashMap<>();
    for (String name : List.of("svt", "lvt")) {
      contents.put(
          name,
          Files.readAllBytes(Workspace.HOME.resolve("data/libraries/generic-" + name + ".lib")));
    }
    contents.put("a.bench", Workspace.LOOP.getBytes(UTF_8));
    contents.put("b.bench", ("# another\n" + Workspace.LOOP).getBytes(UTF_8));
    Map<String, FileRef> files = new HashMap<>();
    contents.forEach((name, content) -> files.put(name, FileRef.of(name, "/" + name, content)));
    List<String> read = new ArrayList<>();
    Methods methods = Methods.with(List.of());
    TrialRunner runner =
        new TrialRunner(
            methods,
            file -> {
              read.add(file.name());
              return contents.get(file.name());
            },
            new BoundedMemo(10 << 20));
    Flow flow = new Flow(methods, List.of("schedule"));
    for (String circuit : List.of("a.bench", "b.bench")) {
      for (String libraries : List.of("svt", "lvt,svt")) {
        for (String io : List.of("tied", "free")) {
          Trial trial =
              Trial.of(
                  new CircuitInput(circuit, files.get(circuit), null, null, null),
                  flow.names(),
                  Flow.complete(flow.defaults(), Map.of("libraries", libraries, "io", io)),
                  files,
                  flow.build());
          assertThat(runner.run(trial, Duration.ofMinutes(1)).row().power()).isPositive();
        }
      }
    }
    assertThat(read)
        .containsExactlyInAnyOrder("svt", "lvt", "a.bench", "a.bench", "b.bench", "b.bench");
  }
}
