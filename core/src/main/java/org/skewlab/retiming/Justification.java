package org.skewlab.retiming;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.List;
import org.skewlab.method.Budget;
import org.skewlab.solver.ExactSearch;

/**
 * Finds a past for the circuit that explains its initial state, as a satisfiability problem.
 *
 * <p>The register at place {@code j} of a chain holds its root's value of cycle {@code -j}. A gate
 * with lag {@code r > 0} now computes the cycles {@code -r} to {@code -1} itself, so there its
 * inputs must give what those registers held. Each such cycle of a gate can be given up, which
 * takes one backward step back, and the fewest are.
 */
final class Justification {
  /** In CP-SAT's deterministic seconds. */
  private static final double EFFORT = 10;

  /** The lags that are left. */
  final int[] lags;

  /** The nodes and cycles of the past whose value is 1. */
  final LongOpenHashSet past = new LongOpenHashSet();

  /** Whether {@link #past} explains them. If not, the solver ran out of effort. */
  final boolean solved;

  private final RetimingGraph graph;
  private final CpModel model = ExactSearch.newModel();
  private final Long2ObjectLinkedOpenHashMap<Literal> values = new Long2ObjectLinkedOpenHashMap<>();
  private final Literal[][] steps;

  /** Gives up none of the steps that {@code sure} has, and all the others if the solver fails. */
  Justification(InitialState state, RetimingGraph graph, int[] wish, int[] sure, Budget budget) {
    this.graph = graph;
    lags = wish.clone();
    steps = new Literal[graph.nodes][];
    LinearExprBuilder kept = LinearExpr.newBuilder();
    for (int node = 0; node < graph.nodes; node++) {
      steps[node] = new Literal[state.hasValues(node) ? Math.max(0, wish[node]) : 0];
      for (int step = 0; step < steps[node].length; step++) {
        steps[node][step] = step < sure[node] ? model.trueLiteral() : model.newBoolVar("");
        kept.add(steps[node][step]);
      }
    }
    for (int node = 0; node < graph.nodes; node++) {
      for (int step = 0; step < steps[node].length; step++) {
        explain(node, step, state.function(node));
      }
    }
    model.maximize(kept);
    ExactSearch.Answer answer =
        new ExactSearch(EFFORT, budget)
            .solve(
                model,
                1,
                tuning ->
                    tuning
                        .setOptimizeWithCore(true)
                        .setLinearizationLevel(0)
                        .setCpModelProbingLevel(0)
                        .setSymmetryLevel(0));
    for (int node = 0; node < graph.nodes; node++) {
      if (steps[node].length > 0) {
        lags[node] =
            answer.found()
                ? (int) Arrays.stream(steps[node]).filter(answer::holds).count()
                : Math.min(wish[node], Math.max(0, sure[node]));
      }
    }
    solved = answer.found();
    if (solved) {
      values.keySet().longStream().filter(key -> answer.holds(values.get(key))).forEach(past::add);
    }
  }

  private void explain(int node, int step, GateFunction function) {
    int cycle = -1 - step;
    Literal taken = steps[node][step];
    Literal[] inputs =
        Arrays.stream(graph.nets.inputs[node])
            .mapToObj(net -> read(net, cycle))
            .toArray(Literal[]::new);
    Literal output = function.encode(model, inputs);
    model.addBoolOr(List.of(taken.not(), output.not(), value(node, cycle)));
    model.addBoolOr(List.of(taken.not(), output, value(node, cycle).not()));
    // The steps that are kept must leave no edge a negative depth.
    imply(taken, node, step - 1);
    imply(taken, graph.twin[node], step);
    for (int out = graph.firstOut[node]; out < graph.firstOut[node + 1]; out++) {
      int edge = graph.outEdges[out];
      imply(taken, graph.head[edge], step - graph.weight[edge]);
    }
  }

  private void imply(Literal taken, int node, int step) {
    if (step >= 0) {
      model.addImplication(taken, steps[node][step]);
    }
  }

  private Literal read(int net, int cycle) {
    if (graph.nets.constant[net] != Nets.NONE) {
      return literal(graph.nets.constant[net]);
    }
    Literal value = value(graph.chains.root[net], cycle - graph.chains.depth[net]);
    return graph.chains.inverted.get(net) ? value.not() : value;
  }

  private Literal value(int node, int cycle) {
    int register = graph.chains.register(node, -cycle);
    return register != Nets.NONE
        ? literal(graph.chains.initial(register))
        : values.computeIfAbsent(Nets.pair(node, cycle), (long key) -> model.newBoolVar(""));
  }

  private Literal literal(int bit) {
    return bit == 1 ? model.trueLiteral() : model.falseLiteral();
  }
}
