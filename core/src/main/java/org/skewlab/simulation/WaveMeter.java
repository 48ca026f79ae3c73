package org.skewlab.simulation;

import java.util.Arrays;
import org.skewlab.input.InputException;

/**
 * Adds pulses up to a wave, and folds that into one period.
 *
 * <p>A triangle is three changes of slope, so a pulse takes constant time however wide it is. Only
 * the samples that a pulse can still reach are kept.
 */
final class WaveMeter implements Meter {
  private static final int MOST_PERIODS_IN_A_PULSE = 100;

  private final double[] greatest;
  private final double[] sum;
  private final double[] bends;
  private final double samplesPerUnit;
  private final double nanosecondsPerSample;
  private final long longestPulse;
  private final long from;
  private final long until;
  private final int cycles;

  /** The first sample that is still open, and the wave there. */
  private long next;

  private double level;
  private double slope;

  WaveMeter(Harness harness, int samples, long firstCycle, int cycles) {
    this.cycles = cycles;
    longestPulse = harness.longestPulse();
    if (longestPulse / harness.period >= MOST_PERIODS_IN_A_PULSE) {
      throw new InputException(
          "a cell takes more than "
              + MOST_PERIODS_IN_A_PULSE
              + " periods to switch; simulate at a longer period");
    }
    samplesPerUnit = (double) samples / harness.period;
    nanosecondsPerSample = 1 / (samplesPerUnit * Harness.UNITS_PER_NANOSECOND);
    greatest = new double[samples];
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    sum = new double[samples];
    bends = new double[4 * Integer.highestOneBit((int) sample(longestPulse) + 4)];
    from = firstCycle * samples;
    until = (firstCycle + cycles) * samples;
    next = sample(harness.earliest - longestPulse);
  }

  @Override
  public void pulse(int point, long now, long start, long top, long end, double picojoules) {
    closeBefore(sample(now - longestPulse));
    long first = sample(start);
    long second = Math.max(sample(top), first + 1);
    long third = Math.max(sample(end), second + 1);
    double height = 2 * picojoules / ((third - first) * nanosecondsPerSample);
    double up = height / (second - first);
    double down = height / (third - second);
    bends[slot(first)] += up;
    bends[slot(second)] -= up + down;
    bends[slot(third)] += down;
  }

  /** Whether nothing from this time on can reach a measured cycle. */
  boolean isComplete(long now) {
    return sample(now - longestPulse) >= until;
  }

  TimedSimulation.Waves waves(double leakage) {
    closeBefore(until);
    return new TimedSimulation.Waves(
        Arrays.stream(greatest).map(power -> power + leakage).toArray(),
        Arrays.stream(sum).map(power -> power / cycles + leakage).toArray());
  }

  private void closeBefore(long sample) {
    for (; next < sample; next++) {
      if (next >= from && next < until) {
        int time = (int) (next % sum.length);
        greatest[time] = Math.max(greatest[time], level);
        sum[time] += level;
      }
      slope += bends[slot(next)];
      bends[slot(next)] = 0;
      level += slope;
    }
  }

  private long sample(long time) {
    return Math.round(time * samplesPerUnit);
  }

  private int slot(long sample) {
    return (int) (sample & (bends.length - 1));
  }
}
