package org.skewlab.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.clustering.ClusterMethod;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.format.CellFiles;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellEdit;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.Placement;
import org.skewlab.netlist.Point;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.RandomDesigns;
import org.skewlab.testing.Schedules;
import org.skewlab.testing.Settings;

class PlaceMethodTest {
  private static final String QUICK = "effort=0.2";
  private static final Design FIR = own("circuits/fir-6x4.bench", IoTiming.TIED);

  private static Design own(String file, IoTiming io) {
    return Design.of(
        Cells.netlist(Cells.file(Cells.DATA.resolve(file)), Cells.SVT), DelayModel.LIBRARY, io);
  }

  /** Places with seed 1, and confirms that the result is legal. */
  static Result place(Design design, String... settings) {
    Result result = Settings.run(new PlaceMethod(), design, 1, settings);
    result.design().ifPresent(Legality::assertLegal);
    return result;
  }

  static Design placed(Design design, String... settings) {
    Result result = place(design, settings);
    return result.design().orElseThrow(() -> new AssertionError(result.conflict()));
  }

  static double wirelength(Design design) {
    return design.cells().orElseThrow().wirelength().orElseThrow();
  }

  @Test
  void timingsAreAlphaTimesTheDistanceFromTheClockPort() {
    Result result = place(FIR, "alpha=2.5", QUICK);
    Design design = result.design().orElseThrow();
    Placement placement = design.placement().orElseThrow();
    CellNetlist netlist = (CellNetlist) design.circuit();
    Placement.Spot source =
        netlist.ports().stream()
            .filter(port -> design.cells().orElseThrow().carriesClock(port.net()))
            .map(port -> placement.ports().get(port.name()))
            .findFirst()
            .orElseThrow();
    Schedule schedule = Schedules.of(result);
    List<Double> offsets = new ArrayList<>();
    for (int register = 0; register < netlist.registerCount(); register++) {
      Point at = placement.pinOf(netlist, register).orElseThrow();
      offsets.add(
          (double) schedule.latency(register) / schedule.scale()
              - 0.0025 * (Math.abs(at.x() - source.x()) + Math.abs(at.y() - source.y())));
    }
    assertThat(offsets)
        .hasSizeGreaterThan(20)
        .allSatisfy(offset -> assertThat(offset).isCloseTo(offsets.get(0), within(1.1e-5)));
    assertThat(schedule.followsClockMap()).isTrue();
    assertThat(result.metrics()).containsEntry("off_map_points", 0.0);
    assertThat(result.isOptimal()).isFalse();
  }

  @Test
  void aFlatMapGivesTheZeroSkewPeriodAndASlopeBeatsIt() {
    Design mac =
        Cells.design(
            Cells.file(Cells.DATA.resolve("designs/mac.v")),
            Cells.file(Cells.DATA.resolve("designs/mac.sdc")),
            Cells.SVT,
            new ArrayList<>());
    Design flat = placed(mac, "alpha=0", QUICK);
    assertThat(flat.schedule().orElseThrow().period()).isEqualTo(Cells.bounds(flat).zeroSkew());
    assertThat(Cells.period(placed(mac, "alpha=5", QUICK))).isLessThan(Cells.period(flat));
  }

  @Test
  void theWeightsTradeWireForPeriod() {
    Design forWire = placed(FIR, "period_weight=0", "mean_weight=0", "beta=3", QUICK);
    Result forPeriod = place(FIR, "wire_weight=0", "beta=3", QUICK);
    Result forMean = place(FIR, "period_weight=0", "wire_weight=0", "beta=3", QUICK);
    assertThat(wirelength(forWire)).isLessThan(wirelength(forPeriod.design().orElseThrow()));
    assertThat(Schedules.of(forPeriod).period().toDouble()).isLessThan(Cells.period(forWire));
    assertThat(forMean.metrics().get("mean_period"))
        .isLessThan(forPeriod.metrics().get("mean_period"));
    assertThatThrownBy(() -> place(FIR, "period_weight=0", "mean_weight=0", "wire_weight=0"))
        .hasMessageContaining("all 0");
  }

  @Test
  void betaIsTheDelayOfAMicronOfWire() {
    // All nets of this loop have the same driver and load, but for the register's two.
    StringBuilder chain = new StringBuilder("n0 = DFF(n60)\n");
    for (int gate = 1; gate <= 60; gate++) {
      chain.append("n" + gate + " = NOT(n" + (gate - 1) + ")\n");
    }
    Design loop =
        Design.of(
            CellNetlist.bind(Circuits.bench(chain.toString()), Cells.SVT),
            DelayModel.LIBRARY,
            IoTiming.TIED);
    Design ideal = placed(loop, "beta=0", QUICK);
    Design slow = placed(loop, "beta=4", QUICK);
    assertThat(Cells.period(slow) - Cells.period(ideal))
        .isCloseTo(0.004 * wirelength(slow), withinPercentage(5));
    assertThat(slow.conditions()).isEqualTo(loop.conditions());
  }

