package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;

/**
 * The values that need a register, numbered by the first step in which they hold it. A value lives
 * from the edge that writes it to the edge that ends its last reader.
 */
final class Lifetimes {
  /** For each value, the operation that makes it. */
  final int[] operations;

  /** For each value, its steps as {@link LeftEdge#between} numbers them. */
  final List<BitSet> held;

  final int count;
  final int cycle;

  private final DataPath path;
  private final int[] values;
  private final int[] deaths;

  Lifetimes(DataPath path) {
    this.path = path;
    DataFlowGraph graph = path.graph();
    cycle = path.steps().cycle();
    deaths = new int[graph.size()];
    BitSet[] steps = new BitSet[graph.size()];
    for (int operation = 0; operation < graph.size(); operation++) {
      deaths[operation] =
          graph.uses(operation).stream().mapToInt(this::end).max().orElse(path.lastStep(operation));
      steps[operation] = LeftEdge.between(path.lastStep(operation), deaths[operation], cycle);
    }
    operations =
        IntStream.range(0, graph.size())
            .filter(operation -> !steps[operation].isEmpty())
            .boxed()
            .sorted(Comparator.comparingInt(operation -> steps[operation].nextSetBit(0)))
            .mapToInt(Integer::intValue)
            .toArray();
    count = operations.length;
    held = Arrays.stream(operations).mapToObj(operation -> steps[operation]).toList();
    values = new int[graph.size()];
    Arrays.fill(values, DataPath.PORTS);
    for (int value = 0; value < count; value++) {
      values[operations[value]] = value;
    }
  }

  private int end(DataFlowGraph.Use use) {
    return path.lastStep(use.reader()) + use.distance() * cycle;
  }

  /** The value that an operation makes, or {@link DataPath#PORTS}. */
  int valueOf(int operation) {
    return values[operation];
  }

  boolean isLoop() {
    return path.steps().interval().isPresent();
  }

  int birth(int value) {
    return path.lastStep(operations[value]);
  }

  int death(int value) {
    return deaths[operations[value]];
  }

  boolean overlap(int value, int other) {
    return held.get(value).intersects(held.get(other));
  }

  /** Whether {@code next} is written at the very edge at which {@code value} dies. */
  boolean handsOver(int value, int next) {
    return (death(value) - birth(next)) % cycle == 0;
  }

  /** What the operations that end as a value dies make: values, or {@link DataPath#PORTS}. */
  int[] lastReaders(int value) {
    return path.graph().uses(operations[value]).stream()
        .filter(use -> end(use) == death(value))
        .mapToInt(DataFlowGraph.Use::reader)
        .distinct()
        .map(this::valueOf)
        .toArray();
  }

  /** For each step, the values that are alive in it. */
  List<List<Integer>> alive() {
    List<List<Integer>> alive = new ArrayList<>();
    IntStream.range(0, cycle).forEach(step -> alive.add(new ArrayList<>()));
    for (int value = 0; value < count; value++) {
      for (int step : held.get(value).stream().toArray()) {
        alive.get(step).add(value);
      }
    }
    return alive;
  }

  /** The values of the step that has most. No binding has fewer registers. */
  List<Integer> busiest() {
    return alive().stream().max(Comparator.comparingInt(List::size)).orElseThrow();
  }

  /** Each value's register in the data path as it came. */
  int[] current() {
    return Arrays.stream(operations).map(path::capturingPoint).toArray();
  }

  /** Names the registers in use R1, R2 and so on, in the order of their numbers. */
  DataPath.Binding<String> binding(int[] registers) {
    int[] used = Arrays.stream(registers).distinct().sorted().toArray();
    return new DataPath.Binding<>(
        IntStream.rangeClosed(1, used.length).mapToObj(number -> "R" + number).toList(),
        Arrays.stream(values)
            .mapToObj(
                value ->
                    value == DataPath.PORTS ? value : Arrays.binarySearch(used, registers[value]))
            .toList());
  }

  String name(int value) {
    return path.graph().operation(operations[value]).name();
  }
}
