package org.skewlab.retiming;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.retiming.RelocateMethod.Algorithm;
import org.skewlab.retiming.RelocateMethod.Start;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.RandomDesigns;

/** Gates that are bound to a library stay available as gates, with their initial values. */
class BoundGatesTest {
  /** Three registers that one can replace, if it starts at 1. */
  private static final String MERGING =
      """
      .model m
      .inputs a b c
      .outputs y a
      .latch a p %1$s 1
      .latch b q %1$s 0
      .latch c r %1$s 1
      .names p q r y
      1-0 1
      -01 1
      .end
      """;

  @Test
  void theGatesOfRelocatedCellsGiveTheSameOutputsEvenAfterASecondRun() {
    int changed = 0;
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Design drawn =
          seed % 2 == 0
              ? RandomDesigns.netlist(random, 6, 14)
              : new BruteForce(random, 8, IoTiming.TIED).original();
      Netlist netlist = Starts.withRandomValues((Netlist) drawn.circuit(), random);
      Result first = Relocations.run(bound(netlist), Algorithm.BEST);
      Result second = Relocations.run(Relocations.design(first), Algorithm.PS_CR);
      Starts.assertAlike(netlist, gates(first));
      Starts.assertAlike(netlist, gates(second));
      assertThat(gates(second).registerCount()).isEqualTo(Relocations.registers(second));
      changed += first.metrics().get("moved_gates") > 0 ? 1 : 0;
    }
    assertThat(changed).isGreaterThan(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "fe NIL"})
  void portsAndClockEdgeAreThoseOfTheFile(String control) {
    Netlist netlist = Circuits.blif(MERGING.formatted(control));
    Netlist relocated = gates(Relocations.run(bound(netlist), "5", Algorithm.BEST, Start.AUTO, 1));
    assertThat(relocated.registerCount()).isEqualTo(1);
    assertThat(relocated.inputCount()).isEqualTo(3);
    assertThat(relocated.annotations()).isEqualTo(netlist.annotations());
    assertThat(Circuits.contents(relocated))
        .contains("y OUTPUT", "a OUTPUT")
        .noneMatch(line -> line.contains("clk"));
    Starts.assertAlike(netlist, relocated);
  }

  @Test
  void aFlipFlopThatOnlyInvertsStartsWithTheRightValue() {
    String text = Cells.wholeLibrary(1, 1).replace("function : \"IQ\"", "function : \"IQN\"");
    Netlist netlist = Circuits.blif(MERGING.formatted(""));
    Design design =
        Design.of(
            CellNetlist.bind(netlist, Cells.libraries(text)), DelayModel.LIBRARY, IoTiming.TIED);
    Netlist relocated = gates(Relocations.run(design, "50", Algorithm.BEST, Start.AUTO, 1));
    assertThat(relocated.registerCount()).isEqualTo(1);
    Starts.assertAlike(netlist, relocated);
  }

  @Test
  void classicRetimingEndsWhereAPathWithoutGatesIsTheLongest() {
    Design design = bound(Circuits.bench("INPUT(a)\nq = DFF(a)\n"));
    RelocateMethod.Parameters parameters =
        new RelocateMethod.Parameters(
            TargetPeriod.parse("lower-bound"), Algorithm.ZERO_SKEW, Start.AUTO, Rational.ZERO, 1);
    Result result =
        new RelocateMethod().run(design, parameters, Budget.of(Duration.ofMinutes(1), 1));
    assertThat(result.conflict().orElseThrow()).contains("hold (io) -> q");
  }

  @Test
  void theBoundIsNotClaimedForOtherLoads() {
    Design design = bound(Circuits.blif(MERGING.formatted("")));
    assertThat(
            Relocations.run(design, "0.9*lower-bound", Algorithm.BEST, Start.AUTO, 1)
                .conflict()
                .orElseThrow())
        .contains("below the lower bound", "at the loads as given");
  }

  private static Design bound(Netlist netlist) {
    return Design.of(CellNetlist.bind(netlist, Cells.SVT), DelayModel.LIBRARY, IoTiming.TIED);
  }

  private static Netlist gates(Result result) {
    return ((CellNetlist) Relocations.design(result).circuit()).boundFrom().orElseThrow();
  }
}
