package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.skewlab.netlist.Point;

/**
 * The tree of Saitoh, Azuma and Takahashi, "A clustering based fast clock schedule algorithm for
 * light clock-trees" (2002). Each cluster gets a Steiner tree from the pin nearest its centre, and
 * a buffer. The buffers are then merged within the clusters' ranges.
 *
 * @param clusterOf the cluster that the schedule gives a point, or {@link #UNCLUSTERED}
 */
record ClusteredRouter(Clusters clusters, IntUnaryOperator clusterOf) implements Router {
  static final int UNCLUSTERED = -1;

  @Override
  public Subtree route(ClockNet net, List<Pin> pins) {
    Technology technology = clusters.buffering().technology;
    Map<Integer, List<Pin>> given = new TreeMap<>();
    for (Pin pin : pins) {
      int cluster =
          pin.point() == Vertex.NO_POINT ? UNCLUSTERED : clusterOf.applyAsInt(pin.point());
      given.computeIfAbsent(cluster, key -> new ArrayList<>()).add(pin);
    }
    List<Subtree> driven = new ArrayList<>();
    given.forEach(
        (cluster, members) -> {
          boolean drivable =
              cluster != UNCLUSTERED
                  && members.size() <= Clusters.MOST_PINS
                  && members.stream().mapToDouble(pin -> pin.leaf().load).sum()
                      <= 2 * technology.loadLimit();
          for (List<Pin> part :
              drivable ? List.of(members) : clusters.formed(members, technology.loadLimit())) {
            driven.add(part.size() == 1 ? part.get(0).leaf() : wired(part).needingBuffer());
          }
        });
    return clusters.merged(driven);
  }

  private Subtree wired(List<Pin> pins) {
    Point centre = Clusters.centre(pins);
    return clusters.wired(
        pins,
        pins.stream().map(Pin::at).min(Comparator.comparingDouble(centre::distance)).orElseThrow());
  }
}
