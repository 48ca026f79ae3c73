package org.skewlab.clocktree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.skewlab.clocktree.Trees.build;
import static org.skewlab.clocktree.Trees.metric;
import static org.skewlab.clocktree.Trees.treeOf;
import static org.skewlab.clocktree.Trees.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.clocknet.SinkList;
import org.skewlab.clocknet.SinkList.Sink;
import org.skewlab.design.Design;
import org.skewlab.generate.RandomSinks;
import org.skewlab.generate.RandomSinks.Timings;
import org.skewlab.method.Result;
import org.skewlab.netlist.Point;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;

/** Trees for sink lists. The checker recomputes the delays of every one. */
class SinkTreeTest {
  private static Design list(String rows) {
    return Circuits.design(Circuits.parse("sinks.csv", "name,x,y,load,timing\n" + rows));
  }

  private static Design list(List<Sink> sinks) {
    return Circuits.design(
        new SinkList(sinks, Optional.empty(), Optional.empty(), Optional.empty()));
  }

  private static double timing(Result result, String name) {
    return treeOf(result).nodes().stream()
        .filter(node -> node.name().equals(name))
        .findFirst()
        .orElseThrow()
        .timing();
  }

  @Test
  void twoSinksBalanceWhereTheFormulaSays() {
    Result result = build(list("a,0,0,50,0\nb,1000,0,100,0\n"), "algorithm=zero-skew");
    // l (C2 + c l / 2) / (c l + C1 + C2), and r l1 (c l1 / 2 + C1) in fs.
    double fork = 1000.0 * (100 + 30) / (60 + 150);
    assertThat(treeOf(result).nodes().get(0).at().x()).isCloseTo(fork, within(1e-6));
    assertThat(wire(result)).isCloseTo(1000, within(1e-6));
    assertThat(metric(result, "latency"))
        .isCloseTo(0.1 * fork * (0.03 * fork + 50) * 1e-6, within(1e-9));
  }

