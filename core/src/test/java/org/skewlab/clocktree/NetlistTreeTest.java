package org.skewlab.clocktree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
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
import static org.skewlab.clocktree.Trees.wire;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.clustering.ClusterMethod;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.generate.Generators;
import org.skewlab.method.Result;
import org.skewlab.netlist.Point;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Settings;

/** Trees for placed netlists. The checker recomputes their delays, and re-times the logic. */
class NetlistTreeTest {
  private static final Design PLACED =
      Trees.placed(Trees.cells(Generators.random("random", 900, 12, 1)), 1);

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
    Design clustered = designOf(Settings.run(new ClusterMethod(), PLACED, 1));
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
    Design narrow = scheduled(PLACED, "max_skew=0.02");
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
            "wire_capacitance=0.2");
    // 40 µm at 0.2 fF, and two pins of 1 fF, at 1 V.
    assertThat(metric(result, "power")).isCloseTo(0.010 / period(result), within(1e-9));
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
}
