package org.skewlab.timing;

import java.util.Arrays;
import java.util.Optional;
import org.skewlab.design.ClockPoints;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;

/**
 * The constraints that a design puts on its clock schedule, under a tolerance.
 *
 * <p>All arithmetic on them is in 64-bit integers over a common denominator. A search that would
 * overflow throws {@link ArithmeticException}, and never returns a wrong answer.
 */
public final class TimingConstraints {
  /** Edge lengths in units of {@code 1 / scale}. */
  static final class Lengths {
    final long[] values;
    final long scale;

    private Lengths(long[] values, long scale) {
      this.values = values;
      this.scale = scale;
    }

    /** The same lengths, on the least scale that is also a multiple of another. */
    Lengths sharing(long otherScale) {
      long common = Rational.commonDenominator(Rational.of(1, scale), Rational.of(1, otherScale));
      long stretch = common / scale;
      return new Lengths(
          Arrays.stream(values).map(value -> Math.multiplyExact(value, stretch)).toArray(), common);
    }
  }

  /** A graph whose parameter, divided by {@code scale}, is the quantity sought. */
  record Family(ConstraintGraph graph, Rational scale) {
    Rational unscaled(Rational parameter) {
      return parameter.dividedBy(scale);
    }
  }

  final TimingGraph graph;
  final Tolerance tolerance;
  final ClockPoints points;
  final Design design;
  final Optional<Rational> maxSkew;

  private TimingConstraints(
      Design design, TimingGraph graph, Tolerance tolerance, Optional<Rational> maxSkew) {
    this.design = design;
    this.maxSkew = maxSkew;
    this.graph = graph;
    this.tolerance = tolerance;
    this.points = design.clockPoints();
  }

  public static TimingConstraints of(Design design, Tolerance tolerance) {
    return of(design, tolerance, Optional.empty());
  }

  /** The constraints, where no two timings may differ by more than {@code maxSkew}. */
  public static TimingConstraints of(
      Design design, Tolerance tolerance, Optional<Rational> maxSkew) {
    return new TimingConstraints(
        design, TimingGraph.of(design, maxSkew.isPresent()), tolerance, maxSkew);
  }

  static TimingConstraints setupOnly(Design design) {
    return new TimingConstraints(
        design, TimingGraph.setupOnly(design), Tolerance.NONE, Optional.empty());
  }

  /** The least slack of any setup or hold check under a schedule; empty if there is no check. */
  public Optional<Rational> worstSlack(Schedule schedule) {
    Lengths lengths = at(schedule.period(), Rational.ZERO);
    long scale =
        Rational.commonDenominator(Rational.of(1, lengths.scale), Rational.of(1, schedule.scale()));
    Digraph shape = graph.shape;
    long[] bound = new long[shape.nodeCount()];
    Arrays.fill(bound, Long.MAX_VALUE);
    long worst = Long.MAX_VALUE;
    for (int point = 0; point < graph.points; point++) {
      bound[point] = Math.multiplyExact(schedule.latency(point), scale / schedule.scale());
    }
    long stretch = scale / lengths.scale;
    for (int node = 0; node < bound.length; node++) {
      for (int edge = shape.first[node]; edge < shape.first[node + 1]; edge++) {
        if (node == graph.skewNode || graph.rigid.get(edge)) {
          continue;
        }
        int target = shape.head[edge];
        long reached =
            Math.addExact(bound[node], Math.multiplyExact(lengths.values[edge], stretch));
        if (target < graph.points) {
          worst = Math.min(worst, Math.subtractExact(reached, bound[target]));
        } else {
          bound[target] = Math.min(bound[target], reached);
        }
      }
    }
    return worst == Long.MAX_VALUE ? Optional.empty() : Optional.of(Rational.of(worst, scale));
  }

  /** The lengths at a period, when every path must keep this much slack. */
  Lengths at(Rational period, Rational slack) {
    return lengths(period, tolerance.deviation(), slack);
  }

