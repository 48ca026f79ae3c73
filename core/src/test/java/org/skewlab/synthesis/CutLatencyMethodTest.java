package org.skewlab.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.skewlab.testing.Graphs.BUDGET;
import static org.skewlab.testing.Graphs.checked;
import static org.skewlab.testing.Graphs.metric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.schedule.ScheduleMethod;
import org.skewlab.synthesis.CutLatencyMethod.Objective;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Graphs;

class CutLatencyMethodTest {
  private static final DataPath CHAIN =
      Graphs.path("a [label=mul]; b [label=add]; a -> b", Graphs.PLAIN);

  static Result run(
      DataPath path,
      Objective objective,
      String period,
      int extraSteps,
      Optional<Rational> limit,
      Solver solver) {
    return new CutLatencyMethod()
        .run(
            Circuits.design(path),
            new CutLatencyMethod.Parameters(
                objective, TargetPeriod.parse(period), extraSteps, limit, solver, 2),
            BUDGET);
  }

  @Test
  void aMultiplierOf16InAPeriodOf10NeedsLatency6OrOneMoreStep() {
    Result tight = run(CHAIN, Objective.MAX, "10", 0, Optional.empty(), Solver.BEST);
    Result longer = run(CHAIN, Objective.MAX, "10", 1, Optional.empty(), Solver.BEST);

    assertThat(checked(tight).steps().count()).isEqualTo(2);
    assertThat(tight.metrics())
        .containsEntry("max_latency", 6.0)
        .containsEntry("zero_skew_steps", 3.0);
    assertThat(checked(longer).steps().first()).containsExactly(2, 3);
    assertThat(longer.metrics())
        .containsEntry("max_latency", 0.0)
        .containsEntry("list_max_latency", 6.0);
  }

  @Test
  void anImpossiblePeriodOrLimitIsInfeasible() {
    assertThat(run(CHAIN, Objective.SUM, "9", 0, Optional.empty(), Solver.BEST).conflict())
        .contains("period 9 is too short for any schedule of 2 steps");
    assertThat(
            run(CHAIN, Objective.SUM, "10", 0, Optional.of(Rational.of(1, 2)), Solver.BEST)
                .conflict())
        .contains("period 10 is too short for any schedule of 2 steps within the latency limit");
  }

  @Property(tries = 200, seed = "19")
  void equalsExhaustiveSearch(@ForAll Random random) {
    DataPath path =
        Choices.smallPath(
            random,
            5,
            random.nextInt(2),
            each -> each.graph().size() <= 6 && each.steps().count() <= 5);
    int period =
        Math.max(
            1, (int) PairTiming.minimumPeriod(path, BUDGET).toDouble() + 1 - random.nextInt(3));
    int extra = random.nextInt(3) / 2;
    boolean limited = random.nextBoolean();
    int steps = path.steps().count() + extra;
    List<long[]> all = new ArrayList<>();
    Choices.each(
        path.graph().size(),
        steps,
        choice ->
            latencies(path, Arrays.stream(choice).map(step -> step + 1).toArray(), period, steps)
                .ifPresent(all::add));
    all.removeIf(each -> limited && Arrays.stream(each).max().orElseThrow() > period);

    for (Objective objective : Objective.values()) {
      OptionalLong least =
          all.stream()
              .mapToLong(
                  each ->
                      objective == Objective.MAX
                          ? Arrays.stream(each).max().orElseThrow()
                          : Arrays.stream(each).sum())
              .min();
      Result result =
          run(
              path,
              objective,
              Integer.toString(period),
              extra,
              Optional.of(Rational.ONE).filter(one -> limited),
              random.nextBoolean() ? Solver.BEST : Solver.EXACT);
      assertThat(result.design().isPresent()).isEqualTo(least.isPresent());
      if (least.isPresent()) {
        checked(result);
        assertThat(result.isOptimal()).isTrue();
        assertThat(metric(result, objective == Objective.MAX ? "max_latency" : "sum_latency"))
            .isCloseTo(least.getAsLong(), within(1e-9));
      }
    }
  }

