package org.skewlab.clustering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.PairTable;
import org.skewlab.netlist.Placement;
import org.skewlab.netlist.Point;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PairOracle;
import org.skewlab.testing.Schedules;
import org.skewlab.testing.Settings;

class ClusterMethodTest {
  /** Registers that each take the AND of two others, with the pairs that follow from that. */
  private record Mesh(Design design, List<PairTable.Pair> pairs) {
    /** One register in {@code slowEvery} has a hold time of 3. */
    static Mesh random(int registers, int slowEvery, Random random) {
      StringBuilder text = new StringBuilder("module m (input clk);\n");
      List<PairTable.Pair> pairs = new ArrayList<>();
      for (int to = 0; to < registers; to++) {
        int hold = random.nextInt(slowEvery) == 0 ? 3 : 0;
        text.append(
            "%s r%d (.CK(clk), .D(d%2$d), .Q(q%2$d)); AND g%2$d (.A(a%2$d), .B(b%2$d), .Y(d%2$d));\n"
                .formatted(hold > 0 ? "DFFH" : "DFF", to));
        int usual = 1 + random.nextInt(8);
        for (String side : List.of("a", "b")) {
          int from = random.nextInt(registers);
          int delay = usual + random.nextInt(2);
          text.append("D%d %s%dx (.A(q%d), .Y(%2$s%3$d));\n".formatted(delay, side, to, from));
          pairs.add(new PairTable.Pair(from, to, delay + 1 - hold, delay + 1, 1, 0));
        }
      }
      return new Mesh(Cells.design(text + "endmodule", "", Cells.WHOLE), pairs);
    }

    /** The minimum period if each register is on the side that its bit says. */
    Optional<Rational> periodOfHalves(int sides) {
      List<PairTable.Pair> contracted =
          pairs.stream()
              .map(
                  pair ->
                      new PairTable.Pair(
                          sides >> pair.from() & 1,
                          sides >> pair.to() & 1,
                          pair.min(),
                          pair.max(),
                          1,
                          0))
              .toList();
      return new PairOracle(Circuits.design(new PairTable(List.of("one", "other"), contracted, 1)))
          .periodsByBruteForce(Tolerance.NONE, each -> true)
          .map(PairOracle.Interval::low);
    }
  }

  /** Its stages take 9, 1 and 2: the period is 4 with three timings, 5 with two, 9 with one. */
  private static final Design RING =
      Cells.design(
          """
          module m (input clk);
            DFF a (.CK(clk), .D(da), .Q(qa)); D9 x (.A(qa), .Y(db));
            DFF b (.CK(clk), .D(db), .Q(qb)); D1 y (.A(qb), .Y(dc));
            DFF c (.CK(clk), .D(dc), .Q(qc)); D2 z (.A(qc), .Y(da));
          endmodule
          """,
          "",
          Cells.WHOLE);

  /** Places the registers alone. */
  private static Design placed(Design design, IntFunction<Point> places) {
    Map<String, Placement.Spot> spots = new HashMap<>();
    for (int register = 0; register < design.circuit().registerCount(); register++) {
      Point place = places.apply(register);
      spots.put(
          design.circuit().registerName(register),
          new Placement.Spot(place.x(), place.y(), "N", false, ""));
    }
    return design.withPlacement(new Placement(spots, Map.of(), 1000, List.of()));
  }

  private static Design together(Design design) {
    return placed(design, register -> new Point(3, 4));
  }

  private static Result cluster(Design design, String... settings) {
    return Settings.run(new ClusterMethod(), design, 1, settings);
  }

  private static Collection<List<Integer>> members(Result result) {
    Schedule schedule = Schedules.of(result);
    return IntStream.range(0, result.design().orElseThrow().circuit().registerCount())
        .boxed()
        .collect(Collectors.groupingBy(register -> schedule.cluster(register).orElseThrow()))
        .values();
  }

