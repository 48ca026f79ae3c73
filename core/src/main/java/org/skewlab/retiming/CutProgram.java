package org.skewlab.retiming;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.skewlab.retiming.LinearModel.Sum;

/**
 * The fewest registers in a window under the {@link Cut}s known so far, as a mixed-integer program.
 *
 * <p>It has no times. Without cuts it is the linear program of {@link LagSystem}, so only the lags
 * that cuts name need to be whole, and a flow then finds the others. A gate with one input and one
 * reader is left out unless a cut names it: registers before it never cost more than after it.
 */
final class CutProgram {
  /**
   * What the solver found.
   *
   * @param lags empty if it found none with few enough registers
   * @param complete whether the cuts allow none with fewer than these, or than were asked for
   */
  record Outcome(Optional<int[]> lags, boolean complete, long work) {}

  private static final int MOST_NODES = 200;

  private final Problem problem;
  private final RetimingGraph graph;
  private final LinearModel model;
  private final int[] outside;
  private final BitSet window;
  private final int mostRegisters;
  private final BitSet named = new BitSet();
  private final BitSet skipped = new BitSet();
  private final int[] lowest;
  private final int[] highest;
  private final Sum[] lag;
  private final Sum[] chain;
  private final Map<Detour.Fork, Sum> sharedLevels = new HashMap<>();

  private CutProgram(
      Problem problem, LinearModel model, int[] outside, BitSet window, int mostRegisters) {
    this.problem = problem;
    this.model = model;
    this.outside = outside;
    this.window = window;
    this.mostRegisters = mostRegisters;
    graph = problem.graph();
    // A path without repeats meets each chain at most twice, before the moves and after them.
    int reach = 2 * (mostRegisters + problem.registers(outside));
    LagSystem legal =
        new LagSystem(graph, outside, window::get, problem.ceiling(), problem.budget());
    lowest = legal.nearest(node -> outside[node] - reach).orElseThrow();
    highest = legal.nearest(node -> outside[node] + reach).orElseThrow();
    lag = new Sum[graph.nodes];
    chain = new Sum[graph.nodes];
  }

  /**
   * Looks for lags with at most {@code mostRegisters}, which differ from these only in the window.
   */
  static Outcome solve(
      Problem problem,
      Collection<Cut> cuts,
      int[] outside,
      BitSet window,
      int mostRegisters,
      long mostWork) {
    try (LinearModel model = new LinearModel()) {
      return new CutProgram(problem, model, outside, window, mostRegisters).solve(cuts, mostWork);
    }
  }

  /** Whether the program can do without a node. */
  static boolean isInLine(RetimingGraph graph, int node) {
    return graph.firstIn[node + 1] - graph.firstIn[node] == 1
        && graph.firstOut[node + 1] - graph.firstOut[node] == 1
        && graph.twin[node] == node;
  }

  private Outcome solve(Collection<Cut> cuts, long mostWork) {
    cuts.forEach(cut -> cut.nodes().forEach(named::set));
    addLags();
    Sum registers = new Sum(0);
    for (int node = 0; node < graph.nodes; node++) {
      chain[node] = skipped.get(node) ? new Sum(0) : addChain(node);
      registers.add(1, chain[node]);
    }
    cuts.forEach(this::addCut);
    model.requireNotNegative(new Sum(mostRegisters).add(-1, registers));
    long mostNodes = Math.round(Math.ceil(MOST_NODES * problem.effort()));
    LinearModel.Status status = model.minimise(registers, mostNodes, mostWork, problem.budget());
    if (status == LinearModel.Status.IMPOSSIBLE || status == LinearModel.Status.UNKNOWN) {
      return new Outcome(Optional.empty(), status == LinearModel.Status.IMPOSSIBLE, model.work());
    }
    int[] lags = outside.clone();
    named.stream().forEach(node -> lags[node] = lag[node].value());
    return new Outcome(
        new LagSystem(
                graph,
                lags,
                node -> window.get(node) && !named.get(node),
                problem.ceiling(),
                problem.budget())
            .fewestRegisters(),
        status == LinearModel.Status.OPTIMAL,
        model.work());
  }

