package org.skewlab.sizing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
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

  private final Swapping swapping;
  private final Timer timer;
  private final Timings timings;
  private final Prices prices;
  private final int[] moves;
  private final double leastPrice;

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

  private boolean shorten(int[] cycle) {
    Prices gains = swapping.cyclePrices;
    gains.ofCycle(cycle);
    double excess = timings.excess(cycle);
    double bestScore = Double.POSITIVE_INFINITY;
    double rise = 0;
    int bestInstance = Stage.NONE;
    int bestChoice = 0;
    for (int instance = gains.involved.nextSetBit(0);
        instance >= 0;
        instance = gains.involved.nextSetBit(instance + 1)) {
      if (moves[instance] >= MOST_MOVES) {
        continue;
      }
      int present = timer.choices[instance];
      double delay = gains.of(instance, present);
      double worth = Double.NaN;
      for (int choice = timer.choiceCount(instance) - 1; choice >= 0; choice--) {
        double gain = choice == present ? 0 : delay - gains.of(instance, choice);
        if (gain > Math.max(CheckGraph.TICK / 20, excess / 1000)) {
          worth = Double.isNaN(worth) ? prices.of(instance, present) : worth;
          double cost = swapping.costs.change(instance, choice);
          double priced = Math.max(0, cost + prices.of(instance, choice) - worth);
          double score =
              (priced + THRIFT * Math.max(0, cost) + leastPrice) / Math.min(gain, excess);
          if (score < bestScore) {
            bestScore = score;
            rise = priced / gain;
            bestInstance = instance;
            bestChoice = choice;
          }
        }
      }
    }
    if (bestInstance == Stage.NONE) {
      return false;
    }
    moves[bestInstance]++;
    prices.add(gains, rise);
    timer.swap(bestInstance, bestChoice);
    return true;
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
