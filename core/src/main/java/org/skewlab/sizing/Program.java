package org.skewlab.sizing;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;
import org.skewlab.solver.SolverThread;
import org.skewlab.sta.Stage;

/**
 * The integer linear program of Kawaguchi and Kohira over a {@link LinearModel}, in SCIP: a 0-1
 * variable for each cell of each instance, a time for each node, and a row for each edge. Times are
 * in ps.
 */
final class Program implements AutoCloseable {
  /** What SCIP has shown. A bound of infinity says that there is no solution. */
  record Answer(Optional<int[]> choices, double bound, long nodes) {}

  private static final double PICOSECONDS = 1000;
  private static final double FEMTOFARADS = 1000;

  private final LinearModel model;
  private final Timer timer;
  private final Budget budget;
  private final MPSolver solver;
  private final MPVariable[][] takes;
  private final MPVariable step;
  private final Map<Integer, MPVariable> loads = new HashMap<>();

  Program(Swapping swapping, LinearModel model) {
    this.model = model;
    timer = swapping.timer;
    budget = swapping.budget;
    Loader.loadNativeLibraries();
    solver = new MPSolver("map", MPSolver.OptimizationProblemType.SCIP_MIXED_INTEGER_PROGRAMMING);
    takes = new MPVariable[timer.choices.length][];
    for (int instance = 0; instance < takes.length; instance++) {
      MPConstraint one = solver.makeConstraint(1, 1);
      takes[instance] = new MPVariable[timer.choiceCount(instance)];
      for (int choice = 0; choice < takes[instance].length; choice++) {
        takes[instance][choice] =
            solver.makeIntVar(0, Double.isFinite(model.costs[instance][choice]) ? 1 : 0, "");
        one.setCoefficient(takes[instance][choice], 1);
      }
    }
    step = solver.makeNumVar(0, Double.POSITIVE_INFINITY, "");
    CheckGraph graph = swapping.graph;
    MPVariable[] times = new MPVariable[graph.nodes];
    Arrays.setAll(
        times, node -> solver.makeNumVar(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, ""));
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      budget.checkDeadline();
      MPConstraint row =
          solver.makeConstraint(
              PICOSECONDS * graph.fixed[edge] * CheckGraph.TICK, Double.POSITIVE_INFINITY);
      add(row, times[graph.heads[edge]], 1);
      add(row, times[graph.tails[edge]], -1);
      add(row, step, (double) graph.steps[edge]);
      if (graph.stages[edge] != Stage.NONE) {
        subtractWeight(row, graph.stages[edge]);
      }
    }
  }

  /** The first program: the least step, up to this many ticks. */
  void minimiseStep(double most) {
    step.setUb(PICOSECONDS * most * CheckGraph.TICK);
    solver.objective().setCoefficient(step, 1);
  }

  /** The second: the least cost at a step. The objective is the cost times the scale. */
  void minimiseCost(double ticks, double scale) {
    step.setBounds(PICOSECONDS * ticks * CheckGraph.TICK, PICOSECONDS * ticks * CheckGraph.TICK);
    solver.objective().setOffset(scale * model.rest);
    for (int instance = 0; instance < takes.length; instance++) {
      for (int choice = 0; choice < takes[instance].length; choice++) {
        double cost = model.costs[instance][choice];
        solver
            .objective()
            .setCoefficient(takes[instance][choice], Double.isFinite(cost) ? scale * cost : 0);
      }
    }
  }

  /** Demands that some instance take a choice outside its set. */
  void exclude(Map<Integer, BitSet> sets) {
    MPConstraint row = solver.makeConstraint(1, Double.POSITIVE_INFINITY);
    sets.forEach(
        (instance, set) -> {
          for (int choice = set.nextClearBit(0);
              choice < takes[instance].length;
              choice = set.nextClearBit(choice + 1)) {
            row.setCoefficient(takes[instance][choice], 1);
          }
        });
  }

  /** Searches at most this many nodes, from choices that may be a solution. */
  Answer solve(long mostNodes, Optional<int[]> hint) {
    solver.reset();
    hint.ifPresent(
        choices -> {
          MPVariable[] taken =
              IntStream.range(0, takes.length)
                  .mapToObj(instance -> takes[instance][choices[instance]])
                  .toArray(MPVariable[]::new);
          solver.setHint(taken, DoubleStream.generate(() -> 1).limit(taken.length).toArray());
        });
    solver.setSolverSpecificParametersAsString(
        "misc/catchctrlc = FALSE\n"
            + "separating/maxroundsroot = 10\n"
            + "separating/maxrounds = 0\n"
            + "presolving/maxrestarts = 1\n"
            + "branching/relpscost/maxreliable = 1\n"
            + "limits/totalnodes = "
            + mostNodes
            + "\n");
    MPSolver.ResultStatus status = await();
    if (status == MPSolver.ResultStatus.INFEASIBLE) {
      return new Answer(Optional.empty(), Double.POSITIVE_INFINITY, 0);
    } else if (status != MPSolver.ResultStatus.OPTIMAL
        && status != MPSolver.ResultStatus.FEASIBLE) {
      return new Answer(Optional.empty(), Double.NEGATIVE_INFINITY, mostNodes);
    }
    int[] choices = new int[takes.length];
    for (int instance = 0; instance < takes.length; instance++) {
      for (int choice = 0; choice < takes[instance].length; choice++) {
        choices[instance] =
            takes[instance][choice].solutionValue() > 0.5 ? choice : choices[instance];
      }
    }
    return new Answer(Optional.of(choices), solver.objective().bestBound(), solver.nodes());
  }

  @Override
  public void close() {
    solver.delete();
  }

  private void subtractWeight(MPConstraint row, int s) {
    Stage stage = timer.stages[s];
    if (stage.instance() == Stage.NONE) {
      row.setLb(row.lb() + PICOSECONDS * model.own[s][0]);
    } else {
      subtract(row, stage.instance(), PICOSECONDS, model.own[s]);
    }
    if (model.perSlew[s] != 0) {
      subtract(
          row,
          model.driver(stage.from()),
          PICOSECONDS * model.perSlew[s],
          model.slews[stage.from()]);
    }
    if (model.perLoad[s] != 0) {
      add(
          row,
          loads.computeIfAbsent(stage.to(), this::load),
          -PICOSECONDS / FEMTOFARADS * model.perLoad[s]);
    }
  }

  private MPVariable load(int signal) {
    MPVariable load = solver.makeNumVar(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, "");
    double wire = FEMTOFARADS * timer.model.load(signal, 0);
    MPConstraint sum = solver.makeConstraint(wire, wire);
    add(sum, load, 1);
    for (int pin : timer.pinsOnNet[signal / timer.lanes]) {
      int instance = pin / Timer.PINS;
      double[] pinLoads = new double[takes[instance].length];
      Arrays.setAll(
          pinLoads,
          choice -> timer.model.pinLoad(instance, choice, pin % Timer.PINS, signal % timer.lanes));
      subtract(sum, instance, FEMTOFARADS, pinLoads);
    }
    return load;
  }

  private void subtract(MPConstraint row, int instance, double factor, double[] values) {
    for (int choice = 0; choice < values.length; choice++) {
      add(row, takes[instance][choice], -factor * values[choice]);
    }
  }

  private static void add(MPConstraint row, MPVariable variable, double coefficient) {
    row.setCoefficient(variable, row.getCoefficient(variable) + coefficient);
  }

  private MPSolver.ResultStatus await() {
    MPSolverParameters exact = new MPSolverParameters();
    exact.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
    return SolverThread.await(() -> solver.solve(exact), solver::interruptSolve, budget);
  }
}
