package org.skewlab.synthesis;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Steering;
import org.skewlab.dataflow.UnitType.Variant;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.solver.ExactSearch;

/**
 * One run of {@link SelectModulesMethod}: the two-step flow; a greedy descent, since the paper has
 * no heuristic; and the paper's exact model.
 */
final class ModuleSelection {
  private static final long UNSOLVED = Long.MAX_VALUE;
  private static final double PATHS_PER_EFFORT = 1e7;

  /** The linear relaxation takes longer than the solver counts for it. */
  private static final double EXACT_SHARE = 0.5;

  private final DataPath path;
  private final SelectModulesMethod.Parameters parameters;
  private final Budget budget;
  private final Figures figures;
  private final List<DataPath.Unit> units;
  private final int[] fastest;
  private final Rational period;
  private final UnitPaths paths;
  private final long leakageScale;
  private final long[][] leakage;
  private int @Nullable [] best;
  private long least = UNSOLVED;
  private long bound;

  ModuleSelection(
      Design design, DataPath path, SelectModulesMethod.Parameters parameters, Budget budget) {
    // The paths are timed in step, so the result must be checked that way too.
    this.path =
        path.steering() == Steering.Implicit.IN_STEP ? path : path.withRegisters(path.registers());
    this.parameters = parameters;
    this.budget = budget;
    figures = new Figures(design);
    units = path.units().resources();
    fastest =
        units.stream()
            .mapToInt(unit -> unit.type().variants().indexOf(unit.type().fastest()))
            .toArray();
    period = PairTiming.period(parameters.period(), with(fastest), budget);
    paths = new UnitPaths(path, period, budget);
    leakageScale =
        Rational.commonDenominator(
            units.stream()
                .flatMap(unit -> unit.type().variants().stream())
                .map(Variant::leakage)
                .toArray(Rational[]::new));
    leakage = new long[units.size()][];
    Arrays.setAll(
        leakage,
        unit ->
            variants(unit).stream()
                .mapToLong(each -> each.leakage().scaledBy(leakageScale))
                .toArray());
    bound = Arrays.stream(leakage).mapToLong(row -> Arrays.stream(row).min().orElseThrow()).sum();
  }

  Result run() {
    if (Arrays.stream(leakage).flatMapToLong(Arrays::stream).allMatch(each -> each == 0)) {
      throw new InputException(
          "select-modules needs leakage figures; use a unit_library that has them, such as"
              + " power-gating");
    }
    figures.put("fastest_leakage", Rational.of(total(fastest), leakageScale));
    Rational minimum = PairTiming.minimumPeriod(with(fastest), budget);
    if (minimum.compareTo(period) <= 0) {
      offer(twoStep(PairTiming.leastSkew(with(fastest), minimum, budget)));
      figures.put("two_step_leakage", Rational.of(least, leakageScale));
    } else if (paths.defeatEveryChoice()) {
      bound = UNSOLVED;
    }
    if (parameters.solver().usesHeuristic() && best != null) {
      descend(best);
      descend(fastest);
    }
    if (parameters.solver().usesModel() && bound < least) {
      solveExactly();
    }
    if (best == null) {
      // A slower module may still meet the period, by easing a hold constraint.
      boolean joint = parameters.solver() != Solver.BASELINE;
      return figures.failed(
          !joint || bound == UNSOLVED,
          "period "
              + Decimals.format(period)
              + " is too short for "
              + (joint ? "any choice of modules" : "the two-step flow")
              + "; the fastest modules need "
              + Decimals.format(minimum));
    }
    Rational reached = Rational.of(least, leakageScale);
    figures.put("leakage", reached);
    DataPath done = with(best);
    return figures.solved(
        done,
        PairTiming.leastSkew(done, period, budget),
        reached,
        Rational.of(bound, leakageScale));
  }

  /** Keeps the skews of the minimum period, and gives each unit the coolest module that fits. */
  private int[] twoStep(Schedule schedule) {
    boolean[][] misfit = new boolean[units.size()][];
    Arrays.setAll(misfit, unit -> new boolean[leakage[unit].length]);
    for (UnitPaths.Path each : paths.all) {
      Rational skew =
          Rational.of(schedule.latency(each.to()) - schedule.latency(each.from()), schedule.scale())
              .times(Rational.of(paths.scale));
      for (int module = 0; module < misfit[each.unit()].length; module++) {
        misfit[each.unit()][module] |=
            skew.compareTo(Rational.of(paths.leastSkew[each.unit()][module])) < 0
                || skew.compareTo(Rational.of(paths.mostSkew[each.unit()][module])) > 0;
      }
    }
    return IntStream.range(0, units.size())
        .map(
            unit ->
                IntStream.range(0, leakage[unit].length)
                    .filter(module -> !misfit[unit][module])
                    .boxed()
                    .min(Comparator.comparingLong(module -> leakage[unit][module]))
                    .orElseThrow())
        .toArray();
  }

