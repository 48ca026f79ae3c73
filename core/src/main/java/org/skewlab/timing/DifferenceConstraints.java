package org.skewlab.timing;

import java.util.Optional;
import org.skewlab.method.Budget;

/**
 * The timing engine for constraints {@code x[later] >= x[earlier] + gap} of any origin, such as
 * those between control steps. One instance solves many sets of gaps, on one thread.
 */
public final class DifferenceConstraints {
  private final Digraph graph;
  private final ShortestPaths paths;
  private final long[] lengths;

  /** Solving is fastest when most constraints lead to a variable of higher number. */
  public DifferenceConstraints(int variables, int[] earlier, int[] later, Budget budget) {
    graph = new Digraph(variables, earlier, later, earlier.length);
    paths = new ShortestPaths(graph, variables, budget);
    lengths = new long[earlier.length];
  }

  /** The solution in which every variable is least but not negative; empty if there is none. */
  public Optional<long[]> least(long[] gaps) {
    for (int edge = 0; edge < lengths.length; edge++) {
      lengths[edge] = Math.negateExact(gaps[graph.origin[edge]]);
    }
    if (!paths.search(lengths, cycle -> {})) {
      return Optional.empty();
    }
    long[] values = new long[graph.nodeCount()];
    for (int variable = 0; variable < values.length; variable++) {
      values[variable] = -paths.distance(variable);
    }
    return Optional.of(values);
  }
}