  @Test
  void twoClustersMostlyReachTheBestOfAllPartitions() {
    Random random = new Random(1);
    int improvable = 0;
    int best = 0;
    for (int round = 0; round < 60; round++) {
      Mesh mesh = Mesh.random(6, 1000, random);
      Rational least =
          IntStream.range(0, 32)
              .mapToObj(mesh::periodOfHalves)
              .flatMap(Optional::stream)
              .min(Comparator.naturalOrder())
              .orElseThrow();
      Result result = cluster(together(mesh.design()));
      Schedule schedule = Schedules.of(result);
      int sides =
          IntStream.range(0, 6)
              .map(register -> schedule.cluster(register).orElseThrow() << register)
              .sum();
      assertThat(Schedules.clusterCount(schedule)).isBetween(1, 2);
      assertThat(mesh.periodOfHalves(sides)).hasValue(schedule.period());
      assertThat(result.metrics())
          .containsEntry("initial_period", mesh.periodOfHalves(0).orElseThrow().toDouble());
      assertThat(result.isOptimal())
          .isEqualTo(schedule.period().toDouble() == Cells.period(mesh.design()));
      if (least.toDouble() < result.metrics().get("initial_period")) {
        improvable++;
        best += schedule.period().equals(least) ? 1 : 0;
      }
    }
    assertThat(improvable).isGreaterThan(20);
    assertThat(best).isGreaterThanOrEqualTo(improvable * 9 / 10);
  }

  @Test
  void clustersKeepTheirRadiusTheirSizeAndOneTiming() {
    Random random = new Random(2);
    int refined = 0;
    for (int round = 0; round < 40; round++) {
      Design design =
          placed(
              Mesh.random(40, 20, random).design(),
              register -> new Point(random.nextInt(100), random.nextInt(100)));
      int radius = 20 + random.nextInt(100);
      int most = 3 + random.nextInt(10);
      Result result =
          cluster(
              design,
              "radius=" + radius,
              "max_registers=" + most,
              "new_clusters=" + random.nextInt(2));
      assertThat(result.design().isPresent())
          .isEqualTo(Schedules.minimum(design).design().isPresent());
      if (result.design().isEmpty()) {
        continue;
      }
      CellNetlist netlist = (CellNetlist) design.circuit();
      for (List<Integer> registers : members(result)) {
        assertThat(registers).hasSizeLessThanOrEqualTo(most);
        assertThat(registers.stream().map(Schedules.of(result)::latency).distinct()).hasSize(1);
        List<Point> places =
            registers.stream()
                .map(
                    register ->
                        design.placement().orElseThrow().pinOf(netlist, register).orElseThrow())
                .toList();
        places.forEach(
            one ->
                assertThat(places)
                    .allMatch(
                        other ->
                            Math.abs(one.x() - other.x()) + Math.abs(one.y() - other.y())
                                <= 2 * radius));
      }
      double period = Schedules.of(result).period().toDouble();
      assertThat(period)
          .isBetween(Cells.period(design), result.metrics().getOrDefault("initial_period", period));
      refined += result.metrics().get("moved_registers") > 0 ? 1 : 0;
    }
    assertThat(refined).isGreaterThan(15);
  }

  @Test
  void multiCyclePathsThatBoundThePeriodFromAboveAreClusteredWheneverAScheduleExists() {
    Random random = new Random(3);
    int split = 0;
    for (int round = 0; round < 50; round++) {
      int registers = 3 + random.nextInt(6);
      StringBuilder ring = new StringBuilder("module m (input clk);\n");
      StringBuilder sdc = new StringBuilder("create_clock -period 10 [get_ports clk]\n");
      for (int to = 0; to < registers; to++) {
        ring.append(
            "DFF r%d (.CK(clk), .D(d%1$d), .Q(q%1$d)); D%d g%1$d (.A(q%d), .Y(d%1$d));\n"
                .formatted(to, 1 + random.nextInt(9), (to + 1) % registers));
        if (to == 0 || random.nextInt(3) == 0) {
          sdc.append("set_multicycle_path 2 -setup -to [get_cells r" + to + "]\n");
        }
      }
      Design design = together(Cells.design(ring + "endmodule", sdc.toString(), Cells.WHOLE));
      Result shortest = cluster(design, "new_clusters=" + random.nextInt(2));
      assertThat(Schedules.of(shortest).period().toDouble())
          .isGreaterThanOrEqualTo(Cells.period(design));
      assertThat(Schedules.of(cluster(design, "period=minimum")).period().toDouble())
          .isEqualTo(Cells.period(design));
      split += shortest.metrics().containsKey("initial_period") ? 0 : 1;
    }
    assertThat(split).isGreaterThan(10);
  }

