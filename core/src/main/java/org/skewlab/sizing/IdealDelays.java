package org.skewlab.sizing;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.Stage;

/**
 * Delay of any size before each pin, at a price. All pins of a net tap one chain, so the net pays
 * for its longest delay alone.
 *
 * <p>In the dual, the hold flow through a net may exceed its setup flow by at most the price. A
 * delay scales both flows as a {@link Multipliers#step} would, so each net takes the delays that
 * just restore that limit. Nets are taken against the signals' direction, each seeing what those
 * after it have done.
 */
final class IdealDelays {
  /** An instance, or with {@link Stage#NONE} the output ports, as readers of one net. */
  static final class Tap {
    final Chain chain;
    final int reader;

    /** The edges that pass it, for setup and for hold. */
    final IntArrayList edges = new IntArrayList(4);

    /** In ns, on the shortest paths. */
    double delay;

    /** The delay that it has been rounded to, and keeps; negative until then. */
    double rounded = -1;

    private double holdFlow;
    private double setupFlow;
    private double wish;

    Tap(Chain chain, int reader) {
      this.chain = chain;
      this.reader = reader;
    }
  }

  /** The taps of one net. */
  static final class Chain {
    final int net;
    final List<Tap> taps = new ArrayList<>(2);

    /** The longest delay of a tap. */
    double length;

    /** How much of the length is paid for, and costs no more. */
    double paid;

    Chain(int net) {
      this.net = net;
    }

    private Tap add(int reader) {
      Tap tap = new Tap(this, reader);
      taps.add(tap);
      return tap;
    }
  }

  /** What a tap pays of the price for itself, so that it takes no delay that it does not need. */
  private static final double OWN_SHARE = 0.02;

  /** A delay changes by at most so many e-foldings of the flows at once. */
  private static final double STEEPEST = 12;

  private static final int BISECTIONS = 12;

  final List<Chain> chains = new ArrayList<>();

  /** Null for the edges that launch a path, and those of clock gates. */
  final @Nullable Tap[] tapOfEdge;

  private final CheckGraph graph;
  private final double spread;
  private final double[] gains;
  private final double[] inflows;
  private final double[] scaled;

  /** A delay lengthens the longest paths {@code spread} times as much as the shortest. */
  IdealDelays(CheckGraph graph, double spread) {
    this.graph = graph;
    this.spread = spread;
    gains = new double[graph.edgeCount()];
    inflows = new double[graph.nodes];
    scaled = new double[graph.nodes];
    Timer timer = graph.timer;
    Int2ObjectMap<Chain> byNet = new Int2ObjectLinkedOpenHashMap<>();
    Long2ObjectMap<Tap> byPin = new Long2ObjectOpenHashMap<>();
    tapOfEdge = new Tap[gains.length];
    for (int edge = 0; edge < gains.length; edge++) {
      if ((edge < graph.setupEdges ? graph.tails[edge] : graph.heads[edge]) >= graph.points) {
        int reader = graph.instance(edge);
        int net =
            reader == Stage.NONE
                ? graph.nets[edge]
                : timer.stages[graph.stages[edge]].from() / timer.lanes;
        Chain chain = byNet.computeIfAbsent(net, key -> new Chain(net));
        Tap tap =
            byPin.computeIfAbsent(((long) reader << Integer.SIZE) + net, key -> chain.add(reader));
        tap.edges.add(edge);
        tapOfEdge[edge] = tap;
      }
    }
    chains.addAll(byNet.values());
    int[] drivers = drivers(timer.netlist);
    chains.sort(Comparator.comparingInt(chain -> -drivers[chain.net]));
  }

  /** Adds the delays to the edges' excesses. */
  double[] addTo(double[] excesses) {
    for (Chain chain : chains) {
      for (int i = 0; chain.length > 0 && i < chain.taps.size(); i++) {
        Tap tap = chain.taps.get(i);
        tap.edges.forEach((int edge) -> excesses[edge] += effect(edge) * tap.delay);
      }
    }
    return excesses;
  }

