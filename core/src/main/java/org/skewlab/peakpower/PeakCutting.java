package org.skewlab.peakpower;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.peakpower.CutPeakPowerMethod.Algorithm;
import org.skewlab.peakpower.CutPeakPowerMethod.Objective;
import org.skewlab.schedule.ScheduleMethod;
import org.skewlab.simulation.TimedSimulation;
import org.skewlab.timing.TimingSteps;

/** One run of {@link CutPeakPowerMethod}. */
final class PeakCutting {
  /** Operations on samples at effort 1; a billion take about a second. */
  private static final double WORK_A_POINT = 5e6;

  private static final double MOST_WORK = 3e9;
  private static final MathContext DIGITS = new MathContext(7);

  private final CutPeakPowerMethod.Parameters parameters;
  private final Budget budget;
  private final int samples;
  private final Map<String, Double> metrics = new HashMap<>();

  /** The waves for {@code --emit}, by their headings. */
  private final Map<String, double[]> columns = new LinkedHashMap<>();

  PeakCutting(CutPeakPowerMethod.Parameters parameters, Budget budget) {
    this.parameters = parameters;
    this.budget = budget;
    samples = parameters.steps() * parameters.samples();
  }

  Result run(Design design) {
    Result first = firstSchedule(design);
    if (first.design().isEmpty()) {
      return Result.infeasible(first.conflict().orElseThrow());
    }
    Design before = first.design().get();
    Schedule schedule = before.schedule().orElseThrow();
    double period = schedule.period().toDouble();
    if (period == 0) {
      throw new InputException(
          "a power wave needs a period above 0, and this one is 0; set cut-peak-power.period");
    }
    TimingSteps room = new TimingSteps(before, parameters.steps(), budget);
    WaveEstimate estimate = new WaveEstimate(before, period, samples, budget);
    WaveSum empty = new WaveSum(estimate, schedule, room, parameters.samples());
    WaveSum unmoved = empty.at(new int[schedule.pointCount()]);
    WaveSum flat = better(unmoved, search(empty, design, schedule));
    Design after = design.withSchedule(room.moved(flat.steps));
    Optional<TimedSimulation.Waves> wavesBefore = simulate(before);
    Optional<TimedSimulation.Waves> wavesAfter = simulate(after);
    if (parameters.algorithm() == Algorithm.BEST && peakOf(wavesAfter) > peakOf(wavesBefore)) {
      flat = unmoved;
      after = design.withSchedule(room.moved(flat.steps));
      wavesAfter = wavesBefore;
    }
    report(unmoved.total, wavesBefore, "_before");
    report(flat.total, wavesAfter, "");
    double peak = Statistics.peak(flat.total);
    metrics.put("peak_before", Statistics.peak(unmoved.total));
    metrics.put("mean_power", Statistics.mean(flat.total));
    metrics.put("peak_bound", flat.peakBound());
    metrics.put("resolution", period / samples);
    putRatio("peak_ratio", peak, "peak_before");
    putRatio("simulated_ratio", peakOf(wavesAfter), "simulated_peak_before");
    return Result.solved(after.withPeakPower(peak))
        .withMetrics(metrics)
        .withFiles(Map.of("power-waves.csv", table(period / samples)));
  }

  /** An earlier method's schedule or, with its tolerance and skew limit, the one of least skew. */
  private Result firstSchedule(Design design) {
    if (parameters.period().isPresent()) {
      return leastSkew(design, parameters.period().get());
    } else if (design.schedule().isPresent()) {
      return Result.solved(design);
    }
    Result usual = leastSkew(design, TargetPeriod.parse("zero-skew"));
    return usual.design().isPresent() ? usual : leastSkew(design, TargetPeriod.parse("minimum"));
  }

  private Result leastSkew(Design design, TargetPeriod period) {
    Optional<Schedule> earlier = design.schedule();
    Tolerance tolerance = earlier.map(Schedule::tolerance).orElse(Tolerance.NONE);
    Map<String, String> wanted =
        Map.of(
            "period",
            period.toString(),
            "deviation",
            tolerance.deviation().toString(),
            "period_range",
            tolerance.periodRange().toString(),
            "max_skew",
            earlier.flatMap(Schedule::maxSkew).map(Rational::toString).orElse("none"));
    return new ScheduleMethod().run(design, wanted, budget);
  }

