package org.skewlab.clocktree;

import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.SinkList;
import org.skewlab.clocktree.TreeMethod.Algorithm;
import org.skewlab.clocktree.TreeMethod.Parameters;
import org.skewlab.delay.DelayGraph;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PeriodBounds;
import org.skewlab.timing.TimingConstraints;

/** One run of {@link TreeMethod}: decides what to aim for, and has the algorithm build it. */
final class TreeSynthesis {
  private static final int PASSES = 3;

  /** The width that ranges should have, as a share of a typical buffer's delay. */
  private static final double MARGIN = 0.3;

  /** Kurokawa et al. let wire take this share of a unit delay. */
  private static final double WIRE_SHARE = 0.05;

  private static final double ROUNDING = 2 / Plan.TICKS;

  /** Larger designs may have too many pairs to work out their variation unasked. */
  private static final int MOST_POINTS_UNASKED = 2000;

  private final Site site;
  private final Design design;
  private final Technology technology;
  private final Parameters parameters;
  private final Algorithm algorithm;
  private final Budget budget;
  private final TreeBuilder builder;
  private final Optional<Schedule> given;
  private final double unit;
  private final int passes;

  TreeSynthesis(Site site, Parameters parameters, Budget budget) {
    this.site = site;
    this.parameters = parameters;
    this.budget = budget;
    design = site.design();
    technology = site.technology();
    algorithm = parameters.algorithm();
    builder = new TreeBuilder(design, technology, site.nets());
    given = site.given().schedule();
    unit =
        parameters
            .unit()
            .or(() -> given.flatMap(Schedule::unit).map(Rational::toDouble))
            .orElse(technology.typicalDelay());
    passes = parameters.passes().orElse(algorithm == Algorithm.VARIATION ? 0 : PASSES);
    if (usesClusters() && technology.buffers().isEmpty()) {
      throw new InputException("clustered and levelled trees need buffers; remove tree.buffered");
    }
  }

  Result run() {
    return design.circuit() instanceof SinkList list ? forSinks(list) : forNetlist();
  }

  private boolean usesClusters() {
    return algorithm == Algorithm.CLUSTERED || algorithm == Algorithm.LEVELLED;
  }

  private boolean usesRanges() {
    return algorithm != Algorithm.ZERO_SKEW && algorithm != Algorithm.DME;
  }

  /** By how much wire may skew the pins of a cluster. */
  private double spread() {
    return usesClusters() ? WIRE_SHARE * Math.max(unit, technology.typicalDelay()) : 0;
  }

  private Router router() {
    Clusters clusters = new Clusters(new Buffering(technology), spread(), budget);
    return switch (algorithm) {
      case LEVELLED -> new LevelledRouter(clusters, unit);
      case CLUSTERED ->
          new ClusteredRouter(
              clusters,
              point ->
                  given
                      .map(schedule -> schedule.cluster(point).orElse(ClusteredRouter.UNCLUSTERED))
                      .orElse(ClusteredRouter.UNCLUSTERED));
      default -> new DmeRouter(technology, passes, budget);
    };
  }

  /** What the algorithm takes from a plan. */
  private Plan aimOf(Plan plan) {
    if (algorithm == Algorithm.ZERO_SKEW) {
      return Plan.fixed(new double[plan.wished.length]);
    }
    return usesRanges() ? plan : Plan.fixed(plan.wished);
  }

  /** Levels stand for timings, though a levelled tree has ranges to stray in. */
  private double error(Plan aim, Delivery tree) {
    Plan meant = algorithm == Algorithm.LEVELLED ? Plan.fixed(aim.wished) : aim;
    return IntStream.range(0, tree.layout.size())
        .mapToObj(tree.layout.vertices::get)
        .filter(vertex -> vertex.kind == ClockTree.Kind.SINK)
        .mapToDouble(sink -> meant.error(sink.point, tree.timings[sink.point]))
        .reduce(0, Math::max);
  }

