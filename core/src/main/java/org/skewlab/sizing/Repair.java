package org.skewlab.sizing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.Stage;

/**
 * Swaps cells until a schedule exists. It takes each violated cycle in turn, and makes the swap
 * that shortens it at the least price. The cycle's flow then rises by that price, so that later
 * swaps are loath to undo the work.
 */
final class Repair {
  /** How often one instance may change, which bounds the whole repair. */
  private static final int MOST_MOVES = 4;

  /** How much a swap's own cost counts beside its priced one, which is 0 at a tie. */
  private static final double THRIFT = 0.25;

  private static final double SMALL_PART = 0.2;

  private record Move(int instance, int choice, double gain, double priced, double score) {}

  private final Swapping swapping;
  private final Timer timer;
  private final Timings timings;
  private final Prices prices;
  private final int[] moves;
  private final double leastPrice;

  /** How many more instances may be considered for a swap. */
  long work = Long.MAX_VALUE;

  Repair(Swapping swapping, Timings timings) {
    this.swapping = swapping;
    this.timings = timings;
    timer = swapping.timer;
    prices = swapping.prices;
    moves = new int[timer.choices.length];
    leastPrice = 1e-3 * swapping.costs.spread() / Math.max(1, moves.length);
  }

  /**
   * Returns whether it succeeded.
   *
   * @param safe choices that are known to have a schedule; with them it always does
   */
  boolean run(Optional<int[]> safe) {
    for (Optional<int[]> cycle = timings.violatedCycle();
        cycle.isPresent();
        cycle = timings.violatedCycle()) {
      if (!mend(cycle.get(), safe)) {
        return false;
      }
    }
    return true;
  }

  /** Swaps cells until one cycle is met, and returns whether it is. */
  boolean mend(int[] cycle, Optional<int[]> safe) {
    while (timings.excess(cycle) > 0) {
      swapping.budget.checkDeadline();
      if (!shorten(cycle) && !(safe.isPresent() && retreat(cycle, safe.get()))) {
        return false;
      }
    }
    return true;
  }

  /** Makes the best swap, and further ones while they come to a small part of the excess. */
  private boolean shorten(int[] cycle) {
    Prices gains = swapping.cyclePrices;
    gains.ofCycle(cycle);
    work -= gains.involved.cardinality();
    if (work < 0) {
      return false;
    }
    double excess = timings.excess(cycle);
    List<Move> offered = new ArrayList<>();
    gains.involved.stream()
        .filter(instance -> moves[instance] < MOST_MOVES)
        .forEach(instance -> bestMove(instance, excess).ifPresent(offered::add));
    offered.sort(Comparator.comparingDouble(Move::score));
    double gained = 0;
    double rise = 0;
    for (Move move : offered) {
      if (gained > 0 && gained + move.gain > SMALL_PART * excess) {
        break;
      }
      gained += move.gain;
      rise = move.priced / move.gain;
      moves[move.instance]++;
      timer.set(move.instance, move.choice);
    }
    prices.add(gains, rise);
    timer.settle();
    return gained > 0;
  }

  private Optional<Move> bestMove(int instance, double excess) {
    int present = timer.choices[instance];
    double delay = swapping.cyclePrices.of(instance, present);
    double worth = Double.NaN;
    Move best = null;
    for (int choice = timer.choiceCount(instance) - 1; choice >= 0; choice--) {
      double cost = swapping.costs.change(instance, choice);
      double gain =
          choice == present || Double.isInfinite(cost)
              ? 0
              : delay - swapping.cyclePrices.of(instance, choice);
      if (gain > Math.max(CheckGraph.TICK / 20, excess / (100.0 * moves.length))) {
        worth = Double.isNaN(worth) ? prices.of(instance, present) : worth;
        double priced = Math.max(0, cost + prices.of(instance, choice) - worth);
        double score = (priced + THRIFT * Math.max(0, cost) + leastPrice) / Math.min(gain, excess);
        best =
            best == null || score < best.score
                ? new Move(instance, choice, gain, priced, score)
                : best;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Gives the nearest instances that differ from the safe choices those choices, for good. */
  private boolean retreat(int[] cycle, int[] safe) {
    BitSet seenNets = new BitSet();
    IntArrayList ring = new IntArrayList();
    Arrays.stream(cycle)
        .map(swapping.graph::instance)
        .filter(instance -> instance != Stage.NONE)
        .forEach(ring::add);
    Arrays.stream(cycle).forEach(edge -> addPins(swapping.graph.nets[edge], seenNets, ring));
    while (!ring.isEmpty()) {
      int[] differing =
          ring.intStream().filter(instance -> timer.choices[instance] != safe[instance]).toArray();
      for (int instance : differing) {
        timer.set(instance, safe[instance]);
        moves[instance] = MOST_MOVES;
      }
      if (differing.length > 0) {
        timer.settle();
        return true;
      }
      int[] inner = ring.toIntArray();
      ring.clear();
      for (int instance : inner) {
        for (int pin = 0; pin < timer.pinCount(instance); pin++) {
          addPins(timer.netlist.net(instance, pin), seenNets, ring);
        }
      }
    }
    return false;
  }

  private void addPins(int net, BitSet seenNets, IntArrayList ring) {
    if (net != CellNetlist.OPEN && !seenNets.get(net) && !swapping.timed.carriesClock(net)) {
      seenNets.set(net);
      Arrays.stream(timer.pinsOnNet[net]).forEach(pin -> ring.add(pin / Timer.PINS));
    }
  }
}
