package org.skewlab.clocktree;

import static org.skewlab.clocktree.Region.larger;
import static org.skewlab.clocktree.Region.smaller;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest way to merge two subtrees, with buffers or without (Inoue et al., sections 4
 * and 6). One instance serves one thread.
 *
 * <p>The cost is the wire, and a penalty for each buffer that grows as its load shrinks. A subtree
 * above the load limit must have one. One side's buffer is <em>tuned</em>: its size gives the delay
 * roughly, and sliding it up the wire gives the rest, since it then charges that wire too. Long
 * delays put a chain of further buffers before it. The other side has a plain buffer or none.
 */
final class Buffering {
  /** What any buffer costs for each unit of its size, as a share of beta. */
  private static final double SIZE_PENALTY = 0.05;

  /** What it costs to lose all of the narrower of two ranges, likewise. */
  private static final double NARROWING_PENALTY = 0.1;

  private static final double SLIGHT = 1e-9;

  /** The buffers of a merge. The chain is so many fillers above the tuned buffer. */
  private record Choice(
      boolean tunesFirst,
      Buffer tuned,
      double length,
      Buffer filler,
      int chain,
      @Nullable Buffer plain) {}

  final Technology technology;

  private final Buffer[] buffers;
  private final List<Buffer> fillers;
  private final double fillerPenalty;

  // The search in progress.
  private double distance;
  private double play;
  private double fullPlay;
  private double cost;
  private boolean detours;
  private @Nullable Choice choice;

  Buffering(Technology technology) {
    this.technology = technology;
    buffers = technology.buffers().toArray(Buffer[]::new);
    List<Buffer> bySpeed =
        technology.buffers().stream()
            .sorted(Comparator.comparingDouble(buffer -> buffer.delay(buffer.load())))
            .toList();
    fillers =
        bySpeed.isEmpty()
            ? bySpeed
            : List.of(bySpeed.get(bySpeed.size() - 1), bySpeed.get(bySpeed.size() / 2));
    fillerPenalty = fillers.isEmpty() ? 0 : penalty(fillers.get(0).load());
  }

  /** The cost of the last merge, in µm. */
  double lastCost() {
    return cost;
  }

  /** The cost of a merge, or else any value from {@code enough} up. */
  double cost(Subtree a, Subtree b, double enough) {
    start(a.region.distance(b.region), a.halfWidth(), b.halfWidth(), enough);
    double lag = a.middle() - b.middle();
    boolean heavyA = technology.needsBuffer(a);
    boolean heavyB = technology.needsBuffer(b);
    if (!heavyA && !heavyB) {
      double length = Merging.length(technology, distance, a.load, b.load, lag, play);
      cost = smaller(cost, length + narrowing(distance, a.load, b.load, lag));
      if (length <= distance || buffers.length == 0) {
        return cost;
      }
    }
    double penaltyA = penalty(a.load);
    double penaltyB = penalty(b.load);
    if (!heavyB && (heavyA || lag > 0)) {
      tune(true, a.load, b.load, null, lag, penaltyA);
    }
    if (!heavyA && (heavyB || lag < 0)) {
      tune(false, b.load, a.load, null, -lag, penaltyB);
    }
    double penalties = penaltyA + penaltyB;
    for (int rank = -1; rank < buffers.length && detours && distance + penalties < cost; rank++) {
      Buffer plainB = rank < 0 ? technology.suiting(b.load) : buffers[rank];
      Buffer plainA = rank < 0 ? technology.suiting(a.load) : buffers[rank];
      tune(true, a.load, b.load, plainB, lag, penalties);
      tune(false, b.load, a.load, plainA, -lag, penalties);
    }
    return cost;
  }

  Subtree merge(Subtree a, Subtree b) {
    cost(a, b, Double.POSITIVE_INFINITY);
    if (choice == null) {
      return Merging.of(technology, a, b);
    }
    Subtree other = choice.tunesFirst ? b : a;
    return Merging.of(
        technology,
        tuned(choice.tunesFirst ? a : b, choice),
        choice.plain == null ? other : technology.buffered(other, choice.plain, 0));
  }

  /** The subtree behind buffers, such that a time lies well inside its range if it can. */
  Subtree drivenAt(Subtree subtree, double time) {
    start(0, 0.7 * subtree.halfWidth(), 0, Double.POSITIVE_INFINITY);
    tune(true, subtree.load, 0, null, subtree.middle() - time, 0);
    return tuned(subtree, Objects.requireNonNull(choice));
  }

