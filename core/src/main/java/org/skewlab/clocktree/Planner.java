package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.timing.Headroom;
import org.skewlab.timing.LeastSkew;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.TimingConstraints;

/**
 * Plans timings that meet a graph's checks at a period, as near as they can be to wished ones.
 *
 * <p>The wishes are folded into the delays, so that the timing engine's least-skew schedule is the
 * least movement. Points that a finished part of the tree ties together move as one.
 *
 * @param period what to aim for; if the checks rule it out, the nearest that they allow
 * @param margin the width in ns that every range should have, as far as the period allows
 * @param ranged whether a plan has ranges at all
 */
record Planner(
    DelayGraph graph,
    Tolerance tolerance,
    double period,
    double margin,
    boolean ranged,
    Budget budget) {
  /** A time that is this near to a whole tick is one. */
  private static final double WHOLE = 1e-4;

  /** The graph with each delay at its worst under a deviation, rounded outwards. */
  static DelayGraph derated(DelayGraph graph, Rational deviation) {
    int points = graph.pointNames().size();
    int[] apart = IntStream.range(0, points).toArray();
    Shift none = new Shift(apart, points, new double[points], deviation.toDouble());
    return deviation.signum() == 0
        ? graph
        : new DelayGraph(
            graph.pointNames(),
            graph.tied(),
            graph.phasesPerPeriod(),
            none.applied(graph.setup(), 1).build(),
            none.applied(graph.hold(), -1).build(),
            graph.feeds());
  }

  static MinimumPeriod.Outcome minimum(DelayGraph graph, Budget budget) {
    return MinimumPeriod.of(TimingConstraints.of(Design.of(graph), Tolerance.NONE), budget);
  }

  /** The same, where each gate must tick as long before its first sink as it does in a tree. */
  Planner expecting(double[] timings) {
    Map<Integer, Long> leads = new HashMap<>();
    for (DelayGraph.Feed feed : graph.feeds()) {
      long lead = Plan.ticks(timings[feed.sink()] - timings[feed.gate()]) + feed.room();
      leads.merge(feed.gate(), Math.max(0, lead), Math::min);
    }
    List<DelayGraph.Feed> feeds =
        graph.feeds().stream()
            .map(
                feed ->
                    new DelayGraph.Feed(
                        feed.gate(),
                        feed.sink(),
                        feed.room() - leads.getOrDefault(feed.gate(), 0L)))
            .toList();
    DelayGraph expected =
        new DelayGraph(
            graph.pointNames(),
            graph.tied(),
            graph.phasesPerPeriod(),
            graph.setup(),
            graph.hold(),
            feeds);
    return new Planner(expected, tolerance, period, margin, ranged, budget);
  }

  /** The plan nearest to these timings; empty if no period has one. */
  Optional<Plan> near(double[] timings) {
    double[] whole = Arrays.stream(timings).map(time -> Plan.ticks(time) / Plan.TICKS).toArray();
    return near(whole, IntStream.range(0, timings.length).toArray());
  }

  /**
   * Likewise, if points can only move together with their leaders.
   *
   * @param leaders a point that is its own leader, for each point
   */
  Optional<Plan> near(double[] timings, int[] leaders) {
    int[] groups = new int[leaders.length];
    List<String> names = new ArrayList<>();
    for (int point = 0; point < groups.length; point++) {
      if (leaders[point] == point) {
        groups[point] = names.size();
        names.add(graph.pointNames().get(point));
      }
    }
    int[] group = Arrays.stream(leaders).map(leader -> groups[leader]).toArray();
    DelayGraph shifted = shifted(new Shift(group, names.size(), timings, 0), names);
    TimingConstraints constraints =
        TimingConstraints.of(
            Design.of(shifted), new Tolerance(Rational.ZERO, tolerance.periodRange()));
    if (!(MinimumPeriod.of(constraints, budget) instanceof MinimumPeriod.Found minimum)) {
      return Optional.empty();
    }
    // Checks between clock edges need parts of the period to be whole ticks too.
    Rational parts = Rational.of(graph.phasesPerPeriod() / graph.phaseStep());
    double wanted = Math.max(period, minimum.period().toDouble());
    Rational aim = upToTick(wanted / parts.toDouble()).times(parts).max(minimum.period());
    aim = least(aim, Headroom.period(constraints, budget));
    double[] moves = leastMoves(constraints, aim, minimum.period());
    double[] sooner = moves.clone();
    double[] later = moves.clone();
    if (ranged) {
      double longest = aim.plus(tolerance.periodRange()).toDouble() * Plan.TICKS;
      new Slacks(shifted).widen(sooner, later, aim.toDouble() * Plan.TICKS, longest);
    }
    return Optional.of(
        new Plan(
            moved(timings, group, moves),
            moved(timings, group, sooner),
            moved(timings, group, later)));
  }

  /** Half the margin comes from a shorter period, and half from slack, which hold may deny. */
  private double[] leastMoves(TimingConstraints constraints, Rational aim, Rational minimum) {
    Rational half = upToTick(margin / 2);
    // Timings for a shorter period would miss a hold check that moves with the period.
    Paths hold = graph.hold();
    boolean holdMoves =
        IntStream.range(0, hold.edgeCount()).anyMatch(edge -> hold.phases(edge) > 0);
    Rational shorter = holdMoves ? aim : aim.minus(half).max(minimum);
    Rational slack =
        half.signum() == 0 ? half : least(half, Headroom.slack(constraints, shorter, budget));
    slack = Rational.of((long) (slack.toDouble() * Plan.TICKS), DelayGraph.TICKS_PER_UNIT);
    Schedule schedule = LeastSkew.of(constraints, shorter, slack, budget);
    return IntStream.range(0, schedule.pointCount())
        .mapToDouble(point -> ticksBelow(schedule.latency(point), schedule.scale()))
        .toArray();
  }

  /** Rounding all timings down keeps every check whose bound is a whole number of ticks. */
  static double ticksBelow(long timing, long scale) {
    Rational ticks = Rational.of(timing, scale).times(Rational.of(DelayGraph.TICKS_PER_UNIT));
    return ticks
        .numerator()
        .subtract(ticks.numerator().mod(ticks.denominator()))
        .divide(ticks.denominator())
        .doubleValue();
  }

  private static Rational least(Rational value, Optional<Headroom.Limit> limit) {
    return limit.map(Headroom.Limit::value).filter(most -> most.compareTo(value) < 0).orElse(value);
  }

  private static Rational upToTick(double time) {
    return Rational.of((long) Math.ceil(time * Plan.TICKS - WHOLE), DelayGraph.TICKS_PER_UNIT);
  }

  private static double[] moved(double[] timings, int[] group, double[] moves) {
    return IntStream.range(0, timings.length)
        .mapToDouble(point -> timings[point] + moves[group[point]] / Plan.TICKS)
        .toArray();
  }

  /** That a gate ticks before what it clocks becomes a setup check like any other. */
  private DelayGraph shifted(Shift shift, List<String> names) {
    Paths.Builder setup = shift.applied(graph.setup(), 1);
    for (DelayGraph.Feed feed : graph.feeds()) {
      if (shift.group[feed.gate()] != shift.group[feed.sink()]) {
        shift.add(setup, 1, feed.gate(), feed.sink(), -feed.room(), 0);
      }
    }
    return new DelayGraph(
        names,
        graph.tied(),
        graph.phasesPerPeriod(),
        setup.build(),
        shift.applied(graph.hold(), -1).build(),
        List.of());
  }

  /** Turns paths between points into paths between groups, with the points' timings as delays. */
  private static final class Shift {
    final int[] group;
    private final int groups;
    private final double[] timings;
    private final double deviation;

    Shift(int[] group, int groups, double[] timings, double deviation) {
      this.group = group;
      this.groups = groups;
      this.timings = timings;
      this.deviation = deviation;
    }

    /** The sign is 1 for setup and -1 for hold. */
    Paths.Builder applied(Paths paths, int sign) {
      Paths.Builder shifted = new Paths.Builder(groups);
      IntStream.range(group.length, paths.nodeCount()).forEach(node -> shifted.addNode());
      for (int edge = 0; edge < paths.edgeCount(); edge++) {
        long delay = paths.delay(edge);
        delay += sign * (long) Math.ceil(Math.abs(delay) * deviation);
        add(shifted, sign, paths.tail(edge), paths.head(edge), delay, paths.phases(edge));
      }
      return shifted;
    }

    void add(Paths.Builder paths, int sign, int tail, int head, long delay, int phases) {
      long shifted = delay + timing(tail, sign) - timing(head, -sign);
      paths.addEdge(node(tail), node(head), shifted, phases, 0);
    }

    private int node(int node) {
      return node < group.length ? group[node] : node - group.length + groups;
    }

    /** In ticks, rounded up or down as the sign says; 0 for a node that is no point. */
    private long timing(int node, int sign) {
      return node < group.length
          ? sign * (long) Math.ceil(sign * timings[node] * Plan.TICKS - WHOLE)
          : 0;
    }
  }
}