  @Test
  void theSeedAloneDecides() {
    Optional<Placement> first = placed(FIR, QUICK).placement();
    assertThat(placed(FIR, QUICK).placement()).isEqualTo(first);
    assertThat(Settings.run(new PlaceMethod(), FIR, 2, QUICK).design().orElseThrow().placement())
        .isNotEqualTo(first);
  }

  @Test
  void theEmittedDefReadsBackWithTheSameWiresAndPeriods(@TempDir Path folder) {
    Result result = place(FIR, QUICK);
    DesignFiles.write(result.design().orElseThrow(), CircuitFormat.BENCH, folder);
    List<String> warnings = new ArrayList<>();
    CellFiles.Read read =
        CellFiles.read(
            Cells.file(folder.resolve("netlist.def")),
            Optional.empty(),
            Optional.empty(),
            Cells.SVT,
            warnings::add);
    Design copy =
        Design.of(read.netlist(), DelayModel.LIBRARY, IoTiming.TIED)
            .withPlacement(read.placement().orElseThrow());
    assertThat(warnings).isEmpty();
    Legality.assertLegal(copy);
    assertThat(wirelength(copy)).isCloseTo(wirelength(result.design().orElseThrow()), within(1e-6));
    assertThat(Cells.period(copy)).isEqualTo(result.metrics().get("min_period"));
    assertThat(placed(copy, "start=given", "effort=0").placement()).isEqualTo(copy.placement());
  }

  @Test
  void thePapersRandomStartCoolsToAboutTheSameWire() {
    Result full = place(FIR, "start=random", "temperature=20", "cooling=0.95");
    double reached = wirelength(full.design().orElseThrow());
    assertThat(reached).isLessThan(full.metrics().get("start_wirelength") / 3);
    assertThat(reached).isCloseTo(wirelength(placed(FIR, QUICK)), withinPercentage(25));
  }

  @Test
  void incrementalTimingEqualsTimingAfreshAndIsNearTheTables() {
    Placing placing =
        new Placing(FIR, Settings.of(PlaceMethod.Parameters.class, "alpha=4"), Budget.unlimited(1));
    Weights weights = placing.start();
    Annealer annealer = placing.annealer(weights);
    annealer.startTiming();
    TimingModel timing = weights.timing();
    double[] lengthsBefore = placing.wires.lengths.clone();
    double failure = timing.hold.sum();
    annealer.timedRound(2, 100_000);
    double[] lengths = placing.wires.lengths.clone();
    double[] kept = {timing.period(), timing.meanPeriod(), timing.hold.sum()};
    timing.reset();
    assertThat(lengths).isNotEqualTo(lengthsBefore).isEqualTo(placing.wires.lengths);
    assertThat(kept)
        .containsExactly(
            new double[] {timing.period(), timing.meanPeriod(), timing.hold.sum()}, within(1e-9));
    assertThat(timing.hold.sum()).isLessThanOrEqualTo(failure + 1e-9);
    assertThat(placing.wires.total()).isCloseTo(wirelength(placing.placed()), within(1e-6));
    assertThat(placing.model(placing.placed()).period())
        .isCloseTo(timing.period(), withinPercentage(1));
  }

  @Test
  void addedCellsAreMadeLegalWithoutMovingTheRestFar() {
    Design before = placed(FIR, QUICK);
    CellNetlist netlist = (CellNetlist) before.circuit();
    CellEdit edit = new CellEdit(netlist);
    for (int register = 0; register < 20; register++) {
      int data = netlist.cell(register).pin("D");
      int padded = edit.addNet("padded");
      edit.add(
          "pad",
          Cells.SVT.corners().get(0).cell("BUF_X1_SVT").orElseThrow(),
          netlist.net(register, data),
          padded);
      edit.connect(register, data, padded);
    }
    Design crowded = before.withCircuit(edit.build());
    assertThatThrownBy(() -> Legality.assertLegal(crowded)).isInstanceOf(AssertionError.class);
    assertThat(wirelength(placed(crowded, "start=given", "effort=0")))
        .isLessThan(1.15 * wirelength(crowded));
  }

