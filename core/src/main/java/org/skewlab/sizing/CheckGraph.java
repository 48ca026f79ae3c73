package org.skewlab.sizing;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.Stage;
import org.skewlab.timing.VaryingConstraints;

/**
 * A design's setup and hold constraints over the {@link Timer}'s present delays. An edge says
 * {@code x[head] >= x[tail] + weight - steps * step}, where a step is the period divided by {@link
 * #phases}.
 *
 * <p>The clock points are the first nodes. Setup paths lead from launch to capture, and hold paths
 * from capture back to launch. An edge comes after all edges into its tail, unless that is a point.
 */
final class CheckGraph {
  /** In ns. */
  static final double TICK = 1.0 / DelayGraph.TICKS_PER_UNIT;

  private static final long FINEST = 1_000_000;
  private static final long LARGEST_NUMERATOR = 1L << 48;
  private static final Rational LONGEST_STEP = Rational.of(1_000_000_000_000L);

  final Timer timer;
  final int points;
  final int nodes;
  final int phases;
  final int setupEdges;

  // By edge.
  final int[] tails;
  final int[] heads;
  final long[] steps;
  final int[] stages;
  final int[] nets;

  /** The part of an edge's weight that no cell changes. */
  final long[] fixed;

  final int[][] into;
  final int[][] outOf;
  final int[][] edgesOfStage;

  private final VaryingConstraints engine;
  private final boolean skewed;
  private int count;

  /**
   * Without skew all points are the first, and hold is left out. The timer must be as it was made.
   */
  CheckGraph(DelayGraph graph, Timer timer, boolean skewed) {
    this.timer = timer;
    this.skewed = skewed;
    points = graph.pointNames().size();
    int phaseStep = graph.phaseStep();
    phases = graph.phasesPerPeriod() / phaseStep;
    Paths setup = graph.setup();
    Paths hold = graph.hold();
    setupEdges = setup.edgeCount();
    nodes = setup.nodeCount() + (skewed ? hold.nodeCount() - points : 0);
    tails = new int[setupEdges + (skewed ? hold.edgeCount() + graph.feeds().size() : 0)];
    heads = new int[tails.length];
    steps = new long[tails.length];
    stages = new int[tails.length];
    nets = new int[tails.length];
    fixed = new long[tails.length];
    for (int edge = 0; edge < setupEdges; edge++) {
      nets[count] = setup.net(edge);
      add(
          setup.tail(edge),
          setup.head(edge),
          setup.phases(edge) / phaseStep,
          setup.delay(edge),
          timer.model.ofEdge(true, edge));
    }
    for (int edge = hold.edgeCount() - 1; skewed && edge >= 0; edge--) {
      nets[count] = hold.net(edge);
      add(
          mirror(hold.head(edge)),
          mirror(hold.tail(edge)),
          -hold.phases(edge) / phaseStep,
          -hold.delay(edge),
          timer.model.ofEdge(false, edge));
    }
    for (DelayGraph.Feed feed : skewed ? graph.feeds() : List.<DelayGraph.Feed>of()) {
      nets[count] = CellNetlist.OPEN;
      add(feed.gate(), feed.sink(), 0, -feed.room(), Stage.NONE);
    }
    into = edgesBy(heads, nodes);
    outOf = edgesBy(tails, nodes);
    edgesOfStage = edgesBy(stages, timer.stages.length);
    engine = new VaryingConstraints(nodes, points, tails, heads, steps);
  }

  int edgeCount() {
    return tails.length;
  }

  /** In ticks. */
  long weight(int edge) {
    return weight(edge, timer.ticks);
  }

  long weight(int edge, long[] stageTicks) {
    return stages[edge] == Stage.NONE ? fixed[edge] : fixed[edge] + stageTicks[stages[edge]];
  }

  /** By how many ticks a cycle is violated at a step. */
  Rational excess(int[] cycle, long[] stageTicks, Rational step) {
    return Rational.of(Arrays.stream(cycle).mapToLong(edge -> weight(edge, stageTicks)).sum())
        .minus(step.times(Rational.of(Arrays.stream(cycle).mapToLong(edge -> steps[edge]).sum())));
  }

  /** The instance whose cell makes an edge, or none. */
  int instance(int edge) {
    return stages[edge] == Stage.NONE ? Stage.NONE : timer.stages[stages[edge]].instance();
  }

