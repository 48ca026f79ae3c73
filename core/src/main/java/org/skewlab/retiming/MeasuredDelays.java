package org.skewlab.retiming;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.Schedule;
import org.skewlab.netlist.CellNetlist;

/**
 * Reads {@link Delays} off a timed netlist of cells.
 *
 * <p>Each net has one latest and one earliest arrival, over rise, fall and all corners. An edge's
 * delay is the arrival that it causes less the arrival that it reads, so the delays reproduce the
 * netlist's own timing under the given schedule. Under other lags they are estimates. All registers
 * get the median delay, and what one adds for its load stays with its readers.
 */
final class MeasuredDelays {
  private static final long ABSENT = Delays.UNTIMED;

  private final CellSubject subject;
  private final RebuiltCells rebuilt;
  private final Retiming retiming;
  private final RetimingGraph graph;
  private final DelayGraph paths;
  private final Map<String, Integer> pointNamed = new HashMap<>();
  private final long[] latency;
  private final long period;
  private final Delays delays;

  /** For each point of a register that can move, its class and the net on its data pin. */
  private final int[] kindOfPoint;

  private final int[] dataOfPoint;

  MeasuredDelays(CellSubject subject, RebuiltCells rebuilt, Retiming retiming, Schedule schedule) {
    this.subject = subject;
    this.rebuilt = rebuilt;
    this.retiming = retiming;
    graph = retiming.graph;
    paths = rebuilt.design().delayGraph().orElseThrow();
    int points = paths.pointNames().size();
    IntStream.range(0, points)
        .forEach(point -> pointNamed.put(paths.pointNames().get(point), point));
    latency = new long[points];
    Arrays.setAll(latency, point -> ticks(schedule.latency(point) / (double) schedule.scale()));
    period = ticks(schedule.period().toDouble());
    delays = new Delays(graph, points);
    kindOfPoint = new int[points];
    Arrays.fill(kindOfPoint, Nets.NONE);
    dataOfPoint = kindOfPoint.clone();
    rebuilt.forPlaces(
        (node, place) -> {
          kindOfPoint[pointOf(node, place)] = graph.kind[node];
          dataOfPoint[pointOf(node, place)] = rebuilt.dataNet(node, place);
        });
  }

  Delays delays() {
    new Arrivals(paths.setup(), true).fill(delays.late);
    new Arrivals(paths.hold(), false).fill(delays.early);
    Set<DelayGraph.Feed> feeds = new LinkedHashSet<>();
    for (DelayGraph.Feed feed : paths.feeds()) {
      int kind = kindOfPoint[feed.sink()];
      feeds.add(
          kind == Nets.NONE
              ? feed
              : new DelayGraph.Feed(feed.gate(), delays.addSpan(kind), feed.room()));
    }
    delays.feeds.addAll(feeds);
    return delays;
  }

  private int pointOf(int node, int place) {
    return Objects.requireNonNull(pointNamed.get(rebuilt.registerName(node, place)));
  }

  private static long ticks(double time) {
    return Math.round(time * DelayGraph.TICKS_PER_UNIT);
  }

  private static long median(LongArrayList values) {
    values.sort(null);
    return values.isEmpty() ? 0 : values.getLong(values.size() / 2);
  }

  /** The latest arrivals, or the earliest. */
  private final class Arrivals {
    private final boolean late;
    private final long[] atNet;
    private final int[] launchedBy;

    /** The arrival at a net by way of another, for each pair. */
    private final Long2LongOpenHashMap byWayOf = new Long2LongOpenHashMap();

    /** The arrival with its check's margin, for a net and the point that captures it. */
    private final Long2LongOpenHashMap checked = new Long2LongOpenHashMap();

