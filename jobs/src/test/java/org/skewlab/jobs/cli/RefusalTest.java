package org.skewlab.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.testing.Workspace;

/** A flow that cannot work is refused before anything runs, and no other is. */
class RefusalTest {
  private static final String DEF =
      """
      DESIGN one ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 9000 9000 ) ;
      COMPONENTS 2 ; - r DFF_X1_SVT %s ; - g INV_X1_SVT ; END COMPONENTS
      PINS 1 ; - clk + NET clk + DIRECTION INPUT + PLACED ( 0 0 ) N ; END PINS
      NETS 3 ; - clk ( PIN clk ) ( r CK ) ; - q ( r Q ) ( g A ) ; - d ( g Y ) ( r D ) ; END NETS
      END DESIGN
      """;

  private Workspace files;

  @BeforeEach
  void writeCircuits(@TempDir Path folder) {
    files = new Workspace(folder);
    files.write("loop.bench", Workspace.LOOP);
    files.write("graph.dot", "digraph { a [label=add]; b [label=mul]; a -> b }");
    files.write("pairs.csv", "from,to,min,max\na,b,1,2\n");
    files.write("sinks.csv", "x,y,load\n0,0,1\n9,9,1\n");
    files.write("bare.def", DEF.formatted(""));
    files.write("fixed.def", DEF.formatted("+ FIXED ( 0 0 ) N"));
    files.write("junk.csv", "no table\n");
    files.write("junk.dot", "no graph\n");
    files.write("junk.def", "no design\n");
  }

  private String sweep(String circuits, String flow, String settings) {
    return files.write(
        "sweep.yaml",
        "circuits: [%s]\nexperiments:\n  - name: e\n    flow: [%s]\n    %s\n"
            .formatted(circuits, flow, settings));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pad,cut-steps      | loop.bench | io=tied               | so no circuit suits both
          cut-steps,schedule | graph.dot  | io=tied               | earlier in the flow, and cut-steps last
          place,tree,pad     | loop.bench | libraries=generic-svt | pad would lose the clock tree
          place              | loop.bench | io=tied               | place needs libraries; set libraries
          cluster            | loop.bench | libraries=generic-svt | cluster needs a placement; put place
          tree               | bare.def   | libraries=generic-svt | give a placed DEF file for
          relocate           | pairs.csv  | io=tied               | pairs.csv is a register-pair table
          schedule           | sinks.csv  | io=tied               | or run tree on this one
          bind-registers     | loop.bench | io=tied               | takes a data-flow graph, but
          select-modules     | graph.dot  | unit_library=anti-aging | needs leakage figures
          schedule           | graph.dot  | libraries=generic-svt | no cell libraries
          schedule           | fixed.def  | io=tied               | set libraries to
          schedule           | loop.bench | delay_model=library   | delay_model library needs libraries
          """)
  void solveAndRunNameWhatIsMissing(String flow, String circuit, String setting, String message) {
    String sweep = sweep(circuit, flow, "params: {" + setting.replace("=", ": ") + "}");

    assertThat(Cli.run("solve", flow, files.path(circuit), "-p", setting).expect(2).err())
        .contains(message);
    assertThat(Cli.on(files.path("store"), "run", sweep, "--dry-run").expect(2).err())
        .contains("sweep.yaml:4: ", message);
    assertThat(Cli.on(files.path("store"), "run", sweep).expect(2).err()).contains(message);
    assertThat(Path.of(files.path("store"))).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          loop.bench, graph.dot | pad  | ''                                                              | graph.dot is a data-flow graph
          loop.bench            | size | 'grid: {libraries: [generic-svt, none]}'                        | point {libraries=none}, size needs
          loop.bench            | map  | 'grid: {libraries: [generic-svt], delay_model: [library, unit]}' | remove delay_model
          """)
  void oneTrialThatCannotWorkStopsASweep(
      String circuits, String flow, String settings, String message) {
    assertThat(Cli.on(files.path("store"), "run", sweep(circuits, flow, settings)).expect(2).err())
        .contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          loop.bench, pairs.csv, graph.dot | schedule,schedule | ''
          loop.bench, pairs.csv            | pad               | 'grid: {libraries: [generic-svt, none]}'
          fixed.def, sinks.csv, junk.def   | tree              | 'params: {libraries: generic-svt}'
          loop.bench, junk.csv, junk.dot   | relocate          | ''
          loop.bench | size | 'grid: {libraries: [generic-svt, none]}~exclude: [{libraries: none}]'
          """)
  void whatWouldWorkAndWhatCannotBeReadAreLetThrough(
      String circuits, String flow, String settings) {
    String sweep = sweep(circuits, flow, settings.replace("~", "\n    "));

    Cli.on(files.path("store"), "run", sweep, "--dry-run").expect(0);
  }

  @Test
  void anOddCircuitInAGlobIsToldFromAFlowThatSuitsNone() {
    String store = files.path("store");
    assertThat(Cli.on(store, "run", sweep("'{graph,loop}.*'", "pad", "")).expect(2).err())
        .contains("graph.dot is a data-flow graph", "give this experiment its own");
    assertThat(Cli.on(store, "run", sweep("'{graph,loop}.*'", "size", "")).expect(2).err())
        .doesNotContain("Other circuits");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          place | loop.bench | place.start=given | add a placed DEF file, or choose another start
          tree  | sinks.csv  | tree.period=2     | leave it out, or give a netlist
          """)
  void whatOnlyAParameterRulesOutIsAnErrorThatSaysWhatToDo(
      String flow, String circuit, String setting, String advice) {
    String[] command = {
      "solve", flow, files.path(circuit), "-p", setting, "-p", "libraries=generic-svt", "--json"
    };
    assertThat(Cli.run(command).expect(1).out()).contains("\"status\":\"error\"", advice);
  }

  @Test
  void anInfeasibleRowIsNeverOptimal() {
    assertThat(
            Cli.run(
                    "solve",
                    "schedule",
                    files.path("pairs.csv"),
                    "-p",
                    "schedule.period=0.5",
                    "--json")
                .expect(0)
                .out())
        .contains("\"status\":\"infeasible\"", "\"optimal\":null");
  }

  @Test
  void aMethodSaysWhatItTakesAndNeeds() {
    assertThat(Cli.run("methods", "tree").expect(0).lines())
        .contains(
            "Takes a netlist or a sink list.",
            "Needs libraries and a placement, except on a sink list.",
            "Supplies a schedule and a clock tree, and so comes last in a flow.");
  }
}
