package org.skewlab.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.ClockTree.Drive;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.clocknet.ClockTree.Node;
import org.skewlab.clocknet.Wire;
import org.skewlab.clocktree.Trees;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.generate.Generators;
import org.skewlab.netlist.Placement;
import org.skewlab.netlist.Point;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;

/** The checker accepts a tree worked out on paper, and refuses each way of spoiling one. */
class TreeAuditTest {
  private static final Design GOOD =
      Trees.designOf(
          Trees.build(
              Trees.scattered(Trees.cells(Generators.adder("adder", 8, 2)), new Random(1)),
              "algorithm=dme",
              "load_limit=10"));

  @Test
  void elmoreDelaysAreThoseOnPaper() {
    Design list =
        Circuits.design(Circuits.parse("s.csv", "name,x,y,load\na,10,5,1000\nb,20,0,2000\n"));
    Drive drive = new Drive("buffer", 3, 2, 0, 0);
    // With 1 kΩ and 0.1 pF a µm: 10 (0.5 + 2), then 5 (0.25 + 1), or 3 + 2 * 3 + 10 (0.5 + 2).
    ClockTree tree =
        new ClockTree(
            List.of(
                new Node(Kind.SOURCE, "s", -1, new Point(0, 0), 0, 0, Optional.empty(), 0),
                new Node(Kind.BRANCH, "", 0, new Point(10, 0), 10, 0, Optional.empty(), 25),
                new Node(Kind.SINK, "a", 1, new Point(10, 5), 5, 1, Optional.empty(), 31.25),
                new Node(Kind.BUFFER, "", 1, new Point(10, 0), 0, 0.5, Optional.of(drive), 25),
                new Node(Kind.SINK, "b", 3, new Point(20, 0), 10, 2, Optional.empty(), 59)),
            new Wire(1, 0.1),
            Optional.empty());
    Schedule right = Schedule.of(Rational.ZERO, 100, new long[] {3125, 5900});
    Schedule wished = Schedule.of(Rational.ZERO, 100, new long[] {3125, 5901});
    assertThat(Checker.fault(list.withTree(tree, right))).isEmpty();
    assertThat(Checker.fault(list.withTree(tree, wished)).orElseThrow()).contains("b ticks at 59");
  }

  @Test
  void spoiltTreesAreRefused() {
    assertThat(Checker.fault(GOOD)).isEmpty();
    refused(Kind.SINK, n -> with(n, n.name(), n.at(), n.length() + 30, n.load()), "ticks at");
    refused(Kind.SINK, n -> with(n, n.name(), n.at(), -1, n.load()), "too short");
    refused(Kind.SINK, n -> with(n, n.name(), n.at(), n.length(), 0), "another place or load");
    refused(
        Kind.SINK,
        n -> with(n, n.name(), new Point(n.at().x() + 1, 0), 1000, n.load()),
        "another place or load");
    refused(
        Kind.SINK, n -> with(n, "nobody", n.at(), n.length(), n.load()), "not on the clock net");
    refused(Kind.BUFFER, n -> with(n, "", n.at(), n.length(), 0), "not as its library says");
    refused(Kind.BUFFER, n -> driven(n, "BUF_X99", 0), "no buffer BUF_X99");
    refused(Kind.BUFFER, n -> driven(n, n.drive().get().cell(), 0.01), "not as its library says");
    refused(nodes -> nodes.remove(nodes.size() - 1), "is not reached");
    refused(nodes -> nodes.add(nodes.get(nodes.size() - 1)), "is reached twice");
  }

  @Test
  void aTreeMustStartAtItsClock() {
    Design design =
        Trees.scattered(
            Cells.design(
                """
                module m (clk); input clk;
                INV_X1_SVT i (.A(clk), .Y(inverted));
                DFF_X1_SVT a (.CK(inverted), .D(d), .Q(q));
                INV_X1_SVT n (.A(q), .Y(d));
                endmodule
                """,
                "",
                Cells.SVT),
            new Random(1));
    Placement spots = design.placement().orElseThrow();
    Placement.Spot port = new Placement.Spot(90, 90, "N", true, "");
    Design built =
        Trees.designOf(
            Trees.build(
                design.withPlacement(
                    new Placement(spots.cells(), Map.of("clk", port), 1000, List.of())),
                "buffered=false"));
    List<Node> nodes = built.tree().orElseThrow().nodes();
    assertThat(nodes).extracting(Node::name).containsExactly("clk", "i", "a");
    Node inverter = nodes.get(1);
    Node sink = nodes.get(2);
    Node beside = source("clk", inverter.at(), inverter.timing());
    Node unwired = with(inverter, "i", inverter.at(), 0, inverter.load());
    assertThat(faultOf(built, List.of(beside, unwired, sink))).contains("clk has another place");
    Node fed = new Node(Kind.SINK, "a", 0, sink.at(), 0, sink.load(), sink.drive(), sink.timing());
    assertThat(faultOf(built, List.of(source("inverted", sink.at(), sink.timing()), fed)))
        .contains("inverted lies behind i");
  }

