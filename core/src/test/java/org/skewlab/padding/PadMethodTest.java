package org.skewlab.padding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.format.CircuitFormat;
import org.skewlab.generate.Generators;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.GateEdit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;
import org.skewlab.padding.PadMethod.Algorithm;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PublicSuites;
import org.skewlab.testing.RandomDesigns;
import org.skewlab.testing.Schedules;
import org.skewlab.testing.Simulation;

class PadMethodTest {
  /** The loop has delay 4 over three registers, and the paths from a to b differ by 3. */
  private static final Netlist FORKED =
      Circuits.bench(
          """
          a = DFF(c)
          b = DFF(join)
          c = DFF(b)
          n1 = NOT(a)
          n2 = NOT(n1)
          n3 = NOT(n2)
          join = AND(n3, a)
          """);

  @Test
  void aShortPathGetsWhatItLacksOfTheSpreadThatThePeriodAllows() {
    Result result = Pads.toBound(Circuits.design(FORKED), Algorithm.BEST);
    assertThat(Schedules.of(result).period()).isEqualTo(Rational.of(4, 3));
    assertThat(result.metrics())
        .containsEntry("inserted_delay", 5.0 / 3)
        .containsEntry("sites", 1.0);
    assertThat(result.isOptimal()).isTrue();
    assertThat(Circuits.contents(result.design().orElseThrow().circuit()))
        .contains("a_pad BUF a", "join AND n3 a_pad");
  }

  @Test
  void anEasierTargetNeedsLessAndOneBelowTheBoundIsRefused() {
    Design design = Circuits.design(FORKED);
    assertThat(Pads.inserted(Pads.to(design, "1.5*lower-bound", Algorithm.BEST, Tolerance.NONE)))
        .isEqualTo(1);
    assertThat(Pads.inserted(Pads.to(design, "minimum", Algorithm.SLACK, Tolerance.NONE))).isZero();
    assertThat(Pads.to(design, "1.3", Algorithm.BEST, Tolerance.NONE).conflict().orElseThrow())
        .contains("period 1.3 is below the lower bound 4/3");
  }

  @Test
  void bestEqualsTheFullProgramAndThePapersReachTheBoundWithNoLess() {
    Random random = new Random(5);
    int padded = 0;
    for (int trial = 0; trial < 250; trial++) {
      Design design =
          trial % 6 == 0
              ? Design.of(
                  Generators.adder("adder", 3 + random.nextInt(4), 1 + random.nextInt(3)),
                  DelayModel.GATE_TYPE,
                  IoTiming.values()[trial / 6 % 2])
              : RandomDesigns.netlist(random, 6, 24);
      Rational bound = Cells.bounds(design).lowerBound();
      double least = FullProgram.optimum(design, bound.toDouble(), 0).orElseThrow();
      padded += least > 1e-6 ? 1 : 0;
      for (Algorithm algorithm : Algorithm.values()) {
        Result result = Pads.toBound(design, algorithm);
        assertThat(Schedules.of(result).period()).as("%s in %d", algorithm, trial).isEqualTo(bound);
        assertThat(Pads.inserted(result))
            .isBetween(least - 1e-6, algorithm == Algorithm.BEST ? least + 1e-6 : Double.MAX_VALUE);
        assertThat(result.isOptimal()).isEqualTo(algorithm == Algorithm.BEST || least < 1e-6);
      }
    }
    assertThat(padded).isGreaterThan(40);
  }

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void padsLeaveTheFunctionAndThePortsAlone(Algorithm algorithm) {
    Netlist adder = Generators.adder("adder", 6, 3);
    Result result = Pads.toBound(Circuits.design(adder), algorithm);
    assertThat(Pads.inserted(result)).isPositive();
    Simulation.assertAlike(
        adder, new Simulation((Netlist) result.design().orElseThrow().circuit())::step);
  }

