package org.skewlab.jobs.trial;

import org.jspecify.annotations.Nullable;
import org.skewlab.power.Power;
import org.skewlab.power.Stimulus;
import org.skewlab.sta.TimedCells;

/** Estimates power for the trials of one design, once for all that leave its cells as they are. */
final class PowerMeter {
  private final TimedCells asRead;
  private final Stimulus stimulus;
  private @Nullable Power known;

  PowerMeter(TimedCells asRead, Stimulus stimulus) {
    this.asRead = asRead;
    this.stimulus = stimulus;
  }

  Power measure(TimedCells cells) {
    return cells.equals(asRead) ? ofCellsAsRead() : Power.of(cells, stimulus);
  }

  private synchronized Power ofCellsAsRead() {
    if (known == null) {
      known = Power.of(asRead, stimulus);
    }
    return known;
  }
}
