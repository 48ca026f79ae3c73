package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.synthesis.ControlSignals.Constraint;
import org.skewlab.synthesis.ControlSignals.Edges;

/**
 * The heuristic of Obata and Kaneko (2008). From zero skew, it makes one constraint of the critical
 * path exact at a time, by shifting all clock points that earlier rounds tied to one of its ends.
 * It stops when every such shift adds steps, or none is left.
 */
final class SpanningTreeHeuristic {
  private final ControlSignals signals;
  private final Work work;
  private final List<List<Constraint>> into = new ArrayList<>();

  /** For each point, its subtree below the source. */
  private final int[] subtree;

  SpanningTreeHeuristic(ControlSignals signals, Work work) {
    this.signals = signals;
    this.work = work;
    subtree = IntStream.range(0, signals.points).toArray();
    Arrays.stream(signals.pointOf).forEach(signal -> into.add(new ArrayList<>()));
    signals.constraints.forEach(constraint -> into.get(constraint.later()).add(constraint));
  }

  /** The skews. Zero skew must have a schedule. */
  long[] run() {
    long[] skews = new long[signals.points];
    Edges edges = signals.shortest(skews).orElseThrow();
    while (work.remains()) {
      Constraint added = null;
      long[] bestSkews = skews;
      Edges bestEdges = edges;
      for (Constraint constraint : criticalPath(edges, skews)) {
        if (constraint.timed()
            && side(constraint.earlier()) != side(constraint.later())
            && work.remains()) {
          work.spend(signals.constraints.size());
          long[] shifted = madeExact(constraint, skews);
          Optional<Edges> found = signals.shortest(shifted);
          if (found.isPresent() && found.get().steps < bestEdges.steps + (added == null ? 1 : 0)) {
            added = constraint;
            bestSkews = shifted;
            bestEdges = found.get();
          }
        }
      }
      if (added == null) {
        break;
      }
      int from = side(added.later());
      int to = side(added.earlier());
      Arrays.setAll(subtree, point -> subtree[point] == from ? to : subtree[point]);
      skews = bestSkews;
      edges = bestEdges;
    }
    return skews;
  }

  /** Constraints without slack, from the start to the last signal. */
  private List<Constraint> criticalPath(Edges edges, long[] skews) {
    int signal = ControlSignals.INPUTS;
    for (int other = 0; other < edges.of.length; other++) {
      signal = edges.of[other] >= edges.of[signal] ? other : signal;
    }
    List<Constraint> path = new ArrayList<>();
    boolean[] visited = new boolean[edges.of.length];
    while (true) {
      visited[signal] = true;
      Optional<Constraint> tight =
          into.get(signal).stream()
              .filter(each -> !visited[each.earlier()])
              .filter(
                  each ->
                      edges.of[each.earlier()] + signals.span(each, skews, edges.steps)
                          == edges.of[each.later()])
              .findFirst();
      if (tight.isEmpty()) {
        return path;
      }
      path.add(0, tight.get());
      signal = tight.get().earlier();
    }
  }

  private long[] madeExact(Constraint constraint, long[] skews) {
    long shift =
        skews[signals.pointOf[constraint.earlier()]]
            + constraint.gap()
            - skews[signals.pointOf[constraint.later()]];
    int moved = side(constraint.later());
    long ports = subtree[signals.ports] == moved ? shift : 0;
    long[] shifted = new long[skews.length];
    Arrays.setAll(
        shifted,
        point ->
            Math.floorMod(
                skews[point] + (subtree[point] == moved ? shift : 0) - ports, signals.period));
    return shifted;
  }

  private int side(int signal) {
    return subtree[signals.pointOf[signal]];
  }
}
