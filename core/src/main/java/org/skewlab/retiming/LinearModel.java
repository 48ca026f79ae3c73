package org.skewlab.retiming;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.skewlab.method.Budget;
import org.skewlab.solver.SolverThread;

/**
 * A mixed-integer program for SCIP, which is limited by counts of nodes and simplex steps, and not
 * by the clock.
 */
final class LinearModel implements AutoCloseable {
  /** A constant plus multiples of variables. */
  static final class Sum {
    private final Map<MPVariable, Integer> terms = new LinkedHashMap<>();
    private long constant;

    Sum(long constant) {
      this.constant = constant;
    }

    Sum add(int factor, Sum other) {
      other.terms.forEach((variable, own) -> terms.merge(variable, factor * own, Integer::sum));
      constant += factor * other.constant;
      return this;
    }

    boolean isConstant() {
      return terms.isEmpty();
    }

    /** The value in the solution that was found. */
    int value() {
      double value = constant;
      for (Map.Entry<MPVariable, Integer> term : terms.entrySet()) {
        value += term.getValue() * term.getKey().solutionValue();
      }
      return (int) Math.round(value);
    }
  }

  /** How a run ended. */
  enum Status {
    OPTIMAL,
    FEASIBLE,
    IMPOSSIBLE,
    UNKNOWN
  }

  /**
   * The objective is whole, and the model is a network with few other rows. Presolving, cutting
   * planes and strong branching cost more than they save, and the simplex steps would not count
   * them. The propagator genvbounds fails in a run that is resumed.
   */
  private static final String SETTINGS =
      """
      limits/absgap = 0.99
      limits/gap = 0
      misc/catchctrlc = FALSE
      presolving/maxrounds = 0
      presolving/maxrestarts = 0
      separating/maxrounds = 0
      separating/maxroundsroot = 0
      propagating/genvbounds/freq = -1
      branching/pscost/priority = 100000
      """;

  /** The heuristics that solve programs of their own, for which the same holds. */
  private static final String HEURISTICS_OFF =
      Stream.of(
              "rens rins alns crossover gins feaspump locks clique vbounds shiftandpropagate undercover intshifting conflictdiving farkasdiving coefdiving distributiondiving fracdiving guideddiving linesearchdiving pscostdiving veclendiving adaptivediving objpscostdiving rootsoldiving"
                  .split(" "))
          .map(name -> "heuristics/" + name + "/freq = -1\n")
          .collect(Collectors.joining());

  /** What a run costs besides its rows and steps, with the flows that follow it. */
  private static final long OVERHEAD = 1000;

  private final MPSolver solver;

  LinearModel() {
    Loader.loadNativeLibraries();
    solver = MPSolver.createSolver("SCIP");
  }

  Sum variable(double least, double most, boolean whole) {
    Sum sum = new Sum(0);
    sum.terms.put(solver.makeVar(least, most, whole, ""), 1);
    return sum;
  }

  void requireNotNegative(Sum sum) {
    if (!sum.isConstant() || sum.constant < 0) {
      MPConstraint row = solver.makeConstraint((double) -sum.constant, Double.POSITIVE_INFINITY);
      sum.terms.forEach(row::setCoefficient);
    }
  }

  /** SCIP has no limit on the steps of a whole run, so it is resumed for one node at a time. */
  Status minimise(Sum objective, long mostNodes, long mostWork, Budget budget) {
    objective.terms.forEach(solver.objective()::setCoefficient);
    long mostSteps = Math.max(1, mostWork / (OVERHEAD + solver.numConstraints()) - OVERHEAD);
    Status status = Status.UNKNOWN;
    long steps = 0;
    for (long nodes = 1;
        nodes <= mostNodes
            && steps < mostSteps
            && status != Status.OPTIMAL
            && status != Status.IMPOSSIBLE;
        nodes++) {
      status = resume(nodes, mostSteps - steps, budget);
      steps = solver.iterations();
    }

    return status;
  }

  private Status resume(long nodesInAll, long steps, Budget budget) {
    solver.setSolverSpecificParametersAsString(
        SETTINGS
            + HEURISTICS_OFF
            + "limits/totalnodes = "
            + nodesInAll
            + "\nlp/iterlim = "
            + steps
            + "\nlp/rootiterlim = "
            + steps);
    return switch (SolverThread.await(solver::solve, solver::interruptSolve, budget)) {
      case OPTIMAL -> Status.OPTIMAL;
      case FEASIBLE -> Status.FEASIBLE;
      case INFEASIBLE -> Status.IMPOSSIBLE;
      default -> Status.UNKNOWN;
    };
  }

  /** The work of the last run, in a unit that is roughly in proportion to its time. */
  long work() {

    return (OVERHEAD + solver.numConstraints()) * (OVERHEAD + solver.iterations());
  }

  @Override
  public void close() {
    solver.delete();
  }
}