  /**
   * Adapts the delays to the flows, and the flows to the new delays.
   *
   * @param price the cost of a ns of chain
   * @param rate by how many e-foldings a ns of violation raises a flow
   */
  void follow(double[] flows, double price, double rate) {
    Arrays.fill(gains, 1);
    Arrays.fill(scaled, 0);
    Arrays.fill(inflows, Double.MIN_NORMAL);
    for (int edge = 0; edge < flows.length; edge++) {
      inflows[graph.heads[edge]] += flows[edge];
    }
    for (Chain chain : chains) {
      double length = length(chain, flows, price, rate);
      chain.length = 0;
      for (Tap tap : chain.taps) {
        double change =
            (tap.rounded >= 0 ? tap.rounded : Math.max(0, Math.min(length, tap.wish))) - tap.delay;
        tap.delay += change;
        chain.length = Math.max(chain.length, tap.delay);
        for (int i = 0; i < tap.edges.size(); i++) {
          int edge = tap.edges.getInt(i);
          gains[edge] = change == 0 ? 1 : StrictMath.exp(rate * effect(edge) * change);
          scaled[graph.heads[edge]] += reaching(edge, flows) * gains[edge];
        }
      }
    }
    rescale(flows);
  }

  /** Sets each tap's wish, and returns the length beyond which their gains do not pay. */
  private double length(Chain chain, double[] flows, double price, double rate) {
    double own = OWN_SHARE * price;
    double longest = 0;
    double shortest = chain.paid;
    for (Tap tap : chain.taps) {
      tap.holdFlow = 0;
      tap.setupFlow = 0;
      for (int i = 0; i < tap.edges.size(); i++) {
        int edge = tap.edges.getInt(i);
        if (edge < graph.setupEdges) {
          tap.setupFlow += spread * flows[edge];
        } else {
          tap.holdFlow += reaching(edge, flows);
        }
      }
      tap.wish = 0;
      if (tap.rounded < 0 && (tap.delay > 0 || tap.holdFlow > tap.setupFlow + own)) {
        double root = Math.sqrt(own * own + 4 * tap.holdFlow * tap.setupFlow);
        double foldings = StrictMath.log(2 * tap.holdFlow / (own + root));
        tap.wish = tap.delay + Math.max(-STEEPEST, Math.min(STEEPEST, foldings)) / rate;
      }
      longest = Math.max(longest, tap.wish);
    }
    if (longest <= shortest || gain(chain, shortest, own, rate) <= price) {
      return shortest;
    }
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (shortest + longest) / 2;
      if (gain(chain, middle, own, rate) > price) {
        shortest = middle;
      } else {
        longest = middle;
      }
    }
    return longest;
  }

  /** What a ns more is worth to the taps that a chain of this length holds back. */
  private static double gain(Chain chain, double length, double own, double rate) {
    double gain = 0;
    for (Tap tap : chain.taps) {
      if (tap.wish > length) {
        double factor = StrictMath.exp(Math.min(4 * STEEPEST, rate * (tap.delay - length)));
        gain += Math.max(0, tap.holdFlow * factor - tap.setupFlow / factor - own);
      }
    }
    return gain;
  }

  /** An edge's flow after the gains of the edges before it. */
  private double reaching(int edge, double[] flows) {
    int tail = graph.tails[edge];
    return tail < graph.points ? flows[edge] : flows[edge] * (scaled[tail] / inflows[tail]);
  }

  /** Multiplies each path's flow by its edges' gains. */
  private void rescale(double[] flows) {
    Arrays.fill(scaled, 0);
    for (int edge = 0; edge < flows.length; edge++) {
      flows[edge] = reaching(edge, flows) * gains[edge];
      scaled[graph.heads[edge]] += flows[edge];
    }
    double[] outflows = inflows;
    Arrays.fill(outflows, 0);
    for (int edge = flows.length - 1; edge >= 0; edge--) {
      int head = graph.heads[edge];
      if (head >= graph.points) {
        flows[edge] = flows[edge] / (scaled[head] + Double.MIN_NORMAL) * outflows[head];
      }
      outflows[graph.tails[edge]] += flows[edge];
    }
  }

  /** What a ns of delay adds to an edge's violation. */
  double effect(int edge) {
    return edge < graph.setupEdges ? spread : -1;
  }

  private static int[] drivers(CellNetlist netlist) {
    int[] drivers = new int[netlist.netCount()];
    Arrays.fill(drivers, Stage.NONE);
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      for (int pin = 0; pin < netlist.cell(instance).pins().size(); pin++) {
        int net = netlist.net(instance, pin);
        if (net != CellNetlist.OPEN && netlist.cell(instance).pins().get(pin).output()) {
          drivers[net] = instance;
        }
      }
    }
    return drivers;
  }
}