  private Result forSinks(SinkList list) {
    if (algorithm == Algorithm.VARIATION || parameters.period().isPresent()) {
      throw new InputException(
          (algorithm == Algorithm.VARIATION ? "tree.algorithm=variation" : "tree.period")
              + " needs the paths between registers, and a sink list has none; leave it out, or"
              + " give a netlist");
    }
    Plan aim = aimOf(Plan.of(list));
    Delivery tree = builder.build(aim.allowing(spread() / 2), Optional.empty(), router());
    return new TreeReport(site, tree, error(aim, tree)).ofSinks();
  }

  private Result forNetlist() {
    Tolerance tolerance = given.map(Schedule::tolerance).orElse(Tolerance.NONE);
    TimingConstraints constraints = TimingConstraints.of(design, tolerance);
    MinimumPeriod.Outcome outcome = MinimumPeriod.of(constraints, budget);
    if (!(outcome instanceof MinimumPeriod.Found minimum)) {
      return Result.infeasible(((MinimumPeriod.Infeasible) outcome).reason());
    }
    PeriodBounds bounds = PeriodBounds.of(design, budget);
    Optional<Rational> asked =
        parameters.period().map(target -> bounds.resolve(target, design, budget));
    if (asked.filter(period -> period.compareTo(minimum.period()) < 0).isPresent()) {
      return Result.infeasible(
          "period %s is below the minimum %s, set by the cycle [%s]"
              .formatted(
                  Decimals.format(asked.get()),
                  Decimals.format(minimum.period()),
                  minimum.limit().orElseThrow().describe(design.clockPoints())));
    }
    DelayGraph graph = Planner.derated(design.delayGraph().orElseThrow(), tolerance.deviation());
    Optional<Variation> variation = variation(graph);
    double ideal = minimum.period().toDouble();
    double zeroSkew = bounds.zeroSkew().toDouble();
    double period =
        asked
            .or(() -> followed().map(Schedule::period))
            .map(Rational::toDouble)
            .orElse(ideal + (1 - parameters.gain()) * Math.max(0, zeroSkew - ideal));
    double margin = usesRanges() && !usesClusters() ? MARGIN * technology.typicalDelay() : 0;
    double aim =
        algorithm == Algorithm.ZERO_SKEW ? zeroSkew : period + (asked.isPresent() ? 0 : spread());
    Planner planner = new Planner(graph, tolerance, aim, margin, usesRanges(), budget);
    Optional<Delivery> tree = built(planner, variation);
    if (tree.isEmpty()) {
      return Result.infeasible(
          "hold leaves less room than the 0.01 ps to which a tree's timings are rounded");
    }
    TreeReport report = new TreeReport(site, tree.get(), error(tree.get().plan, tree.get()));
    variation.ifPresent(report::addVariation);
    return report.ofNetlist(constraints, ideal, zeroSkew, asked, remedy());
  }

  /** What to try if the tree misses hold. */
  private String remedy() {
    if (algorithm == Algorithm.ZERO_SKEW) {
      return "let tree.algorithm=best plan the timings, or add delay with pad";
    } else if (binding().isPresent()) {
      return "the tree had to keep the schedule's ranges, so schedule for a longer period";
    }
    return "add delay with pad";
  }

  private Optional<Variation> variation(DelayGraph graph) {
    boolean wanted =
        algorithm == Algorithm.VARIATION
            || parameters.variation().isPresent()
            || graph.pointNames().size() <= MOST_POINTS_UNASKED;
    double perMicron = parameters.variation().orElse(1.0) / 1000;
    return wanted
        ? Optional.of(new Variation(graph, site.nets(), perMicron, budget))
        : Optional.empty();
  }

  /** The schedule to follow. A clock map is only a guide to those that plan their own timings. */
  private Optional<Schedule> followed() {
    boolean plans = algorithm == Algorithm.BEST || algorithm == Algorithm.VARIATION;
    return given.filter(schedule -> !(plans && schedule.followsClockMap()));
  }

