package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;
import org.skewlab.netlist.Point;

/**
 * Forms and wires clusters: nearby pins that tick together from one buffer.
 *
 * @param spread by how much the wire's delays may differ within a cluster, in ns
 */
record Clusters(Buffering buffering, double spread, Budget budget) {
  /** Keeps the Steiner trees quick. */
  static final int MOST_PINS = 128;

  private static final int NEIGHBOURS_SEEN = 48;
  private static final int NEIGHBOURS_LINKED = 8;
  private static final int BALANCES = 5;

  private record Link(double length, int first, int second) {}

  /** A cluster in the making. Its load counts the links that made it. */
  private record Group(List<Pin> pins, double load, double earliest, double latest) {}

  /**
   * Joins the nearest clusters first, while their ranges overlap, a buffer can drive them, and
   * their wire's delay stays within the spread (Kurokawa et al., section 4.2).
   */
  List<List<Pin>> formed(List<Pin> pins, double mostLoad) {
    Technology technology = buffering.technology;
    Group[] groups = pins.stream().map(Clusters::alone).toArray(Group[]::new);
    Leaders leaders = new Leaders(groups.length);
    for (Link link : links(pins, groups)) {
      if (leaders.of(link.first) == leaders.of(link.second)) {
        continue;
      }
      Group a = groups[leaders.of(link.first)];
      Group b = groups[leaders.of(link.second)];
      double load = a.load + b.load + technology.wire().capacitance() * link.length;
      if (load > mostLoad || a.pins.size() + b.pins.size() > MOST_PINS || !overlap(a, b)) {
        continue;
      }
      List<Pin> both = new ArrayList<>(a.pins);
      both.addAll(b.pins);
      Point centre = centre(both);
      double radius = both.stream().mapToDouble(pin -> pin.at().distance(centre)).max().orElse(0);
      // A branch from the centre charges about a quarter of the load.
      if (technology.wire().resistance() * radius * load / 4 <= spread) {
        leaders.join(link.first, link.second);
        groups[leaders.of(link.first)] =
            new Group(both, load, Math.max(a.earliest, b.earliest), Math.min(a.latest, b.latest));
      }
    }
    return IntStream.range(0, groups.length)
        .filter(pin -> leaders.of(pin) == pin)
        .mapToObj(pin -> groups[pin].pins)
        .toList();
  }

  private static Group alone(Pin pin) {
    return new Group(List.of(pin), pin.leaf().load, pin.leaf().earliest, pin.leaf().latest);
  }

  private boolean overlap(Group a, Group b) {
    double narrower = Math.min(a.latest - a.earliest, b.latest - b.earliest);
    double shared = Math.min(a.latest, b.latest) - Math.max(a.earliest, b.earliest);
    return shared >= Math.min(spread, narrower) / 2 - 1e-9;
  }

  private List<Link> links(List<Pin> pins, Group[] groups) {
    RegionIndex index =
        new RegionIndex(pins.stream().map(pin -> pin.leaf().region).toArray(Region[]::new));
    List<Link> links = new ArrayList<>();
    for (int pin = 0; pin < groups.length; pin++) {
      budget.checkDeadline();
      index.around(pin);
      int enough = links.size() + NEIGHBOURS_LINKED;
      for (int seen = 0; seen < NEIGHBOURS_SEEN && links.size() < enough; seen++) {
        int other = index.next();
        if (other != RegionIndex.NONE && overlap(groups[pin], groups[other])) {
          links.add(new Link(index.distance(), pin, other));
        }
      }
    }
    // Sorting keys of length and number, in place of the links, spares the cache.
    long[] keys = new long[links.size()];
    Arrays.setAll(keys, i -> (long) Float.floatToIntBits((float) links.get(i).length) << 32 | i);
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToObj(key -> links.get((int) key)).toList();
  }

  static Point centre(List<Pin> pins) {
    return new Point(
        pins.stream().mapToDouble(pin -> pin.at().x()).average().orElseThrow(),
        pins.stream().mapToDouble(pin -> pin.at().y()).average().orElseThrow());
  }

  /**
   * The least balanced Steiner tree from a root that keeps within the spread, or else the last that
   * keeps each pin in its range. If none does, the pins are merged as by {@code dme}.
   */
  Subtree wired(List<Pin> pins, Point root) {
    budget.checkDeadline();
    Subtree chosen = null;
    for (int step = 0; step < BALANCES; step++) {
      SteinerTree tree = new SteinerTree(root, pins, step / (BALANCES - 1.0));
      Layout layout = new Layout(List.of(tree.sketch()), buffering.technology);
      double earliest = Double.NEGATIVE_INFINITY;
      double latest = Double.POSITIVE_INFINITY;
      double fastest = Double.POSITIVE_INFINITY;
      double slowest = 0;
      for (int node = 0; node < layout.size(); node++) {
        int pin = layout.vertices.get(node).point;
        if (pin != Vertex.NO_POINT) {
          earliest = Math.max(earliest, pins.get(pin).leaf().earliest - layout.delay(node));
          latest = Math.min(latest, pins.get(pin).leaf().latest - layout.delay(node));
          fastest = Math.min(fastest, layout.delay(node));
          slowest = Math.max(slowest, layout.delay(node));
        }
      }
      if (earliest <= latest) {
        chosen = Subtree.leaf(tree.finished(), layout.driven[0], earliest, latest);
        if (slowest - fastest <= spread) {
          break;
        }
      }
    }
    return Objects.requireNonNullElseGet(
        chosen, () -> merged(pins.stream().map(Pin::leaf).toList()));
  }

  Subtree merged(List<Subtree> subtrees) {
    return Pairing.of(buffering, subtrees, budget).whole();
  }
}
