package org.skewlab.synthesis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.skewlab.method.Budget;
import org.skewlab.timing.DifferenceConstraints;

/**
 * Constraints between control signals at one period. A signal is sent at a clock edge, and arrives
 * its clock point's skew later. With the skews fixed, the edges are a longest-path problem, and so
 * are the skews with the edges fixed (Obata and Kaneko, 2008).
 */
final class ControlSignals {
  /** The signal that writes the input ports, always at edge 0. */
  static final int INPUTS = 0;

  /** No schedule may be longer. */
  static final int MOST_STEPS = 1 << 20;

  /**
   * Signal {@code later}, that many iterations on, follows {@code earlier} by at least the gap.
   *
   * @param timed whether the gap is between arrival times, and not a number of edges
   */
  record Constraint(int earlier, int later, int iterations, long gap, boolean timed) {}

  /** Each signal's edge, and the steps that they take. */
  static final class Edges {
    final long[] of;
    final int steps;

    Edges(long[] of, int steps) {
      this.of = of;
      this.steps = steps;
    }
  }

  final List<Constraint> constraints;
  final int[] pointOf;
  final int points;
  final int ports;
  final long period;

  private final boolean loop;
  private final DifferenceConstraints betweenSignals;
  private final DifferenceConstraints betweenPoints;
  private final long[] gaps;

  ControlSignals(
      List<Constraint> constraints, int[] pointOf, int points, long period, Budget budget) {
    this.constraints = constraints;
    this.pointOf = pointOf;
    this.points = points;
    this.period = period;
    ports = pointOf[INPUTS];
    loop = constraints.stream().anyMatch(constraint -> constraint.iterations() != 0);
    gaps = new long[constraints.size()];
    int[] earlier = constraints.stream().mapToInt(Constraint::earlier).toArray();
    int[] later = constraints.stream().mapToInt(Constraint::later).toArray();
    betweenSignals = new DifferenceConstraints(pointOf.length, earlier, later, budget);
    betweenPoints =
        new DifferenceConstraints(
            points,
            Arrays.stream(earlier).map(signal -> pointOf[signal]).toArray(),
            Arrays.stream(later).map(signal -> pointOf[signal]).toArray(),
            budget);
  }

  /** How many edges a constraint spans under these skews. */
  long span(Constraint constraint, long[] skews, long interval) {
    long edges = constraint.gap();
    if (constraint.timed()) {
      edges += skews[pointOf[constraint.earlier()]] - skews[pointOf[constraint.later()]];
      edges = -Math.floorDiv(-edges, period);
    }
    return edges - constraint.iterations() * interval;
  }

  /** The earliest edges under these skews, if there are any. */
  Optional<long[]> earliestEdges(long[] skews, long interval) {
    for (int i = 0; i < gaps.length; i++) {
      gaps[i] = span(constraints.get(i), skews, interval);
    }
    return betweenSignals.least(gaps).filter(edges -> edges[INPUTS] == 0);
  }

  /** The least skews, none below 0, under which these edges work. */
  Optional<long[]> leastSkews(long[] edges, long interval) {
    for (int i = 0; i < gaps.length; i++) {
      Constraint constraint = constraints.get(i);
      long spanned =
          edges[constraint.later()]
              + constraint.iterations() * interval
              - edges[constraint.earlier()];
      gaps[i] =
          constraint.timed()
              ? constraint.gap() - Math.multiplyExact(spanned, period)
              : Long.MIN_VALUE / 4;
    }
    return betweenPoints.least(gaps);
  }

  /** The shortest schedule under these skews, in which a loop repeats after its last step. */
  Optional<Edges> shortest(long[] skews) {
    return shortest(interval -> earliestEdges(skews, interval));
  }

  /**
   * Steps that suffice under any skews that have a schedule at all. A longest path within one
   * iteration enters each signal once, and one more span covers any constraint round the loop.
   */
  long enoughSteps() {
    long[] widest = new long[pointOf.length];
    for (Constraint constraint : constraints) {
      long span =
          constraint.timed() ? Math.floorDiv(constraint.gap(), period) + 2 : constraint.gap();
      widest[constraint.later()] = Math.max(widest[constraint.later()], span);
    }
    return Arrays.stream(widest).sum() + last(widest);
  }

  /** A bound on {@link #shortest} under any skews, from giving each signal a skew of its own. */
  Optional<Edges> shortestRelaxed() {
    return shortest(interval -> earliestTimes(interval).map(this::edgesBefore));
  }

  /** The earliest arrival of each signal, were each to have a skew of its own. */
  Optional<long[]> earliestTimes(long interval) {
    for (int i = 0; i < gaps.length; i++) {
      Constraint constraint = constraints.get(i);
      gaps[i] =
          (constraint.timed() ? constraint.gap() : constraint.gap() * period)
              - Math.multiplyExact(constraint.iterations() * interval, period);
    }
    return betweenSignals.least(gaps).filter(times -> times[INPUTS] == 0);
  }

  /** A skew is less than a period, and the ports have none. */
  private long[] edgesBefore(long[] times) {
    long[] edges = new long[times.length];
    Arrays.setAll(
        edges, signal -> (times[signal] + (pointOf[signal] == ports ? period - 1 : 0)) / period);
    return edges;
  }

  private Optional<Edges> shortest(IntFunction<Optional<long[]>> edgesAt) {
    IntFunction<Optional<Edges>> fitted =
        steps ->
            edgesAt
                .apply(steps)
                .filter(edges -> last(edges) <= steps)
                .map(edges -> new Edges(edges, steps));
    Optional<Edges> found = fitted.apply(MOST_STEPS);
    if (found.isEmpty()) {
      return found;
    }
    int tooFew = (int) last(found.get().of) - 1;
    if (!loop) {
      return Optional.of(new Edges(found.get().of, tooFew + 1));
    }
    for (int stride = 1; found.get().steps - tooFew > 1; stride *= 2) {
      int steps = Math.min(tooFew + Math.min(stride, MOST_STEPS), (tooFew + found.get().steps) / 2);
      Optional<Edges> shorter = fitted.apply(steps);
      if (shorter.isPresent()) {
        found = shorter;
        stride = MOST_STEPS;
      } else {
        tooFew = steps;
        stride = Math.min(stride, MOST_STEPS);
      }
    }
    return found;
  }

  /** The last edge, or 1 if that is more. */
  static long last(long[] edges) {
    long last = 1;
    for (long edge : edges) {
      last = Math.max(last, edge);
    }
    return last;
  }
}
