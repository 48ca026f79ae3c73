package org.skewlab.synthesis;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.UnitLibrary;
import org.skewlab.dataflow.UnitType;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;

/**
 * Makes the conventional data path that every method starts from.
 *
 * <p>The phases are {@link ListScheduling}, {@link DelayLines} for a loop, and then {@link
 * DefaultBinding} of units and registers. Each keeps and checks what the graph's file fixes.
 */
public final class Synthesis {
  private Synthesis() {}

  /**
   * Schedules and binds a graph, or throws an {@link InputException} that names the line.
   *
   * @param unitCounts such as {@code alu=2,mul=1}, or one number for every type; a type without a
   *     count gets the fewest units that do not lengthen the schedule
   */
  public static DataPath of(
      DataFlowGraph source, UnitLibrary library, Optional<String> unitCounts) {
    UnitCounts counts = UnitCounts.parse(unitCounts.orElse(""), library);
    List<UnitType> types = typesOf(source, library);
    boolean given = hasSteps(source);
    List<Integer> first =
        given
            ? source.operations().stream().map(each -> each.given().step().orElseThrow()).toList()
            : new ListScheduling(source, types).within(counts);
    int count =
        IntStream.range(0, source.size())
            .map(operation -> first.get(operation) + types.get(operation).cycles() - 1)
            .max()
            .orElseThrow();
    DataPath.Steps steps =
        new DataPath.Steps(
            first,
            count,
            source.isLoop()
                ? OptionalInt.of(source.interval().orElse(count))
                : OptionalInt.empty());
    if (given) {
      checkPrecedence(source, types, steps);
    }
    DelayLines lines = new DelayLines(source, types, steps, !given);
    DataPath.Behaviour behaviour = new DataPath.Behaviour(source, lines.graph(), library);
    return new DefaultBinding(behaviour, typesOf(behaviour.graph(), library), lines.steps())
        .within(counts);
  }

  private static List<UnitType> typesOf(DataFlowGraph graph, UnitLibrary library) {
    return IntStream.range(0, graph.size())
        .mapToObj(
            operation -> {
              String kind = graph.operation(operation).kind();
              return library
                  .typeFor(kind)
                  .orElseThrow(
                      () ->
                          graph.error(
                              operation,
                              Spelling.unknown("operation", kind, library.kinds())
                                  + " (a unit_library file can add operations)"));
            })
        .toList();
  }

  private static boolean hasSteps(DataFlowGraph graph) {
    boolean any = graph.operations().stream().anyMatch(each -> each.given().step().isPresent());
    if (!any && graph.interval().isPresent()) {
      throw new InputException(
          graph.file(), 0, "interval needs a given schedule; give every node a step, or remove it");
    }
    for (int number = 0; number < graph.size(); number++) {
      Operation operation = graph.operation(number);
      Operation.Given given = operation.given();
      if (given.step().isEmpty()
          && (any || given.unit().isPresent() || given.register().isPresent())) {
        throw graph.error(
            number,
            operation.name()
                + " has no step; a given schedule or binding needs a step on every node");
      }
    }
    return any;
  }

  private static void checkPrecedence(
      DataFlowGraph graph, List<UnitType> types, DataPath.Steps steps) {
    for (int reader = 0; reader < graph.size(); reader++) {
      if (types.get(reader).cycles() > steps.cycle()) {
        throw graph.error(
            reader, graph.operation(reader).name() + " takes more steps than the interval");
      }
      for (Operation.Operand operand : graph.operation(reader).operands()) {
        int source = operand.source();
        int ready =
            steps.first().get(source)
                + types.get(source).cycles()
                - operand.distance() * steps.cycle();
        if (steps.first().get(reader) < ready) {
          throw graph.error(
              reader,
              graph.operation(reader).name()
                  + " starts in step "
                  + steps.first().get(reader)
                  + ", but its operand "
                  + graph.operation(source).name()
                  + " is not ready before step "
                  + ready);
        }
      }
    }
  }
}
