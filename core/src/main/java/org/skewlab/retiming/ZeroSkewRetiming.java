package org.skewlab.retiming;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Classic retiming, with all registers ticking at once (Leiserson and Saxe, 1991). Every path that
 * is longer than the period must hold a register. Those constraints are added as they are found to
 * fail, so the matrices of all paths are never built.
 */
final class ZeroSkewRetiming {
  private static final long UNREACHED = Long.MIN_VALUE / 4;

  private final Problem problem;
  private final RetimingGraph graph;
  private final Delays.Side side;
  private Set<LagSystem.Lock> locks = new LinkedHashSet<>();

  ZeroSkewRetiming(Problem problem) {
    this.problem = problem;
    graph = problem.graph();
    side = problem.delays().late;
  }

  /** Lags with the shortest period that is not below the target, found by bisection. */
  int[] shorten(int[] start) {
    int[] best = start;
    long shortest = period(start);
    long low = problem.period();
    for (long period = low; low < shortest; period = (low + shortest - 1) / 2) {
      long tried = period;
      Set<LagSystem.Lock> valid = new LinkedHashSet<>(locks);
      Optional<int[]> found = problem.state().insist(start, best, from -> meet(tried, from, false));
      if (found.isPresent() && period(found.get()) < shortest) {
        best = found.get();
        shortest = period(best);
      }
      // A path that has no gate can be too long, and no lock speaks of it.
      if (shortest > tried) {
        low = period + 1;
        locks = valid;
      }
    }
    return best;
  }

  /** The fewest registers at the target, or at the period of the given lags if that is longer. */
  int[] reduce(int[] start) {
    long period = Math.max(problem.period(), period(start));
    return problem.state().insist(start, start, from -> meet(period, from, true)).orElse(start);
  }

  private Optional<int[]> meet(long period, int[] start, boolean fewest) {
    int[] lags = start;
    do {
      LagSystem system = LagSystem.whole(problem, lags);
      locks.forEach(system::add);
      int[] before = lags;
      Optional<int[]> next =
          fewest ? system.fewestRegisters() : system.nearest(node -> before[node]);
      if (next.isEmpty()) {
        return next;
      }
      lags = next.get();
    } while (new Arrivals(lags).lockPathsOver(period));
    return Optional.of(lags);
  }

  private long period(int[] lags) {
    Arrivals arrivals = new Arrivals(lags);
    long longest = 0;
    for (int node = 0; node < graph.nodes; node++) {
      longest = Math.max(longest, arrivals.arrival[node] + arrivals.remaining[node]);
    }
    return longest;
  }

  /** The longest paths to and from each node. */
  private final class Arrivals {
    private final Retiming retiming;
    private final long[] arrival = new long[graph.nodes];
    private final long[] remaining = new long[graph.nodes];

    Arrivals(int[] lags) {
      retiming = new Retiming(graph, lags);
      int[] order = graph.order(retiming.depth);
      for (int node : order) {
        boolean atPoint = side.point[node] != Nets.NONE;
        boolean sink = graph.isSink(node);
        arrival[node] = atPoint && !sink ? side.atPoint[node] : UNREACHED;
        remaining[node] = (sink ? atPoint : retiming.chain[node] > 0) ? capture(node) : UNREACHED;
        for (int edge = graph.firstIn[node]; edge < graph.firstIn[node + 1]; edge++) {
          arrival[node] = Math.max(arrival[node], through(edge));
        }
      }
      for (int i = order.length - 1; i >= 0; i--) {
        int node = order[i];
        for (int edge = graph.firstIn[node]; edge < graph.firstIn[node + 1]; edge++) {
          if (retiming.depth[edge] == 0 && side.edge[edge] != Delays.UNTIMED) {
            int tail = graph.tail[edge];
            remaining[tail] = Math.max(remaining[tail], remaining[node] + side.edge[edge]);
          }
        }
      }
    }

    /** Locks the shortest too long path into each pin where one ends. False if there is none. */
    boolean lockPathsOver(long period) {
      boolean found = false;
      for (int edge = 0; edge < graph.edges(); edge++) {
        int end = graph.head[edge];
        long allowed = period - Math.min(capture(end), remaining[end]);
        if (through(edge) > allowed) {
          found = true;
          int start = startOf(edge, allowed);
          locks.add(new LagSystem.Lock(start, end, retiming.lag[end] - retiming.lag[start] + 1));
        }
      }
      return found;
    }

    /** Follows the latest path back until it is too long even from a register. */
    private int startOf(int last, long allowed) {
      int edge = last;
      long delay = side.launch + side.edge[edge];
      while (delay <= allowed) {
        int node = graph.tail[edge];
        if (graph.firstIn[node] == graph.firstIn[node + 1]) {
          return node;
        }
        edge = graph.firstIn[node];
        while (through(edge) != arrival[node]) {
          edge++;
        }
        delay += side.edge[edge];
      }
      return graph.head[edge];
    }

    private long through(int edge) {
      return side.edge[edge] == Delays.UNTIMED
          ? UNREACHED
          : side.edge[edge] + (retiming.depth[edge] > 0 ? side.launch : arrival[graph.tail[edge]]);
    }

    private long capture(int node) {
      return graph.isSink(node) ? side.atPoint[node] : side.capture[node];
    }
  }
}
