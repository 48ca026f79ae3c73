package org.skewlab.simulation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;

/**
 * Simulates a scheduled design of library cells event by event, with the delays of its first
 * corner.
 *
 * <p>Every register ticks at its own timing and stores what its input holds at that instant, so a
 * schedule that breaks setup or hold computes wrong values. Delays are inertial: a cell swallows a
 * pulse that is shorter than its delay, and passes any other glitch. Registers start at 0, and
 * their asynchronous sets and resets are idle. Nothing here is shared with the estimates of power.
 */
public final class TimedSimulation {
  /** Supplies the inputs. It is asked once for each cycle and input, in rising order. */
  public interface Vectors {
    /** The value of a port, which is known by its place among the netlist's ports. */
    boolean value(int cycle, int port);
  }

  /** The power in mW at evenly spaced times of the period, over all measured cycles. */
  public static final class Waves {
    private final double[] greatest;
    private final double[] mean;

    Waves(double[] greatest, double[] mean) {
      this.greatest = greatest;
      this.mean = mean;
    }

    /** At each time, the most that any cycle draws. */
    public double[] greatest() {
      return greatest.clone();
    }

    /** At each time, the mean over the cycles. */
    public double[] mean() {
      return mean.clone();
    }
  }

  /** Is told who spends what. */
  public interface Listener {
    /**
     * A triangle of power, with its corners in periods from the first measured cycle.
     *
     * @param point the clock point whose tick has set it off, or {@link #NO_POINT}
     */
    void pulse(int point, double start, double top, double end, double picojoules);
  }

  /** Stands for the clock's source, which no schedule moves. */
  public static final int NO_POINT = -1;

  /** Cycles that are not measured, in which the registers leave their initial state. */
  private static final int WARM_UP = 16;

  private TimedSimulation() {}

  /** For each cycle, the output ports that are 1 when it ends at their timing. */
  public static List<BitSet> outputs(Design design, int cycles, Vectors vectors, Budget budget) {
    Simulator simulator = new Simulator(new Harness(design), vectors, Meter.OFF, budget);
    while (simulator.outputs.size() < cycles || !simulator.hasEnded(cycles)) {
      simulator.runCycle();
    }
    return new ArrayList<>(simulator.outputs.subList(0, cycles));
  }

  /**
   * Measures power under random vectors from the budget's seed, in which each input changes as
   * often as the design's conditions say.
   */
  public static Waves power(Design design, int cycles, int samples, Budget budget) {
    if (cycles < 1 || samples < 1) {
      throw new IllegalArgumentException(cycles + " cycles of " + samples + " samples");
    }
    Harness harness = new Harness(design);
    long first = firstMeasured(harness);
    WaveMeter meter = new WaveMeter(harness, samples, first, cycles);
    Simulator simulator = new Simulator(harness, random(design, budget.seed()), meter, budget);
    double leakage = 0;
    int readings = 0;
    while (!meter.isComplete(simulator.now)) {
      simulator.runCycle();
      if (simulator.now >= first * harness.period) {
        leakage += simulator.leakage();
        readings++;
      }
    }
    return meter.waves(leakage / readings);
  }

  /** Reports each pulse that starts in the measured cycles, under random vectors from this seed. */
  public static void trace(Design design, int cycles, long seed, Listener listener, Budget budget) {
    Harness harness = new Harness(design);
    double period = (double) harness.period;
    long from = firstMeasured(harness) * harness.period;
    long until = from + cycles * harness.period;
    Meter meter =
        (point, now, start, top, end, picojoules) -> {
          if (start >= from && start < until) {
            listener.pulse(
                point,
                (start - from) / period,
                (top - from) / period,
                (end - from) / period,
                picojoules);
          }
        };
    Simulator simulator = new Simulator(harness, random(design, seed), meter, budget);
    for (long last = until + harness.longestPulse(); simulator.now < last; ) {
      simulator.runCycle();
    }
  }

  private static long firstMeasured(Harness harness) {
    return WARM_UP + harness.latest / harness.period;
  }

  private static Vectors random(Design design, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double activity = design.conditions().stimulus().activity();
    BitSet inputs = new BitSet();
    return (cycle, port) -> {
      if (random.nextDouble() < (cycle == 0 ? 0.5 : activity)) {
        inputs.flip(port);
      }
      return inputs.get(port);
    };
  }
}
