package org.skewlab.sizing;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.padding.PadMethod;
import org.skewlab.power.Power;
import org.skewlab.sizing.CutLeakageMethod.Algorithm;
import org.skewlab.sta.TimedCells;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PeriodBounds;
import org.skewlab.timing.TimingConstraints;

/** One run of {@link CutLeakageMethod}. */
final class LeakageCutting {
  private static final int BISECTIONS = 6;

  private final Design design;
  private final TimedCells cells;
  private final CutLeakageMethod.Parameters parameters;
  private final Budget budget;
  private final PeriodBounds bounds;
  private final Rational target;

  /** In mW. */
  private final double leakageBefore;

  LeakageCutting(
      Design design, TimedCells cells, CutLeakageMethod.Parameters parameters, Budget budget) {
    this.design = design;
    this.cells = cells;
    this.parameters = parameters;
    this.budget = budget;
    leakageBefore = leakage(design);
    bounds = PeriodBounds.of(design, budget);
    target = bounds.resolve(parameters.period(), design, budget);
  }

  Result run() {
    Map<String, Double> metrics = new HashMap<>(Map.of("target_period", target.toDouble()));
    Result result = target.compareTo(bounds.lowerBound()) < 0 ? belowBound() : onTarget(search());
    result.design().ifPresent(found -> measure(found, metrics));
    return result.withMetrics(metrics);
  }

  private Result belowBound() {
    return Result.infeasible(
        "period "
            + Decimals.format(target)
            + " is below the lower bound "
            + Decimals.format(bounds.lowerBound())
            + ", which the delay of a loop sets; shorten it first, with size or map");
  }

  private Result search() {
    return switch (parameters.algorithm()) {
      case BEST, TWO_STEP -> swappedAndBuffered();
      case BUFFERS_ONLY -> padded();
      case DOWNSIZING_ONLY -> downsized();
    };
  }

  /** Only the lower bound itself stands for the shortest period that can be had. */
  private Result onTarget(Result result) {
    if (result.design().isEmpty()) {
      return Result.infeasible(result.conflict().orElseThrow());
    }
    Rational reached = periodOf(result.design().get());
    if (reached.compareTo(target) <= 0 || wantsShortest()) {
      return Result.solved(result.design().get());
    }
    return Result.infeasible(
        "period "
            + Decimals.format(target)
            + " was not reached; the shortest that this algorithm found is "
            + Decimals.format(reached));
  }

  private boolean wantsShortest() {
    return parameters.period().basis() == TargetPeriod.Basis.LOWER_BOUND
        && target.equals(bounds.lowerBound());
  }

  /** Where the search fails, {@code pad} says what can be reached, and gives a design for it. */
  private Result swappedAndBuffered() {
    LeakageSearch search = search(parameters.effort());
    Optional<Design> found = target.signum() > 0 ? fewestBuffers(search, target) : Optional.empty();
    if (found.isPresent()) {
      return Result.solved(found.get());
    }
    Result padded = padded();
    if (padded.design().isEmpty()) {
      return padded;
    }
    Design safe = padded.design().get();
    Rational period = periodOf(safe);
    if (!period.equals(target) && wantsShortest()) {
      found = fewestBuffers(search, period);
    }
    return Result.solved(found.or(() -> search.bySwaps(safe, period)).orElse(safe));
  }

  /** Swaps that do without buffers only by raising the leakage must beat the buffers' price. */
  private Optional<Design> fewestBuffers(LeakageSearch search, Rational period) {
    Optional<Design> swapped = search.bySwaps(design, period);
    if (swapped.isPresent() && leakage(swapped.get()) <= leakageBefore) {
      return swapped;
    }
    double price = parameters.bufferPrice() * leakageBefore / cells.netlist().instanceCount();
    return Stream.concat(
            swapped.stream(), search.withBuffers(design, period, parameters.bufferPrice()).stream())
        .min(Comparator.comparingDouble(found -> leakage(found) + price * buffers(found)));
  }

  private Result padded() {
    String period = wantsShortest() ? parameters.period().toString() : target.toString();
    return new PadMethod().run(design, Map.of("period", period), budget);
  }

  /** Bisects between the target and a period that needs no swap, or next to none. */
  private Result downsized() {
    LeakageSearch search = search(parameters.effort());
    Optional<Design> found = search.bySwaps(design, target);
    if (found.isPresent()) {
      return Result.solved(found.get());
    }
    MinimumPeriod.Outcome minimum =
        MinimumPeriod.of(TimingConstraints.of(design, Tolerance.NONE), budget);
    Rational failed = target;
    Rational met =
        minimum instanceof MinimumPeriod.Found asItIs
            ? asItIs.period()
            : bounds.zeroSkew().times(Rational.of(2));
    LeakageSearch quick = search(0);
    found = met.compareTo(target) > 0 ? quick.bySwaps(design, met) : Optional.empty();
    if (found.isEmpty()) {
      return Result.infeasible(
          "downsizing found no cells for period "
              + Decimals.format(target)
              + " or a longer one"
              + (minimum instanceof MinimumPeriod.Infeasible none ? "; " + none.reason() : ""));
    }
    Design best = found.get();
    for (int i = 0; i < BISECTIONS; i++) {
      long ticks = Math.round(failed.plus(met).toDouble() / 2 * DelayGraph.TICKS_PER_UNIT);
      Rational middle = Rational.of(ticks, DelayGraph.TICKS_PER_UNIT);
      if (middle.compareTo(failed) <= 0 || middle.compareTo(met) >= 0) {
        break;
      }
      found = quick.bySwaps(design, middle);
      best = found.orElse(best);
      met = found.isPresent() ? middle : met;
      failed = found.isPresent() ? failed : middle;
    }
    return Result.solved(search.bySwaps(best, met).orElse(best));
  }

  private LeakageSearch search(double effort) {
    return new LeakageSearch(
        cells.netlist().libraries(), parameters.algorithm() != Algorithm.BEST, effort, budget);
  }

  private static Rational periodOf(Design scheduled) {
    return scheduled.schedule().orElseThrow().period();
  }

  private static double leakage(Design found) {
    return Power.of(found.cells().orElseThrow(), found.conditions().stimulus()).leakage();
  }

  private int buffers(Design found) {
    return found.cells().orElseThrow().netlist().instanceCount() - cells.netlist().instanceCount();
  }

  private void measure(Design found, Map<String, Double> metrics) {
    CellNetlist before = cells.netlist();
    CellNetlist after = found.cells().orElseThrow().netlist();
    long kept =
        IntStream.range(0, before.instanceCount())
            .filter(
                instance -> {
                  int now = after.findInstance(before.instanceName(instance)).orElseThrow();
                  return after.cell(now).name().equals(before.cell(instance).name());
                })
            .count();
    metrics.put("buffers", (double) buffers(found));
    metrics.put("swapped_cells", (double) before.instanceCount() - kept);
    metrics.put("leakage_before", leakageBefore);
    if (leakageBefore > 0) {
      metrics.put("leakage_ratio", leakage(found) / leakageBefore);
    }
  }
}
