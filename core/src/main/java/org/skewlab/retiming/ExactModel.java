package org.skewlab.retiming;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.skewlab.solver.ExactSearch;

/**
 * Relocation and clock scheduling as one CP-SAT model.
 *
 * <p>Times count from the start of the cycle that a node had before any move, so no lag appears in
 * them, and a register only delays its signal by up to a period. The first few places of each chain
 * have a timing. A pin that reads from beyond them has no hold check, which makes the model a
 * relaxation: its bound holds for all lags, and its solution is checked.
 */
final class ExactModel {
  /**
   * What the solver found.
   *
   * @param lags empty if it found none with few enough registers
   * @param proven whether no lags have fewer registers than these, or than were asked for
   */
  record Outcome(Optional<int[]> lags, boolean proven) {}

  private static final int LEAST_PLACES = 3;

  private final Problem problem;
  private final RetimingGraph graph;
  private final Delays delays;
  private final long period;
  private final CpModel model = ExactSearch.newModel();
  private final int[] lowest;
  private final int[] highest;
  private final long horizon;
  private final IntVar[] lag;
  private final IntVar[] late;
  private final IntVar[] early;
  private final IntVar[] points;
  private final List<Literal> beyond = new ArrayList<>();

  private ExactModel(Problem problem, Retiming near, int mostRegisters) {
    this.problem = problem;
    graph = problem.graph();
    delays = problem.delays();
    period = problem.period();
    // A path without repeats meets each chain at most twice, before the moves and after them.
    int reach = 2 * (mostRegisters + graph.nets.registers.size());
    lowest = extreme(near.lag, -reach);
    highest = extreme(near.lag, reach);
    horizon =
        Math.addExact(
            Math.multiplyExact(
                2L * reach + delays.points() + 2, period + Math.abs(delays.late.stage)),
            Stream.of(delays.late.edge, delays.late.atPoint, delays.early.atPoint)
                .flatMapToLong(Arrays::stream)
                .filter(delay -> delay != Delays.UNTIMED)
                .map(Math::abs)
                .sum());
    lag = new IntVar[graph.nodes];
    Arrays.setAll(lag, node -> model.newIntVar(lowest[node], highest[node], ""));
    late = times(graph.nodes);
    early = times(graph.nodes);
    points = times(delays.points());
    LinearExprBuilder registers = LinearExpr.newBuilder();
    for (int node = 0; node < graph.nodes; node++) {
      problem.budget().checkDeadline();
      if (graph.twin[node] != node) {
        model.addEquality(lag[node], lag[graph.twin[node]]);
      }
      addEnds(node);
      addChain(node, Math.max(LEAST_PLACES, near.chain[node] + 1), registers);
    }
    delays.feeds.forEach(feed -> atMost(points[feed.gate()], points[feed.sink()], feed.room()));
    if (delays.reference != Nets.NONE) {
      model.addEquality(points[delays.reference], 0);
    }
    model.addLessOrEqual(registers, mostRegisters);
    model.minimize(registers);
  }

  /** Looks for the fewest registers, if that is at most {@code mostRegisters}. */
  static Outcome solve(Problem problem, int[] near, int mostRegisters, ExactSearch search) {
    ExactModel exact = new ExactModel(problem, new Retiming(problem.graph(), near), mostRegisters);
    Outcome relaxed = exact.run(search, mostRegisters);
    if (relaxed.lags().map(problem::works).orElse(true)) {
      return relaxed;
    }
    exact.model.addBoolAnd(exact.beyond.stream().map(Literal::not).toList());
    Optional<int[]> lags = exact.run(search, mostRegisters).lags();
    return new Outcome(
        lags,
        relaxed.proven()
            && lags.map(problem::registers).equals(relaxed.lags().map(problem::registers)));
  }

  private Outcome run(ExactSearch search, int mostRegisters) {
    ExactSearch.Answer answer = search.solve(model, 1, tuning -> {});
    if (!answer.found()) {
      return new Outcome(Optional.empty(), answer.impossible());
    }
    int[] lags = Arrays.stream(answer.values(lag)).mapToInt(value -> (int) value).toArray();
    return new Outcome(
        Optional.of(lags), answer.bound(mostRegisters + 1L) >= problem.registers(lags));
  }

  private int[] extreme(int[] lags, int wish) {
    return LagSystem.whole(problem, lags).nearest(node -> wish).orElseThrow();
  }

  private void addEnds(int node) {
    int latePoint = delays.late.point[node];
    int earlyPoint = delays.early.point[node];
    if (latePoint != Nets.NONE && graph.isSink(node)) {
      atMost(late[node], points[latePoint], period - delays.late.atPoint[node]);
    } else if (latePoint != Nets.NONE) {
      atMost(points[latePoint], late[node], -delays.late.atPoint[node]);
    }
    if (earlyPoint != Nets.NONE && graph.isSink(node)) {
      atMost(points[earlyPoint], early[node], delays.early.atPoint[node]);
    } else if (earlyPoint != Nets.NONE) {
      atMost(early[node], points[earlyPoint], delays.early.atPoint[node]);
    }
  }

