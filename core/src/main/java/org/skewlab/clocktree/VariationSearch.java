package org.skewlab.clocktree;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.design.Cycle;
import org.skewlab.timing.MinimumPeriod;

/**
 * Builds a tree that suffers little from {@link Variation}.
 *
 * <p>As in the paper, timings are planned for the ideal tree, and the registers of the critical
 * cycle merge first. Beyond the paper, that tree's shape is then improved for all pairs at once
 * ({@link Reshaping}), and its timings are planned anew for the margins that it really has.
 */
final class VariationSearch {
  private static final int SWEEPS = 12;

  /** Reshaping costs buffers, so it ends this near to the ideal period. */
  private static final double ENOUGH = 0.02;

  /** How often the timings are planned, while detours leave hold unmet. */
  private static final int REPLANS = 8;

  /** Larger trees try only some of their subtrees in each sweep, as each try visits all nodes. */
  private static final double MOST_VISITS = 1.5e7;

  /** The first and last softness, as shares of the margin of a path across the tree. */
  private static final double FIRST_SOFTNESS = 0.2;

  private static final double LAST_SOFTNESS = 0.03;

  /** Doubling the wire is worth this share of the period. */
  private static final double WIRE_PRICE = 0.05;

  /** The period that is given up so that ranges have some width, as a share. */
  private static final double ALLOWANCE = 0.01;

  /** The period that is aimed for while no period meets hold, over the ideal. */
  private static final double LONGEST_AIM = 1.2;

  /** Detours are unshared wire, so buffers are made this much cheaper, and more with each try. */
  private static final double BUFFER_DISCOUNT = 0.1;

  /** Room for detours on every path, in µm. */
  private static final double SPARE = 4;

  /** If no timings meet hold with its whole margins, they meet it with one of these shares. */
  private static final List<Double> HOLD_SHARES = List.of(1.0, 0.9, 0.75, 0.5, 0.25, 0.0);

  private final TreeBuilder builder;
  private final Variation variation;
  private final Planner nominal;
  private final double[] wished;
  private final Router criticalFirst;

  VariationSearch(
      TreeBuilder builder, Variation variation, Planner nominal, double[] wished, int passes) {
    this.builder = builder;
    this.variation = variation;
    this.nominal = nominal;
    this.wished = wished;
    Leaders critical = new Leaders(wished.length);
    for (Cycle.Step step :
        variation.ideal.flatMap(MinimumPeriod.Found::limit).map(Cycle::steps).orElse(List.of())) {
      if (variation.isInTree(step.launch()) && variation.isInTree(step.capture())) {
        critical.join(step.launch(), step.capture());
      }
    }
    criticalFirst = new DmeRouter(builder.technology(), passes, critical::of, nominal.budget());
  }

  /** The paper's order of merges alone, for timings that must not be planned anew. */
  Delivery keeping(Plan plan) {
    return builder.build(plan, Optional.empty(), criticalFirst);
  }

  /** Empty if no period has a plan. */
  Optional<Delivery> run() {
    Optional<Delivery> first = planned(variation.idealMargins(), wished, criticalFirst);
    if (first.isEmpty() || first.get().layout.wirelength() == 0 || variation.ticksPerMicron == 0) {
      return first;
    }
    Layout shape = reshaped(first.get());
    Stream.Builder<Delivery> trees = Stream.<Delivery>builder().add(first.get());
    double[] margins = variation.margins(shape, SPARE);
    double[] near = first.get().timings;
    boolean grown = true;
    for (int step = 0; grown && step < REPLANS; step++) {
      Optional<Delivery> tree = planned(margins, near, shaped(shape, step));
      near = tree.map(built -> built.timings).orElse(near);
      tree.ifPresent(trees);

      grown = tree.isPresent() && variation.guardsHold && variation.of(tree.get()).holdSlack() < 0;
      if (grown) {
        double[] needed = variation.margins(tree.get().layout, SPARE);

        Arrays.setAll(margins, check -> Math.max(margins[check], needed[check]));
      }
    }
    return trees.build().min(Comparator.comparingDouble(this::score));
  }

