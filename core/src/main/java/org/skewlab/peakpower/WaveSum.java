package org.skewlab.peakpower;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.skewlab.design.Schedule;
import org.skewlab.timing.TimingSteps;

/** A schedule in the making, as steps from a first one, and the sum of its points' waves. */
final class WaveSum {
  final TimingSteps room;
  final int samplesPerStep;

  /** Each point's wave where the first schedule has it. */
  final float[][] waves;

  final float[] fixed;

  /** How many steps each point has moved. */
  final int[] steps;

  /** The fixed power and the waves of the points that have been added. */
  final double[] total;

  /** No point has been added. */
  WaveSum(WaveEstimate estimate, Schedule first, TimingSteps room, int samplesPerStep) {
    this(room, samplesPerStep, new float[estimate.waves.length][], estimate.fixed);
    for (int point = 0; point < waves.length; point++) {
      int offset = estimate.offset(first, point);
      float[] wave = estimate.waves[point];
      waves[point] = offset == 0 ? wave : new float[wave.length];
      if (offset > 0) {
        System.arraycopy(wave, 0, waves[point], offset, wave.length - offset);
        System.arraycopy(wave, wave.length - offset, waves[point], 0, offset);
      }
    }
  }

  /** Likewise. */
  WaveSum(TimingSteps room, int samplesPerStep, float[][] waves, float[] fixed) {
    this.room = room;
    this.samplesPerStep = samplesPerStep;
    this.waves = waves;
    this.fixed = fixed;
    steps = new int[waves.length];
    total = new double[fixed.length];
    Arrays.setAll(total, time -> fixed[time]);
  }

  /** A new sum of all the waves, with the points at these steps. */
  WaveSum at(int[] moved) {
    WaveSum sum = new WaveSum(room, samplesPerStep, waves, fixed);
    for (int point = 0; point < waves.length; point++) {
      sum.add(point, moved[point]);
    }
    return sum;
  }

  void add(int point, int step) {
    steps[point] = step;
    accumulate(total, point, step, 1);
  }

  /** Takes a point's wave out of the sum. Its timing still limits the others. */
  void remove(int point) {
    accumulate(total, point, steps[point], -1);
  }

  /** Adds a multiple of a point's wave, as it would be at a step, to any sum. */
  void accumulate(double[] sum, int point, int step, double times) {
    float[] wave = waves[point];
    int shift = shift(step);
    int straight = wave.length - shift;
    for (int i = 0; i < straight; i++) {
      sum[shift + i] += times * wave[i];
    }
    for (int i = 0; i < shift; i++) {
      sum[i] += times * wave[straight + i];
    }
  }

  /** By how many samples a step delays a wave, within the period. */
  int shift(int step) {
    return Math.floorMod(step * samplesPerStep, total.length);
  }

  /** What a point draws at a time of the period. */
  double power(int point, int time) {
    return waves[point][Math.floorMod(time - shift(steps[point]), total.length)];
  }

  /** The latest or the earliest step that a point can take while all others stay. */
  int limit(int point, boolean later) {
    int sign = later ? 1 : -1;
    int limit = sign * (later ? room.most(point) : room.least(point));
    for (int i = room.neighbourCount(point, later) - 1; i >= 0; i--) {
      limit =
          Math.min(
              limit, sign * steps[room.neighbour(point, later, i)] + room.room(point, later, i));
    }
    return sign * limit;
  }

  /** The peak of a point's own wave. */
  double height(int point) {
    double height = Double.NEGATIVE_INFINITY;
    for (float power : waves[point]) {
      height = Math.max(height, power);
    }
    return height;
  }

  /** No steps give a lower peak: the mean, or one wave's top on the lowest power of all else. */
  double peakBound() {
    double floor = lowest(fixed);
    double tallest = 0;
    for (int point = 0; point < waves.length; point++) {
      // Libraries have negative energies, so a wave can take from another.
      double lowest = lowest(waves[point]);
      floor += lowest;
      tallest = Math.max(tallest, height(point) - lowest);
    }
    return Math.max(Statistics.mean(total), floor + tallest);
  }

  private static double lowest(float[] wave) {
    return IntStream.range(0, wave.length).mapToDouble(time -> wave[time]).min().orElseThrow();
  }

  int stepsPerPeriod() {
    return total.length / samplesPerStep;
  }

  double value(CutPeakPowerMethod.Objective objective) {
    return objective == CutPeakPowerMethod.Objective.PEAK
        ? Statistics.peak(total)
        : Statistics.variance(total);
  }
}
