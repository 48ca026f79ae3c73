package org.skewlab.clocktree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.skewlab.clocktree.Trees.build;
import static org.skewlab.clocktree.Trees.designOf;
import static org.skewlab.clocktree.Trees.metric;
import static org.skewlab.clocktree.Trees.treeOf;
import static org.skewlab.clocktree.Trees.wire;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.clocknet.Point;
import org.skewlab.clustering.ClusterMethod;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.generate.Generators;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.schedule.ScheduleMethod;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;

/** Trees for placed netlists. The checker recomputes their delays, and re-times the logic. */
class NetlistTreeTest {
  private static final Design PLACED =
      Trees.placed(Trees.cells(Generators.random("random", 900, 12, 1)), 1);
  private static final List<String> ALGORITHMS =
      List.of("best", "dme", "zero-skew", "clustered", "levelled", "variation");

  /** A loop of two registers, with a long and a short half. */
  private static final String LOOP =
      """
      module loop (clk); input clk;
        DFF_X1_SVT a (.CK(clk), .D(back), .Q(qa));
        DLY_X1_SVT d1 (.A(qa), .Y(n1)); DLY_X1_SVT d2 (.A(n1), .Y(n2)); DLY_X1_SVT d3 (.A(n2), .Y(n3));
        DFF_X1_SVT b (.CK(clk), .D(n3), .Q(qb));
        DLY_X1_SVT d4 (.A(qb), .Y(back));
      endmodule
      """;

  private static Design scheduled(Design design, String... settings) {
    return designOf(Trees.run(new ScheduleMethod(), design, 1, settings));
  }

  private static double period(Result result) {
    return Cells.period(designOf(result));
  }

  private static Design verilog(String text) {
    return Cells.design(text, "", Cells.SVT);
  }

  @Test
  void dmeDeliversAScheduleExactly() {
    Design design = scheduled(PLACED);
    Result result = build(design, "algorithm=dme");
    assertThat(period(result)).isCloseTo(Cells.period(design), within(2e-5));
    Schedule wished = design.schedule().orElseThrow();
    Schedule delivered = designOf(result).schedule().orElseThrow();
    for (int point = 0; point < wished.pointCount(); point++) {
      assertThat((double) delivered.latency(point) / delivered.scale())
          .isCloseTo((double) wished.latency(point) / wished.scale(), within(2e-5));
    }
  }

  @Test
  void bestKeepsTheGainOnLessWireThanZeroSkew() {
    Result balanced = build(PLACED, "algorithm=zero-skew");
    double zeroSkew = Cells.bounds(PLACED).zeroSkew().toDouble();
    double ideal = Cells.period(scheduled(PLACED));
    assertThat(period(balanced)).isEqualTo(zeroSkew);
    Result best = build(PLACED);
    assertThat(period(best)).isBetween(ideal, ideal + 0.05 * (zeroSkew - ideal) + 2e-5);
    assertThat(wire(best)).isLessThan(wire(balanced));
    assertThat(metric(best, "worst_error")).isZero();
    assertThat(treeOf(build(PLACED))).isEqualTo(treeOf(best));
  }

  @Test
  void aPeriodIsMetOrNamedAsOutOfReach() {
    double ideal = Cells.period(scheduled(PLACED));
    for (String algorithm : List.of("best", "dme", "clustered", "levelled")) {
      assertThat(period(build(PLACED, "algorithm=" + algorithm, "period=1.02*minimum")))
          .isLessThanOrEqualTo(1.02 * ideal + 2e-5);
    }
    assertThat(period(build(scheduled(PLACED)))).isCloseTo(ideal, within(2e-5));
    assertThat(build(PLACED, "period=0.9*minimum").conflict().orElseThrow())
        .contains("below the minimum", "cycle");
    assertThat(build(PLACED, "algorithm=zero-skew", "period=minimum").conflict().orElseThrow())
        .contains("this tree needs a period of");
  }

  @Test
  void eachClusterOfTheScheduleHangsFromOneBuffer() {
    Design clustered = designOf(Trees.run(new ClusterMethod(), PLACED, 1));
    Schedule schedule = clustered.schedule().orElseThrow();
    List<ClockTree.Node> nodes = treeOf(build(clustered, "algorithm=clustered")).nodes();
    Map<String, Integer> drivers = new HashMap<>();
    for (ClockTree.Node node : nodes) {
      int above = node.parent();
      while (above > 0 && nodes.get(above).kind() != Kind.BUFFER) {
        above = nodes.get(above).parent();
      }
      drivers.put(node.name(), above);
    }
    Map<Integer, Set<Integer>> ofClusters = new HashMap<>();
    for (int point = 0; point < clustered.circuit().registerCount(); point++) {
      ofClusters
          .computeIfAbsent(schedule.cluster(point).orElseThrow(), cluster -> new HashSet<>())
          .add(drivers.get(clustered.clockPoints().name(point)));
    }
    assertThat(ofClusters.values()).hasSizeGreaterThan(1).allMatch(buffers -> buffers.size() == 1);
  }

  @Test
  void aScheduleForPeakPowerKeepsItsTimings() {
    Design design = scheduled(PLACED, "period=1.1*minimum").withPeakPower(1);
    assertThat(treeOf(build(design))).isEqualTo(treeOf(build(design, "algorithm=dme")));
  }