  private Router shaped(Layout shape, int step) {
    Technology usual = builder.technology();
    double beta = BUFFER_DISCOUNT * usual.beta() / (1 + step * step);
    return new ShapedRouter(
        new Technology(usual.wire(), usual.buffers(), usual.loadLimit(), beta), shape);
  }

  /** The best shape that the sweeps pass through. Each is judged by its exact minimum period. */
  private Layout reshaped(Delivery first) {
    Skeleton skeleton = new Skeleton(first);
    Criticality criticality = new Criticality(variation.pairs, first.timings);
    double ideal = variation.ideal.orElseThrow().period().toDouble();
    double wirePrice = WIRE_PRICE * ideal * Plan.TICKS / first.layout.wirelength();
    double across = variation.ticksPerMicron * extent(skeleton);
    int stride = (int) Math.ceil((double) skeleton.size * skeleton.size / MOST_VISITS);
    Layout best = skeleton.layout(builder.technology());
    double bestPeriod = Double.POSITIVE_INFINITY;
    for (int sweep = 0; ; sweep++) {
      Layout shape = skeleton.layout(builder.technology());
      double[] margins = variation.margins(shape, 2 * SPARE);
      double period =
          minimum(variation.checks(margins, variation.guardsHold ? 1 : 0))
              .orElse(Double.POSITIVE_INFINITY);

      // Hold comes before wire.
      wirePrice /= sweep > 0 && Double.isInfinite(period) ? 1.5 : 1;
      if (period <= bestPeriod) {
        best = shape;
        bestPeriod = period;
      }
      if (sweep == SWEEPS || period <= ideal * (1 + ENOUGH)) {
        return best;
      }
      double cooled = StrictMath.pow(LAST_SOFTNESS / FIRST_SOFTNESS, sweep / (SWEEPS - 1.0));
      double softness = across * FIRST_SOFTNESS * cooled;
      double aim = (ideal + Math.min(period, LONGEST_AIM * ideal)) / 2 * Plan.TICKS;
      double total = criticality.balance(margins, aim, softness);
      double spare = 2 * SPARE * variation.ticksPerMicron;
      double[] bare = new double[margins.length];
      Arrays.setAll(
          bare, at -> criticality.weights[at] * StrictMath.exp((spare - margins[at]) / softness));
      double growth = variation.ticksPerMicron / softness;
      new Reshaping(
              skeleton,
              criticality,
              bare,
              growth,
              wirePrice * total / softness,
              builder.technology())
          .sweep(sweep % stride, stride, nominal.budget());
    }
  }

  /** How far the farthest node lies from a source. */
  private static double extent(Skeleton skeleton) {
    double[] depths = new double[skeleton.size];
    for (int node : skeleton.order) {
      depths[node] = skeleton.at(node).distance(skeleton.at(skeleton.order[0]));
    }
    return Math.max(1e-3, Arrays.stream(depths).max().orElse(0));
  }

  private Optional<Double> minimum(DelayGraph checks) {
    return Planner.minimum(checks, nominal.budget()) instanceof MinimumPeriod.Found found
        ? Optional.of(found.period().toDouble())
        : Optional.empty();
  }

  private Optional<Delivery> planned(double[] margins, double[] near, Router router) {
    for (double share : HOLD_SHARES) {
      DelayGraph checks = variation.checks(margins, variation.guardsHold ? share : 0);
      Optional<Double> least = minimum(checks);
      if (least.isPresent()) {
        double period = Math.max(nominal.period(), least.get() * (1 + ALLOWANCE));
        Planner planner =
            new Planner(
                checks, nominal.tolerance(), period, nominal.margin(), true, nominal.budget());
        return planner.near(near).map(plan -> builder.build(plan, Optional.of(planner), router));
      }
    }
    return Optional.empty();
  }

  /** The period under variation. Any tree that meets hold beats all that do not. */
  private double score(Delivery tree) {
    Verdict verdict = variation.of(tree);
    boolean fails = variation.guardsHold && verdict.holdSlack() < 0;
    return fails ? 1e6 + verdict.period() - verdict.holdSlack() : verdict.period();
  }
}
