package org.skewlab.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.skewlab.testing.Graphs.BUDGET;
import static org.skewlab.testing.Graphs.checked;
import static org.skewlab.testing.Graphs.metric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Graphs;

class CutStepsMethodTest {
  /** Signal {@code later} arrives at least the gap after {@code earlier}. */
  private record Rule(int earlier, int later, long gap) {}

  static Result run(DataPath path, String period, Rational margin, Solver solver) {
    return new CutStepsMethod()
        .run(
            Circuits.design(path),
            new CutStepsMethod.Parameters(TargetPeriod.parse(period), margin, solver, 1),
            BUDGET);
  }

  @Test
  void skewLetsDelaysOf16And4ShareTwoPeriodsOf10() {
    DataPath path = Graphs.path("a [label=mul]; b [label=add]; a -> b", Graphs.PLAIN);
    Result result = run(path, "10", Rational.ZERO, Solver.HEURISTIC);

    checked(result);
    assertThat(result.metrics())
        .containsEntry("steps", 2.0)
        .containsEntry("run_time", 20.0)
        .containsEntry("zero_skew_steps", 3.0);
    assertThatThrownBy(() -> BindRegistersMethodTest.run(checked(result), 1, Solver.BEST))
        .hasMessageContaining("put cut-steps last");
  }

  @Test
  void aVeryFineMultipleOfAPeriodIsRoundedUpToSixDecimals() {
    DataPath path = Graphs.path("a [label=mul]; b [label=add]; a -> b", Graphs.PLAIN);
    Result fine = run(path, "1.0000001234567891*minimum", Rational.ZERO, Solver.BEST);

    checked(fine);
    assertThat(Graphs.period(fine)).isEqualTo(Rational.of(10_000_002, 1_000_000));
    assertThat(Graphs.period(run(path, "4/3*minimum", Rational.ZERO, Solver.BEST)))
        .isEqualTo(Rational.of(40, 3));
  }

  @Test
  void aMarginThatTwoRegistersCannotKeepWhileTheySwapIsInfeasible() {
    DataPath path =
        Graphs.path(
            """
            node [label=add]
            a [step=1, register=P]; b [step=1, register=Q]
            c [step=2, register=Q]; d [step=2, register=P]; e [step=3]
            a -> c; b -> d; {c d} -> e
            """,
            Graphs.PLAIN);

    checked(run(path, "10", Rational.of(4), Solver.BEST));
    assertThat(run(path, "10", Rational.of(7), Solver.BEST).conflict().orElseThrow())
        .contains("keeps the margin at period 10");
  }

  /** The holds leave c from 2 to 6 after d, which whole periods of 10 cannot give. */
  @Test
  void skewCanKeepAMarginThatZeroSkewCannot() {
    DataPath path =
        Graphs.path(
            """
            node [label=add]
            a [step=1, register=P]; b [step=1, register=Q]
            c [label=mul, step=2, register=Q]; d [step=2, register=P, unit=U]; e [step=3]
            a -> c; b -> d; {c d} -> e
            """,
            Graphs.PLAIN);
    Result best = run(path, "10", Rational.of(7), Solver.BEST);

    assertThat(run(path, "10", Rational.of(7), Solver.BASELINE).conflict()).isPresent();
    checked(best);
    assertThat(best.isOptimal()).isTrue();
  }

  @Property(tries = 200, seed = "22")
  void noSkewsNeedMoreStepsThanTheModelAllows(@ForAll Random random) {
    DataPath path = Graphs.randomPath(random, 1 + random.nextInt(8), random.nextInt(3));
    int period = 1 + random.nextInt(20);
    SignalPlan plan = new SignalPlan(path, Rational.of(period), 1, true);
    int margin = random.nextInt(3);
    plan.addRegisterTiming(margin, 0);
    plan.addMultiplexerTiming(margin);
    ControlSignals signals = plan.signals(BUDGET);

    for (int trial = 0; trial < 20; trial++) {
      long[] skews = random.longs(signals.points, 0, period).toArray();
      skews[signals.ports] = 0;
      assertThat(signals.shortest(skews).map(edges -> (long) edges.steps).orElse(0L))
          .isLessThanOrEqualTo(signals.enoughSteps());
    }
  }

  @Property(tries = 80, seed = "20")
  void findsTheStepsThatTryingEverySkewGives(@ForAll Random random) {
    DataPath path =
        Choices.smallPath(
            random,
            5,
            0,
            each -> each.registerCount() <= 2 && each.units().resources().size() <= 3);
    int period = 2 + random.nextInt(3);
    int[] points = pointsOfSignals(path);
    List<Rule> rules = rules(path, points);
    int[] sizes =
        IntStream.rangeClosed(0, Arrays.stream(points).max().orElseThrow())
            .map(
                point ->
                    point > 0 && Arrays.stream(points).anyMatch(used -> used == point) ? period : 1)
            .toArray();
    TreeSet<Long> steps = new TreeSet<>();
    Choices.each(sizes, skews -> steps.add(steps(rules, points, skews, period)));

    for (Solver solver : new Solver[] {Solver.BEST, Solver.EXACT}) {
      Result result = run(path, Integer.toString(period), Rational.ZERO, solver);
      checked(result);
      assertThat(result.isOptimal()).isTrue();
      assertThat(result.metrics())
          .containsEntry("steps", (double) steps.first())
          .containsEntry(
              "zero_skew_steps", (double) steps(rules, points, new int[sizes.length], period));
    }
  }

