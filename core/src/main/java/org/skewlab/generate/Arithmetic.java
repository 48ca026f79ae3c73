package org.skewlab.generate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.Operation.Operand;

/** Builds a data-flow graph from formulas. A signal is an operand: a result and its delay. */
final class Arithmetic {
  private final List<Operation> operations = new ArrayList<>();
  private final Map<Integer, Integer> fedBack = new HashMap<>();
  private int states;

  Operand input(String name) {
    return node(name, "input", OptionalDouble.empty());
  }

  void output(String name, Operand value) {
    node(name, "output", OptionalDouble.empty(), value);
  }

  Operand add(Operand left, Operand right) {
    return node("add" + operations.size(), "add", OptionalDouble.empty(), left, right);
  }

  Operand sub(Operand left, Operand right) {
    return node("sub" + operations.size(), "sub", OptionalDouble.empty(), left, right);
  }

  Operand times(Operand value, double constant) {
    return node("mul" + operations.size(), "mul", OptionalDouble.of(constant), value);
  }

  /** A balanced tree of additions. */
  Operand sum(List<Operand> terms) {
    int half = terms.size() / 2;
    return half == 0
        ? terms.get(0)
        : add(sum(terms.subList(0, half)), sum(terms.subList(half, terms.size())));
  }

  static Operand delayed(Operand value, int samples) {
    return new Operand(value.source(), value.distance() + samples);
  }

  /** The last sample of a signal that is computed later, and then named by {@link #close}. */
  Operand openState() {
    return new Operand(- ++states, 1);
  }

  void close(Operand state, Operand value) {
    fedBack.put(state.source(), value.source());
  }

  DataFlowGraph toGraph(String name) {
    List<Operation> closed = new ArrayList<>();
    for (Operation operation : operations) {
      closed.add(
          new Operation(
              operation.name(),
              operation.kind(),
              operation.operands().stream()
                  .map(
                      operand ->
                          new Operand(
                              fedBack.getOrDefault(operand.source(), operand.source()),
                              operand.distance()))
                  .toList(),
              operation.constant(),
              operation.given()));
    }
    return new DataFlowGraph(name, name, closed, OptionalInt.empty());
  }

  private Operand node(String name, String kind, OptionalDouble constant, Operand... operands) {
    operations.add(new Operation(name, kind, List.of(operands), constant, Operation.Given.NOTHING));
    return new Operand(operations.size() - 1, 0);
  }
}