  @Test
  void aTimingLeavesTheMapOnlyAsFarAsHoldDemands() {
    // The input changes at 0, and the register needs it to stand for 3.
    Design design =
        Cells.design(
            "module m (input clk, a, output y); DFFH r (.CK(clk), .D(a), .Q(q)); D5 g (.A(q),"
                + " .Y(y)); endmodule",
            "",
            Cells.WHOLE);
    Result result = place(design, "alpha=0");
    assertThat(Schedules.of(result).latency(0)).isEqualTo(-3 * Schedules.of(result).scale());
    assertThat(result.metrics()).containsEntry("off_map_points", 1.0);
    assertThatThrownBy(() -> place(design, "beta=1"))
        .hasMessageContaining("no delay of these cells depends on its load");
    Design hopeless =
        Cells.design(
            "module m (input clk); DFFH r (.CK(clk), .D(q), .Q(q)); endmodule", "", Cells.WHOLE);
    Result refused = place(hopeless);
    assertThat(refused.conflict().orElseThrow()).contains("no period works", "pad");
    Legality.assertLegal(refused.passedOn().orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "1", "20", "1000"})
  void clockGatesAndFreePortsMeetHoldOnAnyMap(String alpha) {
    for (IoTiming io : IoTiming.values()) {
      Result result = place(own("designs/gated.v", io), "alpha=" + alpha);
      assertThat(Schedules.of(result).period().toDouble())
          .isGreaterThanOrEqualTo(result.metrics().get("min_period"));
    }
  }

  @Test
  void oddLittleCircuitsArePlacedAtAnyUtilization() {
    Random random = new Random(1);
    for (int round = 0; round < 90; round++) {
      Design gates = RandomDesigns.netlist(random, 3, 12);
      Design design =
          Design.of(
              CellNetlist.bind((Netlist) gates.circuit(), Cells.SVT),
              DelayModel.LIBRARY,
              gates.io());
      assertThat(
              placed(
                      design,
                      "utilization=" + List.of(0.05, 0.7, 1.0).get(round % 3),
                      "start=" + (round % 2 == 0 ? "analytic" : "random"),
                      QUICK)
                  .schedule())
          .isPresent();
    }
    assertThat(wirelength(placed(FIR, "utilization=1", QUICK)))
        .isLessThan(wirelength(placed(FIR, "utilization=0.2", "effort=0")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n", "INPUT(a)\nOUTPUT(a)\n", "q = DFF(q)\n"})
  void noRegisterNoCellOrOneRegisterIsPlaced(String bench) {
    Design design =
        Design.of(
            CellNetlist.bind(Circuits.bench(bench), Cells.SVT), DelayModel.LIBRARY, IoTiming.TIED);
    Design result = placed(design);
    assertThat(result.schedule().orElseThrow().period()).isEqualTo(Cells.bounds(result).zeroSkew());
  }

  @Test
  void itNeedsLibrariesAndEndsAtTheDeadline() {
    assertThatThrownBy(() -> place(Circuits.design(Circuits.bench("q = DFF(q)\n"))))
        .hasMessageContaining("place needs libraries");
    assertThatThrownBy(() -> place(FIR, "start=given")).hasMessageContaining("no cell is placed");
    assertThatThrownBy(
            () ->
                new PlaceMethod()
                    .run(
                        FIR,
                        Settings.of(PlaceMethod.Parameters.class, "effort=1000000"),
                        Budget.of(Duration.ofMillis(300), 1)))
        .isInstanceOf(Budget.Expired.class);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"s13207", "s35932", "s38417", "aes"})
  void largeCircuitsStayOnTheMapAndClusterWithinThreePercent(String circuit) {
    Design design = PlacementBenchmark.read(circuit);
    Result result = place(design);
    Design placed = result.design().orElseThrow();
    assertThat(result.metrics()).containsEntry("off_map_points", 0.0);
    assertThat(Cells.period(placed)).isLessThan(Cells.bounds(design).zeroSkew().toDouble());
    assertThat(wirelength(placed)).isLessThan(result.metrics().get("start_wirelength"));
    assertThat(Cells.period(placed)).isLessThan(result.metrics().get("start_period"));
    Result clustered =
        Settings.run(new ClusterMethod(), circuit.equals("aes") ? design : placed, 1);
    assertThat(clustered.metrics().get("period_ratio")).isBetween(1.0, 1.03);
  }

  @Tag("slow")
  @Test
  void denseAesHasAboutTheWireOfRePlAceAndItsRegistersDoNotStray() {
    // The public placement is RePlAce's, whose cells still overlap. Its ports are far from them.
    Design aes = PlacementBenchmark.read("aes");
    Result result = place(aes, "utilization=0.95");
    Design dense = result.design().orElseThrow();
    assertThat(wirelength(dense)).isLessThan(1.1 * wirelength(aes));
    assertThat(Cells.period(dense)).isLessThan(result.metrics().get("start_period"));
  }
}
