package org.skewlab.testing;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.cycle.TarjanSimpleCycles;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.skewlab.design.ClockPoints;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;

/**
 * The papers' register-pair formulation, solved without the timing engine: by listing every cycle,
 * or as a linear program.
 */
public final class PairOracle {
  /** {@code timing[to] - timing[from] <= periods * T + delay - deviation * |delay|}. */
  public record Constraint(int from, int to, int periods, Rational delay) {
    Rational spread() {
      return delay.max(Rational.ZERO.minus(delay));
    }

    /** The right-hand side at a period. */
    public Rational allowed(Rational period, Tolerance tolerance) {
      Rational used = periods < 0 ? period.plus(tolerance.periodRange()) : period;
      return used.times(Rational.of(periods))
          .plus(delay)
          .minus(spread().times(tolerance.deviation()));
    }
  }

  /** The periods that work. */
  public record Interval(Rational low, Optional<Rational> high) {}

  /** What a linear program seeks. */
  public enum Goal {
    LEAST_PERIOD,
    MOST_SLACK,
    MOST_DEVIATION,
    LEAST_SKEW
  }

  private final Design design;
  private final List<Constraint> constraints = new ArrayList<>();

  public PairOracle(Design design) {
    this.design = design;
    for (PairTable.Pair pair :
        design.circuit() instanceof PairTable table ? table.pairs() : pairs(design)) {
      constraints.add(
          new Constraint(
              pair.to(),
              pair.from(),
              pair.setupCycles(),
              Rational.of(-pair.max(), design.ticksPerUnit())));
      constraints.add(
          new Constraint(
              pair.from(),
              pair.to(),
              -pair.holdCycles(),
              Rational.of(pair.min(), design.ticksPerUnit())));
    }
  }

  public List<Constraint> constraints() {
    return constraints;
  }

  /** The longest and shortest path for every launched net and every end point. */
  private static List<PairTable.Pair> pairs(Design design) {
    Netlist netlist = (Netlist) design.circuit();
    List<PairTable.Pair> pairs = new ArrayList<>();
    for (int source = 0; source < netlist.firstLogicNet(); source++) {
      Map<Integer, long[]> reach = new HashMap<>(Map.of(source, new long[2]));
      for (int net = netlist.firstLogicNet(); net < netlist.netCount(); net++) {
        for (int pin = 0; pin < netlist.faninCount(net); pin++) {
          long[] before = reach.get(netlist.fanin(net, pin));
          long delay = design.gateDelay(net);
          if (before != null) {
            reach.merge(
                net,
                new long[] {before[0] + delay, before[1] + delay},
                (a, b) -> new long[] {Math.min(a[0], b[0]), Math.max(a[1], b[1])});
          }
        }
      }
      for (int end = 0; end < netlist.registerCount() + netlist.outputCount(); end++) {
        int output = end - netlist.registerCount();
        long[] delays =
            reach.get(
                output < 0
                    ? netlist.fanin(netlist.registerNet(end), 0)
                    : netlist.outputNet(output));
        if (delays != null) {
          ClockPoints points = design.clockPoints();
          pairs.add(
              new PairTable.Pair(
                  points.launching(source),
                  output < 0 ? end : points.ofOutput(output),
                  delays[0],
                  delays[1],
                  1,
                  0));
        }
      }
    }
    return pairs;
  }

