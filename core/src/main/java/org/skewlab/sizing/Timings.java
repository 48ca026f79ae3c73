package org.skewlab.sizing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.Optional;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;

/**
 * A clock schedule at one period that follows the {@link Timer}'s changes, in exact integers.
 *
 * <p>Arrivals are kept as in incremental static timing. A point whose check fails ticks later, and
 * its paths are followed in turn. If that leads back to the point, no schedule exists, and the way
 * back is a cycle that says why.
 */
final class Timings {
  /** What became of a trial. */
  enum Verdict {
    MET,
    VIOLATED,
    /** It spread too far. */
    UNKNOWN
  }

  /** How far a trial may spread before it is given up. */
  private static final int MOST_VISITS = 3000;

  private final CheckGraph graph;
  private final long[] ticks;
  private final BitSet changed;
  private final Budget budget;
  private final long step;
  private final long scale;

  private final long[] times;
  private final int[] parents;
  private final BitSet staleNodes = new BitSet();
  private final IntArrayList openChecks = new IntArrayList();
  private final boolean[] isOpen;

  /** The trial in which each point last moved. Older parents are not followed. */
  private final int[] movedIn;

  private int trial = 1;
  private int visits;

  // The way back from a failed check, and where on it each point lies.
  private final IntArrayList trail = new IntArrayList();
  private final int[] placeOnTrail;

  // The nodes that this trial changed, with their parents and times before.
  private final LongArrayList undo = new LongArrayList();

  /** Follows the timer, from a guess at each point's timing in ns. */
  Timings(CheckGraph graph, Rational step, double[] guess, Budget budget) {
    this(graph, step, guess, graph.timer.ticks, graph.timer.changed, budget);
  }

  /** Follows the least weights that some ranges allow. */
  Timings(CheckGraph graph, Rational step, Ranges ranges, Budget budget) {
    this(graph, step, new double[graph.points], ranges.ticks, ranges.changed, budget);
  }

  /** Follows any weights of the stages. Whoever changes one marks it in {@code changed}. */
  Timings(
      CheckGraph graph,
      Rational step,
      double[] guess,
      long[] ticks,
      BitSet changed,
      Budget budget) {
    this.graph = graph;
    this.budget = budget;
    this.ticks = ticks;
    this.changed = changed;
    this.step = step.numerator().longValueExact();
    scale = step.denominator().longValueExact();
    times = new long[graph.nodes];
    parents = new int[graph.nodes];
    isOpen = new boolean[graph.edgeCount()];
    movedIn = new int[graph.points];
    placeOnTrail = new int[graph.points];
    for (int point = 0; point < graph.points; point++) {
      times[point] = Math.round(guess[point] / CheckGraph.TICK) * scale;
    }
    changed.clear();
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      touch(edge);
    }
  }

  /** The edges of a cycle that no schedule satisfies; empty once the timings meet every check. */
  Optional<int[]> violatedCycle() {
    Optional<int[]> cycle = follow(Integer.MAX_VALUE, false);
    budget.checkDeadline();
    return cycle;
  }

  /** By how many ns a cycle is violated; not positive if it is met. */
  double excess(int[] cycle) {
    long sum = 0;
    for (int edge : cycle) {
      sum += length(edge);
    }
    return sum * CheckGraph.TICK / scale;
  }

  /** Makes a swap if the timings, which must meet every check, can follow it nearby. */
  boolean trySwap(int instance, int choice) {
    int before = graph.timer.choices[instance];
    graph.timer.swap(instance, choice);
    if (attempt() == Verdict.MET) {
      return true;
    }
    graph.timer.swap(instance, before);
    undo();
    return false;
  }

  /** Follows the changes since the timings last met every check. */
  Verdict attempt() {
    trial++;
    undo.clear();
    return follow(MOST_VISITS, true)
        .map(cycle -> cycle.length == 0 ? Verdict.UNKNOWN : Verdict.VIOLATED)
        .orElse(Verdict.MET);
  }

  /** Takes back the last attempt, once its changes have been taken back. */
  void undo() {
    // The points that it moved get older parents back, which must not be followed.
    trial++;
    changed.clear();
    staleNodes.clear();
    while (!openChecks.isEmpty()) {
      isOpen[openChecks.popInt()] = false;
    }
    while (!undo.isEmpty()) {
      int node = (int) undo.popLong();
      parents[node] = (int) undo.popLong();
      times[node] = undo.popLong();
    }
  }

  /** Returns a cycle without edges if it runs out of visits. */
  private Optional<int[]> follow(int mostVisits, boolean logged) {
    for (int stage = changed.nextSetBit(0); stage >= 0; stage = changed.nextSetBit(stage + 1)) {
      touchAll(graph.edgesOfStage[stage]);
    }
    changed.clear();
    visits = 0;
    do {
      budget.checkDeadline();
      visits = logged ? visits : 0;
      for (int node = staleNodes.nextSetBit(0); node >= 0; node = staleNodes.nextSetBit(node + 1)) {
        if (visits++ > mostVisits) {
          return Optional.of(new int[0]);
        }
        arrive(node, logged);
      }
      staleNodes.clear();
      while (!openChecks.isEmpty()) {
        int check = openChecks.topInt();
        long needed = times[graph.tails[check]] + length(check);
        int point = graph.heads[check];
        Optional<int[]> cycle = needed > times[point] ? cycleBehind(check) : Optional.empty();
        if (cycle.isPresent()) {
          return cycle;
        }
        isOpen[openChecks.popInt()] = false;
        if (needed > times[point]) {
          movedIn[point] = trial;
          move(point, needed, check, logged);
        }
      }
    } while (!staleNodes.isEmpty());
    return Optional.empty();
  }

  private void arrive(int node, boolean logged) {
    long latest = Long.MIN_VALUE;
    int parent = 0;
    for (int edge : graph.into[node]) {
      long time = times[graph.tails[edge]] + length(edge);
      if (time > latest) {
        latest = time;
        parent = edge;
      }
    }
    if (latest != times[node] || parent != parents[node]) {
      move(node, latest, parent, logged);
    }
  }

  private void move(int node, long time, int parent, boolean logged) {
    if (logged) {
      undo.add(times[node]);
      undo.add(parents[node]);
      undo.add(node);
    }
    if (time != times[node]) {
      touchAll(graph.outOf[node]);
    }
    times[node] = time;
    parents[node] = parent;
  }

  private Optional<int[]> cycleBehind(int check) {
    trail.clear();
    placeOnTrail[graph.heads[check]] = 0;
    for (int edge = check; ; edge = parents[graph.tails[edge]]) {
      trail.add(edge);
      visits++;
      int node = graph.tails[edge];
      if (node < graph.points) {
        int place = placeOnTrail[node];
        if (place < trail.size() && graph.heads[trail.getInt(place)] == node) {
          int[] cycle = trail.subList(place, trail.size()).toIntArray();
          return excess(cycle) > 0 ? Optional.of(cycle) : Optional.empty();
        } else if (movedIn[node] != trial) {
          return Optional.empty();
        }
        placeOnTrail[node] = trail.size();
      }
    }
  }

  private long length(int edge) {
    return graph.weight(edge, ticks) * scale - graph.steps[edge] * step;
  }

  private void touchAll(int[] edges) {
    for (int edge : edges) {
      touch(edge);
    }
  }

  private void touch(int edge) {
    if (graph.heads[edge] >= graph.points) {
      staleNodes.set(graph.heads[edge]);
    } else if (!isOpen[edge]) {
      isOpen[edge] = true;
      openChecks.add(edge);
    }
  }
}
