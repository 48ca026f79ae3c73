package org.skewlab.padding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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
 * pads leave negative, and adds their edges. A run of edges without a branch makes one row. The
 * model is a relaxation of the whole program, so pads that leave no negative cycle are optimal.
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
  private static final int SPARE_COLUMNS = 50;

  private record Limits(double least, double most) {}

  private final PadGraph graph;
  private final ConstraintEdges edges;
  private final Budget budget;
  private final BitSet modelled = new BitSet();
  private final BitSet sites = new BitSet();
  private final BitSet entered = new BitSet();
  private final BitSet junctions = new BitSet();

  /** A modelled edge that leaves each node, plus 1. */
  private final int[] exit;

  /** The first and last edge of each row. */
  private final Set<IntList> rows = new HashSet<>();

  private final Map<Integer, Limits> limits = new TreeMap<>();
  private @Nullable Simplex simplex;
  private double price = PERIOD_PRICE;
  private SortedSet<Integer> binding = new TreeSet<>();
  private IntList lastViolated = IntList.of();
  private long work;

  LeastPadding(PadGraph graph, Budget budget) {
    this.graph = graph;
    this.budget = budget;
    edges = graph.edges;
    exit = new int[edges.nodeCount()];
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
  IntList lastViolated() {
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
    work += edges.edgeCount() + 20L * rows.size();
    boolean grown = false;
    for (IntList cycle : graph.violatedCycles(solution.period(), solution.pads())) {
      for (int i = 0; i < cycle.size(); i++) {
        if (!modelled.get(cycle.getInt(i))) {
          add(cycle.getInt(i));
          lastViolated = cycle;
          grown = true;
        }
      }
    }
    if (grown) {
      addRows();
    }
    return grown;
  }

  private void add(int edge) {
    modelled.set(edge);
    int tail = edges.tail(edge);
    int head = edges.head(edge);
    if (tail < edges.pointCount() || exit[tail] != 0) {
      junctions.set(tail);
    }
    if (entered.get(head)) {
      junctions.set(head);
    }
    exit[tail] = edge + 1;
    entered.set(head);
    if (graph.sites.of(edge) != Sites.NONE) {
      sites.set(graph.sites.of(edge));
    }
  }

  /** A row that a new junction splits stays, implied by its halves, until the model is rebuilt. */
  private void addRows() {
    if (simplex == null || !simplex.hasRoom(junctions.cardinality(), sites.cardinality())) {
      close();
      Simplex larger =
          new Simplex(
              graph,
              Math.min(edges.nodeCount(), 3 * junctions.cardinality() + SPARE_COLUMNS),
              Math.min(graph.sites.count(), 3 * sites.cardinality() + SPARE_COLUMNS));
      limits.forEach((site, range) -> larger.limit(site, range.least(), range.most()));
      simplex = larger;
      rows.clear();
    }
    IntArrayList path = new IntArrayList();
    for (int first = modelled.nextSetBit(0); first >= 0; first = modelled.nextSetBit(first + 1)) {
      if (junctions.get(edges.tail(first))) {
        path.clear();
        path.add(first);
        while (!junctions.get(edges.head(path.topInt()))) {
          path.add(exit[edges.head(path.topInt())] - 1);
        }
        if (rows.add(IntList.of(first, path.topInt()))) {
          simplex.addPath(path);
        }
      }
    }
  }

  @Override
  public void close() {
    if (simplex != null) {
      simplex.close();
      simplex = null;
    }
  }
}
