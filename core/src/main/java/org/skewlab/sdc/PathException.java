package org.skewlab.sdc;

import java.util.List;
import java.util.OptionalInt;

/**
 * A false or multi-cycle path, for either the setup or the hold check.
 *
 * @param cycles the multiplier as SDC counts it; empty for a false path
 * @param from where the path starts; empty for anywhere, and likewise {@code to}
 * @param through the path passes one target of each list, in order
 */
public record PathException(
    boolean setup,
    OptionalInt cycles,
    List<Target> from,
    List<List<Target>> through,
    List<Target> to) {
  public PathException {
    from = List.copyOf(from);
    through = through.stream().map(List::copyOf).toList();
    to = List.copyOf(to);
  }
}
