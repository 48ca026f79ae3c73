package org.skewlab.placement;

import java.util.Arrays;
import java.util.Collection;
import org.skewlab.netlist.Placement;

/** Evenly spaced places for ports, anticlockwise round the die from its lower left corner. */
final class PortSlots {
  private final Site site;
  private final Box die;
  private final double perimeter;

  /** The object in each slot, {@link Layout#FREE} or {@link Layout#BLOCKED}. */
  final int[] occupants;

  PortSlots(Floorplan plan, int ports, Collection<Placement.Spot> taken) {
    site = plan.site;
    die = plan.die;
    perimeter = 2.0 * (die.width() + die.height());
    occupants =
        new int
            [2 * (ports + taken.size())
                + (int) Math.min(perimeter / site.height(), 4.0 * plan.rows)
                + 1];
    Arrays.fill(occupants, Layout.FREE);
    taken.forEach(spot -> occupants[nearest(spot.x(), spot.y())] = Layout.BLOCKED);
  }

  /** In µm. */
  double x(int slot) {
    return site.microns(die.left() + outAndBack(slot, 0, die.width()));
  }

  double y(int slot) {
    return site.microns(die.bottom() + outAndBack(slot, die.width(), die.height()));
  }

  /** How many slots lie in a µm. */
  double density() {
    return occupants.length * site.units() / perimeter;
  }

  /** The free slot that is fewest slots away from the one nearest to a place. */
  int nearestFree(double x, double y) {
    int slot = nearest(x, y);
    for (int step = 1; occupants[slot] != Layout.FREE; step++) {
      slot = Math.floorMod(slot + (step % 2 == 0 ? -step : step), occupants.length);
    }
    return slot;
  }

  /** One coordinate, which grows along one side and shrinks again half a perimeter later. */
  private long outAndBack(int slot, long start, long side) {
    long along = Math.round(slot * perimeter / occupants.length) - start;
    long back = along - die.width() - die.height();
    return Math.max(0, Math.min(side, along)) - Math.max(0, Math.min(side, back));
  }

  int nearest(double x, double y) {
    long left = Math.max(0, Math.min(die.width(), site.grid(x) - die.left()));
    long below = Math.max(0, Math.min(die.height(), site.grid(y) - die.bottom()));
    long right = die.width() - left;
    long above = die.height() - below;
    double along;
    if (Math.min(below, above) <= Math.min(left, right)) {
      along = below <= above ? left : perimeter / 2 + right;
    } else {
      along = right <= left ? die.width() + below : perimeter - below;
    }
    return (int) (Math.round(along * occupants.length / perimeter) % occupants.length);
  }
}
