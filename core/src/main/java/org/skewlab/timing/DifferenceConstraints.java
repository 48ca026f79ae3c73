package org.skewlab.timing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.skewlab.method.Budget;

/**
 * The timing engine for constraints {@code x[later] >= x[earlier] + gap} of any origin, such as
 * those between control steps. One instance solves many sets of gaps, on one thread.
 */
public final class DifferenceConstraints {
  private final Digraph graph;
  private final ShortestPaths paths;
  private final long[] lengths;
  private final Budget budget;

  /** Solving is fastest when most constraints lead to a variable of higher number. */
  public DifferenceConstraints(int variables, int[] earlier, int[] later, Budget budget) {
    graph = new Digraph(variables, earlier, later, earlier.length);
    paths = new ShortestPaths(graph, variables, budget);
    lengths = new long[earlier.length];
    this.budget = budget;
  }

  /** The solution in which every variable is least but not negative; empty if there is none. */
  public Optional<long[]> least(long[] gaps) {
    setLengths(gaps);
    if (!paths.search(lengths, cycle -> {})) {
      return Optional.empty();
    }
    long[] values = new long[graph.nodeCount()];
    for (int variable = 0; variable < values.length; variable++) {
      values[variable] = -paths.distance(variable);
    }
    return Optional.of(values);
  }

  /**
   * Cycles of constraints whose gaps add up to more than 0; none exactly if there is a solution.
   */
  public List<int[]> conflicts(long[] gaps) {
    setLengths(gaps);
    List<int[]> cycles = new ArrayList<>();
    paths.search(
        lengths, cycle -> cycles.add(cycle.intStream().map(edge -> graph.origin[edge]).toArray()));
    return cycles;
  }

  /**
   * The solution with the least sum of distances from 0, under gaps that have no conflict.
   *
   * @param pinned a variable that must be 0
   */
  public long[] nearestZero(long[] gaps, OptionalInt pinned) {
    setLengths(gaps);
    long[] negated =
        new BindingConstraints(graph, graph.nodeCount(), pinned.orElse(-1), lengths, budget)
            .solve(budget);
    return Arrays.stream(negated).map(Math::negateExact).toArray();
  }

  private void setLengths(long[] gaps) {
    for (int edge = 0; edge < lengths.length; edge++) {
      lengths[edge] = Math.negateExact(gaps[graph.origin[edge]]);
    }
  }
}
