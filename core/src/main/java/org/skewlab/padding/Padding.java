package org.skewlab.padding;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.padding.LeastPadding.Solution;
import org.skewlab.padding.PadMethod.Algorithm;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PeriodBounds;
import org.skewlab.timing.TimingConstraints;

/** One run of {@link PadMethod}. */
final class Padding implements AutoCloseable {
  private static final int POINTS_SHOWN = 8;

  /**
   * The share of the period that is kept free for rounding, where pads have no simple fractions.
   */
  private static final double ROUNDING_MARGIN = 1e-4;

  private final Design design;
  private final PadMethod.Parameters parameters;
  private final Budget budget;
  private final Tolerance tolerance;
  private final PadGraph graph;
  private final LeastPadding program;
  private final Map<String, Double> metrics = new HashMap<>();

  Padding(Design design, PadMethod.Parameters parameters, Budget budget) {
    this.design = design;
    this.parameters = parameters;
    this.budget = budget;
    tolerance = new Tolerance(parameters.deviation(), parameters.periodRange());
    graph = new PadGraph(design, tolerance, 1, budget);
    program = new LeastPadding(graph, budget);
  }

  Result run() {
    PeriodBounds bounds = PeriodBounds.of(design, budget);
    Optional<Rational> asked =
        parameters.period().basis() == TargetPeriod.Basis.LOWER_BOUND
            ? Optional.empty()
            : Optional.of(bounds.resolve(parameters.period(), design, budget));
    Optional<Rational> least = leastPeriod(asked.orElse(Rational.ZERO).max(bounds.lowerBound()));
    if (least.isEmpty()) {
      return Result.infeasible(
          "no padding gives any period; one cycle that it cannot mend is ["
              + graph.edges.name(program.lastViolated()).describe(design.clockPoints())
              + "]");
    }
    Rational target = asked.orElseGet(() -> parameters.period().at(least.get()));
    metrics.put("target_period", target.toDouble());
    Result result;
    if (target.compareTo(least.get()) < 0) {
      result = belowBound(target, least.get(), bounds.lowerBound());
    } else {
      result =
          design.circuit() instanceof CellNetlist ? withBuffers(target) : withIdealPads(target);
    }
    return result.withMetrics(metrics);
  }

  /**
   * The least period, from one that the setup constraints allow, that pads of any size can reach.
   * Where every gate has one delay it is that period itself (Yoda, Takahashi and Kajitani).
   */
  private Optional<Rational> leastPeriod(Rational start) {
    if (design.circuit() instanceof Netlist && tolerance.equals(Tolerance.NONE)) {
      return Optional.of(start);
    }
    double error = graph.tolerance(start.toDouble());
    return program
        .solveWithLeastPeriod(start.toDouble())
        .map(
            solution -> {
              double[] period = {solution.period()};
              long scale = graph.edges.scale(Rational.ZERO);
              return solution.period() <= start.toDouble() + error
                  ? start
                  : Fractions.recognise(period, scale, error / 100)
                      .orElseGet(() -> Fractions.roundUp(period, scale, error))[0];
            });
  }

  private Result belowBound(Rational target, Rational bound, Rational setupBound) {
    String cause =
        bound.equals(setupBound)
            ? "the delay of a loop, which padding cannot shorten"
            : "the spread between longest and shortest delays on the paths between "
                + program.bindingPoints().stream()
                    .limit(POINTS_SHOWN)
                    .map(design.clockPoints()::name)
                    .collect(Collectors.joining(", "))
                + (program.bindingPoints().size() > POINTS_SHOWN ? " and more" : "");
    return Result.infeasible(
        "period "
            + Decimals.format(target)
            + " is below the lower bound "
            + Decimals.format(bound)
            + ", set by "
            + cause);
  }

  private Result withIdealPads(Rational target) {
    boolean best = parameters.algorithm() == Algorithm.BEST;
    double period = target.toDouble();
    double[] planned = best ? leastPads(period) : asPublished(graph, target, Steps.IDEAL);
    long scale = graph.edges.scale(target);
    double error = graph.tolerance(period);
    Optional<Padded> padded =
        Fractions.recognise(planned, scale, error / 100).flatMap(pads -> insert(pads, target));
    boolean exact = padded.isPresent() && padded.get().period().equals(target);
    if (!exact) {
      double[] tighter = best ? leastPads(period * (1 - ROUNDING_MARGIN)) : planned;
      padded = insert(Fractions.roundUp(tighter, scale, error), target);
    }
    return finish(padded, exact && (best || metrics.getOrDefault("sites", 0.0) == 0));
  }

  private double[] leastPads(double period) {
    return program.solveWithLeastPeriod(period).map(Solution::pads).orElseThrow();
  }

  private Optional<Padded> insert(Rational[] pads, Rational target) {
    List<Rational> used = Arrays.stream(pads).filter(pad -> pad.signum() > 0).toList();
    metrics.put("inserted_delay", used.stream().reduce(Rational.ZERO, Rational::plus).toDouble());
    metrics.put("sites", (double) used.size());
    return Padded.timed(IdealPads.insert(design, graph.sites, pads), target, tolerance, budget);
  }

  private Result withBuffers(Rational target) {
    CellPadding cells = new CellPadding(design, target, tolerance, budget);
    Optional<Padded> padded =
        cells.run(
            (now, sites) ->
                parameters.algorithm() == Algorithm.BEST
                    ? Rounding.plan(now, sites, target.toDouble(), budget)
                    : sites.separately(asPublished(now, target, sites)));
    padded.ifPresent(found -> metrics.putAll(cells.measure(found.design())));
    return finish(
        padded,
        padded.isPresent()
            && padded.get().period().equals(target)
            && metrics.getOrDefault("buffers", 0.0) == 0);
  }

  private double[] asPublished(PadGraph now, Rational target, Steps steps) {
    DelaySlack slack = new DelaySlack(now, target, steps, budget);
    if (parameters.algorithm() == Algorithm.SLACK) {
      return SlackPadding.pads(slack);
    }
    GraphReduction reduction =
        new GraphReduction(
            slack, parameters.improvementRate(), parameters.essentialEdges(), budget);
    double[] pads = reduction.pads();
    metrics.merge("iterations", (double) reduction.rounds(), Double::sum);
    return pads;
  }

  private Result finish(Optional<Padded> padded, boolean proven) {
    if (padded.isEmpty()) {
      metrics.keySet().retainAll(List.of("target_period"));
      String unpadded =
          MinimumPeriod.of(TimingConstraints.of(design, tolerance), budget)
                  instanceof MinimumPeriod.Infeasible none
              ? "; without pads, " + none.reason()
              : "";
      return Result.infeasible(
          "the pads that could be built meet neither the target nor a longer period" + unpadded);
    }
    Design scheduled = padded.get().scheduled(budget);
    return (proven ? Result.optimal(scheduled) : Result.solved(scheduled))
        .withDetails(Map.of("exact_period", padded.get().period().toString()));
  }

  @Override
  public void close() {
    program.close();
  }
}
