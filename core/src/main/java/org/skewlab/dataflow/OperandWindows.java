package org.skewlab.dataflow;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;

/** For how many steps each operand of an implicitly steered data path is offered to its unit. */
final class OperandWindows {
  /**
   * One operand's offer, in edges from the one that stores its operation's result.
   *
   * @param point the clock point that launches it
   * @param before how many edges earlier it begins
   * @param after how many edges later it ends
   */
  record Window(int point, int before, int after) {}

  private final DataPath path;
  private final int cycle;

  /** For each register, the edges at which it is written; in a loop, within one interval. */
  private final List<TreeSet<Integer>> writes = new ArrayList<>();

  OperandWindows(DataPath path) {
    this.path = path;
    cycle = path.steps().cycle();
    Stream.generate(TreeSet<Integer>::new).limit(path.registerCount() + 1L).forEach(writes::add);
    for (int operation = 0; operation < path.graph().size(); operation++) {
      int edge = path.lastStep(operation);
      writes.get(path.capturingPoint(operation)).add(path.graph().isLoop() ? edge % cycle : edge);
    }
  }

  List<Window> of(int operation) {
    if (path.steering() == Steering.Implicit.IN_STEP) {
      int steps = path.unit(operation).type().cycles();
      return path.launchingPoints(operation).stream()
          .map(point -> new Window(point, steps, 0))
          .toList();
    }
    int stored = path.lastStep(operation);
    List<Operation.Operand> operands = path.graph().operation(operation).operands();
    if (operands.isEmpty()) {
      int changed = path.graph().isLoop() ? path.steps().count() : never();
      return List.of(new Window(path.registerCount(), stored, changed - stored));
    }
    List<Window> windows = new ArrayList<>();
    for (Operation.Operand operand : operands) {
      int source = operand.source();
      int read = stored + operand.distance() * cycle;
      windows.add(
          new Window(
              path.capturingPoint(source),
              read - path.lastStep(source),
              overwritten(source) - read));
    }
    return windows;
  }

  /** The edge at which an operation's result gives way to the next value of its register. */
  private int overwritten(int operation) {
    TreeSet<Integer> edges = writes.get(path.capturingPoint(operation));
    int written = path.lastStep(operation);
    int place = path.graph().isLoop() ? written % cycle : written;
    Integer next = edges.higher(place);
    if (next != null) {
      return written + next - place;
    }
    return path.graph().isLoop() ? written + edges.first() + cycle - place : never();
  }

  /**
   * An edge too late to bind. Every value lies on a path between the ports, so setup alone keeps
   * each timing within the schedule's length of theirs.
   */
  private int never() {
    return 3 * path.steps().count();
  }
}
