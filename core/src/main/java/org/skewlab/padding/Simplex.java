package org.skewlab.padding;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.skewlab.method.Budget;

/**
 * A linear program over paths of a {@link PadGraph}, in GLOP's dual simplex. GLOP resumes from its
 * last basis only if the columns stay as they were, so they are made in advance and handed out as
 * rows come to need them.
 */
final class Simplex implements AutoCloseable {
  private static final String SETTINGS =
      "use_preprocessing:false use_scaling:false use_dual_simplex:true"
          + " change_status_to_imprecise:false max_number_of_iterations:";
  private static final int PIVOTS_BETWEEN_DEADLINE_CHECKS = 5000;

  private record Row(MPConstraint constraint, int tail, int head) {}

  private final PadGraph graph;
  private final MPSolver solver;
  private final MPObjective objective;
  private final MPVariable period;
  private final Deque<MPVariable> spareNodes = new ArrayDeque<>();
  private final Deque<MPVariable> sparePads = new ArrayDeque<>();
  private final Int2ObjectMap<MPVariable> nodes = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectMap<MPVariable> pads = new Int2ObjectLinkedOpenHashMap<>();
  private final List<Row> rows = new ArrayList<>();
  private final int nodeRoom;
  private final int siteRoom;

  /** An empty program with room for this many nodes and sites. */
  Simplex(PadGraph graph, int nodeRoom, int siteRoom) {
    this.graph = graph;
    this.nodeRoom = nodeRoom;
    this.siteRoom = siteRoom;
    Loader.loadNativeLibraries();
    solver = new MPSolver("pads", MPSolver.OptimizationProblemType.GLOP_LINEAR_PROGRAMMING);
    solver.setSolverSpecificParametersAsString(SETTINGS + PIVOTS_BETWEEN_DEADLINE_CHECKS);
    objective = solver.objective();
    period = solver.makeNumVar(0, Double.POSITIVE_INFINITY, "");
    for (int i = 0; i < nodeRoom; i++) {
      spareNodes.add(solver.makeNumVar(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, ""));
    }
    for (int i = 0; i < siteRoom; i++) {
      sparePads.add(solver.makeNumVar(0, Double.POSITIVE_INFINITY, ""));
      objective.setCoefficient(sparePads.getLast(), 1);
    }
  }

  boolean hasRoom(int nodeCount, int siteCount) {
    return nodeCount <= nodeRoom && siteCount <= siteRoom;
  }

  int rowCount() {
    return rows.size();
  }

  /** Demands that the path's head lies at most its length after its tail. */
  void addPath(IntList path) {
    MPConstraint row = solver.makeConstraint();
    double base = 0;
    double periods = 0;
    for (int i = 0; i < path.size(); i++) {
      int edge = path.getInt(i);
      base += graph.base(edge);
      periods += graph.edges.periods(edge);
      if (graph.sites.of(edge) != Sites.NONE) {
        row.setCoefficient(pad(graph.sites.of(edge)), -graph.effect(edge));
      }
    }
    row.setUb(base);
    row.setCoefficient(period, -periods);
    int tail = graph.edges.tail(path.getInt(0));
    int head = graph.edges.head(path.getInt(path.size() - 1));
    if (tail != head) {
      row.setCoefficient(nodes.computeIfAbsent(head, node -> spareNodes.remove()), 1);
      row.setCoefficient(nodes.computeIfAbsent(tail, node -> spareNodes.remove()), -1);
    }
    rows.add(new Row(row, tail, head));
  }

  void limit(int site, double least, double most) {
    pad(site).setBounds(least, most);
  }

  /** Sets what a unit of pad costs, which is 1 at first. */
  void pricePads(double price) {
    pads.values().forEach(pad -> objective.setCoefficient(pad, price));
  }

  /** Minimises the pads plus the priced period, and returns false if the rows conflict. */
  boolean solve(double leastPeriod, double periodPrice, Budget budget) {
    period.setLb(leastPeriod);
    objective.setCoefficient(period, periodPrice);
    MPSolver.ResultStatus status;
    do {
      budget.checkDeadline();
      status = solver.solve();
    } while (status == MPSolver.ResultStatus.NOT_SOLVED
        || status == MPSolver.ResultStatus.FEASIBLE);
    if (status != MPSolver.ResultStatus.OPTIMAL && status != MPSolver.ResultStatus.INFEASIBLE) {
      throw new IllegalStateException("the padding program ended as " + status);
    }
    return status == MPSolver.ResultStatus.OPTIMAL;
  }

  double period() {
    return period.solutionValue();
  }

  /** The pad of every site. */
  double[] pads() {
    double[] values = new double[graph.sites.count()];
    for (Int2ObjectMap.Entry<MPVariable> pad : pads.int2ObjectEntrySet()) {
      values[pad.getIntKey()] = Math.max(0, pad.getValue().solutionValue());
    }
    return values;
  }

  /** How fast the objective rises with a site's pad. */
  double marginalCost(int site) {
    return pad(site).reducedCost();
  }

  /** The clock points at the ends of the rows that prove the optimum. */
  SortedSet<Integer> bindingPoints() {
    SortedSet<Integer> ends = new TreeSet<>();
    for (Row row : rows) {
      if (Math.abs(row.constraint().dualValue()) > PadGraph.PRECISION) {
        ends.addAll(List.of(row.tail(), row.head()));
      }
    }
    return ends.headSet(graph.edges.pointCount());
  }

  private MPVariable pad(int site) {
    return pads.computeIfAbsent(site, key -> sparePads.remove());
  }

  @Override
  public void close() {
    solver.delete();
  }
}
