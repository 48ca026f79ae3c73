package org.skewlab.peakpower;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.skewlab.design.Schedule;
import org.skewlab.method.Budget;
import org.skewlab.peakpower.CutPeakPowerMethod.Objective;

/**
 * The paper's scheduling, which gives one register at a time its best timing while the others stay.
 * Of timings with the same peak it takes the one of least variance, which the paper leaves open.
 */
final class TwoStageScheduling {
  /** Less than this share of a score is rounding. */
  private static final double GAIN = 1e-9;

  private final WaveSum sum;
  private final Objective objective;
  private final Budget budget;

  /** How many products of samples have been formed, roughly. */
  private long work;

  TwoStageScheduling(WaveSum sum, Objective objective, Budget budget) {
    this.sum = sum;
    this.objective = objective;
    this.budget = budget;
  }

  /**
   * Figure 5: from the middle of the safe ranges, adds the waves to an empty sum, tallest first.
   */
  void firstStage(Schedule ranges) {
    double step = ranges.period().toDouble() * ranges.scale() / sum.stepsPerPeriod();

    for (int point = 0; point < sum.steps.length; point++) {
      long twice = ranges.earliest(point) + ranges.latest(point) - 2 * ranges.latency(point);
      int middle = (int) (twice / (2 * step));
      sum.steps[point] = Math.max(sum.room.least(point), Math.min(sum.room.most(point), middle));
    }
    for (int point : descending(sum::height)) {
      sum.add(point, bestStep(point));
    }
  }

  /** Figure 6: moves the register that adds most to the worst time, until none gains. */
  void secondStage(long mostWork) {
    long end = work + Math.min(mostWork, Long.MAX_VALUE - work);
    boolean moved = true;
    while (moved) {
      int highest = Statistics.timeOfExtreme(sum.total, 1);
      int lowest = Statistics.timeOfExtreme(sum.total, -1);
      double weight = objective == Objective.PEAK ? 0 : 1;
      int[] order =
          descending(point -> sum.power(point, highest) - weight * sum.power(point, lowest));
      moved = false;
      for (int i = 0; i < order.length && !moved && work < end; i++) {
        moved = improve(order[i]);
      }
    }
  }

  /** Moves a point if that lowers the objective. */
  private boolean improve(int point) {
    int before = sum.steps[point];
    double peak = Statistics.peak(sum.total);
    sum.remove(point);
    int best = before;
    if (objective == Objective.VARIANCE) {
      best = bestStep(point);
    } else if (Statistics.peak(sum.total) < peak * (1 - GAIN)) {
      best = bestStep(point);
      best = peakWith(point, best, peak) < peak * (1 - GAIN) ? best : before;
    }
    sum.add(point, best);
    work += 4L * sum.total.length;
    return best != before;
  }

  /** The best step of a point that is not in the sum. It stays unless another is better. */
  private int bestStep(int point) {
    budget.checkDeadline();
    int best = sum.steps[point];
    int first = Math.max(sum.limit(point, false), best - sum.stepsPerPeriod() + 1);
    int last = Math.min(sum.limit(point, true), best + sum.stepsPerPeriod() - 1);
    // One period holds every position of the wave.
    first = Math.max(first, Math.min(best - sum.stepsPerPeriod() / 2, last - sum.stepsPerPeriod()));
    last = Math.min(last, first + sum.stepsPerPeriod());
    boolean byPeak = objective == Objective.PEAK;
    double bestPeak = byPeak ? peakWith(point, best, Double.POSITIVE_INFINITY) : 0;
    double bestOverlap = overlap(point, best);
    for (int step = first; step <= last; step++) {
      double margin = Math.abs(bestPeak) * GAIN;
      double peak = byPeak ? peakWith(point, step, bestPeak + margin) : 0;
      if (peak <= bestPeak + margin) {
        double overlap = overlap(point, step);
        if (peak < bestPeak - margin || overlap < bestOverlap - Math.abs(bestOverlap) * GAIN) {
          best = step;
          bestPeak = peak;
          bestOverlap = overlap;
        }
      }
    }
    return best;
  }

  /** The peak with the point at a step, or any value above the cut-off. */
  private double peakWith(int point, int step, double cutOff) {
    float[] wave = sum.waves[point];
    double[] total = sum.total;
    int time = sum.shift(step);
    double peak = Double.NEGATIVE_INFINITY;
    int i = 0;
    for (; i < wave.length && peak <= cutOff; i++) {
      double power = total[time] + wave[i];
      if (power > peak) {
        peak = power;
      }
      time = time + 1 == total.length ? 0 : time + 1;
    }
    work += i;
    return peak;
  }

  /** The only term of the variance that the step changes. */
  private double overlap(int point, int step) {
    float[] wave = sum.waves[point];
    int shift = sum.shift(step);
    work += wave.length;
    return dot(wave, 0, shift, wave.length - shift) + dot(wave, wave.length - shift, 0, shift);
  }

  /** Four sums keep the processor's adders busy. */
  private double dot(float[] wave, int from, int time, int count) {
    double[] total = sum.total;
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i + 3 < count; i += 4) {
      a += wave[from + i] * total[time + i];
      b += wave[from + i + 1] * total[time + i + 1];
      c += wave[from + i + 2] * total[time + i + 2];
      d += wave[from + i + 3] * total[time + i + 3];
    }
    for (; i < count; i++) {
      a += wave[from + i] * total[time + i];
    }
    return a + b + c + d;
  }

  private int[] descending(IntToDoubleFunction key) {
    double[] keys = new double[sum.steps.length];
    Arrays.setAll(keys, key);
    int[] order = IntStream.range(0, keys.length).toArray();
    IntArrays.stableSort(order, (one, other) -> Double.compare(keys[other], keys[one]));
    work += 50L * order.length;
    return order;
  }
}
