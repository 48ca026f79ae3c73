package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * A cone relocation: every node of a cone takes one step.
 *
 * @param cost how many registers it adds
 */
record ConeMove(IntArrayList cone, int direction, int cost) {
  /** The relocation with this base, unless it is blocked or has more than {@code limit} nodes. */
  static Optional<ConeMove> at(
      Retiming retiming, int base, int direction, int[] ceiling, int limit) {
    IntArrayList cone = IntArrayList.of(base);
    return retiming.growCone(cone, direction, ceiling, limit)
        ? Optional.of(new ConeMove(cone, direction, retiming.cost(cone, node -> direction)))
        : Optional.empty();
  }

  /** The relocations that put a register on a conflict's hold paths, the cheapest first. */
  static List<ConeMove> breaking(Conflict conflict, Retiming retiming, int[] ceiling, int limit) {
    List<Conflict.Detour> detours = conflict.detours();
    List<ConeMove> moves = new ArrayList<>();
    for (Conflict.Detour detour : detours) {
      int[] bases = {detour.slowFork(), detour.fastFork(), detour.join()};
      int[] directions = {Retiming.FORWARD, Retiming.FORWARD, Retiming.BACKWARD};
      for (int i = 0; i < bases.length; i++) {
        if (bases[i] != Nets.NONE) {
          at(retiming, bases[i], directions[i], ceiling, limit)
              .filter(move -> move.gain(detours) > 0)
              .ifPresent(moves::add);
        }
      }
    }
    moves.sort(Comparator.comparingInt(ConeMove::cost).thenComparingInt(move -> move.cone.size()));
    return moves;
  }

  IntUnaryOperator steps() {
    return node -> direction;
  }

  private int gain(List<Conflict.Detour> detours) {
    int gain = 0;
    for (Conflict.Detour detour : detours) {
      gain += detour.gain(node -> cone.contains(node) ? direction : 0);
    }
    return gain;
  }
}
