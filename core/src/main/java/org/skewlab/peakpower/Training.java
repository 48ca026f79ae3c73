package org.skewlab.peakpower;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.peakpower.CutPeakPowerMethod.Objective;

/**
 * Improves a schedule against waves that are measured by simulation, on vectors of its own.
 *
 * <p>The estimate is a mean, but a peak comes from the cycles in which much happens. So a point's
 * measured wave is {@code log(mean(exp(s * power))) / s} over the cycles, which lies between its
 * mean and its greatest power. For independent points these waves add up, to Chernoff's bound on
 * the tail of the total. Skew changes the glitches, so simulating and annealing take turns.
 */
final class Training {
  private static final int ROUNDS = 5;

  /** {@code s}, times the distance from the mean power to the peak. */
  private static final double SHARPNESS = 6;

  private static final double MOST_EXPONENT = 60;

  /** The estimate knows of changes that are too rare for the vectors. */
  private static final double ESTIMATE_WEIGHT = 0.5;

  private static final double FIRST_HEAT = 0.1;

  /** Large designs get fewer cycles a round: this many over their cells, or else the fewest. */
  private static final int MOST_CELL_CYCLES = 1_000_000;

  private static final int FEWEST_CYCLES = 10;

  private final Design design;
  private final WaveSum start;
  private final Budget budget;
  private final int cycles;
  private final int samplesPerStep;
  private final int samples;

  /** By point at step 0, and then for the clock's source: the sum of {@code expm1(s * power)}. */
  private final float[][] moments;

  Training(Design design, WaveSum start, int mostCycles, Budget budget) {
    this.design = design;
    this.start = start;
    this.budget = budget;
    int cells = Math.max(1, design.cells().orElseThrow().netlist().instanceCount());
    cycles = Math.min(mostCycles, Math.max(FEWEST_CYCLES, MOST_CELL_CYCLES / cells));
    samplesPerStep = start.samplesPerStep / WaveNorm.samplesToJoin(start);
    samples = samplesPerStep * start.stepsPerPeriod();
    moments = new float[start.steps.length + 1][samples];
  }

  /** The trained schedule or, if that simulates no better, the start. */
  WaveSum run(long work) {
    SplittableRandom seeds = new SplittableRandom(budget.seed()).split();
    long firstSeed = seeds.nextLong();
    Trace trace = trace(start, firstSeed);
    double peak = trace.peak();
    if (!(peak > 0)) {
      return start;
    }
    double sharpness = SHARPNESS / Math.max(peak - trace.mean(), peak / 4);
    WaveSum present = start;
    for (int round = 1; round <= ROUNDS; round++) {
      learn(trace, present.steps, sharpness);
      List<WaveNorm> norms =
          List.of(
              new WaveNorm(measured(round, sharpness).at(present.steps), Objective.PEAK, 1),
              new WaveNorm(present, Objective.PEAK, ESTIMATE_WEIGHT));
      present =
          start.at(new Annealing(present, norms, budget).run(work / ROUNDS, FIRST_HEAT / round));
      trace = trace(present, round < ROUNDS ? seeds.nextLong() : firstSeed);
    }
    return trace.peak() < peak ? present : start;
  }

  private Trace trace(WaveSum sum, long seed) {
    return new Trace(design.withSchedule(sum.room.moved(sum.steps)), cycles, samples, seed, budget);
  }

  private void learn(Trace trace, int[] steps, double sharpness) {
    for (int point = 0; point < moments.length; point++) {
      budget.checkDeadline();
      float[] sums = moments[point];
      int shift = point < steps.length ? steps[point] * samplesPerStep : 0;
      trace.read(
          point,
          (time, power) ->
              sums[Math.floorMod(time - shift, samples)] +=
                  (float)
                      StrictMath.expm1(Math.max(-1, Math.min(MOST_EXPONENT, sharpness * power))));
    }
  }

  private WaveSum measured(int rounds, double sharpness) {
    float[][] waves = new float[moments.length][samples];
    for (int point = 0; point < waves.length; point++) {
      for (int time = 0; time < samples; time++) {
        double mean = moments[point][time] / (rounds * cycles);
        waves[point][time] = (float) (StrictMath.log1p(mean) / sharpness);
      }
    }
    int points = waves.length - 1;
    return new WaveSum(start.room, samplesPerStep, Arrays.copyOf(waves, points), waves[points]);
  }
}
