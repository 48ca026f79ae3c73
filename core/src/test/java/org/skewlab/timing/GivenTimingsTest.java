package org.skewlab.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.skewlab.check.Checker;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.testing.LevelOracle;
import org.skewlab.testing.PairOracle;
import org.skewlab.testing.RandomDesigns;

class GivenTimingsTest {
  private static final Budget BUDGET = Budget.unlimited(0);

  private static long[] randomTimings(Design design, Random random) {
    long[] timings = random.longs(design.clockPoints().count(), -2, 3).toArray();
    design.clockPoints().reference().ifPresent(ports -> timings[ports] = 0);
    return timings;
  }

  @Test
  void theLeastPeriodIsThatOfTheRegisterPairs() {
    Random random = new Random(1);
    int working = 0;
    for (int round = 0; round < 600; round++) {
      Design design = RandomDesigns.any(random);
      long[] timings = randomTimings(design, random);
      GivenTimings given =
          GivenTimings.of(TimingConstraints.of(design, Tolerance.NONE), 3, timings);
      Optional<Rational> period = given.leastPeriod();
      assertThat(period).isEqualTo(new LevelOracle(design, Rational.of(1, 3)).leastPeriod(timings));
      if (period.isPresent()) {
        assertThat(Checker.fault(design.withSchedule(given.at(period.get())))).isEmpty();
        working++;
      }
    }
    assertThat(working).isBetween(100, 500);
  }

  @Test
  void theNearestTimingsAreThoseOfBruteForce() {
    Random random = new Random(2);
    int moved = 0;
    for (int round = 0; round < 300; round++) {
      Design design = RandomDesigns.netlist(random, 3, 8);
      if (design.clockPoints().count() > 4) {
        continue;
      }
      Rational period = PeriodBounds.of(design, BUDGET).zeroSkew();
      long[] wished = randomTimings(design, random);
      Schedule nearest =
          GivenTimings.of(TimingConstraints.of(design, Tolerance.NONE), 1, wished)
              .nearest(period, BUDGET)
              .at(period);
      assertThat(Checker.fault(design.withSchedule(nearest))).isEmpty();
      LevelOracle oracle = new LevelOracle(design, Rational.ONE);
      // All timings at 0 work, so no best timing lies outside the wishes' range.
      long least =
          oracle
              .all(2, 2)
              .filter(each -> oracle.works(each, period))
              .mapToLong(
                  each ->
                      IntStream.range(0, each.length)
                          .mapToLong(i -> Math.abs(each[i] - wished[i]))
                          .sum())
              .min()
              .orElseThrow();
      assertThat(
              IntStream.range(0, wished.length)
                  .mapToLong(i -> Math.abs(nearest.latency(i) - wished[i] * nearest.scale()))
                  .sum())
          .isEqualTo(least * nearest.scale());
      moved += least > 0 ? 1 : 0;
    }
    assertThat(moved).isGreaterThan(30);
  }

  @Test
  void pairsAllowThePeriodsOfEveryCycle() {
    Random random = new Random(3);
    for (int round = 0; round < 300; round++) {
      Design design = RandomDesigns.any(random);
      int[] alone = new int[design.clockPoints().count()];
      Arrays.setAll(alone, point -> point);
      if (alone.length <= 5) {
        assertThat(PairConstraints.of(design, BUDGET).minimumPeriod(alone, BUDGET))
            .isEqualTo(
                new PairOracle(design)
                    .periodsByBruteForce(Tolerance.NONE, each -> true)
                    .map(PairOracle.Interval::low));
      }
    }
  }
}
