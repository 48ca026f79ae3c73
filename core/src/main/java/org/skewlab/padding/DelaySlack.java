package org.skewlab.padding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.timing.ConstraintEdges;

/**
 * Pads that grow one at a time and never raise the setup bound above the period. A site's
 * <em>delay-slack</em> (Yoda, Takahashi and Kajitani) is the least slack of the circuit's loops
 * through it. It is found by Dijkstra's algorithm, on lengths that a solution of the setup
 * constraints makes non-negative. Times are whole numbers of {@code 1 / resolution}.
 */
final class DelaySlack {
  private static final long UNLIMITED = Long.MAX_VALUE / 4;
  private static final int GRAINS_A_TICK = 10;
  private static final int MOST_ROUNDS_A_SITE = 20;

  private record Visit(long distance, int node) {}

  final PadGraph graph;
  final double resolution;

  /** The length of each edge, with the pads so far. */
  final long[] lengths;

  /** An amount of which simple fractions of the time unit are multiples. */
  final long grain;

  private final ConstraintEdges edges;
  private final Steps steps;
  private final Budget budget;
  private final long[] pads;
  private final long[] distance;
  private final IntArrayList reached = new IntArrayList();
  private final IntArrayList nearest = new IntArrayList();
  private final int[] lastEdge;

  /** Each node's part. No loop leaves a part, and a search that finds no loop splits one. */
  private final int[] parts;

  /** The sites that are known to have no slack, which hold paths pass again and again. */
  private final BitSet withoutSlack = new BitSet();

  /** No useful pad of cells is longer than all the edges together. */
  private final long longestPad;

  /** Whether a pad passed that, because each buffer's own spread called for more buffers. */
  private boolean ranAway;

  private long[] potential = new long[0];
  private long period;
  private long rounds;
  private int lastPart;

  DelaySlack(PadGraph graph, Rational target, Steps steps, Budget budget) {
    this.graph = graph;
    this.steps = steps;
    this.budget = budget;
    edges = graph.edges;
    double grains = (double) GRAINS_A_TICK * edges.scale(target);
    grain = Math.max(1, (long) (1 / graph.tolerance(target.toDouble()) / grains));
    resolution = grains * grain;
    period = Math.round(target.toDouble() * resolution);
    pads = new long[graph.sites.count()];
    lengths = graph.lengths(target.toDouble(), new double[pads.length], resolution);
    longestPad =
        steps.equals(Steps.IDEAL) ? UNLIMITED : Arrays.stream(lengths).map(Math::abs).sum();
    distance = new long[edges.nodeCount()];
    lastEdge = new int[distance.length];
    parts = new int[distance.length];
    Arrays.fill(distance, UNLIMITED);
    // Buffers that are in already may have made a loop too slow for the target.
    for (long rise = grain; !solveSetup(); rise *= 2) {
      raisePeriod(rise);
    }
  }

  long period() {
    return period;
  }

  /** All 0 if the pads ran away. */
  double[] pads() {
    return Arrays.stream(pads).mapToDouble(pad -> ranAway ? 0 : pad / resolution).toArray();
  }

  /**
   * The most negative of a few cycles; empty if there is none. It is also empty after many more
   * rounds than there are sites, which only pads with a spread of their own can need.
   */
  Optional<int[]> nextCycle() {
    return countsTooManyRounds()
        ? Optional.empty()
        : edges.someNegativeCycles(lengths).stream().max(Comparator.comparingLong(this::deficit));
  }

  /**
   * Likewise, but many cycles from one search, the most negative first. Whole cells, or pads with a
   * spread, can leave a cycle without room, and then only the worst of the moment is given.
   */
  List<int[]> nextCycles() {
    if (!steps.equals(Steps.IDEAL) || graph.cost > graph.gain) {
      return nextCycle().stream().toList();
    }
    return countsTooManyRounds()
        ? List.of()
        : edges.manyNegativeCycles(lengths).stream()
            .map(cycle -> Map.entry(-deficit(cycle), cycle))
            .sorted(Map.Entry.comparingByKey())
            .map(Map.Entry::getValue)
            .toList();
  }