  private void addLags() {
    for (int node : graph.order) {
      boolean free = lowest[node] < highest[node];
      skipped.set(
          node,
          free
              && isInLine(graph, node)
              && !named.get(node)
              && problem.ceiling()[node] == LagSystem.FAR
              // A ring of such gates must keep one, and every ring has a register.
              && graph.weight[graph.firstIn[node]] == 0);
      lag[node] =
          free && !skipped.get(node)
              ? model.variable(lowest[node], highest[node], named.get(node))
              : new Sum(lowest[node]);
    }
    for (int node = 0; node < graph.nodes; node++) {
      if (graph.twin[node] != node) {
        model.requireNotNegative(new Sum(0).add(1, lag[node]).add(-1, lag[graph.twin[node]]));
      }
    }
  }

  private Sum addChain(int node) {
    List<Sum> depths = new ArrayList<>();
    for (int out = graph.firstOut[node]; out < graph.firstOut[node + 1]; out++) {
      int edge = graph.outEdges[out];
      int weight = graph.weight[edge];
      while (skipped.get(graph.head[edge])) {
        edge = graph.outEdges[graph.firstOut[graph.head[edge]]];
        weight += graph.weight[edge];
      }
      Sum depth = new Sum(weight).add(1, lag[graph.head[edge]]).add(-1, lag[node]);
      if (weight + lowest[graph.head[edge]] < highest[node]) {
        model.requireNotNegative(depth);
      }
      depths.add(depth);
    }
    int least = depths.stream().filter(Sum::isConstant).mapToInt(Sum::value).max().orElse(0);
    if (depths.size() == 1) {
      return depths.get(0);
    } else if (depths.stream().allMatch(Sum::isConstant)) {
      return new Sum(least);
    }
    Sum length = model.variable(least, Double.POSITIVE_INFINITY, false);
    depths.stream()
        .filter(depth -> !depth.isConstant())
        .forEach(depth -> model.requireNotNegative(new Sum(0).add(1, length).add(-1, depth)));
    return length;
  }

  private void addCut(Cut cut) {
    Sum spare = new Sum(-cut.least());
    for (Detour detour : cut.detours()) {
      spare
          .add(1, lagOf(detour.join()))
          .add(-1, sharedLevels.computeIfAbsent(detour.fork(), this::sharedLevel));
    }
    model.requireNotNegative(spare);
  }

  /** At least the lower of a fork's two levels. A binary variable says which that is. */
  private Sum sharedLevel(Detour.Fork fork) {
    Sum slow = new Sum(fork.slow().weight()).add(1, lagOf(fork.slow().node()));
    Sum fast = new Sum(fork.fast().weight()).add(1, lagOf(fork.fast().node()));
    int slowLead =
        Math.min(
            mostRegisters, fork.slow().level(n -> highest[n]) - fork.fast().level(n -> lowest[n]));
    int fastLead =
        Math.min(
            mostRegisters, fork.fast().level(n -> highest[n]) - fork.slow().level(n -> lowest[n]));
    if (slowLead <= 0 || fastLead <= 0) {
      return slowLead <= 0 ? slow : fast;
    }
    Sum level = model.variable(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
    Sum fastIsLower = model.variable(0, 1, true);
    model.requireNotNegative(new Sum(0).add(1, level).add(-1, slow).add(slowLead, fastIsLower));
    model.requireNotNegative(
        new Sum(fastLead).add(1, level).add(-1, fast).add(-fastLead, fastIsLower));
    // These two hold either way, and make the linear program pay for a register that is not shared.
    Sum root = lag[fork.net()];
    model.requireNotNegative(new Sum(0).add(1, level).add(-1, root));
    model.requireNotNegative(
        new Sum(0)
            .add(1, level)
            .add(1, root)
            .add(1, chain[fork.net()])
            .add(-1, slow)
            .add(-1, fast));
    return level;
  }

  private Sum lagOf(int node) {
    return node == Nets.NONE ? new Sum(0) : lag[node];
  }
}
