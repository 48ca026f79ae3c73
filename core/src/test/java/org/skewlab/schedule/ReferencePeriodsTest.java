package org.skewlab.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Tolerance;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PairOracle;
import org.skewlab.testing.PublicSuites;
import org.skewlab.testing.Schedules;
import org.skewlab.timing.PeriodBounds;

/** The expected values come from an independent linear program over gate arrival times. */
class ReferencePeriodsTest {
  @ParameterizedTest(name = "{0} {1}")
  @CsvFileSource(resources = "/periods.tsv", delimiter = '\t', numLinesToSkip = 1)
  void matchesTheReferenceExactly(
      String file,
      String model,
      int gates,
      int registers,
      String zeroSkew,
      String period,
      String bound) {
    Netlist netlist = (Netlist) Circuits.read(PublicSuites.file(file));
    Design design =
        Design.of(
            netlist, model.equals("unit") ? DelayModel.UNIT : DelayModel.GATE_TYPE, IoTiming.TIED);
    PeriodBounds bounds = PeriodBounds.of(design, Budget.unlimited(0));
    Result result = Schedules.minimum(design);

    assertThat(netlist.gateCount()).isEqualTo(gates);
    assertThat(netlist.registerCount()).isEqualTo(registers);
    assertThat(bounds.zeroSkew()).hasToString(zeroSkew);
    assertThat(bounds.lowerBound()).hasToString(bound);
    assertThat(Schedules.of(result).period()).hasToString(period);
    assertThat(Schedules.of(result).limit()).isPresent();
    assertThat(result.isOptimal()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"s298", "s444", "s1423", "s3271"})
  void totalSkewMatchesALinearProgram(String circuit) {
    Design design =
        Circuits.design(Circuits.read(PublicSuites.file("iscas89/" + circuit + ".bench")));
    Result result = Schedules.minimum(design);
    OptionalDouble expected =
        new PairOracle(design)
            .solve(
                PairOracle.Goal.LEAST_SKEW,
                Schedules.of(result).period().toDouble(),
                Tolerance.NONE,
                0);
    assertThat(expected).hasValueCloseTo(result.metrics().get("total_skew"), within(1e-4));
  }

  @Test
  void blifGatesGetTheDelaysOfTheirBenchTwins() {
    Circuit s27 = Circuits.read(PublicSuites.file("blif/lgsynth91/s27.blif"));
    assertThat(Circuits.contents(s27))
        .isEqualTo(Circuits.contents(Circuits.read(PublicSuites.file("iscas89/s27.bench"))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "blif/lgsynth91/mm9a",
        "blif/lgsynth91/mult32a",
        "blif/lgsynth91/clma",
        "blif/lgsynth91/bigkey",
        "blif/lgsynth91/s1423",
        "itc99/b10"
      })
  void blifPeriodsMatchALinearProgram(String circuit) {
    Design design = Circuits.design(Circuits.read(PublicSuites.file(circuit + ".blif")));
    assertThat(new PairOracle(design).solve(PairOracle.Goal.LEAST_PERIOD, 0, Tolerance.NONE, 0))
        .hasValueCloseTo(Schedules.of(Schedules.minimum(design)).period().toDouble(), within(1e-6));
  }
}