  @Test
  void anOutputKeepsItsNameBehindAPad() {
    Netlist netlist = Circuits.bench("INPUT(a)\nOUTPUT(q)\nq = DFF(a)\nr = DFF(q)\n");
    GateEdit edit = new GateEdit(netlist);
    edit.pad(netlist.registerNet(0), GateEdit.OUTPUT, Rational.ONE);
    assertThat(Circuits.contents(edit.build()))
        .contains("q OUTPUT", "q BUF q_inner", "q_inner REGISTER a", "r REGISTER q_inner");
  }

  @ParameterizedTest
  @EnumSource(names = {"BENCH", "BLIF", "VERILOG"})
  void aPaddedNetlistReadsBackWithItsPeriod(CircuitFormat format, @TempDir Path folder) {
    Design padded = Pads.toBound(Circuits.design(FORKED), Algorithm.BEST).design().orElseThrow();
    Path file = folder.resolve("padded." + format.extension());
    format.write(padded.circuit(), file);
    assertThat(Schedules.of(Schedules.minimum(Circuits.design(Circuits.read(file)))).period())
        .isEqualTo(Rational.of(4, 3));
  }

  @Test
  void theBoundIncludesTheLargestSpreadOfAPair() {
    Design table =
        Circuits.design(
            Circuits.table("from,to,min,max\na,b,1,8\nb,c,1,1\nc,a,1,1\na,d,-2,1\nd,a,1,1\n"));
    for (Algorithm algorithm : Algorithm.values()) {
      assertThat(Schedules.of(Pads.toBound(table, algorithm)).period()).isEqualTo(Rational.of(7));
    }
    assertThat(Pads.inserted(Pads.toBound(table, Algorithm.BEST))).isEqualTo(1);
    assertThat(Pads.to(table, "5", Algorithm.BEST, Tolerance.NONE).conflict().orElseThrow())
        .contains("below the lower bound 7", "spread", "a, b");
  }

  @Test
  void noPadsOnAGridBeatBestInSmallTables() {
    Random random = new Random(11);
    int mended = 0;
    for (int trial = 0; trial < 150; trial++) {
      Design design = RandomDesigns.table(random, 2);
      PairTable table = (PairTable) design.circuit();
      Result result = Pads.toBound(design, Algorithm.BEST);
      assertThat(result.isOptimal()).as("trial %d", trial).isTrue();
      mended += Schedules.minimum(design).design().isEmpty() ? 1 : 0;
      Rational period = Schedules.of(result).period();
      for (int attempt = 0; attempt < 20; attempt++) {
        long[] pads =
            random.longs(table.pairs().size(), -8, 12).map(pad -> Math.max(0, pad)).toArray();
        double total = (double) Arrays.stream(pads).sum() / table.ticksPerNanosecond();
        Schedules.minimum(Circuits.design(lengthened(table, pads)))
            .design()
            .flatMap(Design::schedule)
            .ifPresent(
                other -> {
                  assertThat(other.period()).isGreaterThanOrEqualTo(period);
                  assertThat(other.period().equals(period) && total < Pads.inserted(result) - 1e-9)
                      .isFalse();
                });
      }
    }
    assertThat(mended).isGreaterThan(10);
  }

