package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.UnitType;

/**
 * Schedules one iteration step by step, starting first the operations with the longest path still
 * ahead of them. One pass takes O(E + V log V) beside its steps.
 */
final class ListScheduling {
  private final DataFlowGraph graph;
  private final List<UnitType> kinds;
  private final int[] kindOf;
  private final int[] cycles;
  private final int[] ahead;

  ListScheduling(DataFlowGraph graph, List<UnitType> types) {
    this.graph = graph;
    // The slowest types are the dearest, and so the first to be spared.
    kinds =
        types.stream()
            .distinct()
            .sorted(
                Comparator.comparing((UnitType type) -> type.fastest().delay().max()).reversed())
            .toList();
    kindOf = types.stream().mapToInt(kinds::indexOf).toArray();
    cycles = types.stream().mapToInt(UnitType::cycles).toArray();
    ahead = new int[graph.size()];
    for (int place = graph.size() - 1; place >= 0; place--) {
      int operation = graph.order().get(place);
      for (DataFlowGraph.Use use : graph.uses(operation)) {
        if (use.distance() == 0) {
          ahead[operation] = Math.max(ahead[operation], ahead[use.reader()]);
        }
      }
      ahead[operation] += cycles[operation];
    }
  }

  /** Each operation's first step. Types without a count are cut down one by one, by bisection. */
  List<Integer> within(UnitCounts counts) {
    int[] units = kinds.stream().mapToInt(type -> counts.of(type).orElse(graph.size())).toArray();
    int length = lengthOf(schedule(units));
    for (int kind = 0; kind < units.length; kind++) {
      int tooFew = counts.of(kinds.get(kind)).isPresent() ? units[kind] - 1 : 0;
      int enough = units[kind];
      while (enough - tooFew > 1) {
        units[kind] = (tooFew + enough) / 2;
        if (lengthOf(schedule(units)) <= length) {
          enough = units[kind];
        } else {
          tooFew = units[kind];
        }
      }
      units[kind] = enough;
    }
    return Arrays.stream(schedule(units)).boxed().toList();
  }

  private int[] schedule(int[] units) {
    int[] free = units.clone();
    int[] first = new int[graph.size()];
    int[] waiting = new int[graph.size()];
    Comparator<Integer> urgency =
        Comparator.<Integer>comparingInt(operation -> -ahead[operation])
            .thenComparingInt(operation -> operation);
    List<PriorityQueue<Integer>> ready =
        kinds.stream().map(kind -> new PriorityQueue<>(urgency)).toList();
    for (int operation = 0; operation < graph.size(); operation++) {
      waiting[operation] =
          (int)
              graph.operation(operation).operands().stream().filter(o -> o.distance() == 0).count();
      if (waiting[operation] == 0) {
        ready.get(kindOf[operation]).add(operation);
      }
    }
    TreeMap<Integer, List<Integer>> doneBefore = new TreeMap<>();
    doneBefore.put(1, List.of());
    while (!doneBefore.isEmpty()) {
      int step = doneBefore.firstKey();
      for (int done : doneBefore.pollFirstEntry().getValue()) {
        free[kindOf[done]]++;
        for (DataFlowGraph.Use use : graph.uses(done)) {
          if (use.distance() == 0 && --waiting[use.reader()] == 0) {
            ready.get(kindOf[use.reader()]).add(use.reader());
          }
        }
      }
      for (int kind = 0; kind < free.length; kind++) {
        for (; free[kind] > 0 && !ready.get(kind).isEmpty(); free[kind]--) {
          int operation = ready.get(kind).remove();
          first[operation] = step;
          doneBefore
              .computeIfAbsent(step + cycles[operation], at -> new ArrayList<>())
              .add(operation);
        }
      }
    }
    return first;
  }

  private int lengthOf(int[] first) {
    return IntStream.range(0, first.length).map(i -> first[i] + cycles[i] - 1).max().orElse(0);
  }
}