  @Test
  void aLateSinkGetsThePapersDetourOrElseABuffer() {
    Design design = list("a,0,0,50,0\nb,1000,0,100,0.5\n");
    double rc = 1e-4 * 6e-5;
    double detour = (Math.sqrt(1e-5 * 1e-5 + 2 * rc * 0.5) - 1e-5) / rc;
    Result bare = build(design, "algorithm=dme", "buffered=false");
    assertThat(wire(bare)).isCloseTo(detour, within(1e-5));
    assertThat(metric(bare, "detours")).isCloseTo(detour - 1000, within(1e-2));
    Result buffered = build(design, "algorithm=dme");
    assertThat(wire(buffered)).isCloseTo(1000, within(1e-5));
    assertThat(metric(buffered, "buffers")).isEqualTo(1);
    assertThat(timing(buffered, "b") - timing(buffered, "a")).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void theCornersOfASquareGetAnH() {
    Result result =
        build(
            list("a,0,0,50,0\nb,800,0,50,0\nc,0,800,50,0\nd,800,800,50,0\n"),
            "algorithm=zero-skew");
    assertThat(wire(result)).isCloseTo(2400, within(1e-5));
  }

  @Test
  void wideRangesLetThreeSinksHaveTheirSteinerTree() {
    List<Sink> sinks =
        List.of(
            new Sink("a", new Point(0, 0), 0.05, 0, -1, 1),
            new Sink("b", new Point(300, 400), 0.05, 0, -1, 1),
            new Sink("c", new Point(2000, 100), 0.05, 0, -1, 1));
    assertThat(wire(build(list(sinks)))).isCloseTo(2000 + 400, within(1e-5));
    assertThat(wire(build(list(sinks), "algorithm=dme"))).isGreaterThan(2401);
  }

  @ParameterizedTest
  @ValueSource(strings = {"best", "dme", "zero-skew", "clustered", "levelled"})
  void awkwardListsGetTheirTimings(String algorithm) {
    Random random = new Random(7);
    for (int trial = 0; trial < 120; trial++) {
      List<Sink> sinks = awkward(random);
      List<String> settings = new ArrayList<>(List.of("algorithm=" + algorithm));
      boolean ofClusters = algorithm.endsWith("ed");
      settings.add("buffered=" + (ofClusters || random.nextInt(4) > 0));
      settings.add("beta=" + List.of(0, 10, 5000).get(random.nextInt(3)));
      settings.add("load_limit=" + List.of(20, 300, 1000).get(random.nextInt(3)));
      Result result = build(list(sinks), settings.toArray(String[]::new));
      // Wire may skew a cluster by 5% of the unit delay of 0.5 ns.
      double error = ofClusters ? 0.0125 + 1e-6 : 1e-6;
      for (Sink sink : sinks) {
        double timing = timing(result, sink.name());
        switch (algorithm) {
          case "zero-skew" -> assertThat(timing).isCloseTo(0, within(error));
          case "dme" -> assertThat(timing).isCloseTo(sink.timing(), within(error));
          default -> assertThat(timing).isBetween(sink.earliest() - error, sink.latest() + error);
        }
      }
    }
  }

  /** Few places, so that sinks coincide and line up; loads of 0; timings near and far. */
  private static List<Sink> awkward(Random random) {
    int places = List.of(1, 2, 5, 1000).get(random.nextInt(4));
    double pitch = List.of(0.001, 1.0, 400.0).get(random.nextInt(3));
    double step = List.of(0.0, 0.001, 0.07, 0.5, 6.0).get(random.nextInt(5));
    double offset = random.nextBoolean() ? 0 : -3e6;
    return IntStream.rangeClosed(0, random.nextInt(25))
        .mapToObj(
            sink -> {
              double timing = step * random.nextInt(-2, 3);
              double room = random.nextInt(3) * random.nextDouble() * 0.1;
              return new Sink(
                  "s" + sink,
                  new Point(
                      offset + pitch * random.nextInt(places), pitch * random.nextInt(places)),
                  0.04 * random.nextInt(3),
                  timing,
                  timing - room,
                  timing + room / 2);
            })
        .toList();
  }

  @Test
  void oneSinkAndCoincidingSinksNeedOnlyTheWireFromTheSource() {
    assertThat(wire(build(list("a,5,5,50,1\n")))).isZero();
    assertThat(wire(build(list("(source),0,0,,\na,30,40,50,0\n")))).isEqualTo(70);
    List<Sink> heap =
        IntStream.range(0, 3000)
            .mapToObj(i -> new Sink("s" + i, new Point(9, 9), 0.05, 0))
            .toList();
    assertThat(wire(build(list(heap), "algorithm=zero-skew"))).isLessThan(1e-2);
  }

  @Test
  void noForkJoinsASubtreeAboveTheLoadLimit() {
    ClockTree tree =
        treeOf(
            build(
                TreeReach.CASES.get(0).drawn(Timings.ZERO, 1), "algorithm=dme", "load_limit=400"));
    double[] loads = new double[tree.nodes().size()];
    for (int number = loads.length - 1; number > 0; number--) {
      ClockTree.Node node = tree.nodes().get(number);
      double load = node.kind() == Kind.BRANCH ? loads[number] : node.load();
      loads[node.parent()] += load + node.length() * tree.wire().capacitance();
      if (tree.nodes().get(node.parent()).kind() != Kind.BUFFER) {
        assertThat(load).isLessThanOrEqualTo(0.4 + 1e-9);
      }
    }
  }

  @Test
  void aHigherPenaltyTradesBuffersForWire() {
    Design design = TreeReach.CASES.get(0).drawn(Timings.RANDOM, 1);
    Result cheap = build(design, "algorithm=dme", "beta=10");
    Result dear = build(design, "algorithm=dme", "beta=1000");
    assertThat(metric(dear, "buffers")).isLessThan(metric(cheap, "buffers") / 2);
    assertThat(wire(dear)).isGreaterThan(wire(cheap));
    assertThat(treeOf(build(design, "algorithm=dme", "beta=10"))).isEqualTo(treeOf(cheap));
  }

  @Test
  void aLevelledTreesBuffersTickNearLevels() {
    Result result = build(TreeReach.CASES.get(0).drawn(Timings.GENTLE, 1), "algorithm=levelled");
    assertThat(metric(result, "worst_error")).isLessThanOrEqualTo(0.05 * 0.5);
    List<ClockTree.Node> nodes = treeOf(result).nodes();
    // Where it takes a chain of buffers to span a level, the first one counts. The root is free.
    assertThat(nodes)
        .filteredOn(node -> node.kind() == Kind.BUFFER)
        .filteredOn(node -> nodes.get(node.parent()).kind() == Kind.BRANCH)
        .hasSizeGreaterThan(20)
        .allMatch(node -> Math.abs(Math.IEEEremainder(node.timing(), 0.5)) <= 0.05 * 0.5);
  }

  @Test
  void aListTakesItsBuffersFromLibraries() {
    SinkList list = RandomSinks.of(40, 100, 100, Timings.RANDOM, 1).withLibraries(Cells.SVT);
    assertThat(treeOf(build(Circuits.design(list))).nodes())
        .filteredOn(node -> node.kind() == Kind.BUFFER)
        .isNotEmpty()
        .allMatch(node -> node.drive().orElseThrow().cell().endsWith("_SVT"));
  }

  @Test
  void whatNeedsPathsIsRefused() {
    Design design = list("a,0,0,50,0\n");
    for (String setting : List.of("algorithm=variation", "period=minimum")) {
      assertThatThrownBy(() -> build(design, setting))
          .hasMessageContaining("a sink list has none; leave it out");
    }
    assertThatThrownBy(() -> build(design, "algorithm=levelled", "buffered=false"))
        .hasMessageContaining("need buffers");
  }

  @Test
  void theSmallestCaseBeatsThePaper() {
    beatsThePaper(TreeReach.CASES.get(0));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void theLargerCasesBeatThePaper(int size) {
    beatsThePaper(TreeReach.CASES.get(size));
  }

  private static void beatsThePaper(TreeReach.Case paper) {
    double[] ours = paper.measured();
    assertThat(ours[0]).isLessThanOrEqualTo(paper.zeroSkew());
    assertThat(ours[1]).isLessThanOrEqualTo(paper.random());
    assertThat(ours[3]).isLessThanOrEqualTo(paper.gentle());
    assertThat(ours[5]).isLessThan(0.001);
  }
}
