package org.skewlab.synthesis;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import java.util.Arrays;
import org.skewlab.solver.ExactSearch;

/**
 * The exact model of {@link ControlSignals}: an edge for each signal, and a skew for each point.
 * Arrival times are variables too, so that the solver sums delays along paths before it rounds.
 */
final class SignalModel {
  /** Beyond this many constraints, presolve alone takes longer than the usual effort. */
  private static final int MOST_CONSTRAINTS = 10_000;

  /** Of the effort. Propagating these sums takes up to six times what the solver counts. */
  static final double SHARE = 0.35;

  final CpModel model = ExactSearch.newModel();
  final IntVar[] edges;
  final IntVar[] skews;

  private final ControlSignals signals;

  SignalModel(ControlSignals signals, int mostSteps, long mostSkew) {
    this.signals = signals;
    skews = new IntVar[signals.points];
    Arrays.setAll(skews, point -> model.newIntVar(0, mostSkew, ""));
    edges = new IntVar[signals.pointOf.length];
    Arrays.setAll(
        edges, signal -> model.newIntVar(0, signal == ControlSignals.INPUTS ? 0 : mostSteps, ""));
  }

  static boolean fits(ControlSignals signals, double effort) {
    return signals.constraints.size() <= MOST_CONSTRAINTS * effort / 10;
  }

  /** Adds the constraints, with this many steps from one iteration to the next. */
  void constrain(LinearArgument interval) {
    IntVar[] arrivals = new IntVar[edges.length];
    for (int signal = 0; signal < edges.length; signal++) {
      IntVar skew = skews[signals.pointOf[signal]];
      long latest = Math.multiplyExact(edges[signal].getDomain().max(), signals.period);
      arrivals[signal] = model.newIntVar(0, latest + skew.getDomain().max(), "");
      model.addEquality(
          arrivals[signal],
          LinearExpr.newBuilder().addTerm(edges[signal], signals.period).add(skew));
    }
    for (ControlSignals.Constraint constraint : signals.constraints) {
      IntVar[] ends = constraint.timed() ? arrivals : edges;
      model.addGreaterOrEqual(
          LinearExpr.newBuilder()
              .add(ends[constraint.later()])
              .addTerm(ends[constraint.earlier()], -1)
              .addTerm(
                  interval, constraint.iterations() * (constraint.timed() ? signals.period : 1)),
          constraint.gap());
    }
  }
}
