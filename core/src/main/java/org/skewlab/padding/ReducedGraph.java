package org.skewlab.padding;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skewlab.method.Budget;

/**
 * Lists cycles of the register-pair graph by reducing it to nothing: a vertex goes by joining each
 * edge into it with each edge out of it, the shorter of two parallel edges stays, and an edge that
 * closes on itself is a cycle. If any cycle is negative, one on the list is.
 */
final class ReducedGraph {
  /** A pair's setup or hold edge, or two arcs in series. */
  static final class Arc {
    final int from;
    final int to;
    final double length;
    final double periods;
    final int holdEdges;
    private final int pairs;
    private final @Nullable Arc first;
    private final @Nullable Arc second;

    Arc(int from, int to, double length, double periods, boolean hold) {
      this.from = from;
      this.to = to;
      this.length = length;
      this.periods = periods;
      holdEdges = hold ? 1 : 0;
      pairs = 1;
      first = null;
      second = null;
    }

    private Arc(Arc first, Arc second) {
      from = first.from;
      to = second.to;
      length = first.length + second.length;
      periods = first.periods + second.periods;
      holdEdges = first.holdEdges + second.holdEdges;
      pairs = first.pairs + second.pairs;
      this.first = first;
      this.second = second;
    }

    /** The pairs' hold edges that this arc is made of. */
    List<Arc> holds() {
      List<Arc> holds = new ArrayList<>();
      Deque<Arc> parts = new ArrayDeque<>(List.of(this));
      while (!parts.isEmpty()) {
        Arc part = parts.pop();
        if (part.holdEdges > 0 && part.first != null && part.second != null) {
          parts.push(part.second);
          parts.push(part.first);
        } else if (part.holdEdges > 0) {
          holds.add(part);
        }
      }
      return holds;
    }
  }

  private final List<Int2ObjectMap<Arc>> out = new ArrayList<>();
  private final List<Int2ObjectMap<Arc>> in = new ArrayList<>();
  private final List<Arc> cycles = new ArrayList<>();

  ReducedGraph(int vertices) {
    for (int vertex = 0; vertex < vertices; vertex++) {
      out.add(new Int2ObjectOpenHashMap<>());
      in.add(new Int2ObjectOpenHashMap<>());
    }
  }

  void add(Arc arc) {
    if (arc.from == arc.to) {
      cycles.add(arc);
    } else if (isShortest(arc.from, arc.to, arc.length)) {
      out.get(arc.from).put(arc.to, arc);
      in.get(arc.to).put(arc.from, arc);
    }
  }

  /** Removes the vertices, each time the one that adds the fewest edges, and returns the cycles. */
  List<Arc> reduce(Budget budget) {
    BitSet left = new BitSet();
    left.set(0, out.size());
    while (!left.isEmpty()) {
      int next = left.nextSetBit(0);
      for (int vertex = next; vertex >= 0; vertex = left.nextSetBit(vertex + 1)) {
        next = addedEdges(vertex) < addedEdges(next) ? vertex : next;
      }
      left.clear(next);
      remove(next, budget);
    }
    return cycles;
  }

  private long addedEdges(int vertex) {
    long entering = in.get(vertex).size();
    long leaving = out.get(vertex).size();
    return entering * leaving - entering - leaving;
  }

  private void remove(int vertex, Budget budget) {
    List<Arc> leaving = new ArrayList<>(out.get(vertex).values());
    leaving.forEach(arc -> in.get(arc.to).remove(vertex));
    for (Arc before : in.get(vertex).values()) {
      budget.checkDeadline();
      out.get(before.from).remove(vertex);
      for (Arc after : leaving) {
        // A walk with more edges than there are vertices only repeats a cycle that is listed.
        if (before.pairs + after.pairs <= out.size()
            && isShortest(before.from, after.to, before.length + after.length)) {
          add(new Arc(before, after));
        }
      }
    }
    in.get(vertex).clear();
    out.get(vertex).clear();
  }

  private boolean isShortest(int from, int to, double length) {
    Arc known = out.get(from).get(to);
    return known == null || length < known.length;
  }
}
