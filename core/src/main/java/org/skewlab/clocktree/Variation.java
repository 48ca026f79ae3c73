package org.skewlab.clocktree;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.netlist.Point;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.PairConstraints;

/**
 * The delay variation of Iguchi and Takahashi, "A clock tree construction method under delay
 * variations". The skew between two registers is uncertain in proportion to the clock wire that
 * they do not share, so each check between them needs a margin. No tree can make that wire shorter
 * than their distance, which gives the ideal. Margins are in ticks, one for each of the pairs.
 */
final class Variation {
  final PairConstraints pairs;
  final double ticksPerMicron;

  /** False if not even the ideal tree could meet hold. Then only setup gets margins. */
  final boolean guardsHold;

  final Optional<MinimumPeriod.Found> ideal;

  private final DelayGraph graph;

  /** By point; null for ports, whose clock the tree does not carry. */
  private final Point[] places;

  Variation(DelayGraph graph, List<ClockNet> nets, double nanosecondsPerMicron, Budget budget) {
    this.graph = graph;
    ticksPerMicron = nanosecondsPerMicron * Plan.TICKS;
    DelayGraph withoutFeeds =
        new DelayGraph(
            graph.pointNames(),
            graph.tied(),
            graph.phasesPerPeriod(),
            graph.setup(),
            graph.hold(),
            List.of());
    pairs = PairConstraints.of(Design.of(withoutFeeds), budget);
    places = new Point[graph.pointNames().size()];
    nets.stream()
        .flatMap(net -> net.pins().stream())
        .filter(pin -> pin.point != Vertex.NO_POINT)
        .forEach(pin -> places[pin.point] = pin.at);
    MinimumPeriod.Outcome outcome = Planner.minimum(checks(idealMargins(), 1), budget);
    guardsHold = outcome instanceof MinimumPeriod.Found;
    outcome = guardsHold ? outcome : Planner.minimum(checks(idealMargins(), 0), budget);
    ideal = outcome instanceof MinimumPeriod.Found found ? Optional.of(found) : Optional.empty();
  }

  boolean isInTree(int point) {
    return places[point] != null;
  }

  double[] idealMargins() {
    return margins(pair -> places[pairs.tail(pair)].distance(places[pairs.head(pair)]));
  }

  /** The margins of a tree, if each path were longer by so many µm. */
  double[] margins(Layout layout, double spare) {
    int[] nodes = new int[places.length];
    double[] paths = new double[layout.size()];
    for (int node = 0; node < paths.length; node++) {
      int parent = layout.parents.getInt(node);
      paths[node] = parent < 0 ? 0 : paths[parent] + layout.lengths.getDouble(node);
      if (layout.vertices.get(node).point != Vertex.NO_POINT) {
        nodes[layout.vertices.get(node).point] = node;
      }
    }
    return margins(
        pair -> {
          int a = nodes[pairs.tail(pair)];
          int b = nodes[pairs.head(pair)];
          int common = layout.commonAncestor(a, b);
          return paths[a] + paths[b] - (common < 0 ? 0 : 2 * paths[common]) + spare;
        });
  }

  private double[] margins(IntToDoubleFunction unshared) {
    return IntStream.range(0, pairs.count())
        .mapToDouble(pair -> varies(pair) ? ticksPerMicron * unshared.applyAsDouble(pair) : 0)
        .toArray();
  }

  private boolean varies(int pair) {
    int tail = pairs.tail(pair);
    return tail != pairs.head(pair) && isInTree(tail) && isInTree(pairs.head(pair));
  }

  /** The checks with their margins, of which those of hold get only a share. */
  DelayGraph checks(double[] margins, double holdShare) {
    Paths.Builder setup = new Paths.Builder(places.length);
    Paths.Builder hold = new Paths.Builder(places.length);
    for (int pair = 0; pair < pairs.count(); pair++) {
      int phases = (int) pairs.phases(pair);
      long delay = pairs.delay(pair) - Math.round(margins[pair] * (phases > 0 ? 1 : holdShare));
      if (phases > 0) {
        setup.addEdge(pairs.head(pair), pairs.tail(pair), -delay, phases, 0);
      } else {
        hold.addEdge(pairs.tail(pair), pairs.head(pair), delay, -phases, 0);
      }
    }
    return new DelayGraph(
        graph.pointNames(),
        graph.tied(),
        (int) pairs.phasesPerPeriod(),
        setup.build(),
        hold.build(),
        graph.feeds());
  }

  Verdict of(Delivery tree) {
    return Verdict.of(checks(margins(tree.layout, 0), 1), tree.timings, 1);
  }
}