  @Test
  void aClockMayBeCreatedBehindACell() {
    Design design =
        Cells.design(
            """
            module m (clk); input clk;
            BUF_X1_SVT b (.A(clk), .Y(inner));
            DFF_X1_SVT first (.CK(clk), .D(1'b0), .Q(q));
            DFF_X1_SVT second (.CK(inner), .D(q));
            endmodule
            """,
            "create_clock -period 1 [get_ports clk]\ncreate_clock -period 1 [get_pins b/Y]",
            Cells.SVT);
    Design built = Trees.designOf(Trees.build(Trees.scattered(design, new Random(1))));
    assertThat(built.tree().orElseThrow().count(Kind.SOURCE)).isEqualTo(2);
    assertThat(Checker.fault(built)).isEmpty();
  }

  @Test
  void aSinkOfAListCannotDrive() {
    Design built =
        Trees.designOf(Trees.build(Circuits.design(Circuits.parse("s.csv", "x,y,load\n0,0,1\n"))));
    List<Node> nodes = built.tree().orElseThrow().nodes();
    Node sink = nodes.get(1);
    Optional<Drive> drive = Optional.of(new Drive("free", 0, 0, 0, 0));
    Node gate = new Node(Kind.CELL, sink.name(), 0, sink.at(), 0, sink.load(), drive, 0);
    assertThat(faultOf(built, List.of(nodes.get(0), gate))).contains("a list has no gates");
  }

  @Test
  void aBufferFittedAtNoLoadStillNeedsItsResistance() {
    refused(
        Kind.BUFFER,
        n -> {
          Drive old = n.drive().orElseThrow();
          Drive ideal = new Drive(old.cell(), old.intrinsic(), 0, old.slew(), 0);
          return new Node(
              n.kind(), "", n.parent(), n.at(), n.length(), n.load(), Optional.of(ideal), 0);
        },
        "not as its library says");
  }

  @Test
  void aLoopIsRefused() {
    refused(
        Kind.BRANCH,
        n -> new Node(n.kind(), "", n.parent() + 9, n.at(), n.length(), 0, n.drive(), n.timing()),
        "not connected to a source");
  }

  private static Node source(String net, Point at, double timing) {
    return new Node(Kind.SOURCE, net, ClockTree.NO_PARENT, at, 0, 0, Optional.empty(), timing);
  }

  private static String faultOf(Design design, List<Node> nodes) {
    ClockTree tree = design.tree().orElseThrow();
    ClockTree spoilt = new ClockTree(nodes, tree.wire(), tree.overhead());
    return Checker.fault(design.withTree(spoilt, design.schedule().orElseThrow()))
        .orElse("accepted");
  }

  private static Node with(Node node, String name, Point at, double length, double load) {
    return new Node(
        node.kind(), name, node.parent(), at, length, load, node.drive(), node.timing());
  }

  private static Node driven(Node node, String cell, double slower) {
    Drive old = node.drive().orElseThrow();
    Drive drive =
        new Drive(cell, old.intrinsic() + slower, old.resistance(), old.slew(), old.fittedLoad());
    return new Node(
        node.kind(),
        "",
        node.parent(),
        node.at(),
        node.length(),
        node.load(),
        Optional.of(drive),
        0);
  }

  private static void refused(Kind kind, UnaryOperator<Node> change, String reason) {
    refused(
        nodes -> {
          int first =
              IntStream.range(0, nodes.size())
                  .filter(number -> nodes.get(number).kind() == kind)
                  .findFirst()
                  .orElseThrow();
          nodes.set(first, change.apply(nodes.get(first)));
        },
        reason);
  }

  private static void refused(Consumer<List<Node>> change, String reason) {
    List<Node> nodes = new ArrayList<>(GOOD.tree().orElseThrow().nodes());
    change.accept(nodes);
    assertThat(faultOf(GOOD, nodes)).contains(reason);
  }
}
