package org.skewlab.power;

import java.util.Arrays;
import org.skewlab.library.Cell;
import org.skewlab.sta.TimedCells;

/** What the power of a clock tree depends on, beside its own loads. */
public final class ClockActivity {
  private ClockActivity() {}

  /** For each net that carries a clock, the share of the cycles in which it pulses. */
  public static double[] pulses(TimedCells cells, Stimulus stimulus) {
    return Arrays.stream(new Activity(cells, stimulus).toggles).map(edges -> edges / 2).toArray();
  }

  /** A buffer's leakage in mW, if it is high half of the time. */
  public static double leakage(Cell buffer) {
    return Arrays.stream(new CellStates(buffer).leakage).average().orElse(0);
  }
}