  /** Tries the changes of one module in order of leakage saved for delay added, until none fits. */
  private void descend(int[] start) {
    Work work = new Work(parameters.effort(), PATHS_PER_EFFORT, budget);
    int[] modules = start.clone();
    for (boolean changed = true; changed && work.remains(); ) {
      changed = false;
      List<int[]> changes = new ArrayList<>();
      for (int unit = 0; unit < modules.length; unit++) {
        for (int module = 0; module < leakage[unit].length; module++) {
          changes.add(new int[] {unit, module});
        }
      }
      changes.sort(
          Comparator.comparingDouble(change -> -saving(change[0], modules[change[0]], change[1])));
      boolean[] moved = new boolean[modules.length];
      for (int[] change : changes) {
        int unit = change[0];
        int old = modules[unit];
        if (!moved[unit] && leakage[unit][change[1]] < leakage[unit][old] && work.remains()) {
          work.spend(paths.all.size());
          modules[unit] = change[1];
          moved[unit] = paths.timings(modules).isPresent();
          modules[unit] = moved[unit] ? change[1] : old;
          changed |= moved[unit];
        }
      }
    }
    offer(modules);
  }

  private double saving(int unit, int from, int to) {
    return (double) (leakage[unit][from] - leakage[unit][to])
        / Math.max(1, paths.leastSkew[unit][to] - paths.leastSkew[unit][from]);
  }

  private void solveExactly() {
    CpModel model = ExactSearch.newModel();
    Literal[][] chosen = new Literal[units.size()][];
    LinearExprBuilder total = LinearExpr.newBuilder();
    for (int unit = 0; unit < chosen.length; unit++) {
      chosen[unit] = ExactSearch.oneOf(model, leakage[unit].length);
      total.addWeightedSum(chosen[unit], leakage[unit]);
    }
    long widest = Arrays.stream(paths.leastSkew).flatMapToLong(Arrays::stream).max().orElse(0);
    IntVar[] timing = new IntVar[path.registerCount() + 1];
    long span = Math.multiplyExact(Math.max(0, widest), timing.length);
    Arrays.setAll(
        timing,
        point ->
            point == path.registerCount()
                ? model.newConstant(0)
                : model.newIntVar(-span, span, ""));
    for (UnitPaths.Path each : paths.all) {
      LinearExprBuilder skew =
          LinearExpr.newBuilder().add(timing[each.to()]).addTerm(timing[each.from()], -1);
      Literal[] modules = chosen[each.unit()];
      model.addGreaterOrEqual(skew, LinearExpr.weightedSum(modules, paths.leastSkew[each.unit()]));
      model.addLessOrEqual(skew, LinearExpr.weightedSum(modules, paths.mostSkew[each.unit()]));
    }
    if (best != null) {
      model.addLessThan(total, least);
    }
    model.minimize(total);
    ExactSearch.Answer answer =
        new ExactSearch(parameters.effort(), budget)
            .solve(model, EXACT_SHARE, tuning -> tuning.setLinearizationLevel(2));
    bound = Math.max(bound, answer.bound(least));
    if (answer.found()) {
      offer(Arrays.stream(chosen).mapToInt(answer::choice).toArray());
    }
  }

  private void offer(int[] modules) {
    if (total(modules) < least) {
      best = modules;
      least = total(modules);
    }
  }

  private long total(int[] modules) {
    return IntStream.range(0, modules.length).mapToLong(unit -> leakage[unit][modules[unit]]).sum();
  }

  private List<Variant> variants(int unit) {
    return units.get(unit).type().variants();
  }

  private DataPath with(int[] modules) {
    List<DataPath.Unit> built = new ArrayList<>();
    for (DataPath.Unit unit : units) {
      built.add(
          new DataPath.Unit(
              unit.name(), unit.type(), unit.type().variants().get(modules[built.size()])));
    }
    return path.withUnits(new DataPath.Binding<>(built, path.units().chosen()));
  }
}
