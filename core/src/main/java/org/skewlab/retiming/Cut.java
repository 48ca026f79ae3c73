package org.skewlab.retiming;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Demands that the hold paths of a {@link Conflict} have enough registers between them. */
record Cut(List<Detour> detours, int least) {
  int registers(IntUnaryOperator lag) {
    int sum = 0;
    for (Detour detour : detours) {
      sum += detour.registers(lag);
    }
    return sum;
  }

  boolean holds(IntUnaryOperator lag) {
    return registers(lag) >= least;
  }

  /** The nodes whose lags it speaks of. */
  IntStream nodes() {
    return detours.stream()
        .flatMapToInt(
            detour ->
                IntStream.of(
                    detour.fork().net(),
                    detour.fork().slow().node(),
                    detour.fork().fast().node(),
                    detour.join()))
        .filter(node -> node != Nets.NONE);
  }
}
