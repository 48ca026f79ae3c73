package org.skewlab.clocktree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.skewlab.clocktree.Trees.ALGORITHMS;
import static org.skewlab.clocktree.Trees.LOOP;
import static org.skewlab.clocktree.Trees.build;
import static org.skewlab.clocktree.Trees.designOf;
import static org.skewlab.clocktree.Trees.metric;
import static org.skewlab.clocktree.Trees.period;
import static org.skewlab.clocktree.Trees.scheduled;
import static org.skewlab.clocktree.Trees.treeOf;
import static org.skewlab.clocktree.Trees.verilog;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.design.Design;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Point;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;

/** Trees for netlists that have gates, buffers or inverters on their clock. */
class GatedTreeTest {
  @Test
  void pinsBehindAGateAreNotCountedTwice() {
    Design design =
        Trees.placedAt(
            verilog(
                LOOP.replace(".CK(clk)", ".CK(gated)")
                    .replace("(clk); input clk;", "(clk, on); input clk, on;")
                    .replace(
                        "endmodule",
                        "CLKGATE_X2_SVT g (.CK(clk), .E(on), .GCK(gated)); endmodule")),
            Map.of());
    ClockTree tree = treeOf(build(design, "algorithm=zero-skew"));
    ClockTree.Overhead overhead = tree.overhead().orElseThrow();
    assertThat(overhead.replacedEnergy())
        .as("two pins, half of the time")
        .isCloseTo(0.001, within(1e-9));
    assertThat(overhead.switchingEnergy() - overhead.replacedEnergy())
        .isCloseTo(tree.nodes().get(1).load(), within(1e-9));
  }

  @Test
  void oldBuffersGiveWayAndInvertersStay() {
    String clocked =
        LOOP.replace("a (.CK(clk)", "a (.CK(c2)")
            .replace("b (.CK(clk)", "b (.CK(c4)")
            .replace(
                "endmodule",
                """
                CLKBUF_X2_SVT b1 (.A(clk), .Y(c1)); BUF_X1_SVT b2 (.A(c1), .Y(c2));
                INV_X1_SVT i1 (.A(c1), .Y(c3)); BUF_X1_SVT b3 (.A(c3), .Y(c4)); endmodule
                """);
    Design design = Trees.placedAt(verilog(clocked), Map.of("i1", new Point(5, 5)));
    Result result = build(scheduled(design));
    assertThat(metric(result, "replaced_buffers")).isEqualTo(3);
    assertThat(((CellNetlist) designOf(result).circuit()).findInstance("b1")).isEmpty();
    assertThat(treeOf(result).nodes())
        .filteredOn(node -> node.kind() == Kind.CELL)
        .extracting(ClockTree.Node::name)
        .containsExactly("i1");
    assertThat(period(result)).isCloseTo(Cells.period(design), within(5e-5));
  }

  @Test
  void everyAlgorithmClocksRandomGatedDesigns() {
    Random random = new Random(5);
    for (int trial = 0; trial < 25; trial++) {
      Design design = Trees.scattered(gated(random), random);
      for (String algorithm : ALGORITHMS) {
        Result result =
            build(trial % 2 == 0 ? design : scheduled(design), "algorithm=" + algorithm);
        assertThat(result.conflict()).as("%s in trial %d", algorithm, trial).isEmpty();
        assertThat(metric(result, "sinks"))
            .isGreaterThanOrEqualTo(design.circuit().registerCount());
      }
    }
  }

