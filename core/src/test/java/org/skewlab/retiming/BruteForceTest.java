package org.skewlab.retiming;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.retiming.RelocateMethod.Algorithm;
import org.skewlab.testing.Cells;

class BruteForceTest {
  private static final int CIRCUITS = 80;

  @Test
  void everyAlgorithmKeepsItsPromiseAgainstAllRelocations() {
    int holdLimited = 0;
    int aboveTheBound = 0;
    for (int seed = 0; seed < CIRCUITS; seed++) {
      BruteForce circuit = new BruteForce(new Random(seed), 6, IoTiming.TIED);
      Design design = circuit.original();
      List<BruteForce.Option> options = circuit.options(Tolerance.NONE);
      Rational bound = Cells.bounds(design).lowerBound();
      int fewest = fewest(options, option -> option.minimumPeriod().compareTo(bound) <= 0);
      int fewestOfAll = fewest(options, option -> true);
      holdLimited += Cells.period(design) > bound.toDouble() ? 1 : 0;
      aboveTheBound += fewest > fewestOfAll ? 1 : 0;
      Map<Algorithm, Integer> registers = new HashMap<>();
      for (Algorithm algorithm :
          List.of(Algorithm.BEST, Algorithm.EXACT, Algorithm.PS_CR, Algorithm.P_CR)) {
        Result result = Relocations.run(design, algorithm);
        String name = algorithm + " on seed " + seed;
        registers.put(algorithm, Relocations.registers(result));
        assertThat(Relocations.period(result)).as(name).isEqualTo(bound);
        assertThat(result.metrics()).as(name).containsEntry("register_bound", (double) fewestOfAll);
        if (result.isOptimal() || algorithm == Algorithm.BEST || algorithm == Algorithm.EXACT) {
          assertThat(Relocations.registers(result)).as(name).isEqualTo(fewest);
          assertThat(result.isOptimal()).as(name).isTrue();
        }
      }
      assertThat(registers.get(Algorithm.PS_CR)).isBetween(fewest, registers.get(Algorithm.P_CR));
      assertClassic(design, options);
    }
    assertThat(holdLimited).isGreaterThan(CIRCUITS / 5);
    assertThat(aboveTheBound).isGreaterThan(CIRCUITS / 20);
  }

  @Test
  void withFreePortsTheShortestPeriodThatAnyRelocationHasIsReached() {
    int beyondReach = 0;
    for (int seed = 0; seed < CIRCUITS; seed++) {
      BruteForce circuit = new BruteForce(new Random(seed), 5, IoTiming.FREE);
      List<BruteForce.Option> options = circuit.options(Tolerance.NONE);
      Rational shortest =
          Collections.min(options.stream().map(BruteForce.Option::minimumPeriod).toList());
      Result result = Relocations.run(circuit.original(), Algorithm.BEST);
      assertThat(Relocations.period(result)).as("seed " + seed).isLessThanOrEqualTo(shortest);
      if (Relocations.period(result).equals(shortest)) {
        assertThat(Relocations.registers(result))
            .as("seed " + seed)
            .isLessThanOrEqualTo(
                fewest(options, option -> option.minimumPeriod().equals(shortest)));
      }
      beyondReach += result.metrics().get("period_gap") > 0 ? 1 : 0;
    }
    assertThat(beyondReach).isGreaterThan(CIRCUITS / 20);
  }

  @Test
  @Tag("slow")
  void whenTheSlowestDelaysAreTwiceTheFastestTheShortestPeriodIsMostlyReached() {
    Rational third = Rational.of(1, 3);
    RelocateMethod.Parameters parameters =
        new RelocateMethod.Parameters(
            TargetPeriod.parse("lower-bound"), Algorithm.BEST, RelocateMethod.Start.AUTO, third, 1);
    int missed = 0;
    for (int seed = 0; seed < CIRCUITS; seed++) {
      BruteForce circuit = new BruteForce(new Random(seed), 5, IoTiming.TIED);
      Rational shortest =
          Collections.min(
              circuit.options(new Tolerance(third, Rational.ZERO)).stream()
                  .map(BruteForce.Option::minimumPeriod)
                  .toList());
      Result result = Relocations.run(circuit.original(), parameters);
      assertThat(Relocations.design(result).schedule().orElseThrow().tolerance().deviation())
          .isEqualTo(third);
      missed += Relocations.period(result).compareTo(shortest) > 0 ? 1 : 0;
    }
    assertThat(missed).isLessThanOrEqualTo(CIRCUITS / 20);
  }

  @Test
  void roundingTheSetupScheduleAloneMeetsTheBound() {
    for (int seed = 0; seed < CIRCUITS; seed++) {
      Design design = new BruteForce(new Random(seed), 30, IoTiming.TIED).original();
      Rational bound = Cells.bounds(design).lowerBound();
      Problem problem = Relocations.problem(design, bound);
      assertThat(problem.works(Rounding.of(problem).orElseThrow())).as("seed " + seed).isTrue();
    }
  }

  @Test
  void windowsSaveRegistersAndNeverBeatTheWholeProgram() {
    int saved = 0;
    for (int seed = 0; seed < 10; seed++) {
      Design design = new BruteForce(new Random(seed), 60, IoTiming.TIED).original();
      Result whole = Relocations.run(design, Algorithm.EXACT);
      Problem problem = Relocations.problem(design, Relocations.period(whole));
      int[] start = Rounding.of(problem).orElseThrow();
      RegisterSearch search = new RegisterSearch(problem, start, Long.MAX_VALUE);
      search.run(15);
      int[] found = search.best().orElseThrow();
      assertThat(whole.isOptimal()).isTrue();
      assertThat(problem.works(found)).isTrue();
      assertThat(problem.registers(found))
          .isBetween(Relocations.registers(whole), Relocations.registers(whole) + 2);
      saved += problem.registers(start) - problem.registers(found);
    }
    assertThat(saved).isPositive();
  }

  private static void assertClassic(Design design, List<BruteForce.Option> options) {
    Rational shortest =
        Collections.min(options.stream().map(BruteForce.Option::zeroSkewPeriod).toList());
    Result result = Relocations.run(design, Algorithm.ZERO_SKEW);
    assertThat(Relocations.period(result)).isEqualTo(shortest);
    assertThat(Cells.bounds(Relocations.design(result)).zeroSkew()).isEqualTo(shortest);
    assertThat(Relocations.registers(result))
        .isEqualTo(fewest(options, option -> option.zeroSkewPeriod().equals(shortest)));
  }

  private static int fewest(List<BruteForce.Option> options, Predicate<BruteForce.Option> allowed) {
    return options.stream()
        .filter(allowed)
        .mapToInt(BruteForce.Option::registers)
        .min()
        .orElseThrow();
  }
}
