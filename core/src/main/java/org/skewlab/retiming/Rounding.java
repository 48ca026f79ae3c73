package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Optional;
import org.skewlab.timing.DifferenceConstraints;

/**
 * Turns a schedule for the setup constraints alone into lags: each gate goes to the cycle in which
 * it starts to switch.
 *
 * <p>If each gate has one delay, ports are tied and every register may move, these lags meet any
 * period from the lower bound on. The registers after a gate tick when it finishes, less whole
 * periods, or at 0 if that is later. No signal then changes before 0, and none is captured later
 * than its own gate's delay.
 */
final class Rounding {
  private Rounding() {}

  /** Empty if the setup constraints alone rule out the period. */
  static Optional<int[]> of(Problem problem) {
    RetimingGraph graph = problem.graph();
    Delays.Side side = problem.delays().late;
    long period = problem.period();
    int ports = graph.nodes;
    IntArrayList earlier = new IntArrayList();
    IntArrayList later = new IntArrayList();
    LongArrayList gaps = new LongArrayList();
    long[] delay = new long[graph.nodes];
    for (int edge = 0; edge < graph.edges(); edge++) {
      if (side.edge[edge] != Delays.UNTIMED) {
        earlier.add(graph.tail[edge]);
        later.add(graph.head[edge]);
        gaps.add(side.edge[edge] - graph.weight[edge] * period);
        delay[graph.head[edge]] = Math.max(delay[graph.head[edge]], side.edge[edge]);
      }
    }
    for (int node = 0; node < graph.nodes; node++) {
      if (side.point[node] == problem.delays().reference) {
        earlier.add(graph.isSink(node) ? node : ports);
        later.add(graph.isSink(node) ? ports : node);
        gaps.add(side.atPoint[node] - (graph.isSink(node) ? period : 0));
      }
    }
    return new DifferenceConstraints(
            ports + 1, earlier.toIntArray(), later.toIntArray(), problem.budget())
        .least(gaps.toLongArray())
        .filter(finish -> period > 0)
        .flatMap(
            finish ->
                LagSystem.whole(problem, new int[graph.nodes])
                    .nearest(
                        node ->
                            (int)
                                Math.floorDiv(finish[node] - delay[node] - finish[ports], period)));
  }
}