  private boolean countsTooManyRounds() {
    return ranAway || ++rounds > MOST_ROUNDS_A_SITE * (pads.length + 10L);
  }

  long deficit(int[] cycle) {
    return -Arrays.stream(cycle).mapToLong(edge -> lengths[edge]).sum();
  }

  /** The sites on the hold edges among these, in order. */
  int[] holdSites(int[] path) {
    return Arrays.stream(path)
        .filter(graph::isHold)
        .map(graph.sites::of)
        .filter(site -> site != Sites.NONE)
        .toArray();
  }

  /**
   * Adds a site's whole delay-slack, and says whether there was any. A site on no loop has no
   * limit, and gets what the present solution leaves it.
   */
  boolean fill(int site) {
    long slack = slack(site, UNLIMITED);
    return apply(site, slack == UNLIMITED ? free(site) : (long) (slack / graph.cost)) > 0;
  }

  /** The pad that a site can take without moving the present solution. */
  long free(int site) {
    return (long)
        (Arrays.stream(setupEdges(site)).mapToLong(this::reduced).min().orElse(0) / graph.cost);
  }

  boolean isOnLoop(int site) {
    return slack(site, UNLIMITED) < UNLIMITED;
  }

  /** Lengthens a site's hold edges by this much or, if its delay-slack is less, by that. */
  long add(int site, long wish) {
    double wanted = steps.ceiling(site, (pads[site] + Math.ceil(wish / graph.gain)) / resolution);
    long amount = Math.round(wanted * resolution) - pads[site];
    long needed = (long) Math.ceil(amount * graph.cost);
    long slack = slack(site, needed);
    return apply(site, slack >= needed ? amount : (long) (slack / graph.cost));
  }

  /** Mends a negative cycle by one pad, or else by a longer period, as a last resort. */
  void force(int[] cycle) {
    long deficit = deficit(cycle);
    int[] sites = holdSites(cycle);
    for (int site : sites) {
      if (add(site, deficit) > 0) {
        return;
      }
    }
    double periods = Arrays.stream(cycle).mapToDouble(edges::periods).sum();
    double step = sites.length == 0 ? 0 : steps.ceiling(sites[0], 1 / resolution) * resolution;
    double rise = periods > 0 ? deficit / periods : Math.max((double) deficit, step);
    raisePeriod((long) Math.ceil(rise / grain) * grain);
  }

  /** A longer period only lengthens setup edges, so the solution stays one. */
  private void raisePeriod(long rise) {
    period += rise;
    withoutSlack.clear();
    for (int edge = 0; edge < lengths.length; edge++) {
      lengths[edge] += Math.round(edges.periods(edge) * rise);
    }
  }

  private boolean solveSetup() {
    Optional<long[]> solution = edges.setupSolution(lengths);
    solution.ifPresent(values -> potential = values);
    return solution.isPresent();
  }

  private int[] setupEdges(int site) {
    return Arrays.stream(graph.sites.edges(site)).filter(edge -> !graph.isHold(edge)).toArray();
  }

  private long reduced(int edge) {
    return lengths[edge] + potential[edges.tail(edge)] - potential[edges.head(edge)];
  }

  /** The site's delay-slack, or the limit if that is less. */
  private long slack(int site, long limit) {
    if (withoutSlack.get(site)) {
      return 0;
    }
    long slack = limit;
    for (int edge : setupEdges(site)) {
      if (slack > 0 && parts[edges.tail(edge)] == parts[edges.head(edge)]) {
        slack = reduced(edge) + wayBack(edge, slack - reduced(edge), true);
        if (slack == 0) {
          noteTightLoop(edge);
        } else if (slack == UNLIMITED) {
          int part = ++lastPart;
          reached.forEach((int node) -> parts[node] = part);
        }
      }
    }
    return slack;
  }

