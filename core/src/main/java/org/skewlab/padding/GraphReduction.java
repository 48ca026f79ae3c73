package org.skewlab.padding;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import org.skewlab.method.Budget;
import org.skewlab.padding.ReducedGraph.Arc;
import org.skewlab.timing.PairPaths;

/**
 * The algorithm of Arai, "A study on delay insertion method to improve clock period of
 * general-synchronous circuit". Each round lists cycles by {@linkplain ReducedGraph reducing} the
 * register-pair graph at the last round's largest <em>S-mean</em>, the period that a cycle needs.
 * The only hold edge of a critical cycle is <em>essential</em>, and gets all that the cycle lacks.
 * If there is none, one hold edge of the worst cycle grows by at most the improvement rate times
 * its S-mean.
 *
 * <p>The paper lengthens a pair's shortest delay freely. Here that is done on the pins of its short
 * paths, within their {@link DelaySlack}.
 */
final class GraphReduction {
  /** Room below this fraction of what is missing may be only rounding, and would never end. */
  private static final int SMALLEST_SHARE = 1000;

  private static final int MOST_ROUNDS_A_SITE = 10;

  /** After so many rounds, a pin on no loop may no longer move the timings. */
  private static final int UNCHECKED_ROUNDS = 2;

  private final DelaySlack slack;
  private final double improvementRate;
  private final boolean essentialEdges;
  private final Budget budget;
  private final PairPaths paths;

  /** How far above the target lies the period at which the graph is reduced. */
  private double rise;

  private int rounds;

  GraphReduction(DelaySlack slack, double improvementRate, boolean essentialEdges, Budget budget) {
    this.slack = slack;
    this.improvementRate = improvementRate;
    this.essentialEdges = essentialEdges;
    this.budget = budget;
    paths = new PairPaths(slack.graph.edges, slack.lengths);
  }

  double[] pads() {
    for (Optional<int[]> left = slack.nextCycle(); left.isPresent(); left = slack.nextCycle()) {
      if (++rounds > MOST_ROUNDS_A_SITE * (slack.graph.sites.count() + 10L)) {
        // Pads with a spread of their own can each call for another without end.
        return SlackPadding.pads(slack);
      }
      List<Arc> critical = reduce().stream().filter(cycle -> lack(cycle) > 0).toList();
      boolean padded = (essentialEdges && padEssential(critical)) || padWorst(critical);
      if (!padded && (rise == 0 || !critical.isEmpty())) {
        slack.force(left.get());
      }
      rise =
          critical.stream()
              .filter(cycle -> cycle.periods > 0)
              .mapToDouble(this::excess)
              .max()
              .orElse(0);
    }
    return slack.pads();
  }

  int rounds() {
    return rounds;
  }

  private List<Arc> reduce() {
    int points = slack.graph.edges.pointCount();
    ReducedGraph pairs = new ReducedGraph(points);
    for (int from = 0; from < points; from++) {
      budget.checkDeadline();
      for (boolean hold : new boolean[] {false, true}) {
        for (int to : paths.search(from, hold, rise)) {
          pairs.add(new Arc(from, to, paths.shortest(to), paths.periods(to), hold));
        }
      }
    }
    return pairs.reduce(budget);
  }

  /** Minus an arc's length at the target. */
  private long lack(Arc arc) {
    return Math.round(arc.periods * rise - arc.length);
  }

  /** A cycle's S-mean less the target. No period mends a cycle that does not grow with it. */
  private double excess(Arc cycle) {
    return cycle.periods > 0 ? lack(cycle) / cycle.periods : Double.POSITIVE_INFINITY;
  }

  private boolean padEssential(List<Arc> critical) {
    Map<Arc, Long> needs = new LinkedHashMap<>();
    critical.stream()
        .filter(cycle -> cycle.holdEdges == 1)
        .forEach(cycle -> needs.merge(cycle.holds().get(0), lack(cycle), Math::max));
    boolean padded = false;
    for (Map.Entry<Arc, Long> need : needs.entrySet()) {
      padded |= lengthen(need.getKey(), need.getValue());
    }
    return padded;
  }

  /** Prefers the hold edge that lies on the most critical cycles. */
  private boolean padWorst(List<Arc> critical) {
    if (critical.isEmpty()) {
      return false;
    }
    Arc worst = Collections.max(critical, Comparator.comparingDouble(this::excess));
    Map<Arc, Integer> uses = new HashMap<>();
    critical.forEach(cycle -> cycle.holds().forEach(hold -> uses.merge(hold, 1, Integer::sum)));
    double most = improvementRate * (slack.period() + excess(worst));
    long amount =
        (long) Math.min((double) lack(worst), Math.ceil(most / slack.grain) * slack.grain);
    List<Arc> holds = worst.holds();
    holds.sort(Comparator.comparingInt(hold -> -uses.getOrDefault(hold, 0)));
    return holds.stream().anyMatch(hold -> lengthen(hold, amount));
  }

  /**
   * Raises a pair's shortest delay by an amount, one path at a time, and says whether any pin took
   * delay. First come the pins that leave the pair's longest delay alone, then those that the
   * present timings leave room at, and last any whose loops have slack.
   */
  private boolean lengthen(Arc pair, long amount) {
    long goal = amount - lack(pair);
    for (boolean padded = false; ; padded = true) {
      paths.search(pair.from, true, 0);
      long missing = goal - Math.round(paths.shortest(pair.to));
      int[] path = paths.path(pair.to);
      if (missing <= 0
          || !(pad(path, missing, this::room)
              || pad(path, missing, edge -> slack.free(slack.graph.sites.of(edge)))
              || pad(
                  path,
                  missing,
                  edge -> slack.isOnLoop(slack.graph.sites.of(edge)) ? missing : 0))) {
        return padded;
      }
    }
  }

  /**
   * What an edge's pin may take without lengthening the pair's longest path. Unlike the paper's
   * pairs, ours share pins, so the pad can lengthen another pair's. Two pairs would then outbid
   * each other for ever, unless a loop or the present timings limit the pin.
   */
  private long room(int edge) {
    int site = slack.graph.sites.of(edge);
    long room = (long) paths.room(edge);
    long free = slack.free(site);
    return room <= free || rounds <= UNCHECKED_ROUNDS || slack.isOnLoop(site) ? room : free;
  }

  private boolean pad(int[] path, long amount, IntToLongFunction room) {
    long missing = amount;
    for (int i = path.length - 1; i >= 0 && missing > 0; i--) {
      int site = slack.graph.sites.of(path[i]);
      long wish = site == Sites.NONE ? 0 : Math.min(missing, room.applyAsLong(path[i]));
      if (wish > amount / SMALLEST_SHARE) {
        missing -= slack.add(site, wish);
      }
    }
    return missing < amount;
  }
}
