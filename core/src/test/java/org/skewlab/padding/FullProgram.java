package org.skewlab.padding;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.skewlab.design.ClockPoints;
import org.skewlab.design.Design;
import org.skewlab.netlist.Netlist;

/**
 * Tu, Huang and Cheng's whole linear program, written straight from a netlist: an earliest and a
 * latest arrival for each gate, and a pad for each pin. It shares no code with the method.
 */
public final class FullProgram implements AutoCloseable {
  private static final double FREE = Double.POSITIVE_INFINITY;

  private final MPSolver solver;
  private final MPVariable[] early;
  private final MPVariable[] late;

  /** The program for the periods from {@code period} to {@code period + range}. */
  public FullProgram(String solverName, Design design, double period, double range) {
    Loader.loadNativeLibraries();
    solver = MPSolver.createSolver(solverName);
    if (solverName.startsWith("HIGHS")) {
      solver.setSolverSpecificParametersAsString("output_flag=false");
    }
    Netlist netlist = (Netlist) design.circuit();
    ClockPoints points = design.clockPoints();
    MPVariable[] timing = solver.makeNumVarArray(points.count(), -FREE, FREE);
    points.reference().ifPresent(ports -> timing[ports].setBounds(0, 0));
    early = new MPVariable[netlist.netCount()];
    late = new MPVariable[early.length];
    for (int net = 0; net < early.length; net++) {
      boolean launched = net < netlist.firstLogicNet();
      early[net] = launched ? timing[points.launching(net)] : solver.makeNumVar(-FREE, FREE, "");
      late[net] = launched ? early[net] : solver.makeNumVar(-FREE, FREE, "");
    }
    for (int net = netlist.inputCount(); net < early.length; net++) {
      int reader = net;
      double delay = (double) design.gateDelay(net) / design.ticksPerUnit();
      boolean trimmed = netlist.isTrimmed(net);
      double longest = delay - (trimmed || net < netlist.firstLogicNet() ? period : 0);
      double shortest = delay - (trimmed ? period + range : 0);
      IntStream.range(0, netlist.faninCount(net))
          .map(pin -> netlist.fanin(reader, pin))
          .distinct()
          .forEach(source -> pin(source, early[reader], shortest, late[reader], longest));
    }
    for (int output = 0; output < netlist.outputCount(); output++) {
      MPVariable capture = timing[points.ofOutput(output)];
      pin(netlist.outputNet(output), capture, 0, capture, -period);
    }
  }

  /** The least total padding; empty if there is none. */
  public static OptionalDouble optimum(Design design, double period, double range) {
    try (FullProgram program = new FullProgram("GLOP", design, period, range)) {
      return program.solve(Integer.MAX_VALUE);
    }
  }

  /** Empty if there is no solution, or time ran out. */
  OptionalDouble solve(long milliseconds) {
    solver.setTimeLimit(milliseconds);
    return solver.solve() == MPSolver.ResultStatus.OPTIMAL
        ? OptionalDouble.of(solver.objective().value())
        : OptionalDouble.empty();
  }

  private void pin(int source, MPVariable first, double shortest, MPVariable last, double longest) {
    MPVariable pad = solver.makeNumVar(0, FREE, "");
    solver.objective().setCoefficient(pad, 1);
    difference(solver.makeConstraint(-FREE, shortest), first, early[source], pad);
    difference(solver.makeConstraint(longest, FREE), last, late[source], pad);
  }

  private static void difference(MPConstraint row, MPVariable to, MPVariable from, MPVariable pad) {
    row.setCoefficient(to, 1);
    row.setCoefficient(from, row.getCoefficient(from) - 1);
    row.setCoefficient(pad, -1);
  }

  @Override
  public void close() {
    solver.delete();
  }
}
