package org.skewlab.solver;

import com.google.ortools.Loader;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.Literal;
import com.google.ortools.sat.SatParameters;
import java.util.Arrays;
import java.util.function.Consumer;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;

/**
 * Runs CP-SAT on one core, within an effort that all of a method's models share. The effort is the
 * solver's deterministic time, and the deadline only abandons the trial.
 */
public final class ExactSearch {

  /** What one run found. */
  public static final class Answer {
    private final CpSolver solver;
    private final CpSolverStatus status;

    private Answer(CpSolver solver, CpSolverStatus status) {
      this.solver = solver;
      this.status = status;
    }

    public boolean found() {
      return status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE;
    }

    public boolean impossible() {
      return status == CpSolverStatus.INFEASIBLE;
    }

    /**
     * A proven lower bound for a model that admits only objectives below {@code toBeat}, which a
     * known solution has.
     */
    public long bound(long toBeat) {
      return impossible()
          ? toBeat
          : Math.min(toBeat, (long) Math.ceil(solver.bestObjectiveBound() - 1e-6));
    }

    public long value(LinearArgument variable) {
      return solver.value(variable);
    }

    public long[] values(LinearArgument[] variables) {
      return Arrays.stream(variables).mapToLong(solver::value).toArray();
    }

    public boolean holds(Literal literal) {
      return solver.booleanValue(literal);
    }

    /** The place of the one literal that holds. */
    public int choice(Literal[] literals) {
      int place = 0;
      while (!holds(literals[place])) {
        place++;
      }
      return place;
    }
  }

  private final Budget budget;
  private double left;

  public ExactSearch(double effort, Budget budget) {
    this.budget = budget;
    left = effort;
  }

  /** An empty model. The solver's native library is loaded only now. */
  public static CpModel newModel() {
    Loader.loadNativeLibraries();
    return new CpModel();
  }

  /** Literals of which exactly one holds. */
  public static Literal[] oneOf(CpModel model, int count) {
    Literal[] literals = new Literal[count];
    Arrays.setAll(literals, place -> model.newBoolVar(""));
    model.addExactlyOne(literals);
    return literals;
  }

  public boolean hasEffort() {
    return left > 0;
  }

  /** Solves with this share of the effort that is left. */
  public Answer solve(CpModel model, double share, Consumer<SatParameters.Builder> tuning) {
    CpSolver solver = new CpSolver();
    tuning.accept(
        solver
            .getParameters()
            .setNumWorkers(1)
            .setRandomSeed(Long.hashCode(budget.seed()) & Integer.MAX_VALUE)
            .setCatchSigintSignal(false)
            .setAbsoluteGapLimit(0)
            .setMaxDeterministicTime(Math.max(0, left * share)));
    CpSolverStatus status =
        SolverThread.await(() -> solver.solve(model), solver::stopSearch, budget);
    if (status == CpSolverStatus.MODEL_INVALID) {
      throw new InputException(
          "the solver refused its model; give the library and the period fewer decimal places ("
              + model.validate().lines().findFirst().orElse("")
              + ")");
    }
    left -= solver.response().getDeterministicTime();
    return new Answer(solver, status);
  }
}
