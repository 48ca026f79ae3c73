package org.skewlab.dataflow;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * A node of a data-flow graph. One with no operand reads the input ports.
 *
 * @param kind what it computes, such as {@code add}; any known spelling becomes the usual one
 * @param constant a coefficient that stands for its last operand
 */
public record Operation(
    String name, String kind, List<Operand> operands, OptionalDouble constant, Given given) {
  /** The kind that copies its operand. */
  public static final String MOVE = "move";

  /** The result of operation {@code source}, from {@code distance} iterations ago. */
  public record Operand(int source, int distance) {}

  /**
   * What a file fixes for an operation.
   *
   * @param line where the file declares it, or 0
   * @param step its first control step, from 1
   * @param module the power-gated variant of its unit
   */
  public record Given(
      int line,
      OptionalInt step,
      Optional<String> unit,
      Optional<String> module,
      Optional<String> register) {
    public static final Given NOTHING =
        new Given(0, OptionalInt.empty(), Optional.empty(), Optional.empty(), Optional.empty());
  }

  public Operation {
    kind = OperationKinds.usualName(kind);
    operands = List.copyOf(operands);
  }
}