  /** The edges that belong to no instance, and then those of each. */
  int[][] edgesOfInstances() {
    return edgesBy(
        IntStream.range(0, edgeCount()).map(edge -> instance(edge) + 1).toArray(),
        timer.choices.length + 1);
  }

  /** The least step of any schedule, where the stages have these weights. */
  VaryingConstraints.Least least(long[] stageTicks, Budget budget) {
    long[] weights = new long[edgeCount()];
    Arrays.setAll(weights, edge -> weight(edge, stageTicks));
    return engine.least(weights, budget);
  }

  /**
   * A period in ns as a step in ticks. One too fine to search at is rounded down, but not past the
   * least step of any cycle, which is a coarser fraction.
   */
  Rational step(Rational period) {
    Rational step = period.times(Rational.of(DelayGraph.TICKS_PER_UNIT, phases));
    if (step.compareTo(LONGEST_STEP) > 0) {
      return LONGEST_STEP;
    }
    long finest = (long) Math.min(FINEST, LARGEST_NUMERATOR / step.toDouble());
    return step.denominator().compareTo(BigInteger.valueOf(finest)) <= 0
        ? step
        : below(step, finest);
  }

  /** The largest fraction below a finer one, by descent of the Stern-Brocot tree. */
  private static Rational below(Rational value, long finest) {
    long lower = value.numerator().divide(value.denominator()).longValueExact();
    long lowerParts = 1;
    long upper = lower + 1;
    long upperParts = 1;
    while (lowerParts + upperParts <= finest) {
      if (value
              .numerator()
              .multiply(BigInteger.valueOf(lowerParts + upperParts))
              .compareTo(value.denominator().multiply(BigInteger.valueOf(lower + upper)))
          > 0) {
        lower += upper;
        lowerParts += upperParts;
      } else {
        upper += lower;
        upperParts += lowerParts;
      }
    }
    return Rational.of(lower, lowerParts);
  }

  Rational period(Rational step) {
    return step.times(Rational.of(phases, DelayGraph.TICKS_PER_UNIT));
  }

  /** What each edge adds to a path's violation at a step, in ns. */
  double[] excesses(double step) {
    double[] excesses = new double[edgeCount()];
    for (int edge = 0; edge < excesses.length; edge++) {
      excesses[edge] = (weight(edge) - steps[edge] * step) * TICK;
    }
    return excesses;
  }

  /** The least slack of the paths through each edge, where the points have these timings in ns. */
  double[] slacks(double step, double[] timings) {
    double[] excesses = excesses(step);
    double[] reached = reached(excesses, timings);
    double[] allowed = Arrays.copyOf(timings, nodes);
    Arrays.fill(allowed, points, nodes, Double.POSITIVE_INFINITY);
    double[] slacks = new double[edgeCount()];
    for (int edge = slacks.length - 1; edge >= 0; edge--) {
      double latest = allowed[heads[edge]] - excesses[edge];
      slacks[edge] = latest - reached[tails[edge]];
      if (tails[edge] >= points) {
        allowed[tails[edge]] = Math.min(allowed[tails[edge]], latest);
      }
    }
    return slacks;
  }

  /** The longest delay of a setup path, in ns. */
  double longestPath() {
    return Arrays.stream(reached(excesses(0), new double[points])).max().orElse(0);
  }

  private double[] reached(double[] excesses, double[] timings) {
    double[] reached = Arrays.copyOf(timings, nodes);
    Arrays.fill(reached, points, nodes, Double.NEGATIVE_INFINITY);
    for (int edge = 0; edge < excesses.length; edge++) {
      if (heads[edge] >= points) {
        reached[heads[edge]] =
            Math.max(reached[heads[edge]], reached[tails[edge]] + excesses[edge]);
      }
    }
    return reached;
  }

  private int mirror(int holdNode) {
    return holdNode < points ? holdNode : nodes - 1 - (holdNode - points);
  }

  private void add(int tail, int head, long stepCount, long weight, int stage) {
    tails[count] = skewed || tail >= points ? tail : 0;
    heads[count] = skewed || head >= points ? head : 0;
    steps[count] = stepCount;
    stages[count] = stage;
    fixed[count++] = stage == Stage.NONE ? weight : weight - timer.ticks[stage];
  }

  private static int[][] edgesBy(int[] keys, int keyCount) {
    Groups groups = new Groups(keyCount);
    for (int edge = 0; edge < keys.length; edge++) {
      groups.add(keys[edge], edge);
    }
    return groups.build();
  }
}
