package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.design.Design;

/**
 * Builds the trees of all clock nets, from those behind the most gates up to the sources.
 *
 * <p>A gate must tick before its registers by the delay of its own tree, which no plan can know
 * beforehand. So once the trees at one depth are finished, the plan is made anew, with each gate
 * and all below it moving as one.
 */
record TreeBuilder(Design design, Technology technology, List<ClockNet> nets) {
  /** When a finished part's input may tick. It may not at all if {@code earliest} is later. */
  private record Range(double earliest, double latest) {
    boolean isEmpty() {
      return earliest > latest + 1e-9;
    }

    double middle() {
      return (earliest + latest) / 2;
    }
  }

  /** Without a planner, gates tick whenever their registers need them to. */
  Delivery build(Plan first, Optional<Planner> planner, Router router) {
    Plan plan = first;
    Map<Vertex, Pin> finished = new HashMap<>();
    for (int depth = nets.stream().mapToInt(ClockNet::depth).max().orElse(0); ; depth--) {
      List<ClockNet> level = atDepth(depth);
      List<Vertex> tops = new ArrayList<>();
      for (ClockNet net : level) {
        tops.add(routed(net, plan, finished, router));
      }
      Layout layout = new Layout(tops, technology);
      Range[] ranges = ranges(layout, tops.size(), plan);
      double[] starts =
          IntStream.range(0, tops.size()).mapToDouble(i -> ranges[i].middle()).toArray();
      if (depth == 0) {
        return new Delivery(design, layout, plan, starts);
      }
      Delivery sofar = new Delivery(design, layout, plan, starts);
      if (!plan.allows(sofar.timings)) {
        plan = planner.flatMap(each -> each.near(sofar.timings, leaders(layout))).orElse(plan);
      }
      Range[] settled = ranges(layout, tops.size(), plan);
      for (int i = 0; i < settled.length; i++) {
        Vertex top = tops.get(i);
        Subtree leaf = Subtree.leaf(top, top.load, settled[i].earliest, settled[i].latest);
        finished.put(level.get(i).driver(), new Pin(leaf, leaf.middle()));
      }
    }
  }

  private List<ClockNet> atDepth(int depth) {
    return nets.stream().filter(net -> net.depth() == depth).toList();
  }

  private Vertex routed(ClockNet net, Plan plan, Map<Vertex, Pin> finished, Router router) {
    List<Pin> pins = new ArrayList<>();
    for (Vertex pin : net.pins()) {
      Pin cell = finished.get(pin);
      pins.add(cell != null ? cell : sink(pin, plan));
    }
    Subtree tree = router.route(net, pins);
    if (technology.needsBuffer(tree) || helps(net.driver(), tree)) {
      tree = technology.buffered(tree);
    }
    Vertex top = net.driver().copyAt(net.placed() ? net.driver().at : tree.region.centre());
    if (top.driver == null || top.point == Vertex.NO_POINT) {
      top.connect(tree.embed(top.at), 0);
    } else {
      connectGate(
          top, top.driver, tree, plan.latest[top.point] - design.lead(top.point) / Plan.TICKS);
    }
    return top;
  }

  /** Hold may need a gate far earlier than its registers. Buffers and a detour make up the gap. */
  private void connectGate(Vertex gate, Buffer driver, Subtree routed, double latest) {
    double distance = routed.region.distance(Region.of(gate.at));
    double reached = latest + technology.bufferDelay(driver, distance, routed.load);
    double typical = technology.typicalDelay();
    // The buffers fall a little short, since only the detour can be exact.
    Subtree tree =
        typical > 0 && routed.earliest - reached > typical
            ? new Buffering(technology).drivenAt(routed, reached + typical / 10)
            : routed;
    double missing = tree.earliest - latest - driver.delay(tree.load);
    gate.connect(
        tree.embed(gate.at), technology.lengthFor(missing, driver.resistance(), tree.load));
  }

  private Pin sink(Vertex pin, Plan plan) {
    double lead = design.lead(pin.point) / Plan.TICKS;
    return new Pin(
        Subtree.leaf(pin, pin.load, plan.earliest[pin.point] - lead, plan.latest[pin.point] - lead),
        plan.wished[pin.point] - lead);
  }

  /** Whether a gate drives its tree faster through a buffer. */
  private boolean helps(Vertex gate, Subtree tree) {
    if (gate.driver == null || technology.buffers().isEmpty()) {
      return false;
    }
    Buffer buffer = technology.suiting(tree.load);
    return gate.driver.delay(buffer.load()) + buffer.delay(tree.load)
        < gate.driver.delay(tree.load);
  }

  /** Each root's range: the one that suits all its points if there is one, or else its sinks'. */
  private Range[] ranges(Layout layout, int roots, Plan plan) {
    Range[] all = new Range[roots];
    Arrays.fill(all, new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    Range[] ofSinks = all.clone();
    for (int node = 0; node < layout.size(); node++) {
      Vertex vertex = layout.vertices.get(node);
      if (vertex.point != Vertex.NO_POINT) {
        double delay = layout.delay(node) + design.lead(vertex.point) / Plan.TICKS;
        for (Range[] ranges :
            vertex.kind == Kind.SINK ? List.of(all, ofSinks) : List.<Range[]>of(all)) {
          Range known = ranges[layout.roots[node]];
          ranges[layout.roots[node]] =
              new Range(
                  Math.max(known.earliest, plan.earliest[vertex.point] - delay),
                  Math.min(known.latest, plan.latest[vertex.point] - delay));
        }
      }
    }
    return IntStream.range(0, roots)
        .mapToObj(root -> all[root].isEmpty() ? ofSinks[root] : all[root])
        .toArray(Range[]::new);
  }

  /** The points below one root follow the first of them. */
  private int[] leaders(Layout layout) {
    int[] leaders = IntStream.range(0, design.clockPoints().count()).toArray();
    Map<Integer, Integer> firstBelow = new HashMap<>();
    for (int node = 0; node < layout.size(); node++) {
      int point = layout.vertices.get(node).point;
      if (point != Vertex.NO_POINT) {
        leaders[point] = firstBelow.computeIfAbsent(layout.roots[node], root -> point);
      }
    }
    return leaders;
  }
}
