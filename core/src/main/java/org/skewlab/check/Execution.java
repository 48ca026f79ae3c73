package org.skewlab.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.Steering;

/**
 * Executes a data path in time, in one {@link Corner}.
 *
 * <p>Delays are transport delays: a register stores what its unit made of the values that the
 * operand registers held one path delay earlier. A signal that changes at that very instant counts
 * in the data path's favour, because a check with no slack is met.
 */
final class Execution {
  /** One operation in one iteration, and once it has run, its result. */
  private static final class Run {
    final int operation;
    final int iteration;
    final long captured;
    long value;

    Run(int operation, int iteration, long captured) {
      this.operation = operation;
      this.iteration = iteration;
      this.captured = captured;
    }
  }

  private final DataPath path;
  private final Corner corner;
  private final GraphResults expected;
  private final Steering.@Nullable Timed timed;
  private final int steps;
  private final int interval;
  private final List<TreeMap<Long, Run>> contents = new ArrayList<>();
  private final Map<Integer, TreeMap<Long, Integer>> unitSelections = new HashMap<>();
  private final Map<Integer, TreeMap<Long, Integer>> registerSelections = new HashMap<>();

  Execution(DataPath path, Corner corner, GraphResults expected) {
    this.path = path;
    this.corner = corner;
    this.expected = expected;
    timed = corner.steering() instanceof Steering.Timed signals ? signals : null;
    steps = timed == null ? path.steps().count() : timed.steps();
    interval = timed == null ? path.steps().cycle() : timed.steps();
  }

  /** The first result that differs from the graph's own. */
  Optional<String> fault() {
    List<Run> runs = new ArrayList<>();
    return planWrites(runs)
        .or(this::planSelections)
        .or(
            () ->
                runs.stream()
                    .sorted(Comparator.comparingLong(run -> run.captured))
                    .map(this::execute)
                    .flatMap(Optional::stream)
                    .findFirst());
  }

  private Optional<String> planWrites(List<Run> runs) {
    Stream.generate(TreeMap<Long, Run>::new).limit(path.registerCount()).forEach(contents::add);
    for (int iteration = -expected.history; iteration < expected.iterations; iteration++) {
      for (int operation = 0; operation < path.graph().size(); operation++) {
        int point = path.capturingPoint(operation);
        long edge =
            time(
                timed == null ? path.lastStep(operation) : timed.writes().get(operation),
                iteration);
        Run run = new Run(operation, iteration, edge + corner.capture().applyAsLong(point));
        if (iteration < 0) {
          run.value = expected.of(operation, iteration);
        } else {
          runs.add(run);
        }
        Run other =
            point == path.registerCount()
                ? null
                : contents.get(point).put(edge + corner.launch().applyAsLong(point), run);
        if (other != null) {
          return Optional.of(
              path.registerName(point)
                  + " is written by both "
                  + name(other.operation)
                  + " and "
                  + name(operation)
                  + " at one edge");
        }
      }
    }
    return Optional.empty();
  }

  private Optional<String> planSelections() {
    for (Steering.Multiplexer multiplexer :
        timed == null ? List.<Steering.Multiplexer>of() : timed.multiplexers()) {
      TreeMap<Long, Integer> turns = new TreeMap<>();
      (multiplexer.feedsUnit() ? unitSelections : registerSelections)
          .put(multiplexer.resource(), turns);
      long skew = corner.scaled().applyAsLong(multiplexer.skew());
      for (int iteration = -expected.history; iteration < expected.iterations; iteration++) {
        for (Steering.Selection turn : multiplexer.selections()) {
          if (turns.put(time(turn.edge(), iteration) + skew, turn.operation()) != null) {
            return Optional.of(
                "a multiplexer is turned to " + name(turn.operation()) + " and elsewhere at once");
          }
        }
      }
    }
    return Optional.empty();
  }

