package org.skewlab.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.skewlab.testing.Graphs.BUDGET;
import static org.skewlab.testing.Graphs.checked;
import static org.skewlab.testing.Graphs.metric;
import static org.skewlab.testing.Graphs.type;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.UnitLibrary;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;
import org.skewlab.synthesis.GateClockMethod.Binding;
import org.skewlab.synthesis.GateClockMethod.Objective;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Graphs;

class GateClockMethodTest {
  private static final DataPath EXAMPLE =
      Graphs.example(
          "anti-aging",
          Graphs.library(
              type("add", 1, 1, 2, 0), type("sub", 1, 1, 2, 0), type("mul", 1, 1, 2, 0)));

  static Result run(
      DataPath path, Objective objective, Binding binding, Optional<Rational> cap, Solver solver) {
    return new GateClockMethod()
        .run(
            Circuits.design(path),
            new GateClockMethod.Parameters(objective, binding, cap, Rational.ZERO, solver, 2),
            BUDGET);
  }

  @ParameterizedTest
  @CsvSource({
    "FIXED, BASELINE, 4, false",
    "FIXED, HEURISTIC, 2, false",
    "FIXED, EXACT, 2, true",
    "FIXED, BEST, 2, true",
    "BALANCED, BEST, 0, true",
    "FREE, EXACT, 0, true",
    "FREE, BEST, 0, true"
  })
  void thePapersExampleHasSkew4Then2Then0AtPower716(
      Binding binding, Solver solver, double skew, boolean optimal) {
    Result result = run(EXAMPLE, Objective.SKEW, binding, Optional.empty(), solver);

    checked(result);
    assertThat(result.metrics())
        .containsEntry("aging_skew", skew)
        .containsEntry("power", 716.0)
        .containsEntry("clock_power", 194.0);
    assertThat(result.isOptimal()).isEqualTo(optimal);
  }

  @Test
  void aCapThatNoTreeMeetsIsInfeasible() {
    for (int cap : new int[] {100, 715}) {
      assertThat(
              run(
                      EXAMPLE,
                      Objective.SKEW,
                      Binding.FIXED,
                      Optional.of(Rational.of(cap)),
                      Solver.BEST)
                  .conflict())
          .contains(
              "the power cap " + cap + " is too low for any gated clock; the baseline needs 716");
    }
  }

  /** Following the units, gates are on for 2 + 1 + 3 steps and change 4 times. Always on, for 9. */
  @ParameterizedTest
  @CsvSource({"BASELINE, 1, 46", "HEURISTIC, 0, 9"})
  void theBaselineMeetsItsOwnCapEvenWhereGatingCostsMoreThanItSaves(
      Solver solver, double skew, double clockPower) {
    UnitLibrary dearChanges =
        new UnitLibrary(
            List.of(type("add", 1, 1, 2, 0), type("mul", 1, 1, 2, 0)),
            Graphs.PLAIN.multiplexer(),
            new UnitLibrary.ClockGate(Rational.ONE, Rational.of(10), Rational.ONE));
    DataPath path = Graphs.path("node [label=add]; c [label=mul]; a -> b -> c", dearChanges);
    Result result = run(path, Objective.SKEW, Binding.FIXED, Optional.empty(), solver);

    checked(result);
    assertThat(result.metrics())
        .containsEntry("aging_skew", skew)
        .containsEntry("clock_power", clockPower);
  }

  @Property(tries = 60, seed = "17")
  void findsWhatTryingEveryTreeGives(@ForAll Random random) {
    DataPath path =
        Choices.smallPath(
            random,
            6,
            0,
            each ->
                each.steps().count() <= 4
                    && List.of(3, 4).contains(each.units().resources().size()));
    Binding binding = random.nextBoolean() ? Binding.FREE : Binding.FIXED;
    TreeMap<Integer, Integer> costBySkew = new TreeMap<>();
    leafPatterns(path, binding == Binding.FREE)
        .forEach(leaves -> tryEveryTree(leaves, path.steps().count(), costBySkew));
    int allowed =
        costBySkew.values().stream().min(Integer::compare).orElseThrow() + random.nextInt(25);

    for (Solver solver : new Solver[] {Solver.BEST, Solver.EXACT}) {
      Result forPower = run(path, Objective.POWER, binding, Optional.empty(), solver);
      checked(forPower);
      assertThat(forPower.isOptimal()).isTrue();
      assertThat(forPower.metrics())
          .containsEntry("aging_skew", 0.0)
          .containsEntry("clock_power", (double) costBySkew.get(0));

      long cap = Math.round(metric(forPower, "power")) - costBySkew.get(0) + allowed;
      Result forSkew = run(path, Objective.SKEW, binding, Optional.of(Rational.of(cap)), solver);
      checked(forSkew);
      assertThat(forSkew.isOptimal()).isTrue();
      assertThat(metric(forSkew, "power")).isLessThanOrEqualTo(cap);
      assertThat(metric(forSkew, "aging_skew"))
          .isEqualTo(
              costBySkew.keySet().stream()
                  .filter(skew -> costBySkew.get(skew) <= allowed)
                  .findFirst()
                  .orElseThrow()
                  .doubleValue());
    }
  }