  /** The schedule whose ranges bind: on request, or as it does more than meet setup and hold. */
  private Optional<Schedule> binding() {
    return given.filter(
        schedule ->
            !parameters.reschedule()
                || schedule.maxSkew().isPresent()
                || site.given().peakPower().isPresent());
  }

  private Optional<Delivery> built(Planner planner, Optional<Variation> variation) {
    double[] wished =
        followed()
            .map(schedule -> site.planOf(schedule).wished)
            .orElse(new double[design.clockPoints().count()]);
    if (algorithm == Algorithm.ZERO_SKEW) {
      return Optional.of(builder.build(together(planner), Optional.empty(), router()));
    }
    Optional<Plan> bound =
        binding()
            .map(site::planOf)
            // Peak power depends on the very timings, not just on setup and hold.
            .map(
                plan ->
                    site.given().peakPower().isPresent() ? Plan.fixed(plan.wished) : aimOf(plan));
    if (algorithm == Algorithm.VARIATION) {
      VariationSearch search =
          new VariationSearch(builder, variation.orElseThrow(), planner, wished, passes);
      return bound.map(search::keeping).or(search::run);
    }
    if (bound.isPresent()) {
      return Optional.of(builder.build(bound.get(), Optional.empty(), router()));
    }
    Optional<Delivery> first = planned(planner, wished);
    if (first.isEmpty()
        || planner.graph().feeds().isEmpty()
        || periodOf(first.get(), planner) <= planner.period() + ROUNDING) {
      return first;
    }
    // The gates' own trees cost period. A plan that expects their delays may win some back.
    return planned(planner.expecting(first.get().timings), wished)
        .filter(second -> periodOf(second, planner) < periodOf(first.get(), planner))
        .or(() -> first);
  }

  private Optional<Delivery> planned(Planner planner, double[] wished) {
    Router router = router();
    return firstPlan(planner, wished)
        .map(plan -> builder.build(plan, Optional.of(planner), router))
        .map(
            tree ->
                algorithm == Algorithm.BEST && passes > 0
                    ? recentred(tree, planner, router)
                    : tree);
  }

  /** All sinks at one timing. It is that of the ports, unless their hold checks need another. */
  private Plan together(Planner planner) {
    double[] zeros = new double[design.clockPoints().count()];
    int[] leaders = IntStream.range(0, zeros.length).toArray();
    int[] sinks =
        site.nets().stream()
            .flatMap(net -> net.pins().stream())
            .filter(pin -> pin.kind == ClockTree.Kind.SINK)
            .mapToInt(pin -> pin.point)
            .toArray();
    IntStream.of(sinks).forEach(sink -> leaders[sink] = sinks[0]);
    return planner.near(zeros, leaders).orElse(Plan.fixed(zeros));
  }

  /** The period that clusters add for their wire must go to the ranges, not into less skew. */
  private Optional<Plan> firstPlan(Planner planner, double[] wished) {
    if (!usesClusters()) {
      return planner.near(wished);
    }
    double period = planner.period() - spread();
    return new Planner(planner.graph(), planner.tolerance(), period, 0, false, budget)
        .near(wished)
        .flatMap(plan -> planner.near(plan.wished));
  }

  /** Centres the ranges on a tree's own timings, and refines it further if that costs less. */
  private Delivery recentred(Delivery first, Planner planner, Router router) {
    double allowed = Math.max(planner.period(), periodOf(first, planner)) + ROUNDING;
    return planner
        .near(first.timings)
        .map(plan -> builder.build(plan, Optional.of(planner), router))
        .filter(tree -> cost(tree) < cost(first) && periodOf(tree, planner) <= allowed)
        .orElse(first);
  }

  private static double periodOf(Delivery tree, Planner planner) {
    return Verdict.of(planner.graph(), tree.timings, 1).period();
  }

  private double cost(Delivery tree) {
    return tree.layout.wirelength() + technology.beta() * tree.layout.count(ClockTree.Kind.BUFFER);
  }
}