  @Property(tries = 200, seed = "23")
  void aLaterScheduleFindsTheLeastPeriodThatTheIdleStepsAllow(@ForAll Random random) {
    DataPath given =
        Choices.smallPath(
            random,
            5,
            random.nextInt(2),
            each -> each.graph().size() <= 6 && each.steps().count() <= 5);
    Result cut = run(given, Objective.SUM, "minimum", 2, Optional.empty(), Solver.BEST);
    DataPath path = checked(cut);
    Result scheduled = new ScheduleMethod().run(cut.design().orElseThrow(), Map.of(), BUDGET);
    double least = metric(scheduled, "min_period");
    int[] last = IntStream.range(0, path.graph().size()).map(path::lastStep).toArray();

    checked(scheduled);
    assertThat(latencies(path, last, (int) Math.ceil(least), path.steps().count())).isPresent();
    assertThat(latencies(path, last, (int) Math.ceil(least) - 1, path.steps().count())).isEmpty();
  }

  /** The least latencies under the paper's constraints 6 to 10, if these last steps meet them. */
  private static Optional<long[]> latencies(DataPath path, int[] last, int period, int steps) {
    List<long[]> rules = new ArrayList<>();
    int ports = path.registerCount();
    for (int j = 0; j < last.length; j++) {
      int cycles = path.unit(j).type().cycles();
      long max = path.unit(j).variant().delay().max().scaledBy(1);
      long min = path.unit(j).variant().delay().min().scaledBy(1);
      int to = path.capturingPoint(j);
      if (last[j] < cycles || !keepsItsTurn(path, last, j)) {
        return Optional.empty();
      }
      if (path.graph().operation(j).operands().isEmpty()) {
        rules.add(new long[] {ports, to, max - (long) last[j] * period});
        if (path.graph().isLoop()) {
          rules.add(new long[] {to, ports, (long) (last[j] - steps) * period - min});
        }
      }
      for (Operation.Operand operand : path.graph().operation(j).operands()) {
        int i = operand.source();
        int read = last[j] + operand.distance() * steps;
        int overwritten = overwritten(path, last, i, steps);
        if (last[i] + cycles > read || read > overwritten) {
          return Optional.empty();
        }
        rules.add(new long[] {path.capturingPoint(i), to, max - (long) (read - last[i]) * period});
        rules.add(
            new long[] {to, path.capturingPoint(i), (long) (read - overwritten) * period - min});
      }
    }
    long[] latency = new long[ports + 1];
    for (int round = 0; round <= ports; round++) {
      rules.forEach(
          rule ->
              latency[(int) rule[1]] =
                  Math.max(latency[(int) rule[1]], latency[(int) rule[0]] + rule[2]));
    }
    return Optional.of(latency)
        .filter(
            each ->
                rules.stream()
                    .allMatch(rule -> each[(int) rule[1]] >= each[(int) rule[0]] + rule[2]));
  }

  private static boolean keepsItsTurn(DataPath path, int[] last, int j) {
    return IntStream.range(0, last.length)
        .filter(i -> path.unit(i).equals(path.unit(j)) && path.firstStep(i) < path.firstStep(j))
        .allMatch(i -> last[i] + path.unit(j).type().cycles() <= last[j]);
  }

  /** The first edge at which a value that used to follow this one takes its register. */
  private static int overwritten(DataPath path, int[] last, int value, int steps) {
    int wrap = path.graph().isLoop() ? steps : 1000;
    return IntStream.range(0, last.length)
        .filter(k -> path.capturingPoint(k) == path.capturingPoint(value))
        .map(k -> last[k] + (path.lastStep(k) > path.lastStep(value) ? 0 : wrap))
        .min()
        .orElseThrow();
  }
}