  @Property(tries = 25, seed = "7")
  void theHeuristicLevelsTreesOfAnySizeAndLoops(@ForAll Random random) {
    DataPath path =
        Synthesis.of(
            Graphs.graph(Graphs.randomStatements(random, 30, 2)),
            Graphs.randomLibrary(random),
            Optional.empty());
    Result result =
        new GateClockMethod()
            .run(
                Circuits.design(path),
                new GateClockMethod.Parameters(
                    Objective.POWER,
                    Binding.FREE,
                    Optional.empty(),
                    Rational.ZERO,
                    Solver.HEURISTIC,
                    0.01),
                BUDGET);

    checked(result);
    assertThat(metric(result, "aging_skew")).isZero();
    UnitActivity activity =
        new UnitActivity(path, path.units().chosen().stream().mapToInt(unit -> unit).toArray());
    GateTree.Costs costs = GateTree.Costs.of(path.library().clockGate(), path.steps().cycle());
    int[] leaves = IntStream.range(0, activity.active.length).toArray();
    for (int allowed = 0; allowed < 10; allowed++) {
      assertThat(GatePlan.of(activity, leaves, costs, allowed).skew).isLessThanOrEqualTo(allowed);
    }
  }

  /** Every list of the leaves' activity patterns, a bit for each step. */
  private static Set<List<Integer>> leafPatterns(DataPath path, boolean free) {
    int units = path.units().resources().size();
    Set<List<Integer>> all = new HashSet<>();
    Choices.each(
        path.graph().size(),
        free ? units : 1,
        choice -> {
          int[] active = new int[units];
          for (int operation = 0; operation < choice.length; operation++) {
            int unit = free ? choice[operation] : path.units().chosen().get(operation);
            int steps = (1 << path.lastStep(operation)) - (1 << (path.firstStep(operation) - 1));
            if ((active[unit] & steps) != 0
                || !path.units().resources().get(unit).type().equals(path.unit(operation).type())) {
              return;
            }
            active[unit] |= steps;
          }
          Choices.each(
              units,
              units,
              order -> {
                if (Arrays.stream(order).distinct().count() == units) {
                  all.add(Arrays.stream(order).mapToObj(unit -> active[unit]).toList());
                }
              });
        });
    return all;
  }

  /** Leaves 0 and 1 hang from one gate, and the rest from another. */
  private static void tryEveryTree(
      List<Integer> leaves, int steps, TreeMap<Integer, Integer> costBySkew) {
    Set<List<Integer>> left = subtrees(leaves.subList(0, 2), steps);
    for (List<Integer> right : subtrees(leaves.subList(2, leaves.size()), steps)) {
      for (List<Integer> other : left) {
        int root =
            within((1 << steps) - 1, right.get(0) | other.get(0))
                .map(on -> cost(on, steps))
                .min()
                .orElseThrow();
        int skew = Math.max(right.get(2), other.get(2)) - Math.min(right.get(1), other.get(1));
        costBySkew.merge(skew, root + right.get(3) + other.get(3), Math::min);
      }
    }
  }

  /** Each way to drive one or two leaves: the gate's pattern, least and most wear, and cost. */
  private static Set<List<Integer>> subtrees(List<Integer> leaves, int steps) {
    Set<List<Integer>> all = new HashSet<>();
    int last = leaves.get(leaves.size() - 1);
    for (int gate : within((1 << steps) - 1, leaves.get(0) | last).toArray()) {
      for (int first : within(gate, leaves.get(0)).toArray()) {
        for (int second : leaves.size() == 1 ? new int[] {first} : within(gate, last).toArray()) {
          int one = Integer.bitCount(gate) + Integer.bitCount(first);
          int two = Integer.bitCount(gate) + Integer.bitCount(second);
          int cost =
              cost(gate, steps) + cost(first, steps) + (leaves.size() - 1) * cost(second, steps);
          all.add(List.of(gate, Math.min(one, two), Math.max(one, two), cost));
        }
      }
    }
    return all;
  }

  private static IntStream within(int most, int least) {
    return IntStream.rangeClosed(0, most).filter(on -> (on & ~most) == 0 && (on & least) == least);
  }

  private static int cost(int on, int steps) {
    return 10 * Integer.bitCount(on) + Integer.bitCount(on ^ (on >> 1 | (on & 1) << (steps - 1)));
  }
}
