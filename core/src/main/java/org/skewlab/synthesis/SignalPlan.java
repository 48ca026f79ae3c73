package org.skewlab.synthesis;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.Steering;
import org.skewlab.dataflow.UnitType;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.synthesis.ControlSignals.Constraint;

/**
 * Derives a data path's {@link ControlSignals}, keeping its binding and the order in which each
 * unit and each register is used.
 *
 * <p>The clock points are the registers, the ports, and then the multiplexers if those are timed.
 */
final class SignalPlan {
  private static final int NONE = -1;

  /** The operation that has a resource next, and how many iterations later. */
  private record Turn(int operation, int iterations) {}

  /** The operations of a unit or a register in order, and the point of its multiplexer. */
  private record Resource(boolean isUnit, int number, List<Integer> users, int point) {}

  final long scale;

  /** For each operation, the signal that stores its result. */
  final int[] write;

  private final DataPath path;
  private final DataFlowGraph graph;
  private final long period;
  private final List<Resource> units = new ArrayList<>();
  private final List<Resource> registers = new ArrayList<>();
  private final int[] unitSelect;
  private final int[] registerSelect;
  private final IntArrayList pointOf = new IntArrayList();
  private final List<Constraint> constraints = new ArrayList<>();
  private int points;

  SignalPlan(DataPath path, Rational period, long scale, boolean withMultiplexers) {
    this.path = path;
    this.scale = scale;
    this.period = period.scaledBy(scale);
    graph = path.graph();
    points = path.registerCount() + 1;
    for (List<Integer> users : inTurn(path.units(), path::firstStep)) {
      boolean shared = withMultiplexers && users.size() > 1;
      units.add(new Resource(true, units.size(), users, shared ? points++ : NONE));
    }
    for (List<Integer> users : inTurn(path.registers(), path::lastStep)) {
      boolean shared =
          withMultiplexers && users.stream().map(path.units().chosen()::get).distinct().count() > 1;
      registers.add(new Resource(false, registers.size(), users, shared ? points++ : NONE));
    }
    write = new int[graph.size()];
    unitSelect = new int[graph.size()];
    registerSelect = new int[graph.size()];
    signal(path.registerCount());
    // In order of time, which the longest-path searches like.
    for (int operation :
        IntStream.range(0, graph.size())
            .boxed()
            .sorted(Comparator.comparing(path::lastStep))
            .toList()) {
      int point = path.capturingPoint(operation);
      unitSelect[operation] = signal(units.get(path.units().chosen().get(operation)).point());
      registerSelect[operation] =
          signal(point < registers.size() ? registers.get(point).point() : NONE);
      write[operation] = signal(point);
    }
  }

  private List<List<Integer>> inTurn(DataPath.Binding<?> binding, IntUnaryOperator step) {
    List<List<Integer>> users = new ArrayList<>();
    binding.resources().forEach(resource -> users.add(new ArrayList<>()));
    IntStream.range(0, graph.size())
        .filter(operation -> binding.chosen().get(operation) != DataPath.PORTS)
        .boxed()
        .sorted(Comparator.comparingInt(each -> (step.applyAsInt(each) - 1) % path.steps().cycle()))
        .forEachOrdered(operation -> users.get(binding.chosen().get(operation)).add(operation));
    return users;
  }

  private int signal(int point) {
    if (point == NONE) {
      return NONE;
    }
    pointOf.add(point);
    return pointOf.size() - 1;
  }

  /** For each user but an acyclic graph's last, who is next. */
  private List<Turn> turns(Resource resource) {
    IntUnaryOperator step = resource.isUnit() ? path::firstStep : path::lastStep;
    List<Integer> users = resource.users();
    List<Turn> turns = new ArrayList<>();
    for (int i = 0; i < users.size() - (graph.isLoop() ? 0 : 1); i++) {
      int next = users.get((i + 1) % users.size());
      int behind = step.applyAsInt(users.get(i)) - step.applyAsInt(next);
      turns.add(new Turn(next, Math.floorDiv(behind, path.steps().cycle()) + 1));
    }
    return turns;
  }