  private void start(double apart, double halfWidth, double otherHalfWidth, double enough) {
    distance = apart;
    play = halfWidth + otherHalfWidth;
    fullPlay = Math.abs(halfWidth - otherHalfWidth);
    cost = enough;
    detours = true;
    choice = null;
  }

  private Subtree tuned(Subtree subtree, Choice chosen) {
    Subtree top = technology.buffered(subtree, chosen.tuned, chosen.length);
    for (int i = 0; i < chosen.chain; i++) {
      top = technology.buffered(top, chosen.filler, 0);
    }
    return top;
  }

  /** Tries each buffer on the side with this load, which should take {@code lag} longer. */
  private void tune(
      boolean first,
      double load,
      double otherLoad,
      @Nullable Buffer plain,
      double lag,
      double penalties) {
    if (plain != null && otherLoad > plain.mostLoad()) {
      return;
    }
    double wanted = lag + (plain == null ? 0 : plain.delay(otherLoad));
    double facing = plain == null ? otherLoad : plain.load();
    double fixed = penalties + (plain == null ? 0 : sizePenalty(plain));
    for (Buffer tuned : buffers) {
      double price = fixed + sizePenalty(tuned);
      if (load > tuned.mostLoad() || distance + price >= cost) {
        continue;
      }
      slide(first, tuned, tuned, 0, plain, load, facing, wanted, price);
      double missing = wanted - play - technology.bufferDelay(tuned, distance, load);
      for (int i = 0; missing > 0 && i < fillers.size(); i++) {
        Buffer filler = fillers.get(i);
        double step = filler.delay(filler.load());
        double firstStep = filler.delay(tuned.load());
        int enough = 1 + (int) Math.ceil(larger(0, missing - firstStep) / step);
        for (int chain = Math.max(1, enough - 1); chain <= enough; chain++) {
          double chained = price + chain * (fillerPenalty + sizePenalty(filler));
          if (distance + chained < cost) {
            double rest = wanted - firstStep - (chain - 1) * step;
            slide(first, tuned, filler, chain, plain, load, facing, rest, chained);
          }
        }
      }
    }
  }

  /** Puts as much wire behind the tuned buffer as the lag needs, and keeps the cheapest choice. */
  private void slide(
      boolean first,
      Buffer tuned,
      Buffer filler,
      int chain,
      @Nullable Buffer plain,
      double load,
      double facing,
      double lag,
      double price) {
    double missing = lag - tuned.delay(load);
    double length = 0;
    // Most buffers are so far off that no wire within the best cost so far could make up for it.
    double most = cost - price;
    double slowest =
        technology.bufferDelay(tuned, most, load) + technology.wireDelay(most, filler.load());
    if (-missing - play > technology.wireDelay(most, facing) || lag - play > slowest) {
      return;
    }
    if (missing - fullPlay > technology.wireDelay(distance, filler.load())) {
      double free = technology.lengthFor(missing - fullPlay, tuned.resistance(), load);
      double needed =
          play == fullPlay ? free : technology.lengthFor(missing - play, tuned.resistance(), load);
      double allowed = (tuned.mostLoad() - load) / technology.wire().capacitance();
      length = smaller(allowed, larger(needed, smaller(distance, free)));
    }
    double rest = larger(0, distance - length);
    double left = lag - technology.bufferDelay(tuned, length, load);
    double wire =
        length + Merging.length(technology, rest, filler.load(), facing, left, play + 1e-13);
    double total = wire + price + narrowing(rest, filler.load(), facing, left);
    if (total < cost) {
      cost = total;
      detours = wire > distance + SLIGHT;
      choice = new Choice(first, tuned, length, filler, chain, plain);
    }
  }

  private double narrowing(double apart, double firstLoad, double secondLoad, double lag) {
    double lost =
        Math.abs(lag) - fullPlay - technology.wireDelay(apart, lag > 0 ? firstLoad : secondLoad);
    return lost <= 0 || play - fullPlay < SLIGHT
        ? 0
        : NARROWING_PENALTY * technology.beta() * smaller(1, lost / (play - fullPlay));
  }

  /** The paper's β·P(v). */
  private double penalty(double load) {
    double ratio = technology.loadLimit() / (2 * larger(load, technology.loadLimit() * 1e-3));
    return ratio > 1 ? technology.beta() * StrictMath.log(ratio) : 0;
  }

  private double sizePenalty(Buffer buffer) {
    return (SLIGHT + SIZE_PENALTY * technology.beta()) * buffer.size();
  }
}
