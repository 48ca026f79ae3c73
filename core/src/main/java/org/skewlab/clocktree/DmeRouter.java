package org.skewlab.clocktree;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;

/**
 * Deferred-merge embedding: {@link Pairing}, and then any passes of {@link Refinement}. Asked for a
 * net again, it starts from the topology that it has.
 */
final class DmeRouter implements Router {
  private final Buffering buffering;
  private final int passes;
  private final IntUnaryOperator leaders;
  private final Budget budget;
  private final Map<Integer, Topology> topologies = new HashMap<>();

  DmeRouter(Technology technology, int passes, Budget budget) {
    this(technology, passes, point -> point, budget);
  }

  /** Points with the same leader merge with each other before they merge with anything else. */
  DmeRouter(Technology technology, int passes, IntUnaryOperator leaders, Budget budget) {
    buffering = new Buffering(technology);
    this.passes = passes;
    this.leaders = leaders;
    this.budget = budget;
  }

  @Override
  public Subtree route(ClockNet net, List<Pin> pins) {
    List<Subtree> leaves = pins.stream().map(Pin::leaf).toList();
    Topology topology = topologies.get(net.net());
    if (topology != null) {
      topology.remerge(leaves);
    } else {
      topology = new Topology(buffering, leaves);
      topologies.put(net.net(), topology);
      pair(topology, pins);
    }
    Refinement.improve(topology, passes, budget);
    return topology.whole();
  }

  private void pair(Topology topology, List<Pin> pins) {
    Map<Integer, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int leaf = 0; leaf < pins.size(); leaf++) {
      int point = pins.get(leaf).point();
      int leader = point == Vertex.NO_POINT ? -1 - leaf : leaders.applyAsInt(point);
      groups.computeIfAbsent(leader, key -> IntStream.builder()).add(leaf);
    }
    Pairing pairing = new Pairing(topology, budget);
    pairing.mergeAll(
        groups.values().stream()
            .mapToInt(group -> pairing.mergeAll(group.build().toArray()))
            .toArray());
  }
}
