package org.skewlab.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.check.Checker;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Result;
import org.skewlab.netlist.PairTable;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.RandomDesigns;
import org.skewlab.testing.Schedules;

class MaxSkewTest {
  private static Result minimum(Design design, Rational maxSkew) {
    return Schedules.at(design, "minimum", "skew", Tolerance.NONE, Optional.of(maxSkew));
  }

  @ParameterizedTest
  @CsvSource({"0,8", "1/2,15/2", "2,6", "3,5", "100,5"})
  void eachUnitOfSkewBuysOneOfPeriodUntilTheLoopIsEven(String maxSkew, String period) {
    Design loop = Circuits.design(Circuits.table("from,to,min,max\na,b,8,8\nb,a,2,2\n"));
    Result result = minimum(loop, Decimals.parseFraction(maxSkew));
    assertThat(Schedules.of(result).period()).isEqualTo(Decimals.parseFraction(period));
    assertThat(result.isOptimal()).isTrue();
  }

  /** The limit is a hold path of its length between every two points, so pairs can state it too. */
  @Property(tries = 500, seed = "4")
  void theLimitActsLikeAPathBetweenEveryTwoPoints(@ForAll Random random) {
    Design design = RandomDesigns.table(random, 5);
    PairTable table = (PairTable) design.circuit();
    long ticks = random.nextInt(8);
    List<PairTable.Pair> pairs = new ArrayList<>(table.pairs());
    int points = design.clockPoints().count();
    for (int pair = 0; pair < points * points; pair++) {
      // So many setup cycles that only the hold check can matter.
      pairs.add(new PairTable.Pair(pair / points, pair % points, ticks, ticks, 1_000_000, 0));
    }
    List<String> names =
        IntStream.range(0, table.registerCount()).mapToObj(table::registerName).toList();
    Result expected =
        Schedules.minimum(Circuits.design(new PairTable(names, pairs, table.ticksPerNanosecond())));
    Rational maxSkew = Rational.of(ticks, table.ticksPerNanosecond());
    Result found = minimum(design, maxSkew);
    assertThat(found.design().isPresent()).isEqualTo(expected.design().isPresent());
    if (found.design().isPresent()) {
      assertThat(found.metrics().get("min_period"))
          .isCloseTo(expected.metrics().get("min_period"), within(1e-4));
      assertThat(found.metrics().get("skew_span")).isLessThanOrEqualTo(maxSkew.toDouble());
      Schedules.at(
          design, "1.5*minimum", "slack", RandomDesigns.tolerance(random), Optional.of(maxSkew));
    }
  }

  @Test
  void theCheckerRefusesTimingsBeyondTheLimit() {
    Design design = Circuits.design(Circuits.table("from,to,min,max\na,b,8,8\n"));
    assertThat(
            Checker.fault(
                design.withSchedule(
                    Schedule.of(Rational.of(9), 1, new long[] {-1, 2}).withMaxSkew(Rational.ONE))))
        .contains("max_skew from a to b fails by 2");
  }
}
