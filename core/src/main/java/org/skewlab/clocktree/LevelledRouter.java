package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.skewlab.netlist.Point;

/**
 * The tree of Kurokawa, Yasui, Toyonaga and Takahashi, "A practical clock tree synthesis for
 * semi-synchronous circuits" (2001), in which buffers make nearly all of the delay.
 *
 * <p>Pins tick at levels, which are multiples of a unit. From the latest level down, a level's pins
 * form clusters, and each cluster's buffer becomes a pin of an earlier level. Once no clusters form
 * below the earliest sink, what is left is merged as by {@code dme}.
 *
 * @param unit in ns
 */
record LevelledRouter(Clusters clusters, double unit) implements Router {
  /** How far a pin may stray from its level, as a share of a buffer's delay. */
  private static final double STRAY = 0.25;

  @Override
  public Subtree route(ClockNet net, List<Pin> pins) {
    Technology technology = clusters.buffering().technology;
    // A unit that is shorter than a buffer's delay makes each buffer span several levels.
    long span = Math.max(1, (long) Math.ceil(technology.typicalDelay() / unit - 0.1));
    Buffer strongest = technology.buffers().get(0);
    double mostLoad =
        Math.min(
            2 * technology.loadLimit(),
            (span * unit - strongest.delay(0)) / strongest.resistance());
    TreeMap<Long, List<Pin>> levels = new TreeMap<>();
    pins.forEach(pin -> add(levels, pin, Long.MAX_VALUE, span));
    long earliest = levels.firstKey();
    while (levels.size() > 1 || levels.firstEntry().getValue().size() > 1) {
      Map.Entry<Long, List<Pin>> level = levels.pollLastEntry();
      List<List<Pin>> formed = clusters.formed(level.getValue(), mostLoad);
      if (level.getKey() - span < earliest && formed.size() == level.getValue().size()) {
        levels.put(level.getKey(), level.getValue());
        break;
      }
      if (levels.isEmpty() && formed.size() == 1) {
        // The root has no level to meet.
        return technology.buffered(clusters.wired(formed.get(0), Clusters.centre(formed.get(0))));
      }
      // Buffers keep to every span-th level, so that they meet.
      long below = earliest + Math.floorDiv(level.getKey() - span - earliest, span) * span;
      for (List<Pin> cluster : formed) {
        Point centre = Clusters.centre(cluster);
        Subtree driven =
            clusters.buffering().drivenAt(clusters.wired(cluster, centre), below * unit);
        Subtree leaf =
            Subtree.leaf(driven.embed(centre), driven.load, driven.earliest, driven.latest);
        add(levels, new Pin(leaf, below * unit), level.getKey() - 1, span);
      }
    }
    return clusters.merged(levels.values().stream().flatMap(List::stream).map(Pin::leaf).toList());
  }

  /** Puts a pin at the level nearest its wish, within its range if that holds one. */
  private void add(Map<Long, List<Pin>> levels, Pin pin, long latestLevel, long span) {
    Subtree leaf = pin.leaf();
    long first = (long) Math.ceil(leaf.earliest / unit - 1e-6);
    long last = (long) Math.floor(leaf.latest / unit + 1e-6);
    long level =
        first <= last
            ? Math.max(first, Math.min(last, Math.round(pin.wished() / unit)))
            : Math.round(leaf.middle() / unit);
    double time = Math.max(leaf.earliest, Math.min(leaf.latest, level * unit));
    double stray = STRAY * span * unit;
    Subtree kept =
        leaf.withRange(Math.max(leaf.earliest, time - stray), Math.min(leaf.latest, time + stray));
    levels
        .computeIfAbsent(Math.min(level, latestLevel), key -> new ArrayList<>())
        .add(new Pin(kept, time));
  }
}
