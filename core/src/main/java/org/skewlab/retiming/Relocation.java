package org.skewlab.retiming;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;
import org.skewlab.schedule.ScheduleMethod;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PeriodBounds;
import org.skewlab.timing.TimingConstraints;

/** One run of {@link RelocateMethod}. */
final class Relocation {
  /** S-CR takes a few seconds at this size, and its time grows with the square. */
  private static final int MOST_GATES_FOR_GREED = 2500;

  private final Design design;
  private final RelocateMethod.Parameters parameters;
  private final Budget budget;
  private final Map<String, Double> metrics = new HashMap<>();

  /** The fewest registers at any period, with parallel ones merged. */
  private int bound;

  Relocation(Design design, RelocateMethod.Parameters parameters, Budget budget) {
    this.design = design;
    this.parameters = parameters;
    this.budget = budget;
  }

  Result run() {
    PeriodBounds nominal = PeriodBounds.of(design, budget);
    Rational slowest = Rational.ONE.plus(parameters.deviation());
    PeriodBounds bounds =
        new PeriodBounds(nominal.zeroSkew().times(slowest), nominal.lowerBound().times(slowest));
    Rational target = target(bounds);
    metrics.put("target_period", target.toDouble());
    metrics.put("registers_before", (double) design.circuit().registerCount());
    Result result =
        target.compareTo(bounds.lowerBound()) < 0
            ? Result.infeasible(
                "period "
                    + Decimals.format(target)
                    + " is below the lower bound "
                    + Decimals.format(bounds.lowerBound())
                    + ", the largest ratio of delay to registers on a loop"
                    + (design.delayModel() == DelayModel.LIBRARY
                        ? " at the loads as given, below which relocate does not search"
                        : ", which no relocation changes"))
            : isTrimmed()
                ? leaveInPlace(target)
                : conclude(search(target), target, bounds.lowerBound());
    return result.withMetrics(metrics);
  }

  private boolean isTrimmed() {
    Optional<Netlist> gates =
        design.circuit() instanceof CellNetlist cells
            ? cells.boundFrom()
            : Optional.of((Netlist) design.circuit());
    return gates.filter(Netlist::hasTrimmedRegisters).isPresent();
  }

  /** A move would change which paths pass a trimmed register, so all registers stay put. */
  private Result leaveInPlace(Rational target) {
    metrics.put("fixed_registers", (double) design.circuit().registerCount());
    metrics.put("moved_gates", 0.0);
    Rational period =
        shortestAsked() && minimumAsRead(parameters.maxSkew()) instanceof MinimumPeriod.Found found
            ? found.period().max(target)
            : target;
    Result scheduled = schedule(design, period);
    scheduled
        .design()
        .ifPresent(done -> metrics.put("period_gap", period.minus(target).toDouble()));
    return scheduled
        .design()
        .map(done -> Result.solved(done).withDetails(Map.of("exact_period", period.toString())))
        .orElseGet(() -> Result.infeasible(scheduled.conflict().orElseThrow()))
        .withWarnings(
            List.of(
                "relocate moves nothing in a netlist with trimmed registers; run it before"
                    + " trim-pipeline"));
  }

  private boolean shortestAsked() {
    return parameters
        .period()
        .equals(new TargetPeriod(Rational.ONE, TargetPeriod.Basis.LOWER_BOUND));
  }

  private Rational target(PeriodBounds bounds) {
    TargetPeriod asked = parameters.period();
    return asked.basis() == TargetPeriod.Basis.MINIMUM
            && minimumAsRead(Optional.empty()) instanceof MinimumPeriod.Found found
        ? asked.at(found.period())
        : bounds.resolve(asked, design, budget);
  }

  private MinimumPeriod.Outcome minimumAsRead(Optional<Rational> maxSkew) {
    return MinimumPeriod.of(TimingConstraints.of(design, parameters.tolerance(), maxSkew), budget);
  }

  /** Where its model is an estimate, {@code best} can lose to plain greed, so it tries that too. */
  private Refinement search(Rational target) {
    Refinement found = refine(parameters, target);
    if (parameters.algorithm() != RelocateMethod.Algorithm.BEST
        || found.proven()
        || RegisterSearch.size(found.subject.graph()) > MOST_GATES_FOR_GREED) {
      return found;
    }
    Refinement greedy = refine(parameters.with(RelocateMethod.Algorithm.PS_CR), target);
    return greedy.best().beats(found.best(), target) ? greedy : found;
  }