  private void addChain(int node, int mostPlaces, LinearExprBuilder registers) {
    int[] edges =
        Arrays.copyOfRange(graph.outEdges, graph.firstOut[node], graph.firstOut[node + 1]);
    int longest = Arrays.stream(edges).map(this::deepest).max().orElse(0);
    int places = Math.min(mostPlaces, longest);
    IntVar[] ticks = times(places);
    Literal[] used = new Literal[places];
    for (int place = 0; place < places; place++) {
      used[place] = model.newBoolVar("");
      registers.add(used[place]);
      addRegister(node, place, ticks, used[place]);
    }
    IntVar further = model.newIntVar(0, longest - places, "");
    registers.add(further);
    LinearExpr length = LinearExpr.newBuilder().addSum(used).add(further).build();
    for (int edge : edges) {
      LinearExpr depth =
          LinearExpr.newBuilder()
              .add(lag[graph.head[edge]])
              .addTerm(lag[node], -1)
              .add(graph.weight[edge])
              .build();
      model.addLessOrEqual(depth, length);
      addReader(edge, depth, ticks, used);
    }
  }

  /** A register's time is when it launches the value, in the cycle of the chain's root. */
  private void addRegister(int node, int place, IntVar[] ticks, Literal used) {
    IntVar tick = ticks[place];
    if (place == 0) {
      atMost(late[node], tick, -delays.late.capture[node], used);
      atMost(tick, early[node], period + delays.early.capture[node], used);
    } else {
      atMost(ticks[place - 1], tick, -delays.late.stage, used);
      atMost(tick, ticks[place - 1], period + delays.early.stage, used);
    }
    int span = delays.span(graph.kind[node]);
    if (span != Nets.NONE) {
      LinearExpr timing =
          LinearExpr.newBuilder()
              .add(tick)
              .addTerm(lag[node], -period)
              .add(-(place + 1) * period)
              .build();
      atMost(points[span], timing, 0, used);
      atMost(timing, points[span + 1], 0, used);
    }
  }

  private void addReader(int edge, LinearExpr depth, IntVar[] ticks, Literal[] used) {
    int tail = graph.tail[edge];
    int head = graph.head[edge];
    int places = Math.min(ticks.length, deepest(edge));
    // passes[k] says that the depth is more than k.
    Literal[] passes = new Literal[places + 1];
    Arrays.setAll(passes, k -> k < deepest(edge) ? model.newBoolVar("") : model.falseLiteral());
    model.addGreaterOrEqual(depth, LinearExpr.sum(passes));
    model.addLessOrEqual(
        depth,
        LinearExpr.newBuilder()
            .addSum(passes)
            .addTerm(passes[places], Math.max(0, deepest(edge) - places - 1)));
    beyond.add(passes[places]);
    for (int k = 0; k < places; k++) {
      model.addImplication(passes[k + 1], passes[k]);
      model.addImplication(passes[k], used[k]);
    }
    long cycles = graph.weight[edge] * period;
    if (delays.late.edge[edge] != Delays.UNTIMED) {
      long room = cycles - delays.late.edge[edge];
      boolean registersDelay =
          delays.late.stage >= 0 && delays.late.capture[tail] + delays.late.launch >= 0;
      atMost(late[tail], late[head], room, registersDelay ? model.trueLiteral() : passes[0].not());
      for (int k = 0; k < places; k++) {
        atMost(ticks[k], late[head], room - delays.late.launch, passes[k], passes[k + 1].not());
      }
    }
    if (delays.early.edge[edge] != Delays.UNTIMED) {
      long room = delays.early.edge[edge] - cycles;
      atMost(early[head], early[tail], room, passes[0].not());
      for (int k = 0; k < places; k++) {
        atMost(early[head], ticks[k], room + delays.early.launch, passes[k], passes[k + 1].not());
      }
    }
  }

  private int deepest(int edge) {
    return graph.weight[edge] + highest[graph.head[edge]] - lowest[graph.tail[edge]];
  }

  /** Demands {@code first <= second + room} while the conditions hold. */
  private void atMost(
      LinearArgument first, LinearArgument second, long room, Literal... conditions) {
    model.addLessOrEqual(first, LinearExpr.affine(second, 1, room)).onlyEnforceIf(conditions);
  }

  private IntVar[] times(int count) {
    IntVar[] times = new IntVar[count];
    Arrays.setAll(times, i -> model.newIntVar(-horizon, horizon, ""));
    return times;
  }
}
