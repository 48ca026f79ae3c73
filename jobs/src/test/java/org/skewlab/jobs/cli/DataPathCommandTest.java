package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.jobs.testing.Outcome;
import org.skewlab.jobs.testing.Workspace;

/** High-level synthesis as a user meets it. */
class DataPathCommandTest {
  private static final String UNITS =
      "units:\n  add: {min: 3, max: 4}\n  mul: {min: 12, max: %d}\n";

  /** A flow, its settings, and the metric of its last method that holds the baseline's figure. */
  record Problem(String flow, String settings, String baseline) {
    String method() {
      return flow.substring(flow.lastIndexOf(',') + 1);
    }

    JsonNode solve(Path graph, String more) throws IOException {
      String all = (settings + " " + more).strip().replaceAll("(\\w+=)", method() + ".$1");
      JsonNode row = row(flow, graph.toString(), all);
      assertThat(row.get("status").asText()).as("%s", row).isEqualTo("ok");
      return row;
    }
  }

  private Workspace files;

  @BeforeEach
  void makeWorkspace(@TempDir Path folder) {
    files = new Workspace(folder);
  }

  static Stream<Problem> problems() {
    return Stream.of(
        new Problem("bind-registers", "", "left_edge_period"),
        new Problem("select-modules", "", "two_step_leakage"),
        new Problem("gate-clock", "", "baseline_aging_skew"),
        new Problem("gate-clock", "binding=free", "baseline_aging_skew"),
        new Problem("gate-clock", "binding=free objective=power", "ungated_power"),
        new Problem("bind-registers,cut-latency", "", "list_max_latency"),
        new Problem("bind-registers,cut-latency", "objective=sum", "list_sum_latency"),
        new Problem("cut-steps", "", "zero_skew_steps"),
        new Problem("bind-robust", "type=1", "left_edge_violations"),
        new Problem("bind-robust", "", "left_edge_violations"),
        new Problem("bind-robust", "mode=ordered", "left_edge_violations"));
  }

  private static Outcome solve(String flow, String graph, String settings, String... more) {
    List<String> words = new ArrayList<>(List.of("solve", flow, graph));
    Stream.of(settings.split(" "))
        .filter(each -> !each.isEmpty())
        .forEach(each -> words.addAll(List.of("-p", each)));
    words.addAll(List.of(more));
    return Cli.run(words.toArray(String[]::new));
  }

  private static JsonNode row(String flow, String graph, String settings) throws IOException {
    return new ObjectMapper().readTree(solve(flow, graph, settings, "--json").expect(0).out());
  }

  private static String graph(String name) {
    return Workspace.HOME.resolve("data/graphs/" + name + ".dot").toString();
  }

  @ParameterizedTest
  @CsvSource({
    "bind-registers, register-binding, register-binding-example, left_edge_period, 16, 12",
    "select-modules, power-gating, power-gating-example, two_step_leakage, 240, 140",
    "gate-clock, anti-aging, anti-aging, baseline_aging_skew, 4, 2"
  })
  void theShippedExamplesGiveThePapersFigures(
      String method, String example, String library, String baseline, double before, double after)
      throws IOException {
    JsonNode row = row(method, graph("examples/" + example), "unit_library=" + library);

    assertThat(row.get("metrics").get(method + "." + baseline).asDouble()).isEqualTo(before);
    assertThat(row.get("metrics").get(method + ".achieved").asDouble()).isEqualTo(after);
    assertThat(row.get("optimal").asBoolean()).isTrue();
  }

  /** Table 1 of Huang, Cheng, Nieh and Yu has these periods for both graphs. */
  @ParameterizedTest
  @ValueSource(strings = {"hal", "ewf"})
  void withNoSettingsThePeriodFallsAsInThePaper(String name) throws IOException {
    JsonNode row =
        row("bind-registers", Workspace.suite("dfg").resolve(name + ".dot").toString(), "");

    assertThat(row.get("metrics").get("bind-registers.left_edge_period").asDouble())
        .isEqualTo(4.70);
    assertThat(row.get("clock_period").asDouble()).isEqualTo(4.03);
    assertThat(row.get("time_unit").asText()).isEqualTo("ns");
    assertThat(row.get("period_lower_bound").asDouble()).isLessThanOrEqualTo(4.03);
  }