  /** The feasible periods, from every simple cycle of the chosen constraints. */
  public Optional<Interval> periodsByBruteForce(Tolerance tolerance, Predicate<Constraint> chosen) {
    Graph<Integer, Integer> graph = new DefaultDirectedGraph<>(null, null, false);
    // Each constraint is a node of its own between its ends, so that parallel ones stay distinct.
    List<Constraint> kept = constraints.stream().filter(chosen).distinct().toList();
    for (int i = 0; i < kept.size(); i++) {
      Graphs.addAllVertices(graph, List.of(i, ~kept.get(i).from(), ~kept.get(i).to()));
      graph.addEdge(~kept.get(i).from(), i, 2 * i);
      graph.addEdge(i, ~kept.get(i).to(), 2 * i + 1);
    }
    Rational low = Rational.ZERO;
    Rational high = null;
    for (List<Integer> cycle : new TarjanSimpleCycles<>(graph).findSimpleCycles()) {
      List<Constraint> steps = cycle.stream().filter(node -> node >= 0).map(kept::get).toList();
      int periods = steps.stream().mapToInt(Constraint::periods).sum();
      Rational weight =
          steps.stream()
              .map(step -> step.allowed(Rational.ZERO, tolerance))
              .reduce(Rational.ZERO, Rational::plus);
      if (periods == 0 && weight.signum() < 0) {
        return Optional.empty();
      }
      if (periods > 0) {
        low = low.max(weight.dividedBy(Rational.of(-periods)));
      } else if (periods < 0) {
        Rational bound = weight.dividedBy(Rational.of(-periods));
        high = high == null || bound.compareTo(high) < 0 ? bound : high;
      }
    }
    return high != null && high.compareTo(low) < 0
        ? Optional.empty()
        : Optional.of(new Interval(low, Optional.ofNullable(high)));
  }

  /** The optimum by GLOP. The goal's own quantity is free, and the other arguments are fixed. */
  public OptionalDouble solve(Goal goal, double period, Tolerance tolerance, double slack) {
    Loader.loadNativeLibraries();
    MPSolver lp = MPSolver.createSolver("GLOP");
    double far = 1e6;
    MPVariable clock =
        goal == Goal.LEAST_PERIOD ? lp.makeNumVar(0, far, "") : lp.makeNumVar(period, period, "");
    MPVariable kept =
        goal == Goal.MOST_SLACK ? lp.makeNumVar(0, far, "") : lp.makeNumVar(slack, slack, "");
    double given = tolerance.deviation().toDouble();
    MPVariable deviation =
        goal == Goal.MOST_DEVIATION ? lp.makeNumVar(0, 1, "") : lp.makeNumVar(given, given, "");
    int points = design.clockPoints().count();
    MPVariable[] late = lp.makeNumVarArray(points, 0, far);
    MPVariable[] early = lp.makeNumVarArray(points, 0, far);
    design
        .clockPoints()
        .reference()
        .ifPresent(ports -> List.of(late, early).forEach(side -> side[ports].setUb(0)));
    for (Constraint constraint : constraints) {
      double range = Math.min(0, constraint.periods()) * tolerance.periodRange().toDouble();
      MPConstraint row =
          lp.makeConstraint(-MPSolver.infinity(), constraint.delay().toDouble() + range + 1e-9);
      if (constraint.from() != constraint.to()) {
        row.setCoefficient(late[constraint.to()], 1);
        row.setCoefficient(early[constraint.to()], -1);
        row.setCoefficient(late[constraint.from()], -1);
        row.setCoefficient(early[constraint.from()], 1);
      }
      row.setCoefficient(clock, -constraint.periods());
      row.setCoefficient(kept, 1);
      row.setCoefficient(deviation, constraint.spread().toDouble());
    }
    List<MPVariable> sought =
        switch (goal) {
          case LEAST_PERIOD -> List.of(clock);
          case MOST_SLACK -> List.of(kept);
          case MOST_DEVIATION -> List.of(deviation);
          case LEAST_SKEW -> Stream.concat(Arrays.stream(late), Arrays.stream(early)).toList();
        };
    sought.forEach(variable -> lp.objective().setCoefficient(variable, 1));
    lp.objective().setOptimizationDirection(goal == Goal.MOST_SLACK || goal == Goal.MOST_DEVIATION);
    OptionalDouble optimum =
        lp.solve() == MPSolver.ResultStatus.OPTIMAL
            ? OptionalDouble.of(lp.objective().value())
            : OptionalDouble.empty();
    lp.delete();
    return optimum;
  }
}
