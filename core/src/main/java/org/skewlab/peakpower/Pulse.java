package org.skewlab.peakpower;

/**
 * The power of one switching, as a triangle. It starts with the cause, peaks when the output is
 * half way, and ends one slew later.
 *
 * @param energy its area in pJ
 * @param rise in ns
 * @param fall in ns
 */
record Pulse(double energy, double rise, double fall) {
  /** Energy that is spent inside a cell, during the delay that it has without a load. */
  static Pulse inside(double energy, double ownDelay) {
    return new Pulse(energy, ownDelay / 2, ownDelay / 2);
  }

  /** Adds the pulse to a wave that wraps round, with its corners on samples. */
  void addTo(float[] wave, int start, double times, double resolution) {
    int up = samples(rise, resolution);
    int down = samples(fall, resolution);
    double height = 2 * times * energy / ((up + down) * resolution);
    int at = start % wave.length;
    for (int i = 1; height != 0 && i < up + down; i++) {
      at = at + 1 == wave.length ? 0 : at + 1;
      wave[at] += (float) (i <= up ? height / up * i : height / down * (up + down - i));
    }
  }

  /** How many samples the pulse takes. */
  int length(double resolution) {
    return samples(rise, resolution) + samples(fall, resolution);
  }

  private static int samples(double time, double resolution) {
    return (int) Math.max(1, Math.min(Integer.MAX_VALUE / 4, Math.round(time / resolution)));
  }
}
