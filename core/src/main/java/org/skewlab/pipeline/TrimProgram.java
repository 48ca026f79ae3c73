package org.skewlab.pipeline;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.skewlab.design.ClockPoints;
import org.skewlab.method.Budget;
import org.skewlab.netlist.Netlist;
import org.skewlab.solver.SolverThread;

/**
 * The choice of registers and pads together under abstract delays, as a mixed-integer program.
 *
 * <p>Each net has an earliest and a latest arrival. An intermediate register needs no timing of its
 * own: with arrivals {@code e, l} before it and {@code E, L} after it, some timing exists exactly
 * if {@code l - T <= e}, {@code l - T <= L}, {@code E <= L} and {@code E <= e}. The first three
 * also hold once it is removed, and the last becomes {@code E <= e - (T + range)}. One term thus
 * tells the cases apart, and the relaxation is tight enough to branch on.
 */
final class TrimProgram implements AutoCloseable {
  private static final double FREE = Double.POSITIVE_INFINITY;

  final MPSolver solver;

  /** For each intermediate register, 1 if it is removed. The objective is the area saved. */
  final MPVariable[] removed;

  private final GatePipeline pipeline;
  private final MPVariable[] early;
  private final MPVariable[] late;

  /** The program in a solver, which relaxes it unless it knows of integers. */
  TrimProgram(GatePipeline pipeline, Goal goal, boolean integers) {
    this.pipeline = pipeline;
    Loader.loadNativeLibraries();
    // Even naming a problem type calls the native library, so it must come after the loading.
    solver =
        new MPSolver(
            "trim",
            integers
                ? MPSolver.OptimizationProblemType.SCIP_MIXED_INTEGER_PROGRAMMING
                : MPSolver.OptimizationProblemType.GLOP_LINEAR_PROGRAMMING);
    early = new MPVariable[pipeline.netlist.netCount()];
    late = new MPVariable[early.length];
    removed = solver.makeBoolVarArray(pipeline.count());
    constrain(goal.period().toDouble(), goal.period().plus(goal.range()).toDouble());
  }

  /** Says whether a solution was found. */
  boolean solve(Budget budget) {
    MPSolverParameters parameters = new MPSolverParameters();
    parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
    MPSolver.ResultStatus status =
        SolverThread.await(() -> solver.solve(parameters), solver::interruptSolve, budget);
    return status == MPSolver.ResultStatus.OPTIMAL || status == MPSolver.ResultStatus.FEASIBLE;
  }

  /** The registers that the last solution removes. */
  BitSet choice() {
    BitSet choice = new BitSet();
    for (int register = 0; register < removed.length; register++) {
      choice.set(register, removed[register].solutionValue() > 0.5);
    }
    return choice;
  }

  private void constrain(double shortest, double longest) {
    Netlist netlist = pipeline.netlist;
    ClockPoints points = pipeline.design.clockPoints();
    MPVariable[] timings = solver.makeNumVarArray(points.count(), -FREE, FREE);
    points.reference().ifPresent(ports -> timings[ports].setBounds(0, 0));
    BitSet intermediate = new BitSet();
    IntStream.range(0, removed.length).map(pipeline::net).forEach(intermediate::set);
    for (int net = 0; net < early.length; net++) {
      boolean clocked = net < netlist.firstLogicNet() && !intermediate.get(net);
      early[net] = clocked ? timings[points.launching(net)] : solver.makeNumVar(-FREE, FREE, "");
      late[net] = clocked ? early[net] : solver.makeNumVar(-FREE, FREE, "");
    }
    for (int net = netlist.inputCount(); net < early.length; net++) {
      int reader = net;
      double delay = (double) pipeline.design.gateDelay(net) / netlist.ticksPerUnit();
      boolean trimmed = netlist.isTrimmed(net);
      for (int source :
          IntStream.range(0, intermediate.get(net) ? 0 : netlist.faninCount(net))
              .map(pin -> netlist.fanin(reader, pin))
              .distinct()
              .toArray()) {
        pin(
            source,
            early[net],
            delay - (trimmed ? longest : 0),
            late[net],
            delay - (trimmed || net < netlist.firstLogicNet() ? shortest : 0));
      }
    }
    for (int output = 0; output < netlist.outputCount(); output++) {
      MPVariable timing = timings[points.ofOutput(output)];
      pin(netlist.outputNet(output), timing, 0, timing, -shortest);
    }
    for (int register = 0; register < removed.length; register++) {
      int net = pipeline.net(register);
      int data = netlist.fanin(net, 0);
      pin(data, early[net], 0, late[net], -shortest).setCoefficient(removed[register], longest);
      atMost(early[net], late[net], 0);
      atMost(late[data], early[data], shortest);
      solver.objective().setCoefficient(removed[register], pipeline.area(register));
    }
    solver.objective().setMaximization();
  }

  /** Leads a net through a pad to these arrivals, and returns the row of the earliest. */
  private MPConstraint pin(int net, MPVariable first, double least, MPVariable last, double most) {
    MPConstraint hold = atMost(first, early[net], least);
    MPConstraint setup = atMost(late[net], last, -most);
    MPVariable pad = solver.makeNumVar(0, FREE, "");
    solver.objective().setCoefficient(pad, -1);
    hold.setCoefficient(pad, -1);
    setup.setCoefficient(pad, 1);
    return hold;
  }

  private MPConstraint atMost(MPVariable one, MPVariable other, double difference) {
    MPConstraint row = solver.makeConstraint(-FREE, difference);
    row.setCoefficient(one, 1);
    row.setCoefficient(other, row.getCoefficient(other) - 1);
    return row;
  }

  @Override
  public void close() {
    solver.delete();
  }
}
