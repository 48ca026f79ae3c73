package org.skewlab.retiming;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A negative cycle of setup and hold constraints.
 *
 * <p>No move changes the delay or the registers of a loop, so only the cycle's hold paths matter.
 * Each leaves a setup path at a fork and meets one at a join, and the cycle gains a period for each
 * register that comes to lie between the two.
 */
final class Conflict {
  /**
   * A hold path. What no move affects is {@link Nets#NONE}.
   *
   * @param slowFork the setup path's first gate after the fork, unless a register comes first
   * @param fastFork likewise the hold path's
   */
  record Detour(int slowFork, int fastFork, int join) {
    /** How many registers a move puts on it. */
    int gain(IntUnaryOperator step) {
      int slow = at(slowFork == Nets.NONE ? fastFork : slowFork, step);
      int fast = at(fastFork == Nets.NONE ? slowFork : fastFork, step);
      return at(join, step) - Math.min(slow, fast);
    }

    private static int at(int node, IntUnaryOperator step) {
      return node == Nets.NONE ? 0 : step.applyAsInt(node);
    }
  }

  private final TimingArcs arcs;
  private final int[] variables;
  private final long deficit;

  Conflict(TimingArcs arcs, int[] variables, long deficit) {
    this.arcs = arcs;
    this.variables = variables;
    this.deficit = deficit;
  }

  /** By how much the period must grow to end the conflict; empty if no period does. */
  OptionalLong shortfall() {
    long periods =
        IntStream.range(0, variables.length)
            .filter(i -> arcs.spansPeriod(at(i), at(i + 1)))
            .count();
    return periods == 0 ? OptionalLong.empty() : OptionalLong.of((deficit + periods - 1) / periods);
  }

  List<Detour> detours() {
    List<Detour> detours = new ArrayList<>();
    for (int start = 0; start < variables.length; start++) {
      if (isHold(start) && !isHold(start - 1)) {
        int end = start;
        while (isHold(end)) {
          end++;
        }
        int fork = shared(start, end - start) + 1;
        detours.add(
            new Detour(
                arcs.node(at(start - fork)),
                arcs.node(at(start + fork)),
                arcs.node(at(end - shared(end, end - start)))));
      }
    }
    return detours;
  }

  /** How many nodes the cycle passes both on its way to a turn and on its way back. */
  private int shared(int turn, int limit) {
    int count = 0;
    while (count < limit
        && arcs.node(at(turn - count - 1)) != Nets.NONE
        && arcs.node(at(turn - count - 1)) == arcs.node(at(turn + count + 1))) {
      count++;
    }
    return count;
  }

  private boolean isHold(int index) {
    return arcs.isHold(at(index), at(index + 1));
  }

  private int at(int index) {
    return variables[Math.floorMod(index, variables.length)];
  }
}
