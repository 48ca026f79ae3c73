package org.skewlab.padding;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.skewlab.method.Budget;
import org.skewlab.timing.ConstraintEdges;

/**
 * Finds the least total padding: the linear program of Tu, Huang and Cheng, "Co-synthesis of data
 * paths and clock control paths for minimum-period clock gating", grown from violated cycles.
 *
 * <p>The model starts empty. Each round solves it, asks the timing engine for the cycles that its
 * pads leave negative, and adds their {@link Rows}. It also looks ahead to the cycles that are only
 * just met, which halves the rounds. The model is a relaxation of the whole program, so pads that
 * leave no negative cycle are optimal.
 *
 * <p>The period is a variable with a high price, so that it rises only where no padding will do.
 */
final class LeastPadding implements AutoCloseable {
  /** The least period, from the one asked for, that pads allow, and the least pads there. */
  static final class Solution {
    private final double period;
    private final double[] pads;

    private Solution(double period, double[] pads) {
      this.period = period;
      this.pads = pads;
    }

    double period() {
      return period;
    }

    /** By site. */
    double[] pads() {
      return pads;
    }
  }

  /** What a unit of period costs at first, in units of pad. */
  static final double PERIOD_PRICE = 1e5;

  private static final int PRICE_STEP = 100;
  private static final double HIGHEST_PRICE = 1e11;

  // What solving costs, in edges visited.
  private static final int EDGES_A_ROW = 20;
  private static final int EDGES_A_SOLVE = 30_000;

  /** What the look-ahead takes off each edge outside the model, in tolerances. */
  private static final long LOOK_AHEAD = 100_000;

  private static final int LOOK_AHEAD_PASSES = 2;

  private record Limits(double least, double most) {}

  private final PadGraph graph;
  private final ConstraintEdges edges;
  private final Budget budget;
  private final Rows rows;
  private final Map<Integer, Limits> limits = new TreeMap<>();
  private @Nullable Simplex simplex;
  private double price = PERIOD_PRICE;
  private SortedSet<Integer> binding = new TreeSet<>();
  private int[] lastViolated = {};
  private long work;

  LeastPadding(PadGraph graph, Budget budget) {
    this.graph = graph;
    this.budget = budget;
    edges = graph.edges;
    rows = new Rows(graph);
  }

  /** The optimum at this period or, failing that, above it; empty if no period works. */
  Optional<Solution> solve(double period) {
    Solution solution = new Solution(period, new double[graph.sites.count()]);
    do {
      if (simplex != null) {
        if (!simplex.solve(period, price, budget)) {
          return Optional.empty();
        }
        solution = new Solution(Math.max(period, simplex.period()), simplex.pads());
      }
    } while (grow(solution));
    return Optional.of(solution);
  }

  /** Like {@link #solve}, with a proof that no price would buy a shorter period. */
  Optional<Solution> solveWithLeastPeriod(double period) {
    while (true) {
      Optional<Solution> found = solve(period);
      double tolerance = graph.tolerance(period);
      if (found.isEmpty() || found.get().period() <= period + tolerance) {
        return found;
      }
      Simplex model = Objects.requireNonNull(simplex);
      model.pricePads(0);
      model.solve(period, 1, budget);
      boolean least = model.period() >= found.get().period() - tolerance;
      binding = model.bindingPoints();
      model.pricePads(1);
      if (least || price >= HIGHEST_PRICE) {
        return found;
      }
      price *= PRICE_STEP;
    }
  }

  /** The clock points whose paths raised the period in {@link #solveWithLeastPeriod}. */
  SortedSet<Integer> bindingPoints() {
    return binding;
  }

  /** One of the cycles that were added last. */
  int[] lastViolated() {
    return lastViolated;
  }

  /** Confines the pad of a site that has had one. */
  void limit(int site, double least, double most) {
    limits.put(site, new Limits(least, most));
    Objects.requireNonNull(simplex).limit(site, least, most);
  }

  /** How fast the last optimum's cost rises with the pad of such a site. */
  double marginalCost(int site) {
    return Objects.requireNonNull(simplex).marginalCost(site);
  }

  /** A measure of the effort so far, in edges visited. */
  long work() {
    return work;
  }

  private boolean grow(Solution solution) {
    work += edges.edgeCount() + (long) EDGES_A_ROW * rows.count() + EDGES_A_SOLVE;
    long[] lengths = graph.lenientLengths(solution.period(), solution.pads());
    List<int[]> violated = edges.manyNegativeCycles(lengths);
    if (!rows.add(violated)) {
      return false;
    }
    lastViolated = violated.get(0);
    for (int pass = 0; pass < LOOK_AHEAD_PASSES; pass++) {
      long[] stricter = new long[lengths.length];
      Arrays.setAll(stricter, edge -> lengths[edge] - (rows.contains(edge) ? 0 : LOOK_AHEAD));
      if (!rows.add(edges.manyNegativeCycles(stricter))) {
        break;
      }
    }
    if (simplex == null || !simplex.hasRoom(rows.nodeCount(), rows.siteCount())) {
      close();
      Simplex larger = new Simplex(graph, rows.nodeRoom(), rows.siteRoom());
      limits.forEach((site, range) -> larger.limit(site, range.least(), range.most()));
      simplex = larger;
    }
    while (simplex.rowCount() < rows.count()) {
      simplex.addPath(rows.path(simplex.rowCount()));
    }
    return true;
  }

  @Override
  public void close() {
    if (simplex != null) {
      simplex.close();
      simplex = null;
    }
  }
}
