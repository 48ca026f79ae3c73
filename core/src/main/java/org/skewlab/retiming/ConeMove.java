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
  /** The relocation with this base, unless it is blocked. */
  static Optional<ConeMove> at(Retiming retiming, int base, int direction, int[] ceiling) {
    return from(retiming, IntArrayList.of(base), direction, ceiling);
  }

  /** Likewise from several nodes, whose list becomes the cone. */
  static Optional<ConeMove> from(
      Retiming retiming, IntArrayList cone, int direction, int[] ceiling) {
    return retiming.growCone(cone, direction, ceiling)
        ? Optional.of(new ConeMove(cone, direction, retiming.cost(cone, node -> direction)))
        : Optional.empty();
  }

  /**
   * The relocations that put a register on a conflict's hold paths, the cheapest first. After them
   * come those that do so only when repeated or combined.
   *
   * @param forwardFirst whether forward moves, which always have initial values, beat cheaper ones
   */
  static List<ConeMove> breaking(
      Conflict conflict, Retiming retiming, int[] ceiling, boolean forwardFirst) {
    Cut cut = conflict.cut();
    List<ConeMove> moves = new ArrayList<>();
    for (Detour detour : cut.detours()) {
      int[] bases = {detour.fork().slow().node(), detour.fork().fast().node(), detour.join()};
      int[] directions = {Retiming.FORWARD, Retiming.FORWARD, Retiming.BACKWARD};
      for (int i = 0; i < bases.length; i++) {
        if (bases[i] != Nets.NONE) {
          at(retiming, bases[i], directions[i], ceiling)
              .filter(move -> move.gain(cut, retiming.lag) >= 0)
              .ifPresent(moves::add);
        }
      }
    }
    moves.sort(
        Comparator.comparing((ConeMove move) -> move.gain(cut, retiming.lag) == 0)
            .thenComparingInt(move -> forwardFirst ? move.direction : 0)
            .thenComparingInt(ConeMove::cost)
            .thenComparingInt(move -> move.cone.size()));
    return moves;
  }

  IntUnaryOperator steps() {
    return node -> direction;
  }

  private int gain(Cut cut, int[] lag) {
    return cut.registers(node -> lag[node] + (cone.contains(node) ? direction : 0))
        - cut.registers(node -> lag[node]);
  }
}
