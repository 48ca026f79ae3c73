package org.skewlab.timing;

import java.util.Arrays;
import java.util.Optional;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;

/** Clock timings that come from elsewhere, such as a clock map, against a design's constraints. */
public final class GivenTimings {
  /** The least slack of any path, and how many parts of a period that path gains. */
  private record Worst(Rational slack, long cycles) {}

  private final TimingConstraints constraints;
  private final long scale;
  private final long[] timings;

  private GivenTimings(TimingConstraints constraints, long scale, long[] timings) {
    this.constraints = constraints;
    this.scale = scale;
    this.timings = timings;
  }

  /** Point {@code i} ticks at {@code timings[i] / scale} time units, and tied ports at 0. */
  public static GivenTimings of(TimingConstraints constraints, long scale, long[] timings) {
    if (scale <= 0 || timings.length != constraints.graph.points) {
      throw new IllegalArgumentException("timings need a positive scale, and one value a point");
    }
    return new GivenTimings(constraints, scale, timings.clone());
  }

  /** The shortest period at which they work; empty if they miss hold at every such period. */
  public Optional<Rational> leastPeriod() {
    Rational period = Rational.ZERO;
    for (Worst worst = worstAt(period); worst.slack().signum() < 0; worst = worstAt(period)) {
      if (worst.cycles() <= 0) {
        return Optional.empty();
      }
      period =
          period.minus(worst.slack().times(Rational.of(constraints.graph.phases, worst.cycles())));
    }
    return Optional.of(period);
  }

  /** Their schedule, with safe ranges, at a period at which they work. */
  public Schedule at(Rational period) {
    TimingConstraints.Lengths lengths = lengthsAt(period);
    return SafeRanges.around(stretched(lengths), constraints, lengths, period, Rational.ZERO);
  }

  /** The timings that work at a feasible period and have the least sum of distances from these. */
  public GivenTimings nearest(Rational period, Budget budget) {
    TimingConstraints.Lengths lengths = lengthsAt(period);
    long[] wished = stretched(lengths);
    Digraph shape = constraints.graph.shape;
    long[] shifted = lengths.values.clone();
    for (int node = 0; node < shape.nodeCount(); node++) {
      for (int edge = shape.first[node]; edge < shape.first[node + 1]; edge++) {
        long from = node < wished.length ? wished[node] : 0;
        long to = shape.head[edge] < wished.length ? wished[shape.head[edge]] : 0;
        shifted[edge] = Math.addExact(shifted[edge], Math.subtractExact(from, to));
      }
    }
    long[] moved = new BindingConstraints(constraints, shifted, budget).solve(budget);
    Arrays.setAll(moved, point -> Math.addExact(moved[point], wished[point]));
    return new GivenTimings(constraints, lengths.scale, moved);
  }

  private Worst worstAt(Rational period) {
    TimingConstraints.Lengths lengths = lengthsAt(period);
    Digraph shape = constraints.graph.shape;
    long[] bound = Arrays.copyOf(stretched(lengths), shape.nodeCount());
    Arrays.fill(bound, timings.length, bound.length, Long.MAX_VALUE);
    long[] cycles = new long[bound.length];
    long worst = 0;
    long worstCycles = 0;
    for (int node = 0; node < bound.length; node++) {
      for (int edge = shape.first[node]; edge < shape.first[node + 1]; edge++) {
        int target = shape.head[edge];
        long reached = Math.addExact(bound[node], lengths.values[edge]);
        if (target >= timings.length && reached < bound[target]) {
          bound[target] = reached;
          cycles[target] = cycles[node] + constraints.graph.cycles[edge];
        } else if (target < timings.length && Math.subtractExact(reached, bound[target]) < worst) {
          worst = reached - bound[target];
          worstCycles = cycles[node] + constraints.graph.cycles[edge];
        }
      }
    }
    return new Worst(Rational.of(worst, lengths.scale), worstCycles);
  }

  private TimingConstraints.Lengths lengthsAt(Rational period) {
    return constraints.at(period, Rational.ZERO).sharing(scale);
  }

  private long[] stretched(TimingConstraints.Lengths lengths) {
    return Arrays.stream(timings)
        .map(timing -> Math.multiplyExact(timing, lengths.scale / scale))
        .toArray();
  }
}
