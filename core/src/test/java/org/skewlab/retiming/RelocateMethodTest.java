package org.skewlab.retiming;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellEdit;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.NetlistBuilder;
import org.skewlab.retiming.RelocateMethod.Algorithm;
import org.skewlab.retiming.RelocateMethod.Start;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.RandomDesigns;

class RelocateMethodTest {
  /** Three registers that one after the AND can replace. */
  private static final String MERGING =
      """
      INPUT(a)
      INPUT(b)
      INPUT(c)
      OUTPUT(y)
      p = DFF(a)
      q = DFF(b)
      r = DFF(c)
      y = NAND(p, q, r)
      """;

  /** One register on x would do, if x could have been both 0 and 1. */
  private static final String CONTRADICTING =
      """
      .model m
      .inputs x
      .outputs p q
      .names x u
      1 1
      .names x v
      0 1
      .latch u p 0
      .latch v q %d
      .end
      """;

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "EXACT")
  void oddCircuitsKeepTheirOutputsFromTheFirstCycleOn(Algorithm algorithm) {
    int changed = 0;
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      Design drawn =
          seed % 2 == 0
              ? RandomDesigns.netlist(random, 8, 20)
              : new BruteForce(random, 12, IoTiming.TIED).original();
      Netlist netlist = Starts.withRandomValues((Netlist) drawn.circuit(), random);
      Design design = drawn.withCircuit(netlist);
      Result result = Relocations.run(design, algorithm);
      Starts.assertAlike(netlist, (Netlist) Relocations.design(result).circuit());
      double before =
          algorithm == Algorithm.ZERO_SKEW
              ? Cells.bounds(design).zeroSkew().toDouble()
              : Cells.period(design);
      assertThat(Relocations.period(result).toDouble())
          .as("seed " + seed)
          .isLessThanOrEqualTo(before);
      assertThat(Relocations.map(result)).hasSize(Relocations.registers(result));
      changed += result.metrics().get("moved_gates") > 0 ? 1 : 0;
    }
    assertThat(changed).isGreaterThan(12);
  }

  @Test
  void theMapNamesWhatEachRegisterHoldsAndPortsKeepTheirNames() {
    Result result =
        Relocations.run(
            Circuits.design(Circuits.bench(MERGING)), "2", Algorithm.BEST, Start.PRESERVE, 1);
    assertThat(Circuits.contents(Relocations.design(result).circuit()))
        .containsExactlyInAnyOrder(
            "a INPUT", "b INPUT", "c INPUT", "y_d NAND a b c", "y REGISTER y_d", "y OUTPUT");
    assertThat(Relocations.map(result))
        .containsExactly(List.of("y", "y", "0", "false", "1", "new"));
    assertThat(result.isOptimal()).isTrue();
    assertThat(result.metrics())
        .containsEntry("registers_before", 3.0)
        .containsEntry("register_gap", 0.0);
  }

  @ParameterizedTest
  @CsvSource({"1, AUTO, 1", "0, AUTO, 2", "0, PRESERVE, 2", "0, IGNORE, 1"})
  void aBackwardMoveIsMadeOnlyIfItHasInitialValues(int initial, Start start, int registers) {
    Design design = Circuits.design(Circuits.blif(CONTRADICTING.formatted(initial)));
    assertThat(Relocations.registers(Relocations.run(design, "5", Algorithm.BEST, start, 1)))
        .isEqualTo(registers);
  }

  @Test
  void aValueSurvivesMergingWithARegisterThatHasNone() {
    Netlist netlist =
        Circuits.blif(
            ".model m\n"
                + ".inputs a b\n"
                + ".outputs y z\n"
                + ".latch a p 3\n"
                + ".latch a q 0\n"
                + ".names p b y\n"
                + "11 1\n"
                + ".names q b z\n"
                + "00 1\n"
                + ".end\n");
    Netlist merged =
        (Netlist)
            Relocations.design(
                    Relocations.run(Circuits.design(netlist), "5", Algorithm.BEST, Start.AUTO, 1))
                .circuit();
    assertThat(merged.registerCount()).isEqualTo(1);
    assertThat(merged.initialValue(0)).isEqualTo(InitialValue.ZERO);
  }

  /** Only p and q must tick apart, so three registers would do. */
  @Test
  void keepingAllParallelRegistersApartProvesNothing() {
    Netlist netlist =
        Circuits.bench(
            """
            INPUT(a)
            INPUT(b)
            INPUT(c)
            OUTPUT(y)
            OUTPUT(z)
            p = DFF(a)
            q = DFF(a)
            g = AND(p, b)
            g1 = NOT(g)
            g2 = NOT(g1)
            b1 = NOT(b)
            b2 = NOT(b1)
            h = OR(q, b2)
            y = XOR(g2, h)
            u = DFF(c)
            v = DFF(c)
            z = AND(u, v, b)
            """);
    Result result =
        Relocations.run(
            Design.of(netlist, DelayModel.UNIT, IoTiming.FREE), "1", Algorithm.BEST, Start.AUTO, 1);
    assertThat(result.isOptimal()).isEqualTo(Relocations.registers(result) < 4);
    assertThat(result.metrics()).containsEntry("register_bound", 2.0);
  }

  @Test
  void aCircuitWithoutOutputsKeepsARegister() {
    Design design = Circuits.design(Circuits.bench("INPUT(a)\nq = DFF(a)\nx = NOT(q)\n"));
    assertThat(Relocations.registers(Relocations.run(design, Algorithm.BEST))).isEqualTo(1);
  }

  /** The three registers merge on x, and the idle gate that reads u must follow. */
  @Test
  void aRegisterMayComeToLieBehindAnUndrivenNet() {
    Netlist netlist =
        Circuits.bench(
            """
            INPUT(x)
            OUTPUT(p)
            OUTPUT(q)
            OUTPUT(r)
            u = BUFF(x)
            v = NOT(x)
            w = NOT(x)
            p = DFF(u)
            q = DFF(v)
            r = DFF(w)
            e = NOT(nothing)
            idle = AND(u, e)
            """);
    assertThat(
            Relocations.registers(
                Relocations.run(Circuits.design(netlist), "5", Algorithm.BEST, Start.AUTO, 1)))
        .isEqualTo(2);
  }

  @Test
  void aBenchFileIgnoresInitialValuesByDefault() {
    Design design =
        Circuits.design(
            Circuits.bench(
                "INPUT(x)\n"
                    + "OUTPUT(p)\n"
                    + "OUTPUT(q)\n"
                    + "u = BUFF(x)\n"
                    + "v = NOT(x)\n"
                    + "p = DFF(u)\n"
                    + "q = DFF(v)\n"));
    assertThat(Relocations.registers(Relocations.run(design, Algorithm.BEST))).isEqualTo(1);
    assertThat(
            Relocations.registers(Relocations.run(design, "1", Algorithm.BEST, Start.PRESERVE, 1)))
        .isEqualTo(2);
  }

  @Test
  void aPeriodBelowTheBoundIsInfeasibleAndNamesIt() {
    Result result =
        Relocations.run(
            Circuits.design(Circuits.bench(MERGING)), "0.4", Algorithm.BEST, Start.AUTO, 1);
    assertThat(result.conflict().orElseThrow())
        .startsWith("period 0.4 is below the lower bound 0.5");
  }

  @Test
  void aPeriodThatClassicRetimingMissesNamesTheOneThatItReaches() {
    Design design = Circuits.design(Circuits.bench(MERGING));
    assertThat(Relocations.run(design, "0.75", Algorithm.ZERO_SKEW, Start.AUTO, 1).conflict())
        .hasValue(
            "no relocation was found for period 0.75; the shortest reached is 1, and the lower"
                + " bound is 0.5");
    assertThat(Relocations.run(design, Algorithm.ZERO_SKEW).metrics())
        .containsEntry("period_gap", 0.5);
  }

  @Test
  void aCircuitWithoutRegistersIsOnlyScheduled() {
    Netlist netlist = Circuits.bench("INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n");
    for (Algorithm algorithm : Algorithm.values()) {
      Design relocated = Relocations.design(Relocations.run(Circuits.design(netlist), algorithm));
      assertThat(Circuits.contents(relocated.circuit())).isEqualTo(Circuits.contents(netlist));
    }
  }

  @Test
  void pairTablesAndTrimmedRegistersAreRefused() {
    assertThatThrownBy(() -> Relocations.run(RandomDesigns.table(new Random(0), 3), Algorithm.BEST))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("gates of a netlist");
  }

  @Test
  void aNetlistWithTrimmedRegistersStaysAsItIsWithAWarning() {
    NetlistBuilder trimmed = new NetlistBuilder("t", "t");
    trimmed.input(trimmed.net("a"));
    trimmed.gate(trimmed.net("y"), Driver.WIRE, trimmed.net("a"));
    trimmed.trim(trimmed.net("y"));
    trimmed.output(trimmed.net("y"));
    Design bound =
        Design.of(
            CellNetlist.bind(trimmed.build(warning -> {}), Cells.SVT),
            DelayModel.LIBRARY,
            IoTiming.TIED);
    CellNetlist cells = (CellNetlist) bound.circuit();
    assertThat(new CellEdit(cells).build().rebound(cells, Map.of()).boundFrom())
        .containsSame(cells.boundFrom().orElseThrow());
    for (Design design : List.of(Circuits.design(trimmed.build(warning -> {})), bound)) {
      Result result = Relocations.run(design, Algorithm.BEST);
      assertThat(result.passedOn().map(Design::circuit).orElse(design.circuit()))
          .isSameAs(design.circuit());
      assertThat(result.warnings()).singleElement().asString().contains("before trim-pipeline");
    }
  }

  @Test
  void theDeadlineEndsTheSearch() {
    Design design = new BruteForce(new Random(1), 3000, IoTiming.TIED).original();
    RelocateMethod.Parameters parameters =
        new RelocateMethod.Parameters(
            TargetPeriod.parse("lower-bound"), Algorithm.EXACT, Start.AUTO, Rational.ZERO, 1000);
    assertThatThrownBy(
            () -> new RelocateMethod().run(design, parameters, Budget.of(Duration.ofMillis(20), 1)))
        .isInstanceOf(Budget.Expired.class);
  }

  @Test
  void theSameSeedGivesTheSameNetlist() {
    Design design = new BruteForce(new Random(3), 80, IoTiming.TIED).original();
    assertThat(Relocations.run(design, Algorithm.BEST).files())
        .isEqualTo(Relocations.run(design, Algorithm.BEST).files());
  }

  @Test
  void deepLogicNeedsNoDeepStack() {
    StringBuilder text = new StringBuilder("INPUT(n0)\nOUTPUT(y)\n");
    int depth = 20_000;
    for (int gate = 1; gate <= depth; gate++) {
      text.append("n").append(gate).append(" = NOT(n").append(gate - 1).append(")\n");
    }
    text.append("x = AND(n0, n").append(depth).append(")\ny = DFF(x)\n");
    Design design = Circuits.design(Circuits.bench(text.toString()));
    assertThat(Relocations.period(Relocations.run(design, Algorithm.BEST)))
        .isEqualTo(Rational.of(depth + 1, 2));
  }
}