  /** No site has slack on the loop of this edge and its way back. */
  private void noteTightLoop(int closing) {
    int edge = closing;
    do {
      if (graph.sites.of(edge) != Sites.NONE) {
        withoutSlack.set(graph.sites.of(edge));
      }
      edge = lastEdge[edges.tail(edge)];
    } while (edge != closing);
  }

  /** Adds as much of an amount as can be built, and returns what the hold edges gain. */
  private long apply(int site, long most) {
    int[] setup = setupEdges(site);
    // One loop can pass a site twice, rising and falling, and then takes only a share.
    for (long share = most; share > 0; share /= 2) {
      double total = steps.floor(site, (pads[site] + share) / resolution);
      long amount = Math.round(total * resolution) - pads[site];
      long gained = (long) (amount * graph.gain);
      if (gained <= 0) {
        break;
      }
      long lost = (long) Math.ceil(amount * graph.cost);
      int done = 0;
      while (done < setup.length && shorten(setup[done], lost)) {
        done++;
      }
      if (done == setup.length) {
        pads[site] += amount;
        ranAway |= pads[site] > longestPad;
        Arrays.stream(graph.sites.edges(site))
            .filter(graph::isHold)
            .forEach(edge -> lengths[edge] += gained);
        return gained;
      }
      Arrays.stream(setup, 0, done).forEach(edge -> lengths[edge] += lost);
    }
    return 0;
  }

  /** Shortens a setup edge and moves the solution with it, unless a loop would turn negative. */
  private boolean shorten(int edge, long amount) {
    long excess = amount - reduced(edge);
    if (wayBack(edge, excess, false) < excess) {
      return false;
    }
    reached.forEach((int node) -> potential[node] -= excess - distance[node]);
    lengths[edge] -= amount;
    return true;
  }

  /** The distance from an edge's head back to its tail, or the radius if that is less. */
  private long wayBack(int edge, long radius, boolean withinPart) {
    budget.checkDeadline();
    reached.forEach((int node) -> distance[node] = UNLIMITED);
    reached.clear();
    nearest.clear();
    Queue<Visit> farther = new PriorityQueue<>(Comparator.comparingLong(Visit::distance));
    if (reach(edge, 0, radius)) {
      nearest.push(edges.head(edge));
    }
    int goal = edges.tail(edge);
    long now = 0;
    while (distance[goal] > now && !(nearest.isEmpty() && farther.isEmpty())) {
      if (nearest.isEmpty()) {
        Visit visit = farther.remove();
        now = visit.distance();
        if (now == distance[visit.node()]) {
          nearest.push(visit.node());
        }
      } else {
        scan(nearest.popInt(), radius, withinPart, farther);
      }
    }
    return Math.min(radius, distance[goal]);
  }

  /** Most edges have no slack, and their heads need not wait in the heap. */
  private void scan(int node, long radius, boolean withinPart, Queue<Visit> farther) {
    for (int edge = edges.firstEdge(node); edge < edges.firstEdge(node + 1); edge++) {
      int head = edges.head(edge);
      boolean open = !graph.isHold(edge) && (!withinPart || parts[head] == parts[node]);
      if (open && reach(edge, distance[node] + reduced(edge), radius)) {
        if (distance[head] == distance[node]) {
          nearest.push(head);
        } else {
          farther.add(new Visit(distance[head], head));
        }
      }
    }
  }

  /** Says whether this is the shortest way to the edge's head so far. */
  private boolean reach(int edge, long length, long radius) {
    int node = edges.head(edge);
    if (length >= Math.min(radius, distance[node])) {
      return false;
    } else if (distance[node] == UNLIMITED) {
      reached.add(node);
    }
    distance[node] = length;
    lastEdge[node] = edge;
    return true;
  }
}
