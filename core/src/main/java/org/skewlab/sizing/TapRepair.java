package org.skewlab.sizing;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.exact.Rational;
import org.skewlab.sizing.IdealDelays.Chain;
import org.skewlab.sizing.IdealDelays.Tap;
import org.skewlab.sta.Stage;

/**
 * Makes whole links of {@link IdealDelays} exact: mends each violated cycle by moving a tap along
 * its chain or by a {@link Repair}, and then takes out the links that swaps can replace. The links
 * become part of the graph's weights.
 */
final class TapRepair {
  /** How often a tap may move besides those that cover the longest path. It bounds the repair. */
  private static final int SPARE_MOVES = 6;

  /** How many cycles may be mended to take out one link. */
  private static final int MOST_CYCLES_A_LINK = 12;

  /** At an effort of 1, as many links are tried as this many edges go into. */
  private static final double EDGES_AN_EFFORT = 4e6;

  /** A tap's move by one link, and what it costs in links. */
  private record Move(Tap tap, int direction, double cost) {}

  private final Swapping swapping;
  private final CheckGraph graph;
  private final Rational step;
  private final Multipliers multipliers;
  private final IdealDelays delays;
  private final double link;
  private final Map<Tap, Integer> moves = new HashMap<>();
  private final double mostMoves;
  private Timings timings;

  /** Whether a change has reached an edge that the timings cannot be told of. */
  private boolean stale;

  TapRepair(
      Swapping swapping, Rational step, Multipliers multipliers, IdealDelays delays, double link) {
    this.swapping = swapping;
    this.step = step;
    this.multipliers = multipliers;
    this.delays = delays;
    this.link = link;
    graph = swapping.graph;
    mostMoves = SPARE_MOVES + graph.longestPath() / link;
    delays.chains.forEach(chain -> chain.taps.forEach(tap -> weigh(tap, links(tap))));
    swapping.price(multipliers);
    timings = freshTimings();
  }

  int links(Tap tap) {
    return (int) Math.round(tap.delay / link);
  }

  int links(Chain chain) {
    return chain.taps.stream().mapToInt(this::links).max().orElse(0);
  }

  /**
   * Returns whether a schedule now exists.
   *
   * @param swapUpTo up to this many links of violation, swaps are tried before a new link
   */
  boolean repair(double swapUpTo) {
    Repair swaps = new Repair(swapping, timings);
    for (Optional<int[]> next = violatedCycle(); next.isPresent(); next = violatedCycle()) {
      int[] cycle = next.get();
      Optional<Move> move = bestMove(cycle);
      boolean free = move.filter(each -> each.cost() < 0.5).isPresent();
      boolean small = timings.excess(cycle) < swapUpTo * link;
      if ((move.isEmpty() || (small && !free)) && swaps.mend(cycle, retreat(cycle, move))) {
        continue;
      } else if (move.isEmpty()) {
        return false;
      }
      moves.merge(move.get().tap(), 1, Integer::sum);
      move(move.get().tap(), move.get().direction());
    }
    return true;
  }

  /** Shortens each chain while swaps of at most this cost make up for a link. */
  void prune(double price, double effort) {
    long trials = (long) (effort * EDGES_AN_EFFORT / (1 + graph.edgeCount()));
    for (Chain chain : delays.chains) {
      boolean shorter = true;
      while (shorter && links(chain) > 0 && trials-- > 0) {
        shorter = shorten(chain, price);
      }
    }
  }

  private boolean shorten(Chain chain, double price) {
    int length = links(chain);
    List<Tap> last = chain.taps.stream().filter(tap -> links(tap) == length).toList();
    int[] before = swapping.timer.choices.clone();
    double allowed = cost() + price;
    last.forEach(tap -> move(tap, -1));
    Repair swaps = new Repair(swapping, timings);
    for (int mended = 0; mended <= MOST_CYCLES_A_LINK; mended++) {
      Optional<int[]> cycle = violatedCycle();
      if (cycle.isEmpty()) {
        return true;
      } else if (!swaps.mend(cycle.get(), Optional.empty()) || cost() > allowed) {
        break;
      }
    }
    last.forEach(tap -> move(tap, 1));
    IntStream.range(0, before.length).forEach(i -> swapping.timer.set(i, before[i]));
    swapping.timer.settle();
    return false;
  }

  /** A loop that nothing else can mend gets back the cells that it came with. */
  private Optional<int[]> retreat(int[] cycle, Optional<Move> move) {
    return move.isEmpty() && Arrays.stream(cycle).allMatch(edge -> edge < graph.setupEdges)
        ? Optional.of(new int[swapping.timer.choices.length])
        : Optional.empty();
  }

  /** A move costs its new link, and twice the slack that it lacks on the other kind of path. */
  private Optional<Move> bestMove(int[] cycle) {
    Map<Tap, Double> effects = new LinkedHashMap<>();
    for (int edge : cycle) {
      Tap tap = delays.tapOfEdge[edge];
      if (tap != null && moves.getOrDefault(tap, 0) < mostMoves) {
        effects.merge(tap, delays.effect(edge), Double::sum);
      }
    }
    effects
        .entrySet()
        .removeIf(
            each -> each.getValue() > -0.5 && (each.getValue() < 0.5 || links(each.getKey()) == 0));
    if (effects.isEmpty()) {
      return Optional.empty();
    }
    double[] slacks = graph.slacks(step.toDouble(), multipliers.timings);
    Move best = null;
    for (Map.Entry<Tap, Double> each : effects.entrySet()) {
      Tap tap = each.getKey();
      int direction = each.getValue() < 0 ? 1 : -1;
      double lacking = 0;
      for (int edge : tap.edges.toIntArray()) {
        double added = direction * delays.effect(edge);
        lacking = Math.max(lacking, added > 0 ? added - slacks[edge] / link : 0);
      }
      double cost =
          (direction > 0 && links(tap) == links(tap.chain) ? 1 : 0)
              + 2 * lacking
              + 0.25 * moves.getOrDefault(tap, 0);
      best = best == null || cost < best.cost() ? new Move(tap, direction, cost) : best;
    }
    return Optional.ofNullable(best);
  }

  private void move(Tap tap, int direction) {
    tap.delay = link * (links(tap) + direction);
    weigh(tap, direction);
  }

  private void weigh(Tap tap, int links) {
    for (int i = 0; links != 0 && i < tap.edges.size(); i++) {
      int edge = tap.edges.getInt(i);
      graph.fixed[edge] += links * Math.round(delays.effect(edge) * link / CheckGraph.TICK);
      if (graph.stages[edge] == Stage.NONE) {
        stale = true;
      } else {
        swapping.timer.changed.set(graph.stages[edge]);
      }
    }
  }

  private Optional<int[]> violatedCycle() {
    timings = stale ? freshTimings() : timings;
    return timings.violatedCycle();
  }

  private Timings freshTimings() {
    stale = false;
    return new Timings(graph, step, multipliers.timings, swapping.budget);
  }

  private double cost() {
    double cost = 0;
    for (int instance = 0; instance < swapping.timer.choices.length; instance++) {
      cost += swapping.costs.table[instance][swapping.timer.choices[instance]];
    }
    return cost;
  }
}
