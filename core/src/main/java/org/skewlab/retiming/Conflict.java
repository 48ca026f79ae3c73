package org.skewlab.retiming;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * A negative cycle of setup and hold constraints.
 *
 * <p>No move changes the delay or the registers of a loop, so only the cycle's hold paths matter.
 * Each leaves a setup path at a fork and meets one at a join, and the cycle gains a period for each
 * register that comes to lie between the two.
 */
final class Conflict {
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

  /** What all lags must meet to be free of this cycle. Ask before the lags change. */
  Cut cut() {
    List<Detour> detours = new ArrayList<>();
    for (int start = 0; start < variables.length; start++) {
      if (isHold(start) && !isHold(start - 1)) {
        int end = start;
        while (isHold(end)) {
          end++;
        }
        int afterFork = shared(start, end - start);
        int beforeJoin = shared(end, end - start);
        // Where the two overlap, one path's own spread is at fault, and all of it counts.
        boolean onePath = afterFork + beforeJoin >= end - start;
        detours.add(
            new Detour(
                fork(start, onePath ? 0 : afterFork),
                arcs.node(at(end - (onePath ? 1 : beforeJoin)))));
      }
    }
    long period = Math.max(1, arcs.period);
    long missing = Math.min(LagSystem.FAR, (deficit + period - 1) / period);
    return new Cut(detours, new Cut(detours, 0).registers(arcs::lag) + (int) missing);
  }

  private Detour.Fork fork(int turn, int shared) {
    int net = shared > 0 ? arcs.node(at(turn + shared)) : arcs.owner(at(turn));
    if (net == Nets.NONE) {
      return Detour.Fork.AT_POINT;
    }
    return new Detour.Fork(net, pin(net, turn - shared, -1), pin(net, turn + shared, 1));
  }

  /** The pin at which the cycle leaves a net's chain, in one direction. */
  private Detour.Pin pin(int net, int from, int direction) {
    int last = from;
    while (arcs.owner(at(last + direction)) == net && Math.abs(last - from) < variables.length) {
      last += direction;
    }
    int node = arcs.node(at(last + direction));
    return new Detour.Pin(
        node, arcs.place(at(last)) + arcs.lag(net) - (node == Nets.NONE ? 0 : arcs.lag(node)));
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