  private Optional<String> execute(Run run) {
    int unit = path.units().chosen().get(run.operation);
    TreeMap<Long, Integer> beforeUnit = unitSelections.get(unit);
    TreeMap<Long, Integer> beforeRegister =
        registerSelections.get(path.capturingPoint(run.operation));
    long leavesUnit = run.captured - corner.margin();
    if (beforeRegister != null) {
      leavesUnit -= corner.multiplexerDelay();
      Integer turn = at(beforeRegister, leavesUnit, to -> path.units().chosen().get(to) == unit);
      if (turn == null || path.units().chosen().get(turn) != unit) {
        return wrong(run, "the multiplexer of its register is turned elsewhere");
      }
    }
    long sampled = leavesUnit - corner.unitDelay().applyAsLong(run.operation);
    if (beforeUnit != null) {
      sampled -= corner.multiplexerDelay();
      Integer turn = at(beforeUnit, sampled, to -> to == run.operation);
      if (turn == null || turn != run.operation) {
        return wrong(run, "the multiplexer of its unit is turned elsewhere");
      }
    }
    return compute(run, sampled);
  }

  private Optional<String> compute(Run run, long sampled) {
    Operation operation = path.graph().operation(run.operation);
    long[] taken = new long[Math.max(1, operation.operands().size())];
    String cause = "its operands are not those of the graph as read";
    if (operation.operands().isEmpty()) {
      if (!passes(run, path.registerCount(), sampled)) {
        return wrong(run, "the input ports do not offer its operand then");
      }
      taken[0] = GraphResults.input(run.operation, run.iteration);
    }
    for (int i = 0; i < operation.operands().size(); i++) {
      Operation.Operand operand = operation.operands().get(i);
      int register = path.capturingPoint(operand.source());
      if (!passes(run, register, sampled)) {
        return wrong(run, path.registerName(register) + " is not steered to its unit then");
      }
      long wanted = expected.of(operand.source(), run.iteration - operand.distance());
      // A register that takes its own successor has no clock error against itself.
      long when =
          register == path.capturingPoint(run.operation) && corner.margin() < 0
              ? sampled + corner.margin()
              : sampled;
      Run held = at(contents.get(register), when, candidate -> candidate.value == wanted);
      taken[i] = held == null ? 0 : held.value;
      if (taken[i] != wanted) {
        cause =
            path.registerName(register)
                + " holds "
                + (held == null ? "nothing" : name(held.operation))
                + (held != null && held.operation == operand.source()
                    ? " of another iteration"
                    : " in place of " + name(operand.source()));
      }
    }
    run.value = GraphResults.apply(run.operation, operation, taken);
    return run.value == expected.of(run.operation, run.iteration)
        ? Optional.empty()
        : wrong(run, cause);
  }

  /** Whether a clock point's value is on its way to the run's unit at a time. */
  private boolean passes(Run run, int point, long time) {
    long since = time - corner.launch().applyAsLong(point);
    if (corner.steering() == Steering.Implicit.IN_STEP) {
      return time(path.firstStep(run.operation) - 1, run.iteration) <= since
          && since <= time(path.lastStep(run.operation), run.iteration);
    }
    return point < path.registerCount()
        || (time(0, run.iteration) <= since
            && (corner.steadyInputs() || since <= time(steps, run.iteration)));
  }

  private static <T> @Nullable T at(NavigableMap<Long, T> changes, long time, Predicate<T> wanted) {
    Map.Entry<Long, T> before = changes.lowerEntry(time);
    if (before != null && wanted.test(before.getValue())) {
      return before.getValue();
    }
    Map.Entry<Long, T> from = changes.floorEntry(time);
    return from == null ? null : from.getValue();
  }

  private long time(int edge, int iteration) {
    return Math.multiplyExact(edge + (long) iteration * interval, corner.period());
  }

  private Optional<String> wrong(Run run, String cause) {
    return Optional.of(
        corner.description() + ", " + name(run.operation) + " gives a wrong result: " + cause);
  }

  private String name(int operation) {
    return path.graph().operation(operation).name();
  }
}