  @Test
  void aDeviationAndASkewLimitSurviveTheTree() {
    Design robust = scheduled(PLACED, "deviation=0.1");
    Design narrow = scheduled(PLACED, "maxSkew=0.02");
    for (String algorithm : ALGORITHMS) {
      assertThat(
              designOf(build(robust, "algorithm=" + algorithm))
                  .schedule()
                  .orElseThrow()
                  .tolerance())
          .isEqualTo(robust.schedule().orElseThrow().tolerance());
      var timings =
          treeOf(build(narrow, "algorithm=" + algorithm)).nodes().stream()
              .filter(node -> node.kind() == Kind.SINK)
              .mapToDouble(ClockTree.Node::timing)
              .summaryStatistics();
      assertThat(timings.getMax() - timings.getMin()).isLessThanOrEqualTo(0.02 + 2e-5);
    }
  }

  @Test
  void variationAddsTheUnsharedWireToEachPath() {
    Design design = Trees.placedAt(verilog(LOOP), Map.of("b", new Point(30, 10)));
    Result balanced = build(design, "algorithm=zero-skew", "variation=2");
    assertThat(metric(balanced, "variation_period"))
        .isCloseTo(period(balanced) + 40 * 0.002, within(2e-5));
    assertThat(metric(balanced, "variation_ideal_period"))
        .isCloseTo(Cells.period(design) + 40 * 0.002, within(2e-5));
  }

  @Test
  void variationComesNearerToTheIdealThanDme() {
    Result aware = build(PLACED, "algorithm=variation");
    assertThat(TreeReach.overIdeal(aware))
        .isBetween(1.0, 1.05)
        .isLessThan(TreeReach.overIdeal(build(PLACED, "algorithm=dme", "period=minimum")));
    assertThat(metric(aware, "variation_hold_slack")).isNotNegative();
  }

  @Test
  void theConditionsScaleGatesAndWiresApart() {
    Design design = Trees.placedAt(verilog(LOOP), Map.of("b", new Point(30, 10)));
    double zeroSkew = Cells.bounds(design).zeroSkew().toDouble();
    Result wired = build(design, "algorithm=dme", "period=minimum", "buffered=false");
    double skew = zeroSkew - period(wired);
    assertThat(skew).isGreaterThan(0.05);
    assertThat(metric(wired, "period_tt")).isCloseTo(period(wired), within(1e-4));
    assertThat(metric(wired, "period_bb")).isCloseTo(period(wired) / 2, within(1e-4));
    assertThat(metric(wired, "period_ww")).isCloseTo(2 * zeroSkew - 1.5 * skew, within(1e-4));
    assertThat(metric(wired, "period_wb")).isCloseTo(2 * zeroSkew - 0.5 * skew, within(1e-4));
    // Too much skew now makes the short half the limit.
    assertThat(metric(wired, "period_bw"))
        .isCloseTo((period(wired) - skew) / 2 + 1.5 * skew, within(1e-4));
    Result buffered = build(design, "algorithm=dme", "period=minimum");
    assertThat(metric(buffered, "period_wb")).isCloseTo(2 * period(buffered), within(2e-3));
  }

  @Test
  void powerChargesEachWireAndPinOnceACycle() {
    Result result =
        build(
            Trees.placedAt(verilog(LOOP), Map.of("b", new Point(30, 10))),
            "algorithm=zero-skew",
            "wireCapacitance=0.2");
    // 40 µm at 0.2 fF, and two pins of 1 fF, at 1 V.
    assertThat(metric(result, "power")).isCloseTo(0.010 / period(result), within(1e-9));
  }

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
  void aZeroSkewTreeMeetsTheHoldOfPortsButNotARace() {
    Design design =
        Trees.placedAt(
            Cells.design(
                "module m (clk, d); input clk, d; DFF_X1_SVT a (.CK(clk), .D(d)); endmodule",
                "create_clock -period 1 [get_ports clk]\n"
                    + "set_input_delay -0.2 -clock clk [get_ports d]",
                Cells.SVT),
            Map.of());
    assertThat(treeOf(build(design, "algorithm=zero-skew")).nodes().get(1).timing())
        .isLessThan(-0.2);
    Design racing =
        Trees.placedAt(
            Cells.design(
                "module m (clk); input clk; DFF_X1_SVT a (.CK(clk), .D(1'b0), .Q(q));"
                    + " DFF_X1_SVT b (.CK(clk), .D(q)); endmodule",
                "create_clock -period 1 [get_ports clk]\n"
                    + "set_clock_uncertainty -hold 0.3 [get_clocks clk]",
                Cells.SVT),
            Map.of());
    assertThat(build(racing, "algorithm=zero-skew").conflict().orElseThrow())
        .contains("hold at b fails by");
    assertThat(build(racing).conflict()).isEmpty();
  }

  @Test
  void noRegistersNeedNoTreeAndNoPlacesGetAMessage() {
    Design logic =
        verilog("module m (a, y); input a; output y; INV_X1_SVT i (.A(a), .Y(y)); endmodule");
    for (String algorithm : ALGORITHMS) {
      assertThat(treeOf(build(logic, "algorithm=" + algorithm)).nodes()).isEmpty();
    }
    assertThatThrownBy(() -> build(verilog(LOOP)))
        .hasMessageContainingAll("\"a\" has no place", "put place before tree");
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
  @ParameterizedTest
  @ValueSource(strings = {"s13207", "aes"})
  void publicCircuitsKeepTheirGainOnLittleWire(String name) {
    Design read = TreeReach.circuit(name);
    Design placed = name.equals("aes") ? read : Trees.placed(read, 1);
    Result best = build(placed);
    assertThat(metric(best, "gain_kept")).isGreaterThanOrEqualTo(0.9);
    assertThat(wire(best)).isLessThanOrEqualTo(1.05 * wire(build(placed, "algorithm=zero-skew")));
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
