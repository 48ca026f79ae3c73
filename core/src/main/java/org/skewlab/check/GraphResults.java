package org.skewlab.check;

import java.util.List;
import java.util.SplittableRandom;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;

/**
 * What a data path must compute: its graph as read, evaluated without time on random inputs.
 *
 * <p>Every operation but a move stands for a 64-bit hash of itself and its operands. Real
 * arithmetic would hide wrong operands, as a comparison or a product of even numbers does.
 */
final class GraphResults {
  /** How many iterations before the first have left values behind. */
  final int history;

  /** How many iterations run. */
  final int iterations;

  private final DataFlowGraph source;
  private final long[][] values;

  GraphResults(DataPath path) {
    DataFlowGraph graph = path.graph();
    source = path.behaviour().source();
    // Enough for one iteration to meet all earlier and all later ones that overlap it.
    int overlap = path.steps().count() / path.steps().cycle() + 1;
    history = graph.isLoop() ? overlap + farthest(graph) : 0;
    iterations = 2 * history + 1;
    values = new long[history + iterations][graph.size()];
    for (int iteration = -history; iteration < iterations; iteration++) {
      long[] row = values[history + iteration];
      for (int operation : source.order()) {
        row[operation] =
            iteration < 0 ? random(operation, iteration) : evaluate(operation, iteration);
      }
      for (int move = source.size(); move < graph.size(); move++) {
        int copied = move;
        int made = iteration;
        while (copied >= source.size()) {
          Operation.Operand operand = graph.operation(copied).operands().get(0);
          copied = operand.source();
          made -= operand.distance();
        }
        row[move] = of(copied, made);
      }
    }
  }

  private static int farthest(DataFlowGraph graph) {
    return graph.operations().stream()
        .flatMap(operation -> operation.operands().stream())
        .mapToInt(Operation.Operand::distance)
        .max()
        .orElse(0);
  }

  private long evaluate(int number, int iteration) {
    List<Operation.Operand> operands = source.operation(number).operands();
    long[] taken =
        operands.isEmpty()
            ? new long[] {input(number, iteration)}
            : operands.stream()
                .mapToLong(operand -> of(operand.source(), iteration - operand.distance()))
                .toArray();
    return apply(number, source.operation(number), taken);
  }

  /** An operation's result in an iteration. Before iteration 0 it is a random initial value. */
  long of(int operation, int iteration) {
    return iteration < -history
        ? random(operation, iteration)
        : values[history + iteration][operation];
  }

  /** What the input ports offer an operation that has no operand. */
  static long input(int operation, int iteration) {
    return random(-1 - operation, iteration);
  }

  static long apply(int number, Operation operation, long[] operands) {
    if (operation.kind().equals(Operation.MOVE) && operands.length == 1) {
      return operands[0];
    }
    long hash = mix(mix(number, operation.kind().hashCode()), operation.constant().hashCode());
    for (long operand : operands) {
      hash = mix(hash, operand);
    }
    return hash;
  }

  private static long random(int operation, int iteration) {
    return mix(mix(0, operation), iteration);
  }

  private static long mix(long hash, long value) {
    return new SplittableRandom(31 * hash + value).nextLong();
  }
}