  @Test
  void trimmedRegistersArePaddedForAWholeRange() {
    Netlist adder = Generators.adder("adder", 4, 3);
    GateEdit edit = new GateEdit(adder);
    IntStream.range(0, adder.registerCount())
        .filter(register -> register % 3 > 0)
        .forEach(edit::trim);
    Design design = Circuits.design(edit.build());
    OptionalDouble least = FullProgram.optimum(design, 4, 0.5);
    Result result =
        Pads.to(design, "4", Algorithm.BEST, new Tolerance(Rational.ZERO, Rational.of(1, 2)));
    assertThat(Pads.inserted(result)).isPositive().isCloseTo(least.orElseThrow(), within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void aDeviationIsSurvivedNearTheTarget(Algorithm algorithm) {
    Random random = new Random(3);
    for (int trial = 0; trial < 40; trial++) {
      Design design = RandomDesigns.netlist(random, 6, 24);
      Tolerance tolerance = new Tolerance(Rational.of(1 + random.nextInt(9), 100), Rational.ZERO);
      Result result = Pads.to(design, "lower-bound", algorithm, tolerance);
      double target = result.metrics().get("target_period");
      assertThat(Schedules.of(result).tolerance()).isEqualTo(tolerance);
      assertThat(Schedules.of(result).period().toDouble())
          .isBetween(target, algorithm == Algorithm.BEST ? target + 1e-4 : Double.MAX_VALUE);
    }
  }

  @Test
  void essentialEdgesAndAHigherRateSaveIterations() {
    Design design = Circuits.design(FORKED);
    assertThat(iterations(design, 0.1, true)).isLessThan(iterations(design, 0.1, false));
    assertThat(iterations(design, 0.4, false)).isLessThan(iterations(design, 0.1, false));
  }

  /**
   * With free ports no loop limits most pads, and pairs that share a gate can outbid each other.
   */
  @Test
  void graphReductionStaysNearTheLeastWithFreePorts() {
    for (String name : List.of("s208.1", "s420.1", "s444")) {
      Design design =
          Design.of(
              Circuits.read(PublicSuites.file("iscas89/" + name + ".bench")),
              DelayModel.GATE_TYPE,
              IoTiming.FREE);
      Rational bound = Cells.bounds(design).lowerBound();
      double least = FullProgram.optimum(design, bound.toDouble(), 0).orElseThrow();

      Result result = Pads.toBound(design, Algorithm.GRAPH_REDUCTION);

      assertThat(Schedules.of(result).period()).as(name).isEqualTo(bound);
      assertThat(Pads.inserted(result)).as(name).isBetween(least, 10 * least);
    }
  }

  @Test
  @Tag("slow")
  void bestMatchesEveryReferenceRow() {
    for (Reference row : Reference.all()) {
      Result result = Pads.toBound(row.design(), Algorithm.BEST);
      assertThat(Schedules.of(result).period()).as("%s", row).isEqualTo(row.period());
      assertThat(Pads.inserted(result)).as("%s", row).isCloseTo(row.least(), within(0.01));
      assertThat(result.isOptimal()).as("%s", row).isTrue();
    }
  }

  @Test
  @Tag("slow")
  void slackReachesTheBoundOnLargeCircuits() {
    assertThat(Reference.all().stream().filter(row -> row.file().matches(".*s(9234|15850).*")))
        .isNotEmpty()
        .allSatisfy(
            row ->
                assertThat(Schedules.of(Pads.toBound(row.design(), Algorithm.SLACK)).period())
                    .isEqualTo(row.period()));
  }

  @Test
  void thePapersReachThePublishedPeriods() {
    for (Reference row : Reference.all()) {
      for (Algorithm algorithm :
          row.published().isEmpty() ? List.<Algorithm>of() : List.of(Algorithm.values())) {
        assertThat(Schedules.of(Pads.toBound(row.design(), algorithm)).period())
            .isEqualTo(row.period());
      }
    }
  }

  private static double iterations(Design design, double rate, boolean essential) {
    return Pads.run(
            design,
            new PadMethod.Parameters(
                TargetPeriod.parse("lower-bound"),
                Algorithm.GRAPH_REDUCTION,
                rate,
                essential,
                Rational.ZERO,
                Rational.ZERO))
        .metrics()
        .get("iterations");
  }

  private static PairTable lengthened(PairTable table, long[] pads) {
    return new PairTable(
        IntStream.range(0, table.registerCount()).mapToObj(table::registerName).toList(),
        IntStream.range(0, pads.length)
            .mapToObj(
                i -> {
                  PairTable.Pair pair = table.pairs().get(i);
                  return new PairTable.Pair(
                      pair.from(),
                      pair.to(),
                      pair.min() + pads[i],
                      pair.max() + pads[i],
                      pair.setupCycles(),
                      pair.holdCycles());
                })
            .toList(),
        table.ticksPerNanosecond());
  }
}