  /**
   * Parallel registers can tick apart, so merging them is given up if it leaves a longer period.
   */
  private Refinement refine(RelocateMethod.Parameters settings, Rational target) {
    Refinement merged = refine(settings, target, true);
    bound = registerBound(merged);
    if (merged.best().meets(target) || !merged.subject.graph().chains.merged()) {
      return merged;
    }
    return minimumAsRead(parameters.maxSkew()) instanceof MinimumPeriod.Found found
            && !merged.best().meets(found.period())
        ? refine(settings, target, false)
        : merged;
  }

  private Refinement refine(
      RelocateMethod.Parameters settings, Rational target, boolean mergeParallel) {
    boolean preserve =
        switch (parameters.initialState()) {
          case PRESERVE -> true;
          case IGNORE -> false;
          case AUTO -> hasInitialValues(design.circuit());
        };
    Subject subject =
        design.circuit() instanceof Netlist
            ? new GateSubject(design, preserve, mergeParallel)
            : new CellSubject(design, preserve, mergeParallel, budget);
    return new Refinement(subject, settings, target, design.ticksPerUnit(), budget);
  }

  /** The values of a flip-flop cell are those that its reset gives it. */
  private static boolean hasInitialValues(Circuit circuit) {
    if (circuit instanceof CellNetlist cells) {
      return cells.boundFrom().map(Relocation::hasInitialValues).orElse(true);
    }
    return IntStream.range(0, circuit.registerCount())
        .mapToObj(((Netlist) circuit)::initialValue)
        .anyMatch(value -> value == InitialValue.ZERO || value == InitialValue.ONE);
  }

  private Result conclude(Refinement refinement, Rational target, Rational lowerBound) {
    Refinement.Candidate best = refinement.best();
    RetimingGraph graph = best.retiming.graph;

    metrics.put("register_bound", (double) bound);
    metrics.put("fixed_registers", (double) graph.nets.staying.cardinality());
    if (best.minimum instanceof MinimumPeriod.Infeasible none) {
      return Result.infeasible("no relocation was found that works; " + none.reason());
    }
    Rational period = best.period().orElseThrow().max(target);
    if (!best.meets(target) && !shortestAsked()) {
      return Result.infeasible(
          "no relocation was found for period "
              + Decimals.format(target)
              + "; the shortest reached is "
              + Decimals.format(period)
              + ", and the lower bound is "
              + Decimals.format(lowerBound));
    }
    Result scheduled = schedule(best.rebuilt.design(), period);
    if (scheduled.design().isEmpty()) {
      return Result.infeasible(scheduled.conflict().orElseThrow());
    }
    metrics.put("period_gap", period.minus(target).toDouble());
    metrics.put("register_gap", (double) (best.registers() - bound));
    metrics.put(
        "moved_gates", (double) Arrays.stream(best.retiming.lag).filter(lag -> lag != 0).count());

    // A proof that keeps all parallel registers apart says nothing of merging some.
    boolean proven = refinement.proven() && graph.chains.mergeParallel;
    boolean optimal =
        refinement.subject.hasFixedDelays()
            && (proven || (best.meets(target) && best.registers() == bound));
    Design relocated = scheduled.design().get();
    return (optimal ? Result.optimal(relocated) : Result.solved(relocated))
        .withDetails(Map.of("exact_period", period.toString()))
        .withFiles(
            Map.of(
                RegisterMap.FILE,
                RegisterMap.of(
                    design.circuit(),
                    refinement.subject,
                    best.retiming,
                    best.rebuilt,
                    best.values)));
  }

  private int registerBound(Refinement refinement) {
    RetimingGraph graph = refinement.subject.graph();
    refinement.state.forget();
    int[] fewest =
        new LagSystem(graph, new int[graph.nodes], node -> true, refinement.state.ceiling, budget)
            .fewestRegisters()
            .orElseThrow();
    return new Retiming(graph, fewest).registers() + graph.nets.staying.cardinality();
  }

  private Result schedule(Design relocated, Rational period) {
    return new ScheduleMethod()
        .run(
            relocated,
            Map.of(
                "period",
                period.toString(),
                "deviation",
                parameters.deviation().toString(),
                "max_skew",
                parameters.maxSkew().map(Rational::toString).orElse("none")),
            budget);
  }
}