  @ParameterizedTest
  @MethodSource("problems")
  void theSmallPublicGraphsAreSolvedToOptimality(Problem problem) throws IOException {
    for (String name : List.of("hal", "arf", "ewf")) {
      JsonNode row = problem.solve(Workspace.suite("dfg").resolve(name + ".dot"), "");
      assertThat(row.get("optimal").asBoolean()).as(name).isTrue();
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("problems")
  void everyPublicGraphGetsACheckedResultNoWorseThanTheBaseline(Problem problem)
      throws IOException {
    try (Stream<Path> suite = Files.list(Workspace.suite("dfg"))) {
      for (Path graph : suite.filter(file -> file.toString().endsWith(".dot")).toList()) {
        JsonNode metrics = problem.solve(graph, "effort=0.5").get("metrics");
        String prefix = problem.method() + ".";
        assertThat(
                metrics
                    .get(prefix + (metrics.has(prefix + "violations") ? "violations" : "achieved"))
                    .asDouble())
            .as("%s", graph)
            .isLessThanOrEqualTo(metrics.get(prefix + problem.baseline()).asDouble());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"register-binding", "power-gating", "anti-aging", "clock-latency", "control-skew"})
  void methodsFollowEachOtherOnALoopWithEveryLibrary(String library) throws IOException {
    JsonNode row =
        row(
            "bind-robust,bind-registers,cut-latency,gate-clock,schedule",
            graph("wave-5"),
            "units=2 gate-clock.effort=0.05 bind-registers.effort=0.1 unit_library=" + library);

    assertThat(row.get("status").asText()).as("%s", row).isEqualTo("ok");
    assertThat(row.get("clock_period").asDouble())
        .isBetween(
            row.get("period_lower_bound").asDouble(), row.get("zero_skew_period").asDouble());
  }

  @ParameterizedTest
  @CsvSource({
    "bind-registers, '', datapath.svg, steps of",
    "select-modules, select-modules.period=2*minimum, netlist.dot, module=smallest",
    "gate-clock, gate-clock.solver=baseline, clock-gates.csv, 'gate,parent,unit,activity'",
    "cut-steps, cut-steps.solver=heuristic, control.csv, 'select,alu1,'",
    "bind-robust, bind-robust.mode=ordered bind-robust.tight=operands, clock-order.csv, '1,R1'"
  })
  void emitWritesWhatTheMethodMade(String method, String settings, String file, String content) {
    solve(method, graph("lattice-4"), settings, "--emit", files.path("out")).expect(0);

    assertThat(files.folder().resolve("out").toFile().list())
        .contains("netlist.dot", "schedule.csv", "schedule.sdc", "binding.csv", "datapath.svg");
    assertThat(files.folder().resolve("out/" + file)).content(UTF_8).contains(content);
    solve("schedule", files.path("out/netlist.dot"), "").expect(0);
    solve("schedule", graph("lattice-4"), "", "--emit", files.path("out")).expect(0);
    assertThat(files.folder().resolve("out").toFile().list())
        .doesNotContain("control.csv", "clock-gates.csv", "clock-order.csv");
  }

  @Test
  void aUsersLibraryCountsInTheTrialIdByItsContent() throws IOException {
    String example = graph("examples/register-binding");
    JsonNode first =
        row(
            "bind-registers",
            example,
            "unit_library=" + files.write("a.yaml", UNITS.formatted(16)));
    JsonNode copy =
        row(
            "bind-registers",
            example,
            "unit_library=" + files.write("b.yaml", UNITS.formatted(16)));
    JsonNode changed =
        row(
            "bind-registers",
            example,
            "unit_library=" + files.write("a.yaml", UNITS.formatted(17)));

    assertThat(first.get("clock_period").asDouble()).isEqualTo(12);
    assertThat(first.get("trial_id"))
        .isEqualTo(copy.get("trial_id"))
        .isNotEqualTo(changed.get("trial_id"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          units:~  add: {min: 5, max: 4}                 | u.yaml:2: delays need 0 <= min <= max
          units:~  add: {min: 0, max: 0}                 | u.yaml:2: a unit's max delay must be more than 0
          units:~  add: {min: 1}                         | u.yaml:2: "max" is missing
          units:~  add: {min: 1, max: 2 ns}              | u.yaml:2: "2 ns" is not a number
          units:~  add: {min: 1, max: 2, cycle: 2}       | u.yaml:2: unknown key "cycle"; did you mean "cycles"?
          units:~  add: {min: 1, max: 2, cycles: 1.5}    | u.yaml:2: cycles must be a whole number
          units:~  add: {min: 1, max: 2, power: -1}      | u.yaml:2: -1 is out of range
          units:~  add: {min: 1, max: 2}~  alu: {operations: +, min: 1, max: 2} | both add and alu list add
          units: {}                                      | u.yaml:1: the library has no unit
          units:~  add: {min: 1, max: 2}                 | register-binding.dot:4: unknown operation "mul"
          """)
  void aFaultyLibraryIsBadInputWithItsLine(String text, String message) {
    String library = files.write("u.yaml", text.replace('~', '\n'));

    assertThat(
            solve("bind-registers", graph("examples/register-binding"), "unit_library=" + library)
                .expect(2)
                .err())
        .contains(message);
  }

  @Test
  void otherBadInputIsNamed() {
    String cyclic = files.write("c.dot", "digraph { node [label=add]; a -> b -> a }");

    assertThat(solve("cut-steps", cyclic, "").expect(2).err())
        .contains("c.dot:1: the cycle a -> b -> a has no loop-carried edge");
    assertThat(solve("cut-steps", graph("fir-8"), "unit_library=anti-ageing").expect(2).err())
        .contains("did you mean \"anti-aging\"?");
    assertThat(solve("cut-steps", graph("fir-8"), "libraries=generic-svt").expect(2).err())
        .contains("takes a unit_library");
    assertThat(
            solve("bind-registers", graph("fir-8"), "bind-registers.registers=1").expect(0).lines())
        .contains("status infeasible");
  }

  @Test
  void oneSweepHoldsNetlistsAndGraphsAndShipsAUsersLibrary() {
    files.write("loop.bench", Workspace.LOOP);
    files.write("mine.yaml", UNITS.formatted(16));
    String sweep =
        files.write(
            "mixed.yaml",
            """
            circuits: [loop.bench]
            experiments:
              - {name: gates, flow: [schedule]}
              - name: graphs
                circuits: ["%s"]
                flow: [bind-registers]
                params: {unit_library: mine.yaml, units: {add: 2, mul: 1}}
                grid: {bind-registers.solver: [baseline, exact]}
            """
                .formatted(graph("examples/register-binding")));
    String store = files.path("store");
    Cli.on(store, "run", sweep).expect(0);

    assertThat(Cli.query(store, "select experiment, circuit, clock_period from trials order by 3"))
        .containsExactly(
            "gates,loop,2", "graphs,register-binding,12", "graphs,register-binding,16");
    Cli.on(store, "replay", Cli.query(store, "select trial_id from graphs where optimal").get(0))
        .expect(0);
  }
}