  @Test
  void eachNewClusterBuysPeriodEvenWhereRegistersCoincide() {
    assertThat(
            IntStream.range(0, 4)
                .mapToObj(more -> Schedules.of(cluster(together(RING), "new_clusters=" + more))))
        .map(schedule -> Schedules.clusterCount(schedule) + " at " + schedule.period())
        .containsExactly("1 at 9", "2 at 5", "3 at 4", "3 at 4");
    assertThat(Schedules.of(cluster(together(RING), "effort=0")).period())
        .isEqualTo(Rational.of(9));
  }

  @Test
  void aTargetGetsTheClustersThatItNeeds() {
    assertThat(members(cluster(together(RING), "period=minimum", "new_clusters=0"))).hasSize(3);
    assertThat(members(cluster(together(RING), "period=6"))).hasSize(2);
    Result relaxed = cluster(together(RING), "period=20");
    assertThat(Schedules.of(relaxed).period()).isEqualTo(Rational.of(20));
    assertThat(relaxed.files()).containsEntry("clusters.csv", "register,cluster\na,0\nb,0\nc,0\n");
    assertThat(cluster(together(RING), "period=3.9").conflict())
        .hasValue("period 3.9 is below the minimum of any schedule, 4");
  }

  @Test
  void aRadiusOfZeroJoinsOnlyRegistersThatCoincide() {
    Design design = placed(RING, register -> new Point(register == 0 ? 0 : 0.001, 0));
    assertThat(members(cluster(design, "radius=0", "new_clusters=0")))
        .containsExactlyInAnyOrder(List.of(0), List.of(1, 2));
  }

  @Test
  void aClusterThatWouldMissHoldIsSplit() {
    Design design =
        Cells.design(
            "module m (input clk); DFF a (.CK(clk), .D(da), .Q(qa)); DFFH b (.CK(clk), .D(qa),"
                + " .Q(qb)); D5 g (.A(qb), .Y(da)); endmodule",
            "",
            Cells.WHOLE);
    Result result = cluster(together(design), "new_clusters=0");
    assertThat(members(result)).hasSize(2);
    assertThat(result.metrics()).doesNotContainKey("initial_period");
  }

  @Test
  void registersBehindDifferentClockGatesShareNoCluster() {
    Design gated =
        Cells.design(
            Cells.file(Cells.DATA.resolve("designs/gated.v")),
            Cells.text("none.sdc", ""),
            Cells.SVT,
            new ArrayList<>());
    CellNetlist netlist = (CellNetlist) gated.circuit();
    assertThat(members(cluster(together(gated), "period=2*zero-skew")))
        .hasSize(5)
        .allSatisfy(
            registers ->
                assertThat(
                        registers.stream()
                            .map(
                                register ->
                                    netlist.net(register, netlist.cell(register).storage().clock()))
                            .distinct())
                    .hasSize(1));
  }

  @Test
  void oneRegisterIsOneClusterAndNoneIsNone() {
    Design one =
        Cells.design(
            "module m (input clk); DFF r (.CK(clk), .D(d), .Q(q)); D7 g (.A(q), .Y(d)); endmodule",
            "",
            Cells.WHOLE);
    Result single = cluster(together(one));
    assertThat(single.metrics()).containsEntry("clusters", 1.0).containsEntry("min_period", 7.0);
    assertThat(single.isOptimal()).isTrue();
    Result none =
        cluster(
            Cells.design(
                "module m (input a, output y); D7 g (.A(a), .Y(y)); endmodule", "", Cells.WHOLE));
    assertThat(Schedules.clusterCount(Schedules.of(none))).isZero();
    assertThat(Schedules.of(none).period()).isEqualTo(Rational.of(7));
  }

  @Test
  void aRegisterWithoutAPlaceIsNamed() {
    assertThatThrownBy(() -> cluster(RING))
        .hasMessageContaining("\"a\" has none; put place before it");
    Placement partly =
        new Placement(
            Map.of("a", new Placement.Spot(0, 0, "N", false, "")), Map.of(), 1000, List.of());
    assertThatThrownBy(() -> cluster(RING.withPlacement(partly)))
        .hasMessageContaining("\"b\" has none");
  }
}