    Arrivals(Paths side, boolean late) {
      this.late = late;
      atNet = new long[((CellNetlist) rebuilt.design().circuit()).netCount()];
      Arrays.fill(atNet, ABSENT);
      launchedBy = new int[atNet.length];
      Arrays.fill(launchedBy, Nets.NONE);
      byWayOf.defaultReturnValue(ABSENT);
      checked.defaultReturnValue(ABSENT);
      long[] atNode = Arrays.copyOf(latency, side.nodeCount());
      Arrays.fill(atNode, latency.length, atNode.length, ABSENT);
      int[] netOfNode = new int[atNode.length];
      for (int edge = 0; edge < side.edgeCount(); edge++) {
        int tail = side.tail(edge);
        int head = side.head(edge);
        int net = side.net(edge);
        long arrival = atNode[tail] + side.delay(edge);
        if (head < latency.length) {
          // A check on another edge than the usual one counts as one with another margin.
          int extraPhases = side.phases(edge) - (late ? paths.phasesPerPeriod() : 0);
          note(
              checked,
              Nets.pair(net, capturer(head, net)),
              arrival - extraPhases * period / paths.phasesPerPeriod());
          continue;
        }
        atNode[head] = worse(atNode[head], arrival);
        atNet[net] = worse(atNet[net], arrival);
        netOfNode[head] = net;
        if (tail < latency.length) {
          launchedBy[net] = tail;
        } else {
          note(byWayOf, Nets.pair(netOfNode[tail], net), arrival);
        }
      }
    }

    void fill(Delays.Side side) {
      fillRegisters(side);
      for (int edge = 0; edge < graph.edges(); edge++) {
        int tail = graph.tail[edge];
        int head = graph.head[edge];
        int net = rebuilt.netOf(edge);
        int depth = retiming.depth[edge];
        long read = depth == 0 ? atNet[tail] : latency[pointOf(tail, depth)] + side.launch;
        long caused = graph.isSink(head) ? atNet[net] : byWayOf.get(Nets.pair(net, head));
        side.edge[edge] = caused == ABSENT || read == ABSENT ? Delays.UNTIMED : caused - read;
        if (graph.isSink(head)) {
          fillSink(side, head, net);
        }
      }
      for (int net = 0; net < graph.nets.count; net++) {
        if (graph.chains.root[net] == net && launchedBy[net] != Nets.NONE) {
          side.point[net] = launchedBy[net];
          side.atPoint[net] = atNet[net] - latency[launchedBy[net]];
        }
      }
    }

    private void fillRegisters(Delays.Side side) {
      LongArrayList launches = new LongArrayList();
      for (int net = 0; net < atNet.length; net++) {
        if (launchedBy[net] != Nets.NONE && kindOfPoint[launchedBy[net]] != Nets.NONE) {
          launches.add(atNet[net] - latency[launchedBy[net]]);
        }
      }
      Arrays.fill(side.capture, ABSENT);
      LongArrayList captures = new LongArrayList();
      for (int node : retiming.holders.toIntArray()) {
        long arrival = checked.get(Nets.pair(rebuilt.dataNet(node, 1), pointOf(node, 1)));
        if (arrival != ABSENT && atNet[node] != ABSENT) {
          side.capture[node] = arrival - atNet[node];
          captures.add(side.capture[node]);
        }
      }
      long usual = median(captures);
      Arrays.setAll(
          side.capture, node -> side.capture[node] == ABSENT ? usual : side.capture[node]);
      side.launch = median(launches);
      side.stage = side.launch + usual;
    }

    private void fillSink(Delays.Side side, int node, int net) {
      CellSubject.Sink sink = subject.sinks.get(node - graph.nets.count);
      int point =
          sink.kind() == Nets.NONE
              ? pointNamed.getOrDefault(sink.point(), Nets.NONE)
              : endOfSpan(sink.kind());
      long arrival = checked.get(Nets.pair(net, point));
      if (arrival != ABSENT) {
        side.point[node] = point;
        side.atPoint[node] = arrival - atNet[net];
      }
    }

    /** A check on an enable or a reset binds every register that the class may come to have. */
    private int capturer(int point, int net) {
      return kindOfPoint[point] == Nets.NONE || dataOfPoint[point] == net
          ? point
          : endOfSpan(kindOfPoint[point]);
    }

    private int endOfSpan(int kind) {
      return delays.addSpan(kind) + (late ? 0 : 1);
    }

    private void note(Long2LongOpenHashMap arrivals, long key, long arrival) {
      arrivals.put(key, worse(arrivals.get(key), arrival));
    }

    private long worse(long known, long other) {
      return known == ABSENT ? other : late ? Math.max(known, other) : Math.min(known, other);
    }
  }
}
