package org.skewlab.dataflow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.skewlab.dataflow.Operation.Operand;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Circuit;

/**
 * Operations and the values that flow between them, before there are registers. A result that
 * nothing reads goes to the output ports.
 */
public final class DataFlowGraph implements Circuit {
  private static final int NAMES_SHOWN = 12;

  /** Operation {@code reader} takes a result {@code distance} iterations after it is made. */
  public record Use(int reader, int distance) {}

  private final String file;
  private final String name;
  private final List<Operation> operations;
  private final OptionalInt interval;
  private final boolean loop;
  private final List<List<Use>> uses = new ArrayList<>();
  private final List<Integer> order = new ArrayList<>();

  /**
   * Refuses a cycle that has no loop-carried edge.
   *
   * @param file what messages call the graph's file
   * @param interval the steps from one iteration's start to the next, if the file fixes them
   */
  public DataFlowGraph(String file, String name, List<Operation> operations, OptionalInt interval) {
    this.file = file;
    this.name = name;
    this.operations = List.copyOf(operations);
    this.interval = interval;
    if (operations.isEmpty()) {
      throw new InputException(file, 0, "the graph has no operation");
    }
    operations.forEach(operation -> uses.add(new ArrayList<>()));
    int[] waiting = new int[size()];
    for (int reader = 0; reader < size(); reader++) {
      for (Operand operand : operations.get(reader).operands()) {
        uses.get(operand.source()).add(new Use(reader, operand.distance()));
        waiting[reader] += operand.distance() == 0 ? 1 : 0;
      }
      if (waiting[reader] == 0) {
        order.add(reader);
      }
    }
    uses.replaceAll(List::copyOf);
    loop =
        interval.isPresent()
            || uses.stream().flatMap(List::stream).anyMatch(use -> use.distance() > 0);
    for (int done = 0; done < order.size(); done++) {
      for (Use use : uses.get(order.get(done))) {
        if (use.distance() == 0 && --waiting[use.reader()] == 0) {
          order.add(use.reader());
        }
      }
    }
    if (order.size() < size()) {
      throw cycleAmong(waiting);
    }
  }

  private InputException cycleAmong(int[] waiting) {
    int at = 0;
    while (waiting[at] == 0) {
      at++;
    }
    Set<Integer> visited = new LinkedHashSet<>();
    while (visited.add(at)) {
      at =
          operations.get(at).operands().stream()
              .filter(operand -> operand.distance() == 0 && waiting[operand.source()] > 0)
              .findFirst()
              .orElseThrow()
              .source();
    }
    List<Integer> cycle = new ArrayList<>(visited);
    cycle.subList(0, cycle.indexOf(at)).clear();
    cycle.add(at);
    Collections.reverse(cycle);
    return error(
        at,
        "the cycle "
            + cycle.stream()
                .limit(NAMES_SHOWN)
                .map(member -> operations.get(member).name())
                .collect(Collectors.joining(" -> "))
            + (cycle.size() > NAMES_SHOWN ? " -> ..." : "")
            + " has no loop-carried edge; mark the edge that feeds the next iteration with"
            + " [distance=1]");
  }

  public String file() {
    return file;
  }

  public String name() {
    return name;
  }

  public int size() {
    return operations.size();
  }

  public List<Operation> operations() {
    return operations;
  }

  public Operation operation(int operation) {
    return operations.get(operation);
  }

  public List<Use> uses(int operation) {
    return uses.get(operation);
  }

  /** The operations, each after all that it reads in the same iteration. */
  public List<Integer> order() {
    return Collections.unmodifiableList(order);
  }

  public OptionalInt interval() {
    return interval;
  }

  /** Whether the graph runs again and again: it has a loop-carried edge or an interval. */
  public boolean isLoop() {
    return loop;
  }

  /** A fault at the line that declares an operation. */
  public InputException error(int operation, String message) {
    return new InputException(file, operations.get(operation).given().line(), message);
  }

  @Override
  public int registerCount() {
    return 0;
  }

  @Override
  public String registerName(int register) {
    throw new IndexOutOfBoundsException("a data-flow graph has no registers");
  }
}
