package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.Operation.Operand;
import org.skewlab.dataflow.UnitType;

/**
 * Adds moves to a loop where a value is needed for longer than one interval, since by then the next
 * iteration overwrites its register. Each move leaves a step to spare, which robust binding needs.
 */
final class DelayLines {
  /** One operand of a reader, needed from edge {@code from} to edge {@code until}. */
  private record Need(int reader, int operand, int distance, int from, int until) {}

  private final DataFlowGraph source;
  private final DataPath.Steps steps;
  private final int interval;
  private final List<Operation> operations;
  private final List<List<Operand>> operands = new ArrayList<>();
  private final List<Integer> first;
  private final Set<String> names = new HashSet<>();

  /** With {@code spare}, a value that lives for exactly one interval is moved as well. */
  DelayLines(DataFlowGraph source, List<UnitType> types, DataPath.Steps steps, boolean spare) {
    this.source = source;
    this.steps = steps;
    interval = steps.cycle();
    operations = new ArrayList<>(source.operations());
    first = new ArrayList<>(steps.first());
    List<List<Need>> needs = new ArrayList<>();
    for (Operation operation : operations) {
      operands.add(new ArrayList<>(operation.operands()));
      names.add(operation.name());
      needs.add(new ArrayList<>());
    }
    for (int reader = 0; reader < source.size(); reader++) {
      for (int i = 0; i < operands.get(reader).size(); i++) {
        Operand operand = operands.get(reader).get(i);
        int from = first.get(reader) - 1 + operand.distance() * interval;
        needs
            .get(operand.source())
            .add(new Need(reader, i, operand.distance(), from, from + types.get(reader).cycles()));
      }
    }
    for (int value = 0; source.isLoop() && value < source.size(); value++) {
      serve(value, first.get(value) + types.get(value).cycles() - 1, needs.get(value), spare);
    }
  }

  private void serve(int value, int birth, List<Need> needs, boolean spare) {
    int reach = Math.max(1, interval - 1);
    int holder = value;
    int written = birth;
    int lag = 0;
    List<Need> left = needs;
    while (true) {
      List<Need> later = new ArrayList<>();
      for (Need need : left) {
        boolean toTheEnd = (holder == value && (!spare || need.reader() == value));
        if (need.from() <= written || need.until() <= written + (toTheEnd ? interval : reach)) {
          operands
              .get(need.reader())
              .set(need.operand(), new Operand(holder, need.distance() - lag));
        } else {
          later.add(need);
        }
      }
      if (later.isEmpty()) {
        return;
      }
      left = later;
      written = Math.min(written + reach, left.stream().mapToInt(Need::from).min().orElseThrow());
      int newLag =
          Math.min(
              (written - 1) / interval, left.stream().mapToInt(Need::distance).min().orElseThrow());
      holder = addMove(value, new Operand(holder, newLag - lag), written - newLag * interval);
      lag = newLag;
    }
  }

  private int addMove(int value, Operand from, int step) {
    int copy = 1;
    while (!names.add(source.operation(value).name() + "_" + copy)) {
      copy++;
    }
    operations.add(
        new Operation(
            source.operation(value).name() + "_" + copy,
            Operation.MOVE,
            List.of(from),
            OptionalDouble.empty(),
            Operation.Given.NOTHING));
    first.add(step);
    return operations.size() - 1;
  }

  DataFlowGraph graph() {
    if (operations.size() == source.size()) {
      return source;
    }
    List<Operation> all = new ArrayList<>(operations);
    for (int number = 0; number < source.size(); number++) {
      Operation old = all.get(number);
      all.set(
          number,
          new Operation(old.name(), old.kind(), operands.get(number), old.constant(), old.given()));
    }
    return new DataFlowGraph(source.file(), source.name(), all, steps.interval());
  }

  /** Where the interval is longer than the schedule, a move may fall after the last operation. */
  DataPath.Steps steps() {
    int count = Math.max(steps.count(), Collections.max(first));
    return new DataPath.Steps(first, count, steps.interval());
  }
}
