package org.skewlab.clocktree;

import static org.skewlab.clocktree.Region.larger;
import static org.skewlab.clocktree.Region.smaller;

/**
 * Joins two subtrees by wire alone (Inoue et al., section 3).
 *
 * <p>The fork goes where the two branches' delays differ as the subtrees' timings do. If no point
 * between them does, it goes onto the earlier one, and the wire to the other makes a detour. Where
 * timings are ranges, some of their width buys a whole area in place of a merging segment.
 */
final class Merging {
  /** The share of a range's width that one fork may trade for freedom of place. */
  private static final double TRADED = 0.3;

  private Merging() {}

  /**
   * The wire that a fork needs.
   *
   * @param lag how much longer the first branch should take than the second
   * @param play by how much it may miss that
   */
  static double length(
      Technology technology,
      double distance,
      double firstLoad,
      double secondLoad,
      double lag,
      double play) {
    double load = lag > 0 ? firstLoad : secondLoad;
    double least = Math.abs(lag) - play;
    return least <= technology.wireDelay(distance, load)
        ? distance
        : technology.lengthFor(least, 0, load);
  }

  static Subtree of(Technology technology, Subtree a, Subtree b) {
    double distance = a.region.distance(b.region);
    double lag = a.middle() - b.middle();
    double length =
        length(technology, distance, a.load, b.load, lag, a.halfWidth() + b.halfWidth());
    double resistance = technology.wire().resistance();
    double capacitance = technology.wire().capacitance() * length;
    double load = a.load + b.load + capacitance;
    if (length > distance) {
      Subtree early = lag > 0 ? b : a;
      Subtree late = lag > 0 ? a : b;
      return Subtree.fork(
          early.region.meeting(0, late.region, length),
          load,
          early.latest,
          early.latest,
          new Subtree.Branch(early, 0),
          new Subtree.Branch(late, length));
    }
    // The lag is linear in the fork's distance from the first subtree.
    double slope = resistance * load;
    double balance = slope > 0 ? (lag + technology.wireDelay(distance, b.load)) / slope : 0;
    double best = larger(0, smaller(distance, balance));
    double toA = technology.wireDelay(best, a.load);
    double toB = technology.wireDelay(distance - best, b.load);
    double width =
        smaller(a.latest - toA, b.latest - toB) - larger(a.earliest - toA, b.earliest - toB);
    double reach = width > 1e-9 && slope > 0 ? TRADED * width / (2 * slope) : 0;
    double least = larger(0, best - reach);
    double most = smaller(distance, best + reach);
    return Subtree.fork(
        a.region.towards(b.region, distance, least, most),
        load,
        larger(
            a.earliest - technology.wireDelay(least, a.load),
            b.earliest - technology.wireDelay(distance - most, b.load)),
        smaller(
            a.latest - technology.wireDelay(most, a.load),
            b.latest - technology.wireDelay(distance - least, b.load)),
        new Subtree.Branch(a, least),
        new Subtree.Branch(b, distance - most));
  }
}
