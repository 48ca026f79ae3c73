package org.skewlab.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Schedules;
import org.skewlab.timing.PeriodBounds;

class ScheduleMethodTest {
  /** Setup needs 2T >= 10 and hold T <= 6, as the paper's first example has 5 and 6. */
  private static final String TWO_CYCLE =
      "from,to,min,max,setup_cycles,hold_cycles\na,a,6,10,2,1\n";

  private static Result at(Design design, String period, Rational range) {
    return Schedules.at(design, period, "skew", new Tolerance(Rational.ZERO, range));
  }

  @Test
  void aLoopSharesItsDelayEvenlyAndIsNamed() {
    Result result =
        Schedules.minimum(Circuits.design(Circuits.table("from,to,min,max\na,b,6,7\nb,a,2,2\n")));
    assertThat(result.details()).containsEntry("exact_period", "9/2");
    assertThat(result.details().get("limiting_cycle").split(", "))
        .containsExactlyInAnyOrder("setup a -> b", "setup b -> a");
    assertThat(result.metrics()).containsEntry("total_skew", 2.5).doesNotContainKey("max_period");
  }

  @Test
  void aFineMultipleOfAFineMinimumIsRoundedUp() {
    Design design =
        Circuits.design(
            Circuits.table(
                "from,to,min,max\n"
                    + "a,b,3.123457,4.234561\n"
                    + "b,c,2.000001,3.111113\n"
                    + "c,a,2.5,3.700003\n"));
    Result result =
        Schedules.at(
            design,
            "1.0502*minimum",
            "slack",
            new Tolerance(Rational.of(1462, 10_000), Rational.ZERO));
    // The loop's 11.045677, over 3 periods, times 1.1462 and 1.0502, is 4.4320383.
    assertThat(result.design().orElseThrow().schedule().orElseThrow().period())
        .isEqualTo(Rational.of(4_432_039, 1_000_000));
  }

  @Test
  void multiCyclePathsBoundThePeriodOnBothSides() {
    Design design = Circuits.design(Circuits.table(TWO_CYCLE));
    assertThat(Schedules.minimum(design).metrics())
        .containsEntry("min_period", 5.0)
        .containsEntry("max_period", 6.0);
    assertThat(at(design, "6.5", Rational.ZERO).conflict())
        .hasValue("period 6.5 is above the maximum 6, set by the cycle [hold a -> a]");
    assertThat(at(design, "4", Rational.ZERO).conflict())
        .hasValue("period 4 is below the minimum 5, set by the cycle [setup a -> a]");
  }

  @Test
  void aPeriodRangeMustFitTheInterval() {
    Design design = Circuits.design(Circuits.table(TWO_CYCLE));
    assertThat(at(design, "minimum", Rational.ONE).metrics())
        .containsEntry("min_period", 5.0)
        .containsEntry("max_period", 6.0);
    assertThat(at(design, "minimum", Rational.of(3, 2)).conflict().orElseThrow())
        .contains("at most 4.5", "at least 5");
  }

  @Test
  void aNegativeHoldLoopWorksAtNoPeriod() {
    Result result =
        Schedules.minimum(
            Circuits.design(Circuits.table("from,to,min,max\na,b,-0.5,3\nb,a,0.2,3\n")));
    assertThat(result.conflict().orElseThrow())
        .contains("no period works", "hold a -> b", "hold b -> a", "0.3 short");
  }

  @Test
  void onlyTheMinimumIsCalledOptimal() {
    Design design = Circuits.design(Circuits.table(TWO_CYCLE));
    assertThat(at(design, "5", Rational.ZERO).isOptimal()).isTrue();
    assertThat(at(design, "1.1*minimum", Rational.ZERO).isOptimal()).isFalse();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "no registers              | INPUT(a); OUTPUT(y); b = NOT(a); y = AND(a, b)            |"
            + " TIED | 2 | 2 | 2",
        "no registers, free ports  | INPUT(a); OUTPUT(y); b = NOT(a); y = AND(a, b)            |"
            + " FREE | 2 | 1 | 0",
        "no cycle                  | INPUT(a); OUTPUT(q); b = NOT(a); c = NOT(b); q = DFF(c)   |"
            + " TIED | 2 | 1 | 1",
        "no cycle, free ports      | INPUT(a); OUTPUT(q); b = NOT(a); c = NOT(b); q = DFF(c)   |"
            + " FREE | 2 | 0 | 0",
        "a ring of registers alone | a = DFF(c); b = DFF(a); c = DFF(b)                        |"
            + " TIED | 0 | 0 | 0",
        "an input wired to output  | INPUT(a); OUTPUT(a)                                       |"
            + " TIED | 0 | 0 | 0",
        "a constant output         | OUTPUT(y); k = vdd; y = NOT(k)                            |"
            + " TIED | 0 | 0 | 0",
        "dead logic is not timed   | INPUT(a); OUTPUT(y); y = NOT(a); d = NOT(y); e = NOT(d)   |"
            + " TIED | 1 | 1 | 1"
      })
  void degenerateCircuitsHaveSensiblePeriods(
      String title, String bench, IoTiming io, long zeroSkew, long period, long bound) {
    Design design = Design.of(Circuits.bench(bench), DelayModel.UNIT, io);
    Result result = Schedules.minimum(design);
    assertThat(PeriodBounds.of(design, Budget.unlimited(0)))
        .as(title)
        .isEqualTo(new PeriodBounds(Rational.of(zeroSkew), Rational.of(bound)));
    assertThat(Schedules.of(result).period()).isEqualTo(Rational.of(period));
    assertThat(result.isOptimal()).isTrue();
  }

  @Test
  void logicMayBeAHundredThousandLevelsDeep() {
    StringBuilder bench = new StringBuilder("n0 = DFF(b)\nb = DFF(n100001)\n");
    for (int level = 100_001; level > 0; level--) {
      bench.append("n" + level + " = NOT(n" + (level - 1) + ")\n");
    }
    assertThat(Schedules.minimum(Circuits.design(Circuits.bench(bench.toString()))).details())
        .containsEntry("exact_period", "100001/2");
  }

  @Test
  void aLongRingSpreadsItsDelayOverAllItsRegisters() {
    int registers = 5_000;
    StringBuilder bench = new StringBuilder("g = NOT(r" + (registers - 1) + ")\nr0 = DFF(g)\n");
    for (int register = 1; register < registers; register++) {
      bench.append("r" + register + " = DFF(r" + (register - 1) + ")\n");
    }
    assertThat(Schedules.minimum(Circuits.design(Circuits.bench(bench.toString()))).details())
        .containsEntry("exact_period", "1/" + registers);
  }
}
