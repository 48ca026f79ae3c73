package org.skewlab.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.skewlab.clocknet.SinkList;
import org.skewlab.netlist.Point;

/**
 * Sinks and schedules as Inoue, Takahashi, Takahashi and Kajitani draw them in "Schedule-clock-tree
 * routing for semi-synchronous circuits" (1999): anywhere on the chip, with loads from 30 to 80 fF.
 * The source is at the middle of the lower edge.
 */
public final class RandomSinks {
  /** When the sinks wish to tick. Timings are multiples of 0.5 ns. */
  public enum Timings {
    ZERO,
    /** From 0 to 2 ns, with equal chances. */
    RANDOM,
    /** 0.5 ns for each millimetre from the source. */
    GENTLE
  }

  private static final double STEP = 0.5;
  private static final double MICRONS_A_STEP = 1000;

  private RandomSinks() {}

  /** One seed gives the same places and loads under any timings. Sizes are in µm. */
  public static SinkList of(int count, int width, int height, Timings timings, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Point source = new Point(width / 2.0, 0);
    List<SinkList.Sink> sinks = new ArrayList<>();
    for (int sink = 0; sink < count; sink++) {
      Point at = new Point(random.nextInt(width + 1), random.nextInt(height + 1));
      double load = random.nextInt(30, 81) / 1000.0;
      int drawn = random.nextInt(5);
      long steps =
          switch (timings) {
            case ZERO -> 0;
            case RANDOM -> drawn;
            case GENTLE -> Math.round(at.distance(source) / MICRONS_A_STEP);
          };
      sinks.add(new SinkList.Sink("s" + sink, at, load, STEP * steps));
    }
    return new SinkList(sinks, Optional.of(source), Optional.empty(), Optional.empty());
  }
}