  /** Two clocks, nested gates, buffers, inverters and both edges, in a ring of registers. */
  private static Design gated(Random random) {
    List<String> clocks = new ArrayList<>(List.of("clk", "other"));
    int registers = 2 + random.nextInt(14);
    StringBuilder text = new StringBuilder("module m (clk, other); input clk, other;\n");
    for (int i = random.nextInt(6); i > 0; i--) {
      String from = clocks.get(random.nextInt(clocks.size()));
      text.append(
          random.nextInt(3) > 0
              ? "CLKGATE_X2_SVT g%d (.CK(%s), .E(d%d), .GCK(c%1$d));\n"
                  .formatted(i, from, random.nextInt(registers))
              : "BUF_X2_SVT g%d (.A(%s), .Y(c%1$d));\n".formatted(i, from));
      clocks.add("c" + i);
    }
    for (int i = 0; i < registers; i++) {
      text.append(
          """
          %s r%d (.CK(%s), .D(d%2$d), .Q(q%2$d));
          NAND2_X1_SVT n%2$d (.A(q%d), .B(q%d), .Y(m%2$d));
          %s y%2$d (.A(m%2$d), .Y(d%2$d));
          """
              .formatted(
                  random.nextInt(8) == 0 ? "DFFN_X1_SVT" : "DFF_X1_SVT",
                  i,
                  clocks.get(random.nextInt(clocks.size())),
                  (i + 1) % registers,
                  random.nextInt(registers),
                  random.nextBoolean() ? "DLY_X1_SVT" : "INV_X1_SVT"));
    }
    return Cells.design(
        text + "endmodule\n",
        "create_clock -period 1 [get_ports clk]\ncreate_clock -period 1 [get_ports other]\n",
        Cells.SVT);
  }

  @Test
  void aGateThatHoldNeedsEarlyGetsDelayBehindIt() {
    // The enable of a plain AND must stand until the pulse ends, half a period after it starts.
    String gated =
        LOOP.replace("b (.CK(clk)", "b (.CK(gated)")
            .replace("endmodule", "AND2_X1_SVT g (.A(clk), .B(qa), .Y(gated)); endmodule");
    Design design = scheduled(Trees.placedAt(verilog(gated), Map.of("b", new Point(9, 4))));
    for (String algorithm : List.of("best", "dme", "clustered", "levelled")) {
      assertThat(period(build(design, "algorithm=" + algorithm)))
          .isCloseTo(Cells.period(design), within(0.005));
    }
  }

  @Test
  void aMissedHoldDoesNotAdviseTheAlgorithmInUse() {
    // The long wire behind h stretches the period, and with it the pulse that g's enable must last.
    String gated =
        LOOP.replace("b (.CK(clk)", "b (.CK(gated)")
            .replace(
                "endmodule",
                """
                AND2_X1_SVT g (.A(clk), .B(qa), .Y(gated));
                CLKGATE_X2_SVT h (.CK(clk), .E(n3), .GCK(far));
                DFF_X1_SVT c (.CK(far), .D(1'b0));
                endmodule
                """);
    Design design = scheduled(Trees.placedAt(verilog(gated), Map.of("c", new Point(3000, 0))));
    assertThat(build(design, "reschedule=false", "buffered=false").conflict().orElseThrow())
        .contains("hold at g fails by", "keep the schedule's ranges")
        .doesNotContain("best");
    assertThat(build(design, "buffered=false").conflict()).isEmpty();
  }

  @Test
  void allStylesOfClockGateGetATree() {
    Design design =
        Cells.design(
            Cells.file(Cells.DATA.resolve("designs/gated.v")),
            Cells.text("none.sdc", ""),
            Cells.SVT,
            new ArrayList<>());
    for (String algorithm : ALGORITHMS) {
      assertThat(treeOf(build(Trees.placed(design, 1), "algorithm=" + algorithm)).count(Kind.CELL))
          .isPositive();
    }
  }

  @Tag("slow")
  @Test
  void theGatedAesGetsATreeInThreeCorners() {
    Design design =
        Cells.design(
            Cells.file(PublicSuites.file("designs/nangate45_aes_gated/aes_nangate45_gated.v")),
            Cells.text("aes.sdc", "create_clock -period 1 [get_ports clk]"),
            Cells.libraries(
                List.of("typ", "fast", "slow").stream().map(PublicDesign::nangate).toList()),
            new ArrayList<>());
    Result result = build(Trees.placed(design, 1, "effort=0"));
    assertThat(treeOf(result).count(Kind.CELL)).isPositive();
    assertThat(metric(result, "sinks")).isGreaterThanOrEqualTo(design.circuit().registerCount());
  }
}
