package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.timing.LeastSkew;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.TimingConstraints;

/**
 * Runs a {@link Search} against the real circuit. Each outcome is rebuilt and timed by the timing
 * engine, and only that decides what is kept.
 *
 * <p>Abstract delays need one round. The delays of cells change with the moves, so they are
 * measured again after each round, and a saving that costs period is tried again in halves.
 */
final class Refinement {
  /** The circuit under some lags, with its minimum period. */
  static final class Candidate {
    final Retiming retiming;
    final InitialState.Values values;
    final Subject.Rebuilt rebuilt;
    final TimingConstraints constraints;
    final MinimumPeriod.Outcome minimum;

    private Candidate(Refinement run, int[] lags) {
      retiming = new Retiming(run.graph, lags);
      values = run.state.values(lags);
      rebuilt = run.subject.rebuild(retiming, values);
      constraints =
          TimingConstraints.of(
              rebuilt.design(), run.parameters.tolerance(), run.parameters.maxSkew());
      minimum = MinimumPeriod.of(constraints, run.budget);
    }

    /** Empty if no period works. */
    Optional<Rational> period() {
      return minimum instanceof MinimumPeriod.Found found
          ? Optional.of(found.period())
          : Optional.empty();
    }

    boolean meets(Rational target) {
      return period().filter(period -> period.compareTo(target) <= 0).isPresent();
    }

    /** Whether it is nearer the target than another, or as near with fewer registers. */
    boolean beats(Candidate other, Rational target) {
      Optional<Rational> own = period().map(target::max);
      return own.isPresent()
          && (!other.meets(own.get())
              || (own.equals(other.period().map(target::max)) && registers() < other.registers()));
    }

    int registers() {
      return rebuilt.design().circuit().registerCount();
    }
  }

  private static final int PERIOD_ROUNDS = 6;
  private static final int REGISTER_ROUNDS = 3;
  private static final int TRIALS_IN_A_ROUND = 12;

  /** The share of the effort that each of those rounds gets. */
  private static final double EFFORT_ON_ESTIMATES = 0.25;

  /** Parts of a tick that tell the periods of two critical cycles apart. */
  private static final long FINE_TICKS = 720;

  final Subject subject;
  final InitialState state;

  private final RetimingGraph graph;
  private final RelocateMethod.Parameters parameters;
  private final Rational target;
  private final long ticksPerUnit;
  private final Budget budget;
  private Candidate best;
  private boolean proven;

  Refinement(
      Subject subject,
      RelocateMethod.Parameters parameters,
      Rational target,
      long ticksPerUnit,
      Budget budget) {
    this.subject = subject;
    this.parameters = parameters;
    this.target = target;
    this.ticksPerUnit = ticksPerUnit;
    this.budget = budget;
    graph = subject.graph();
    state = new InitialState(graph, subject::function, budget);
    best = new Candidate(this, new int[graph.nodes]);
    shorten();
    best.period().map(target::max).ifPresent(this::reduce);
  }

  Candidate best() {
    return best;
  }

  /**
   * Whether a solver showed that the period is the one sought, and that no lags have fewer
   * registers.
   */
  boolean proven() {
    return proven;
  }

  private void shorten() {
    Candidate current = best;
    int rounds = subject.hasFixedDelays() ? 1 : PERIOD_ROUNDS;
    for (int round = 0; round < rounds && !best.meets(target); round++) {
      int[] lags = search(current, target, !isClassic()).shorten(current.retiming.lag);
      if (Arrays.equals(lags, current.retiming.lag) || leavesNothing(lags)) {
        return;
      }
      current = new Candidate(this, lags);
      if (current.period().filter(period -> !best.meets(period)).isPresent()) {
        best = current;
      }
    }
  }

  private void reduce(Rational period) {
    int rounds = subject.hasFixedDelays() ? 1 : REGISTER_ROUNDS;
    for (int round = 0; round < rounds; round++) {
      Candidate before = best;
      // Classic retiming finds its shortest period exactly, unless initial values got in its way.
      boolean periodProven = before.meets(target) || (isClassic() && state.restrictions() == 0);
      int restrictions = state.restrictions();
      Search search = search(before, period, false);
      int[] lags = search.reduce(before.retiming.lag);
      boolean whole = Arrays.equals(lags, before.retiming.lag) || accept(lags, period);
      // A cut is exact only if each gate has one delay.
      proven =
          whole
              && search.proven()
              && subject.hasFixedDelays()
              && parameters.deviation().signum() == 0
              && periodProven
              && state.restrictions() == restrictions;
      if (!whole) {
        acceptParts(lags, period);
      }
      if (best.registers() == before.registers()) {
        return;
      }
    }
  }

  /** A netlist without outputs must keep a register to be a netlist. */
  private boolean leavesNothing(int[] lags) {
    return graph.nets.outputs.isEmpty()
        && graph.nets.staying.isEmpty()
        && new Retiming(graph, lags).registers() == 0;
  }

  private boolean isClassic() {
    return parameters.algorithm() == RelocateMethod.Algorithm.ZERO_SKEW;
  }

  private void acceptParts(int[] wish, Rational period) {
    Retiming start = best.retiming;
    ToIntFunction<IntArrayList> cost =
        part -> start.cost(part, node -> wish[node] - start.lag[node]);
    List<IntArrayList> parts = start.movesTowards(wish);
    parts.removeIf(part -> cost.applyAsInt(part) >= 0);
    parts.sort(Comparator.comparingInt(cost));
    Deque<List<IntArrayList>> groups =
        new ArrayDeque<>(parts.isEmpty() ? List.of() : List.of(parts));
    for (int trial = 0;
        trial < TRIALS_IN_A_ROUND * parameters.effort() && !groups.isEmpty();
        trial++) {
      List<IntArrayList> group = groups.remove();
      int[] lags = best.retiming.lag.clone();
      group.forEach(part -> part.forEach((int node) -> lags[node] = wish[node]));
      if (!(state.exists(lags) && accept(lags, period)) && group.size() > 1) {
        groups.add(group.subList(0, group.size() / 2));
        groups.add(group.subList(group.size() / 2, group.size()));
      }
    }
  }

  private boolean accept(int[] lags, Rational period) {
    if (new Retiming(graph, lags).registers() >= best.retiming.registers()) {
      return true;
    } else if (leavesNothing(lags)) {
      return false;
    }
    Candidate candidate = new Candidate(this, lags);
    if (candidate.meets(period)) {
      best = candidate;
    }
    return candidate.meets(period);
  }

  private Search search(Candidate at, Rational period, boolean fine) {
    Schedule schedule =
        at.period().isPresent() && !subject.hasFixedDelays()
            ? LeastSkew.of(at.constraints, at.period().get(), Rational.ZERO, budget)
            : Schedule.of(period, 1, new long[at.rebuilt.design().clockPoints().count()]);
    Delays delays = at.rebuilt.delays(schedule);
    Rational ticks = period.times(Rational.of(ticksPerUnit));
    Rational whole =
        subject.hasFixedDelays() ? ticks : Rational.of((long) Math.ceil(ticks.toDouble()));
    long scale = Rational.commonDenominator(whole, parameters.deviation());
    if (subject.hasFixedDelays() && fine && scale < FINE_TICKS) {
      scale *= FINE_TICKS;
    }
    delays.scale(scale, parameters.deviation());
    double effort = parameters.effort() * (subject.hasFixedDelays() ? 1 : EFFORT_ON_ESTIMATES);
    return new Search(
        parameters.algorithm(),
        new Problem(graph, delays, whole.scaledBy(scale), state, effort, budget));
  }
}