  private WaveSum search(WaveSum sum, Design design, Schedule first) {
    Objective objective = parameters.objective();
    TwoStageScheduling stages = new TwoStageScheduling(sum, objective, budget);
    stages.firstStage(sum.room.moved(new int[first.pointCount()]));
    if (parameters.algorithm() == Algorithm.TWO_STAGE) {
      stages.secondStage(Long.MAX_VALUE);
    }
    if (parameters.algorithm() != Algorithm.BEST) {
      return sum.at(sum.steps);
    }
    long work =
        (long) (parameters.effort() * Math.min(MOST_WORK, WORK_A_POINT * first.pointCount()));
    stages.secondStage(work / 4);
    List<WaveNorm> norm = List.of(new WaveNorm(sum, objective, 1));
    WaveSum annealed = sum.at(new Annealing(sum, norm, budget).run(work, 1));
    new TwoStageScheduling(annealed, objective, budget).secondStage(work / 4);
    WaveSum best = better(annealed, sum);
    if (objective == Objective.PEAK && parameters.training() > 0 && work > 0) {
      best = new Training(design, best, parameters.training(), budget).run(work / 2);
    }
    return best.at(withoutWholePeriods(best));
  }

  /** A timing a whole period nearer to the first one has the same wave, and is easier to build. */
  private static int[] withoutWholePeriods(WaveSum sum) {
    int[] steps = sum.steps;
    for (int point = 0; point < steps.length; point++) {
      int nearer = steps[point] - Integer.signum(steps[point]) * sum.stepsPerPeriod();
      if (Math.abs(nearer) < Math.abs(steps[point])
          && nearer >= sum.limit(point, false)
          && nearer <= sum.limit(point, true)) {
        steps[point] = nearer;
      }
    }
    return steps;
  }

  private WaveSum better(WaveSum known, WaveSum other) {
    double value = known.value(parameters.objective());
    return other.value(parameters.objective()) < value * (1 - 1e-9) ? other : known;
  }

  private Optional<TimedSimulation.Waves> simulate(Design design) {
    return parameters.vectors() == 0
        ? Optional.empty()
        : Optional.of(TimedSimulation.power(design, parameters.vectors(), samples, budget));
  }

  private static double peakOf(Optional<TimedSimulation.Waves> simulated) {
    return simulated.map(waves -> Statistics.peak(waves.greatest())).orElse(0.0);
  }

  private void report(double[] estimate, Optional<TimedSimulation.Waves> simulated, String suffix) {
    String heading = suffix.isEmpty() ? "_after" : suffix;
    metrics.put("variance" + suffix, Statistics.variance(estimate));
    columns.put("estimate" + heading, estimate);
    if (simulated.isEmpty()) {
      return;
    }
    TimedSimulation.Waves waves = simulated.get();
    columns.put("simulated_peak" + heading, waves.greatest());
    columns.put("simulated_mean" + heading, waves.mean());
    metrics.put("simulated_peak" + suffix, peakOf(simulated));
    metrics.put("simulated_mean_power", Statistics.mean(waves.mean()));
    Statistics.correlation(estimate, waves.greatest())
        .ifPresent(value -> metrics.put("correlation" + suffix, value));
    Statistics.correlation(estimate, waves.mean())
        .ifPresent(value -> metrics.put("mean_correlation" + suffix, value));
  }

  private void putRatio(String name, double value, String base) {
    double divisor = metrics.getOrDefault(base, 0.0);
    if (divisor > 0) {
      metrics.put(name, value / divisor);
    }
  }

  private String table(double resolution) {
    StringBuilder text = new StringBuilder("time," + String.join(",", columns.keySet()) + "\n");
    for (int time = 0; time < samples; time++) {
      text.append(number(time * resolution));
      for (double[] column : columns.values()) {
        text.append(',').append(number(column[time]));
      }
      text.append('\n');
    }
    return text.toString();
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros().toPlainString();
  }
}
