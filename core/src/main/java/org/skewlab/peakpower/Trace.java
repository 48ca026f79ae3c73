package org.skewlab.peakpower;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.Arrays;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.simulation.TimedSimulation;

/**
 * The power in mW that each clock point has set off in a simulation, without leakage. The cycles
 * lie end to end, and the last leads back to the first.
 */
final class Trace {
  /** Is given the power at a sample. */
  interface Reader {
    void read(int time, double power);
  }

  private final int cycles;
  private final int samples;

  /** By point, and then for the clock's source: each pulse's start, rise, fall and area. */
  private final FloatArrayList[] pulses;

  private final double[] total;
  private final double[] scratch;

  /** Simulates this many cycles, of this many samples each. */
  Trace(Design design, int cycles, int samples, long seed, Budget budget) {
    this.cycles = cycles;
    this.samples = samples;
    int points = design.clockPoints().count();
    double resolution = design.schedule().orElseThrow().period().toDouble() / samples;
    pulses = new FloatArrayList[points + 1];
    Arrays.setAll(pulses, point -> new FloatArrayList());
    TimedSimulation.Listener listener =
        (point, start, top, end, picojoules) -> {
          FloatArrayList list = pulses[point == TimedSimulation.NO_POINT ? points : point];
          list.add((float) (start * samples));
          list.add((float) ((top - start) * samples));
          list.add((float) ((end - top) * samples));
          list.add((float) (picojoules / resolution));
        };
    TimedSimulation.trace(design, cycles, seed, listener, budget);
    total = new double[cycles * samples];
    scratch = new double[total.length];
    for (int point = 0; point < pulses.length; point++) {
      draw(point, (time, power) -> total[time] += power);
    }
  }

  double mean() {
    return Statistics.mean(total);
  }

  /** The mean peak of the worst twentieth of the cycles, which is steadier than the one worst. */
  double peak() {
    double[] peaks = new double[cycles];
    Arrays.setAll(
        peaks,
        cycle ->
            Statistics.peak(Arrays.copyOfRange(total, cycle * samples, (cycle + 1) * samples)));
    Arrays.sort(peaks);
    return Statistics.mean(Arrays.copyOfRange(peaks, cycles - 1 - cycles / 20, cycles));
  }

  /** Gives each sample at which a point has any power, once. */
  void read(int point, Reader reader) {
    draw(point, (time, power) -> scratch[time] += power);
    draw(
        point,
        (time, power) -> {
          if (scratch[time] != 0) {
            reader.read(time, scratch[time]);
            scratch[time] = 0;
          }
        });
  }

  /** Gives each sample the area of each triangle that lies over it. */
  private void draw(int point, Reader reader) {
    FloatArrayList list = pulses[point];
    for (int i = 0; i < list.size(); i += 4) {
      double start = list.getFloat(i);
      double done = 0;
      for (int time = (int) start; done < 1; time++) {
        double share = shareBefore(time + 1 - start, list.getFloat(i + 1), list.getFloat(i + 2));
        reader.read(time % total.length, list.getFloat(i + 3) * (share - done));
        done = share;
      }
    }
  }

  private static double shareBefore(double time, double rise, double fall) {
    double width = rise + fall;
    if (time >= width) {
      return 1;
    }
    return time < rise
        ? time * time / (rise * width)
        : 1 - (width - time) * (width - time) / (fall * width);
  }
}