  /** Undoes what {@link #at} takes off for the slack, and keeps the scale. */
  long[] withSlackReturned(Lengths lengths, Rational slack) {
    long[] values = lengths.values.clone();
    long kept = slack.scaledBy(lengths.scale);
    for (int edge = 0; edge < launchingEdges(); edge++) {
      values[edge] = Math.addExact(values[edge], graph.rigid.get(edge) ? 0 : kept);
    }
    return values;
  }

  /** The constraints as the period varies. */
  Family overPeriod() {
    Lengths base = at(Rational.ZERO, Rational.ZERO);
    return family(graph.cycles, base, Rational.of(base.scale, graph.phases));
  }

  /** The constraints at a period, as the slack that every path must keep varies. */
  Family overSlack(Rational period) {
    Lengths base = at(period, Rational.ZERO);
    long[] slope = new long[base.values.length];
    for (int edge = 0; edge < launchingEdges(); edge++) {
      slope[edge] = graph.rigid.get(edge) ? 0 : -1;
    }
    return family(slope, base, Rational.of(base.scale));
  }

  /** The constraints at a period, as the deviation varies in place of the tolerance's own. */
  Family overDeviation(Rational period) {
    Lengths base = lengths(period, Rational.ZERO, Rational.ZERO);
    long[] slope = new long[base.values.length];
    for (int edge = 0; edge < slope.length; edge++) {
      slope[edge] = graph.rigid.get(edge) ? 0 : -Math.abs(graph.delay[edge]);
    }
    return family(slope, base, Rational.of(base.scale, graph.ticksPerUnit));
  }

  private Family family(long[] slope, Lengths base, Rational scale) {
    return new Family(new ConstraintGraph(graph.shape, graph.points, slope, base.values), scale);
  }

  /** The edges that leave clock points come first, and every path has exactly one of them. */
  private int launchingEdges() {
    return graph.shape.first[graph.points];
  }

  private Lengths lengths(Rational period, Rational deviation, Rational slack) {
    Rational tick = Rational.of(1, graph.ticksPerUnit);
    Rational shortened = tick.times(Rational.ONE.minus(deviation));
    Rational lengthened = tick.times(Rational.ONE.plus(deviation));
    Rational phase = Rational.of(1, graph.phases);
    Rational shortestPhase = period.times(phase);
    Rational longestPhase = period.plus(tolerance.periodRange()).times(phase);
    Rational skew = maxSkew.orElse(Rational.ZERO);
    long scale =
        Rational.commonDenominator(
            shortened,
            lengthened,
            shortestPhase,
            longestPhase,
            slack,
            skew,
            graph.rigid.isEmpty() ? Rational.ONE : tick);
    long fast = shortened.scaledBy(scale);
    long slow = lengthened.scaledBy(scale);
    long setupPeriod = shortestPhase.scaledBy(scale);
    long holdPeriod = longestPhase.scaledBy(scale);
    long[] values = new long[graph.delay.length];
    for (int edge = 0; edge < values.length; edge++) {
      long delay = graph.delay[edge];
      long cycles = graph.cycles[edge];
      values[edge] =
          Math.addExact(
              Math.multiplyExact(delay, delay > 0 ? fast : slow),
              Math.multiplyExact(cycles, cycles > 0 ? setupPeriod : holdPeriod));
    }
    long kept = slack.scaledBy(scale);
    for (int edge = 0; edge < launchingEdges(); edge++) {
      values[edge] =
          graph.rigid.get(edge)
              ? Math.multiplyExact(graph.delay[edge], scale / graph.ticksPerUnit)
              : Math.subtractExact(values[edge], kept);
    }
    if (graph.skewNode >= 0) {
      Arrays.fill(values, graph.shape.first[graph.skewNode], values.length, skew.scaledBy(scale));
    }
    return new Lengths(values, scale);
  }
}
