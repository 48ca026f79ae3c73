package org.skewlab.retiming;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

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
      // A gate with one input and one reader saves nothing that its neighbour does not.
      boolean inLine =
          graph.firstIn[base + 1] - graph.firstIn[base] == 1
              && graph.firstOut[base + 1] - graph.firstOut[base] == 1
              && retiming.chain[base] + retiming.depth[graph.firstIn[base]] == 0;
      for (int direction : new int[] {Retiming.FORWARD, Retiming.BACKWARD}) {
        if (!inLine) {
          ConeMove.at(retiming, base, direction, problem.ceiling(), Integer.MAX_VALUE)
              .filter(move -> move.cost() < 0)
              .ifPresent(moves::add);
        }
      }
    }
    moves.sort(Comparator.comparingInt(ConeMove::cost));
    return moves;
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
