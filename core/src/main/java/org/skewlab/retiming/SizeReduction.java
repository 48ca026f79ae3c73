package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Kohira and Takahashi's S-CR: of the cone relocations that keep the period, make the one that
 * saves most registers, until none saves any.
 */
final class SizeReduction {
  private SizeReduction() {}

  static int[] of(Problem problem, int[] working) {
    Timing timing = Timing.ofWorking(problem, working);
    boolean moved = true;
    while (moved) {
      moved = false;
      List<ConeMove> moves = savingMoves(problem, timing.retiming);
      for (int i = 0; !moved && i < moves.size(); i++) {
        moved = attempt(problem, timing, moves.get(i));
      }
    }
    return timing.retiming.lag;
  }

  private static List<ConeMove> savingMoves(Problem problem, Retiming retiming) {
    RetimingGraph graph = problem.graph();
    List<ConeMove> moves = new ArrayList<>();
    for (int base = 0; base < graph.nodes; base++) {
      problem.budget().checkDeadline();
      int known = moves.size();
      // A gate with one input and one reader saves nothing that its neighbour does not.
      boolean inLine =
          CutProgram.isInLine(graph, base)
              && retiming.chain[base] + retiming.depth[graph.firstIn[base]] == 0;
      if (!inLine) {
        ConeMove.at(retiming, base, Retiming.FORWARD, problem.ceiling()).ifPresent(moves::add);
        ConeMove.at(retiming, base, Retiming.BACKWARD, problem.ceiling()).ifPresent(moves::add);
      }
      for (IntArrayList readers : branches(retiming, base)) {
        ConeMove.from(retiming, readers, Retiming.BACKWARD, problem.ceiling())
            .ifPresent(moves::add);
      }
      moves.subList(known, moves.size()).removeIf(move -> move.cost() >= 0);
    }
    moves.sort(Comparator.comparingInt(ConeMove::cost));
    return moves;
  }

  /** The readers of each wire of a chain that branches. The paper's bases include wires. */
  private static List<IntArrayList> branches(Retiming retiming, int node) {
    RetimingGraph graph = retiming.graph;
    Map<Integer, Set<Integer>> readersAt = new TreeMap<>();
    for (int out = graph.firstOut[node]; out < graph.firstOut[node + 1]; out++) {
      int edge = graph.outEdges[out];
      readersAt
          .computeIfAbsent(retiming.depth[edge], depth -> new TreeSet<>())
          .add(graph.head[edge]);
    }
    return readersAt.values().stream()
        .filter(readers -> readers.size() > 1)
        .map(IntArrayList::new)
        .toList();
  }

  private static boolean attempt(Problem problem, Timing timing, ConeMove move) {
    problem.budget().checkDeadline();
    timing.shift(move.cone(), move.steps());
    boolean kept =
        timing.conflict().isEmpty()
            && (move.direction() == Retiming.FORWARD
                || problem.state().exists(timing.retiming.lag));
    if (kept) {
      timing.commit();
    } else {
      timing.undo();
    }
    return kept;
  }
}
