package org.skewlab.format;

import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.Steering;

/**
 * The steps that tables and charts give an operation. Under timed steering it runs from the edge
 * that brings the last of its operands and its unit, to the edge that stores its result.
 */
final class ShownSteps {
  private final int[] first;
  private final int[] last;
  private final int count;
  private final int cycle;

  ShownSteps(DataPath path) {
    int size = path.graph().size();
    first = new int[size];
    last = new int[size];
    if (path.steering() instanceof Steering.Timed timed) {
      count = timed.steps();
      cycle = timed.steps();
      fromSignals(path, timed);
      return;
    }
    count = path.steps().count();
    cycle = path.steps().cycle();
    for (int operation = 0; operation < size; operation++) {
      first[operation] = path.firstStep(operation);
      last[operation] = path.lastStep(operation);
    }
  }

  private void fromSignals(DataPath path, Steering.Timed timed) {
    int[] ready = new int[first.length];
    timed.multiplexers().stream()
        .filter(Steering.Multiplexer::feedsUnit)
        .flatMap(multiplexer -> multiplexer.selections().stream())
        .forEach(selection -> ready[selection.operation()] = selection.edge());
    for (int operation = 0; operation < first.length; operation++) {
      for (Operation.Operand operand : path.graph().operation(operation).operands()) {
        if (operand.distance() == 0) {
          ready[operation] = Math.max(ready[operation], timed.writes().get(operand.source()));
        }
      }
      last[operation] = timed.writes().get(operation);
      first[operation] = Math.min(ready[operation] + 1, last[operation]);
    }
  }

  int first(int operation) {
    return first[operation];
  }

  int last(int operation) {
    return last[operation];
  }

  int count() {
    return count;
  }

  /** The steps from one iteration to the next. */
  int cycle() {
    return cycle;
  }
}
