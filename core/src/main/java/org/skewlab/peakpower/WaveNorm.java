package org.skewlab.peakpower;

import java.util.Arrays;
import org.skewlab.peakpower.CutPeakPowerMethod.Objective;

/**
 * A norm of a sum of waves, on coarser samples.
 *
 * <p>It is the 2-norm for the variance, since the mean never changes. For the peak it is the
 * 32-norm, so that lowering one of several equal peaks counts as a gain. A little of the 2-norm
 * flattens the rest, where one register's wave alone makes the peak.
 */
final class WaveNorm {
  private static final int FEWEST_SAMPLES = 150;
  private static final double FLATNESS = 0.05;

  private final WaveSum sum;
  private final Objective objective;
  private final double weight;
  private final double[] trial;
  private boolean trying;
  private long work;

  WaveNorm(WaveSum fine, Objective objective, double weight) {
    this.weight = weight;
    this.objective = objective;
    float[][] waves = new float[fine.waves.length][];
    int joined = samplesToJoin(fine);
    Arrays.setAll(waves, point -> coarse(fine.waves[point], joined));
    sum =
        new WaveSum(fine.room, fine.samplesPerStep / joined, waves, coarse(fine.fixed, joined))
            .at(fine.steps);
    trial = new double[sum.total.length];
  }

  /** Moves a point from one step to another, on trial. */
  void move(int point, int from, int to) {
    if (!trying) {
      System.arraycopy(sum.total, 0, trial, 0, trial.length);
      trying = true;
    }
    sum.accumulate(trial, point, from, -1);
    sum.accumulate(trial, point, to, 1);
    work += 2L * trial.length;
  }

  /** With the moves on trial. */
  double cost() {
    double squares = 0;
    double powers = 0;
    for (double power : trying ? trial : sum.total) {
      double raised = power * power;
      squares += raised;
      raised *= raised;
      raised *= raised;
      raised *= raised;
      powers += raised * raised;
    }
    work += trial.length;
    double spread = Math.sqrt(squares / trial.length);
    double peak = Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(powers)))));
    return weight * (objective == Objective.VARIANCE ? spread : peak + FLATNESS * spread);
  }

  /** Ends the trial. */
  void settle(boolean keep) {
    if (keep && trying) {
      System.arraycopy(trial, 0, sum.total, 0, trial.length);
    }
    trying = false;
  }

  /** How many operations on samples all this has taken. */
  long work() {
    return work;
  }

  /** How many of a sum's samples make a coarse one. */
  static int samplesToJoin(WaveSum fine) {
    int joined = fine.samplesPerStep;
    while (joined > 1
        && (fine.samplesPerStep % joined != 0 || fine.total.length / joined < FEWEST_SAMPLES)) {
      joined--;
    }
    return joined;
  }

  private static float[] coarse(float[] wave, int joined) {
    float[] means = new float[wave.length / joined];
    for (int time = 0; time < wave.length; time++) {
      means[time / joined] += wave[time] / joined;
    }
    return means;
  }
}
