package org.skewlab.retiming;

import com.google.ortools.Loader;
import com.google.ortools.graph.MinCostFlow;
import com.google.ortools.graph.MinCostFlowBase;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;
import org.skewlab.timing.DifferenceConstraints;

/**
 * Difference constraints on the lags in a window of the graph. The other nodes keep theirs.
 *
 * <p>Finding the lags with the fewest shared registers is the dual of a minimum-cost flow
 * (Leiserson and Saxe, 1991). A net with several readers gets one more variable, for the end of its
 * chain.
 */
final class LagSystem {
  /**
   * Demands {@code lag[later] - lag[earlier] >= gap}, where {@link Nets#NONE} has lag 0: so many
   * registers must stay on the paths between the two.
   */
  record Lock(int earlier, int later, int gap) {
    boolean holds(IntUnaryOperator lag) {

      return (later == Nets.NONE ? 0 : lag.applyAsInt(later))
              - (earlier == Nets.NONE ? 0 : lag.applyAsInt(earlier))
          >= gap;
    }
  }

  /** Further than any lag. */
  static final int FAR = 1 << 28;

  /** The variable that is 0, and that every node outside the window is measured from. */
  private static final int GROUND = 0;

  private final RetimingGraph graph;
  private final int[] lags;
  private final Budget budget;
  private final int[] variable;
  private final IntArrayList nodeOf = IntArrayList.of(Nets.NONE);
  private final IntArrayList earlier = new IntArrayList();
  private final IntArrayList later = new IntArrayList();
  private final LongArrayList gaps = new LongArrayList();

  /**
   * Starts with the constraints that leave no edge a negative depth, and no lag above its ceiling.
   */
  LagSystem(RetimingGraph graph, int[] lags, IntPredicate window, int[] ceiling, Budget budget) {
    this.graph = graph;
    this.lags = lags;
    this.budget = budget;
    variable = new int[graph.nodes];
    for (int node : graph.order) {
      if (!graph.fixed[node] && window.test(node)) {
        variable[node] = nodeOf.size();
        nodeOf.add(node);
      }
    }
    for (int edge = 0; edge < graph.edges(); edge++) {
      add(new Lock(graph.tail[edge], graph.head[edge], -graph.weight[edge]));
    }
    for (int node = 0; node < graph.nodes; node++) {
      add(new Lock(node, graph.twin[node], 0));
      if (ceiling[node] < FAR) {
        add(new Lock(node, Nets.NONE, -ceiling[node]));
      }
    }
  }

  static LagSystem whole(Problem problem, int[] lags) {
    return new LagSystem(problem.graph(), lags, node -> true, problem.ceiling(), problem.budget());
  }

  void add(Lock lock) {
    require(
        variableOf(lock.earlier()),
        variableOf(lock.later()),
        lock.gap() + offset(lock.earlier()) - offset(lock.later()));
  }

  /** Lags that meet the constraints, and leave the wish only where they must; empty if none do. */
  Optional<int[]> nearest(IntUnaryOperator wish) {
    return greatest()
        .map(
            values -> {
              for (int i = GROUND + 1; i < values.length; i++) {
                int node = nodeOf.getInt(i);
                values[i] = Math.min(values[i], node == Nets.NONE ? -FAR : wish.applyAsInt(node));
              }
              long[] rise = solve(earlier, later, values, 1).orElseThrow();
              int[] result = lags.clone();
              for (int node = 0; node < graph.nodes; node++) {
                if (variable[node] != GROUND) {
                  result[node] = (int) (values[variable[node]] + rise[variable[node]]);
                }
              }
              return result;
            });
  }

  /**
   * Of the lags with the fewest registers, those nearest the given ones. This ends the system's
   * use.
   */
  Optional<int[]> fewestRegisters() {
    if (greatest().isEmpty()) {
      return Optional.empty();
    }
    IntArrayList supplies = new IntArrayList(new int[nodeOf.size()]);
    for (int node = 0; node < graph.nodes; node++) {
      countChain(node, supplies);
    }
    Loader.loadNativeLibraries();
    MinCostFlow flow = new MinCostFlow();
    try {
      int arcs = gaps.size();
      for (int arc = 0; arc < arcs; arc++) {
        flow.addArcWithCapacityAndUnitCost(
            later.getInt(arc), earlier.getInt(arc), 2L * graph.nodes, -gaps.getLong(arc));
      }
      for (int i = 0; i < supplies.size(); i++) {
        flow.setNodeSupply(i, supplies.getInt(i));
      }
      MinCostFlowBase.Status status = flow.solve();
      if (status != MinCostFlowBase.Status.OPTIMAL) {
        throw new IllegalStateException("the flow of registers is " + status);
      }
      // The best lags are those that leave no slack where there is flow.
      for (int arc = 0; arc < arcs; arc++) {
        if (flow.getFlow(arc) > 0) {
          require(later.getInt(arc), earlier.getInt(arc), -gaps.getLong(arc));
        }
      }
    } finally {
      flow.delete();
    }
    return nearest(node -> lags[node]);
  }

  /** Adds the length of a node's chain to the objective, whose coefficients are the supplies. */
  private void countChain(int node, IntArrayList supplies) {
    int first = graph.firstOut[node];
    int readers = graph.firstOut[node + 1] - first;
    boolean varies = variable[node] != GROUND;
    for (int out = first; out < first + readers; out++) {
      varies |= variable[graph.head[graph.outEdges[out]]] != GROUND;
    }
    if (readers == 0 || !varies) {
      return;
    }
    int end = variable[graph.head[graph.outEdges[first]]];
    if (readers > 1) {
      end = nodeOf.size();
      nodeOf.add(Nets.NONE);
      supplies.add(0);
      for (int out = first; out < first + readers; out++) {
        int edge = graph.outEdges[out];
        require(variable[graph.head[edge]], end, graph.weight[edge] + offset(graph.head[edge]));
      }
    }
    supplies.set(end, supplies.getInt(end) + 1);
    supplies.set(variable[node], supplies.getInt(variable[node]) - 1);
  }

  private Optional<long[]> greatest() {
    long[] values = new long[nodeOf.size()];
    Arrays.fill(values, GROUND + 1, values.length, FAR);
    return solve(later, earlier, values, -1)
        .map(
            fall -> {
              Arrays.setAll(values, i -> values[i] - fall[i]);
              return values;
            });
  }

  /**
   * How far each variable must rise from its start or, with sign -1, fall. Falls travel against the
   * signals, so then the variables are numbered backwards, in which order the solver is fastest.
   */
  private Optional<long[]> solve(IntArrayList from, IntArrayList to, long[] start, int sign) {
    int count = start.length;
    IntUnaryOperator number = i -> sign > 0 || i == GROUND ? i : count - i;
    long[] shifted = new long[gaps.size()];
    Arrays.setAll(
        shifted, i -> gaps.getLong(i) + start[earlier.getInt(i)] - start[later.getInt(i)]);
    return new DifferenceConstraints(
            count,
            from.intStream().map(number).toArray(),
            to.intStream().map(number).toArray(),
            budget)
        .least(shifted)
        .map(
            least ->
                IntStream.range(0, count).mapToLong(i -> least[number.applyAsInt(i)]).toArray());
  }

  private void require(int from, int to, long gap) {
    if (from != to || gap > 0) {
      earlier.add(from);
      later.add(to);
      gaps.add(gap);
    }
  }

  private int variableOf(int node) {
    return node == Nets.NONE ? GROUND : variable[node];
  }

  private long offset(int node) {
    return node == Nets.NONE || variable[node] != GROUND ? 0 : lags[node];
  }
}
