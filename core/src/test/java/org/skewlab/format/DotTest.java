package org.skewlab.format;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.input.InputException;
import org.skewlab.synthesis.Synthesis;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Graphs;
import org.skewlab.testing.PublicSuites;
import org.w3c.dom.Document;

class DotTest {
  private static List<String> formulas(DataFlowGraph graph) {
    return graph.operations().stream()
        .map(
            operation ->
                operation.name()
                    + "="
                    + operation.kind()
                    + operation.operands().stream()
                        .map(
                            operand ->
                                graph.operation(operand.source()).name()
                                    + "'".repeat(operand.distance()))
                        .toList())
        .toList();
  }

  @Test
  void readsTheLanguageAsGraphvizDoes() {
    String text =
        """
        # a preprocessor line
        strict DiGraph "my graph" { /* a comment
          of two lines */ rankdir = LR
          node [label = ADD, color="1,2,3"] // a default
          subgraph cluster_0 { node [label="M" + "UL"]; m; "a \\"b\\"" }
          x:out:s -> {m "a \\"b\\""} -> 12 [name=3; style=bold]
          12 -> x [distance=2] [color=red]
          x -> m
          y [label=<<b>anything</b>>, op="<<"]
        }
        """;
    DataFlowGraph graph =
        (DataFlowGraph)
            Circuits.parse("g.dot", text.replace("\n", "\r\n").getBytes(UTF_16), new ArrayList<>());

    assertThat(graph.name()).isEqualTo("my graph");
    assertThat(formulas(graph))
        .containsExactly(
            "m=mul[x]", "a \"b\"=mul[x]", "x=add[12'']", "12=add[m, a \"b\"]", "y=shift[]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                              | g.dot: the file is empty
          digraph {}                                      | g.dot: the graph has no operation
          graph { a -- b }                                | g.dot:1: data flow has a direction
          digraph {~a -- b }                              | g.dot:2: data flow has a direction
          digraph {~a [label=add]~                        | g.dot:3: expected a node, an edge or "}", but the file ends
          digraph {~a [label="add]~}                      | g.dot:2: this quote is never closed
          digraph {~/* a~}                                | g.dot:2: this comment is never closed
          digraph {~a [label add] }                       | g.dot:2: expected "=", but found "add"
          digraph { a [label=add]~a -> b }                | g.dot:2: node "b" has no operation
          digraph { a [label=add,~step=1.5] }             | g.dot:2: step must be a whole number from 1
          digraph { a [label=add]~a -> a [distance=-1] }  | g.dot:2: distance must be a whole number from 0
          digraph { a [label=add] }~digraph {}            | g.dot:2: expected the end of the file
          digraph {~node [label=add] x -> a -> b -> a }   | g.dot:2: the cycle a -> b -> a has no loop-carried edge
          """)
  void aFaultNamesItsLine(String text, String message) {
    assertThatThrownBy(() -> Circuits.parse("g.dot", text.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void deepNestingIsRefusedAndLongChainsAreRead() {
    assertThatThrownBy(() -> Graphs.graph("{".repeat(10_000)))
        .hasMessageContaining("nested deeper");
    StringBuilder chain = new StringBuilder("node [label=add] 0");
    for (int node = 1; node < 50_000; node++) {
      chain.append(" -> ").append(node);
    }
    assertThat(Graphs.path(chain.toString(), Graphs.PLAIN).steps().count()).isEqualTo(50_000);
  }

  @Test
  void aMisspeltAttributeIsNotSkippedInSilence() {
    List<String> warnings = new ArrayList<>();
    Circuits.parse(
        "g.dot",
        "digraph { node [label=add, shape=box]\na [stpe=1]\na -> b [delay=1] }".getBytes(UTF_8),
        warnings);

    assertThat(warnings)
        .containsExactlyInAnyOrder(
            "g.dot:2: skipped the attribute \"stpe\"; did you mean \"step\"?",
            "g.dot:3: skipped the attribute \"delay\"; did you mean \"distance\"?");
  }

  /** The sizes that the ExPRESS group publishes. */
  @ParameterizedTest
  @CsvSource({"hal, 11, 8", "arf, 28, 30", "ewf, 34, 47", "invert_matrix_general_dfg__3, 333, 354"})
  void readsThePublicGraphs(String name, int nodes, int edges) {
    DataFlowGraph graph = (DataFlowGraph) Circuits.read(PublicSuites.file("dfg/" + name + ".dot"));

    assertThat(graph.size()).isEqualTo(nodes);
    assertThat(graph.operations().stream().mapToInt(each -> each.operands().size()).sum())
        .isEqualTo(edges);
  }

  @Test
  void anEmittedDataPathReadsBackTheSame(@TempDir Path folder) {
    Random random = new Random(3);
    for (int i = 0; i < 60; i++) {
      DataPath path = Graphs.randomPath(random, 10, i % 4);
      DesignFiles.write(Graphs.relaxed(path), CircuitFormat.DOT, folder);
      DataFlowGraph graph = (DataFlowGraph) Circuits.read(folder.resolve("netlist.dot"));
      DataPath again = Synthesis.of(graph, path.library(), Optional.empty());

      assertThat(formulas(again.graph())).isEqualTo(formulas(path.graph()));
      assertThat(again.steps()).isEqualTo(path.steps());
      for (int each = 0; each < graph.size(); each++) {
        assertThat(again.unit(each)).isEqualTo(path.unit(each));
        assertThat(Circuits.design(again).clockPoints().name(again.capturingPoint(each)))
            .isEqualTo(Circuits.design(path).clockPoints().name(path.capturingPoint(each)));
      }
    }
  }

  @Test
  void theBindingAndTheChartShowEveryOperation(@TempDir Path folder) throws Exception {
    DataPath path = Graphs.path("\"a<&,\" [label=mul]; b [label=add]; \"a<&,\" -> b", Graphs.PLAIN);
    DesignFiles.write(Graphs.relaxed(path), CircuitFormat.DOT, folder);
    Document chart =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("datapath.svg").toFile());

    assertThat(folder.resolve("binding.csv"))
        .hasContent(
            """
            operation,kind,first_step,last_step,unit,module,register
            "a<&,",mul,1,1,mul1,v0,R1
            b,add,2,2,add1,v0,(io)
            """);
    assertThat(chart.getDocumentElement().getTextContent())
        .contains(
            "a<&, (mul), steps 1 to 1",
            "a<&, (mul), steps 2 to 2",
            "b (add), steps 2 to 2",
            "R1 @ 0");
  }
}