  @Property(tries = 60, seed = "21")
  void isNeverWorseThanZeroSkewOnLoopsOrWithAMargin(@ForAll Random random) {
    DataPath path = Graphs.randomPath(random, 9, 2);
    String period = (3 + random.nextInt(40)) + "/2";
    Rational margin = Rational.of(random.nextInt(2), 2);
    Result baseline = run(path, period, margin, Solver.BASELINE);
    if (baseline.design().isEmpty()) {
      assertThat(margin.signum()).isPositive();
      return;
    }
    Result heuristic = run(path, period, margin, Solver.HEURISTIC);
    Result best = run(path, period, margin, Solver.BEST);

    List.of(baseline, heuristic, best).forEach(Graphs::checked);
    assertThat(metric(heuristic, "steps"))
        .isBetween(metric(best, "steps"), metric(baseline, "steps"));
    assertThat(metric(best, "steps"))
        .isEqualTo(metric(run(path, period, margin, Solver.EXACT), "steps"));
  }

  /**
   * Operation {@code j} has the signals {@code 3j} to write, {@code 3j + 1} for its unit's
   * multiplexer and {@code 3j + 2} for its register's. The last signal is the inputs'. Point 0 is
   * the ports, and -1 a multiplexer that is not needed.
   */
  private static int[] pointsOfSignals(DataPath path) {
    int size = path.graph().size();
    int[] points = new int[3 * size + 1];
    for (int j = 0; j < size; j++) {
      int unit = path.units().chosen().get(j);
      int register = path.registers().chosen().get(j);
      boolean sharedUnit =
          path.units().chosen().stream().filter(other -> other == unit).count() > 1;
      boolean sharedRegister =
          register >= 0
              && IntStream.range(0, size)
                  .anyMatch(
                      k ->
                          path.registers().chosen().get(k) == register
                              && path.units().chosen().get(k) != unit);
      points[3 * j] = register + 1;
      points[3 * j + 1] = sharedUnit ? 5 + unit : -1;
      points[3 * j + 2] = sharedRegister ? 3 + register : -1;
    }
    return points;
  }

  /** The paper's constraints 1 and 2. A multiplexer takes from 1 to 2. */
  private static List<Rule> rules(DataPath path, int[] points) {
    List<Rule> rules = new ArrayList<>();
    for (int j = 0; j < path.graph().size(); j++) {
      int passed = (points[3 * j + 1] > 0 ? 1 : 0) + (points[3 * j + 2] > 0 ? 1 : 0);
      long max = path.unit(j).variant().delay().max().scaledBy(1) + 2L * passed;
      long min = path.unit(j).variant().delay().min().scaledBy(1) + passed;
      rules.add(
          new Rule(
              points.length - 1, 3 * j, path.graph().operation(j).operands().isEmpty() ? max : 0));
      List<long[]> sources =
          new ArrayList<>(List.of(new long[] {3 * j + 1, max, min}, new long[] {3 * j + 2, 2, 1}));
      for (Operation.Operand operand : path.graph().operation(j).operands()) {
        sources.add(new long[] {3 * operand.source(), max, min});
      }
      for (long[] source : sources) {
        int signal = (int) source[0];
        for (int next = 0; points[signal] > 0 && next < points.length - 1; next++) {
          if (points[next] == points[signal]
              && path.lastStep(next / 3) > path.lastStep(signal / 3)) {
            rules.add(new Rule(3 * j, next, -source[2]));
            rules.add(new Rule(signal, next, 1));
          }
        }
        if (points[signal] > 0) {
          rules.add(new Rule(signal, 3 * j, source[1]));
        }
      }
    }
    return rules;
  }

  private static long steps(List<Rule> rules, int[] points, int[] skews, int period) {
    long[] edges = new long[points.length];
    for (int round = 0; round <= points.length; round++) {
      boolean moved = false;
      for (Rule rule : rules) {
        long ready = edges[rule.earlier()] * period + skews[points[rule.earlier()]] + rule.gap();
        while (edges[rule.later()] * period + skews[points[rule.later()]] < ready) {
          edges[rule.later()]++;
          moved = true;
        }
      }
      if (!moved) {
        return Arrays.stream(edges).max().orElseThrow();
      }
    }
    return Long.MAX_VALUE;
  }
}
