package org.skewlab.jobs.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.design.Design;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.testing.Workspace;

/** Every flow of two methods that the planner accepts ends {@code ok} or {@code infeasible}. */
class FlowPairsTest {
  private static final Methods METHODS = Methods.with(List.of());
  private static final List<String> NAMES =
      METHODS.all().stream()
          .filter(known -> !known.method().getClass().getName().startsWith("org.skewlab.jobs."))
          .map(known -> known.method().name())
          .toList();
  private static final Path SAMPLES =
      Workspace.HOME.resolve("jobs/src/test/resources/org/skewlab/jobs/flows");
  private static final FileRef.Source FILES = file -> bytes(Path.of(file.location()));
  private static final String CELLS = "libraries=generic-svt,generic-hvt";
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  @TempDir static Path folder;

  @BeforeAll
  static void placeTheCells() {
    Trial trial = trial(List.of("place"), "cells.v cells.sdc", CELLS).orElseThrow();
    Design placed =
        new TrialRunner(METHODS, FILES, Memo.NONE).run(trial, TIMEOUT).design().orElseThrow();
    DesignFiles.write(placed, CircuitFormat.VERILOG, folder);
  }

  /**
   * The counts follow from the manual. Twelve methods take a netlist, five of them without
   * libraries. Two need a placement and seven take a graph. Only itself follows tree or cut-steps.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gates.bench           |                           |  25
          started.blif          | io=free                   |  25
          logic.bench           |                           |  25
          multicycle.csv        |                           |   9
          sinks.csv             |                           |   1
          acyclic.dot           |                           |  43
          loop.dot              | unit_library=power-gating |  43
          """)
  void pairsWorkWithoutCellLibraries(String files, @Nullable String settings, int accepted) {
    check(trials(List.of(), files, settings == null ? "" : settings), accepted);
  }

  @Test
  void aSampleOfPairsWorksOnPlacedCells() {
    List<Trial> all = trials(List.of(), "netlist.def cells.sdc", CELLS);
    check(IntStream.range(0, all.size()).filter(i -> i % 7 == 0).mapToObj(all::get).toList(), 19);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gates.bench                   | 102 | true
          started.blif                  | 102 | false
          cells.v cells.sdc             | 102 | false
          gated.v                       | 102 | true
          netlist.def                   | 133 | false
          cells.v cells.sdc netlist.def | 133 | false
          logic.bench                   | 133 | false
          multicycle.csv                |   9 | false
          sinks.csv                     |   1 | false
          """)
  void pairsWorkWithCellLibraries(String files, int accepted, boolean alsoPlaced) {
    for (String settings : List.of(CELLS, CELLS + " io=free")) {
      check(trials(List.of(), files, settings), accepted);
      if (alsoPlaced) {
        check(trials(List.of("place"), files, settings), 133);
      }
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gates.bench       | io=free delay_model=gate-type                | 25
          started.blif      | io=tied                                      | 25
          logic.bench       | io=free                                      | 25
          gates.bench       | libraries=generic-svt delay_model=unit       | 25
          gated.v           | libraries=generic-svt delay_model=unit       | 25
          cells.v cells.sdc | libraries=generic-svt delay_model=gate-type  | 25
          cells.v cells.sdc | io=tied                                      |  0
          netlist.def       | io=tied                                      |  0
          acyclic.dot       | libraries=generic-svt                        |  0
          acyclic.dot       | unit_library=power-gating io=free            | 43
          acyclic.dot       | unit_library=control-skew units=1            | 31
          loop.dot          | io=tied                                      | 43
          loop.dot          | unit_library=clock-latency units=1           | 31
          """)
  void pairsWorkUnderOtherSettings(String files, String settings, int accepted) {
    check(trials(List.of(), files, settings), accepted);
  }

  /** A new method may raise the count of accepted flows, but nothing may lower it. */
  private static void check(List<Trial> trials, int accepted) {
    TrialRunner runner = new TrialRunner(METHODS, FILES, new BoundedMemo(1 << 28));
    List<TrialRow> rows =
        trials.parallelStream().map(trial -> runner.run(trial, TIMEOUT).row()).toList();

    assertThat(rows)
        .filteredOn(row -> !row.status().isAnswer())
        .extracting(row -> row.flow() + " " + row.params().get("io") + ": " + row.message())
        .isEmpty();
    assertThat(rows).hasSizeGreaterThanOrEqualTo(accepted);
    assertThat(rows.stream().filter(row -> row.status() == Status.OK).count())
        .as("flows that end ok")
        .isGreaterThanOrEqualTo(rows.size() / 2);
  }

  /** The accepted flows that add two methods to a prefix. */
  private static List<Trial> trials(List<String> prefix, String files, String settings) {
    Admission admission = new Admission(METHODS, FILES);
    List<Trial> trials = new ArrayList<>();
    for (String first : NAMES) {
      for (String second : NAMES) {
        List<String> names = new ArrayList<>(prefix);
        names.addAll(List.of(first, second));
        trial(names, files, settings)
            .filter(trial -> admission.refusal(trial).isEmpty())
            .ifPresent(trials::add);
      }
    }
    return trials;
  }

  /** Empty if the order is refused. The files are a netlist, and then any SDC and DEF. */
  private static Optional<Trial> trial(List<String> names, String files, String settings) {
    Flow flow;
    try {
      flow = new Flow(METHODS, names);
    } catch (InputException refused) {
      return Optional.empty();
    }
    Map<String, String> given = new HashMap<>();
    for (String setting : settings.isEmpty() ? new String[0] : settings.split(" ")) {
      String[] parts = setting.split("=");
      given.put(parts[0], flow.parameter(parts[0]).canonical(parts[1]));
    }
    List<FileRef> found = Stream.of(files.split(" ")).map(FlowPairsTest::find).toList();
    CircuitInput circuit =
        new CircuitInput(
            files,
            found.get(0),
            found.size() > 1 ? found.get(1) : null,
            found.size() > 2 ? found.get(2) : null,
            null);
    return Optional.of(
        Trial.of(circuit, names, Flow.complete(flow.defaults(), given), Map.of(), flow.build()));
  }

  private static FileRef find(String name) {
    Path data = Workspace.HOME.resolve("data");
    Path file =
        Stream.of(SAMPLES, folder, data.resolve("designs"), data.resolve("circuits"))
            .map(home -> home.resolve(name))
            .filter(Files::exists)
            .findFirst()
            .orElseThrow();
    return FileRef.of(name, file.toString(), bytes(file));
  }

  private static byte[] bytes(Path file) {
    return SourceText.bytesOf(file, CircuitFormat.SIZE_LIMIT);
  }
}