  /**
   * Setup and hold between registers.
   *
   * @param overhang in a loop, the steps by which an iteration outlasts its interval
   */
  void addRegisterTiming(long margin, int overhang) {
    for (int reader = 0; reader < graph.size(); reader++) {
      long longest = delay(reader, true) + margin;
      for (Operation.Operand operand : graph.operation(reader).operands()) {
        timed(write[operand.source()], write[reader], operand.distance(), longest);
      }
      if (graph.operation(reader).operands().isEmpty()) {
        timed(ControlSignals.INPUTS, write[reader], 0, longest);
        if (graph.isLoop()) {
          timed(
              write[reader],
              ControlSignals.INPUTS,
              1,
              margin - delay(reader, false) - overhang * period);
        }
      }
    }
    for (Resource register : registers) {
      List<Turn> turns = turns(register);
      for (int i = 0; i < turns.size(); i++) {
        Turn next = turns.get(i);
        int value = register.users().get(i);
        counted(write[value], write[next.operation()], next.iterations(), 1);
        for (DataFlowGraph.Use use : graph.uses(value)) {
          boolean ownClock = path.capturingPoint(use.reader()) == register.number();
          timed(
              write[use.reader()],
              write[next.operation()],
              next.iterations() - use.distance(),
              (ownClock ? 0 : margin) - delay(use.reader(), false));
        }
      }
    }
  }

  /** Setup and hold from each multiplexer to the registers behind it (Obata and Kaneko, 2008). */
  void addMultiplexerTiming(long margin) {
    for (Resource resource : steered()) {
      int[] select = resource.isUnit() ? unitSelect : registerSelect;
      List<Turn> turns = turns(resource);
      for (int i = 0; i < resource.users().size(); i++) {
        int user = resource.users().get(i);
        timed(
            select[user],
            write[user],
            0,
            margin + (resource.isUnit() ? delay(user, true) : steering(true)));
        if (i < turns.size()) {
          Turn next = turns.get(i);
          long shortest = resource.isUnit() ? delay(user, false) : steering(false);
          timed(write[user], select[next.operation()], next.iterations(), margin - shortest);
          counted(select[user], select[next.operation()], next.iterations(), 1);
        }
      }
    }
  }

  /** The rules of a conventional schedule: constraints 6 to 8 of Inoue and Kaneko. */
  void addWholeSteps() {
    for (int reader = 0; reader < graph.size(); reader++) {
      counted(ControlSignals.INPUTS, write[reader], 0, cycles(reader));
      for (Operation.Operand operand : graph.operation(reader).operands()) {
        counted(write[operand.source()], write[reader], operand.distance(), cycles(reader));
      }
    }
    for (Resource unit : units) {
      List<Turn> turns = turns(unit);
      for (int i = 0; i < turns.size(); i++) {
        int next = turns.get(i).operation();
        counted(write[unit.users().get(i)], write[next], turns.get(i).iterations(), cycles(next));
      }
    }
    for (Resource register : registers) {
      List<Turn> turns = turns(register);
      for (int i = 0; i < turns.size(); i++) {
        Turn next = turns.get(i);
        for (DataFlowGraph.Use use : graph.uses(register.users().get(i))) {
          counted(
              write[use.reader()], write[next.operation()], next.iterations() - use.distance(), 0);
        }
      }
    }
  }

  ControlSignals signals(Budget budget) {
    return new ControlSignals(
        constraints.stream().distinct().toList(), pointOf.toIntArray(), points, period, budget);
  }

  Steering.Timed steering(ControlSignals.Edges edges, long[] skews, Rational margin) {
    List<Steering.Multiplexer> multiplexers = new ArrayList<>();
    for (Resource resource : steered()) {
      int[] select = resource.isUnit() ? unitSelect : registerSelect;
      multiplexers.add(
          new Steering.Multiplexer(
              resource.isUnit(),
              resource.number(),
              Rational.of(skews[resource.point()], scale),
              resource.users().stream()
                  .map(user -> new Steering.Selection(user, (int) edges.of[select[user]]))
                  .toList()));
    }
    return new Steering.Timed(
        edges.steps,
        margin,
        Arrays.stream(write).mapToObj(signal -> (int) edges.of[signal]).toList(),
        multiplexers);
  }

  private List<Resource> steered() {
    List<Resource> all = new ArrayList<>(units);
    all.addAll(registers);
    all.removeIf(resource -> resource.point() == NONE);
    return all;
  }

  /** From an operation's operands to its register, through the multiplexers that are timed. */
  private long delay(int operation, boolean longest) {
    int multiplexers =
        (unitSelect[operation] == NONE ? 0 : 1) + (registerSelect[operation] == NONE ? 0 : 1);
    return extreme(path.unit(operation).variant().delay(), longest)
        + multiplexers * steering(longest);
  }

  private long steering(boolean longest) {
    return extreme(path.library().multiplexer(), longest);
  }

  private long extreme(UnitType.Delay delay, boolean longest) {
    return (longest ? delay.max() : delay.min()).scaledBy(scale);
  }

  private int cycles(int operation) {
    return path.unit(operation).type().cycles();
  }

  private void timed(int earlier, int later, int iterations, long gap) {
    constraints.add(new Constraint(earlier, later, iterations, gap, true));
  }

  private void counted(int earlier, int later, int iterations, long edges) {
    constraints.add(new Constraint(earlier, later, iterations, edges, false));
  }
}
