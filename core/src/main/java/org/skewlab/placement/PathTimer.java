package org.skewlab.placement;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;

/**
 * Keeps the setup or the hold checks of a design up to date while timings and wire delays change.
 * Only nodes with a changed input are visited, and a log undoes the changes.
 *
 * <p>A check's <em>need</em> is, for setup, the period that it needs and, for hold, the time by
 * which it fails. Early times are negated, so that the same maximum serves both. All are in ns.
 */
final class PathTimer {
  /** The checks' needs for one kind of path, worst first. */
  static final class Ranking {
    private final double[] rising;

    private Ranking(DoubleStream needs) {
      rising = needs.filter(Double::isFinite).sorted().toArray();
    }

    /** Minus infinity beyond the last. */
    double at(int rank) {
      return rank < rising.length ? rising[rising.length - 1 - rank] : Double.NEGATIVE_INFINITY;
    }
  }

  /** The needs that the ports' timing raises and lowers, and the worst of those that it leaves. */
  record Needs(double inner, Ranking fromPorts, Ranking toPorts) {}

  /** A path this many smoothing widths off the worst gets no share. */
  private static final double NEGLIGIBLE = 8;

  final int checks;

  private final double sign;
  private final int points;

  // The nodes are the points, the arrivals, and from here on the checks.
  private final int firstCheck;
  private final int nodes;

  /** Each node's time or need, and after them each net's added delay. */
  private final double[] values;

  private final Adjacency tails;
  private final double[] delays;
  private final Adjacency dependents;
  private final Adjacency nodesOfNet;
  private final int[] nets;
  private final int[] captures;
  private final double[] scales;
  private final long[] pending;
  private final IntArrayList loggedSlots = new IntArrayList();
  private final DoubleArrayList loggedValues = new DoubleArrayList();
  private int firstPending;
  private int lastPending = -1;
  private double worst;
  private double sum;
  private double keptWorst;
  private double keptSum;
  private boolean worstFell;
  private long visits;

  /**
   * Setup checks that gain nothing from a longer period are left out.
   *
   * @param period at which multi-cycle hold checks are judged
   * @param margin what every hold check must have to spare
   */
  PathTimer(DelayGraph graph, boolean setup, int netCount, double period, double margin) {
    Paths paths = setup ? graph.setup() : graph.hold();
    sign = setup ? 1 : -1;
    points = graph.pointNames().size();
    firstCheck = paths.nodeCount();
    IntArrayList heads = new IntArrayList();
    IntArrayList edges = new IntArrayList();
    IntArrayList checkEdges = new IntArrayList();
    for (int edge = 0; edge < paths.edgeCount(); edge++) {
      if (paths.head(edge) >= points) {
        heads.add(paths.head(edge));
        edges.add(edge);
      } else if (!setup || paths.phases(edge) > 0) {
        heads.add(firstCheck + checkEdges.size());
        edges.add(edge);
        checkEdges.add(edge);
      }
    }
    checks = checkEdges.size();
    nodes = firstCheck + checks;
    values = new double[nodes + netCount];
    pending = new long[nodes / Long.SIZE + 1];
    captures = checkEdges.intStream().map(paths::head).toArray();
    scales =
        checkEdges
            .intStream()
            .mapToDouble(edge -> setup ? (double) graph.phasesPerPeriod() / paths.phases(edge) : 1)
            .toArray();
    tails = new Adjacency(nodes, heads, edges);
    delays = new double[edges.size()];
    nets = new int[nodes];
    IntArrayList sources = new IntArrayList();
    heads.clear();
    for (int node = points; node < nodes; node++) {
      for (int at = tails.first[node]; at < tails.first[node + 1]; at++) {
        int edge = tails.items[at];
        tails.items[at] = paths.tail(edge);
        nets[node] = paths.net(edge);
        delays[at] = sign * paths.delay(edge) / DelayGraph.TICKS_PER_UNIT;
        if (!setup && node >= firstCheck) {
          delays[at] += margin + period * paths.phases(edge) / graph.phasesPerPeriod();
        }
        sources.add(paths.tail(edge));
        heads.add(node);
      }
    }
    sources.addElements(sources.size(), captures);
    IntStream.range(firstCheck, nodes).forEach(heads::add);
    dependents = new Adjacency(nodes, sources, heads);
    nodesOfNet =
        new Adjacency(
            netCount,
            new IntArrayList(nets, points, firstCheck - points),
            IntArrayList.toList(IntStream.range(points, firstCheck)));
  }

  /** Times everything afresh, under these timings of the points and added delays of the nets. */
  void reset(double[] timings, double[] addedDelays) {
    for (int point = 0; point < points; point++) {
      values[point] = sign * timings[point];
    }
    for (int net = 0; net < addedDelays.length; net++) {
      values[nodes + net] = sign * addedDelays[net];
    }
    for (int node = points; node < firstCheck; node++) {
      values[node] = arrival(values, node);
    }
    sum = 0;
    for (int node = firstCheck; node < nodes; node++) {
      values[node] = need(values, node);
      sum += counted(values[node]);
    }
    findWorst();
    keep();
  }

  /** The greatest need, or 0 if none is positive. */
  double worst() {
    return worst;
  }

  /** The sum of the needs; for hold, of those that are positive. */
  double sum() {
    return sum;
  }

  double need(int check) {
    return values[firstCheck + check];
  }

  /** How many nodes all updates have visited. */
  long visits() {
    return visits;
  }

  void setTiming(int point, double timing) {
    if (set(point, sign * timing)) {
      wake(dependents, point);
    }
  }

  void setAddedDelay(int net, double delay) {
    if (set(nodes + net, sign * delay)) {
      wake(nodesOfNet, net);
    }
  }

  /** Carries the changes that were set through to the checks. */
  void update() {
    for (int word = firstPending; word <= lastPending; word++) {
      while (pending[word] != 0) {
        int node = word * Long.SIZE + Long.numberOfTrailingZeros(pending[word]);
        pending[word] &= pending[word] - 1;
        visits++;
        if (node >= firstCheck) {
          recheck(node);
        } else if (set(node, arrival(values, node))) {
          wake(dependents, node);
        }
      }
    }
    firstPending = pending.length;
    lastPending = -1;
    if (worstFell) {
      findWorst();
    }
  }

  void keep() {
    loggedSlots.clear();
    loggedValues.clear();
    keptWorst = worst;
    keptSum = sum;
  }

  /** Returns to the state that was last kept. */
  void undo() {
    for (int i = loggedSlots.size() - 1; i >= 0; i--) {
      values[loggedSlots.getInt(i)] = loggedValues.getDouble(i);
    }
    worst = keptWorst;
    sum = keptSum;
    keep();
  }

  /** The clock point at which a check is made. */
  int capture(int check) {
    return captures[check];
  }

  /** The needs by kind of path, where the points from {@code firstPort} on are ports. */
  Needs needs(int firstPort) {
    double[] partial = values.clone();
    double inner = Double.NEGATIVE_INFINITY;
    List<Ranking> crossing = new ArrayList<>();
    for (boolean fromPorts : new boolean[] {true, false}) {
      for (int point = 0; point < points; point++) {
        partial[point] =
            (point >= firstPort) == fromPorts ? values[point] : Double.NEGATIVE_INFINITY;
      }
      for (int node = points; node < firstCheck; node++) {
        partial[node] = arrival(partial, node);
      }
      DoubleStream.Builder needs = DoubleStream.builder();
      for (int check = 0; check < checks; check++) {
        if ((captures[check] >= firstPort) == fromPorts) {
          inner = Math.max(inner, need(partial, firstCheck + check));
        } else {
          needs.add(need(partial, firstCheck + check));
        }
      }
      crossing.add(new Ranking(needs.build()));
    }
    return new Needs(inner, crossing.get(0), crossing.get(1));
  }

  /**
   * Adds the gradient of a weighted sum of the needs, by each net's delay and each point's timing.
   * Where paths meet, those within about {@code width} of the worst share the weight.
   */
  void addGradient(double[] checkWeights, double width, double[] byNet, double[] byPoint) {
    double[] flows = new double[firstCheck];
    for (int check = 0; check < checks; check++) {
      double flow = checkWeights[check] * scales[check];
      flows[tails.get(firstCheck + check, 0)] += flow;
      byPoint[captures[check]] -= sign * flow;
    }
    double[] shares = new double[delays.length];
    for (int node = firstCheck - 1; node >= points; node--) {
      if (flows[node] == 0) {
        continue;
      }
      byNet[nets[node]] += sign * flows[node];
      double latest = values[node] - values[nodes + nets[node]];
      double total = 0;
      for (int at = tails.first[node]; at < tails.first[node + 1]; at++) {
        shares[at] = share((latest - values[tails.items[at]] - delays[at]) / width);
        total += shares[at];
      }
      for (int at = tails.first[node]; at < tails.first[node + 1]; at++) {
        flows[tails.items[at]] += flows[node] * shares[at] / total;
      }
    }
    for (int point = 0; point < points; point++) {
      byPoint[point] += sign * flows[point];
    }
  }

  /** Close to {@code exp(-gap)}, in arithmetic that is quick and alike on every machine. */
  static double share(double gap) {
    double root = Math.max(0, 1 - gap / NEGLIGIBLE);
    double square = root * root;
    return (square * square) * (square * square);
  }

  private double arrival(double[] times, int node) {
    double latest = Double.NEGATIVE_INFINITY;
    for (int at = tails.first[node]; at < tails.first[node + 1]; at++) {
      latest = Math.max(latest, times[tails.items[at]] + delays[at]);
    }
    return latest + values[nodes + nets[node]];
  }

  private double need(double[] times, int node) {
    int at = tails.first[node];
    int check = node - firstCheck;
    return (times[tails.items[at]] + delays[at] - values[captures[check]]) * scales[check];
  }

  private void recheck(int node) {
    double before = values[node];
    if (set(node, need(values, node))) {
      sum += counted(values[node]) - counted(before);
      worstFell |= before == worst && values[node] < before;
      worst = Math.max(worst, values[node]);
    }
  }

  private double counted(double need) {
    return sign > 0 ? need : Math.max(0, need);
  }

  private void findWorst() {
    worst = 0;
    for (int node = firstCheck; node < nodes; node++) {
      worst = Math.max(worst, values[node]);
    }
    worstFell = false;
  }

  private boolean set(int slot, double value) {
    if (values[slot] == value) {
      return false;
    }
    loggedSlots.add(slot);
    loggedValues.add(values[slot]);
    values[slot] = value;
    return true;
  }

  private void wake(Adjacency lists, int owner) {
    for (int at = lists.first[owner]; at < lists.first[owner + 1]; at++) {
      int word = lists.items[at] / Long.SIZE;
      pending[word] |= 1L << lists.items[at];
      firstPending = Math.min(firstPending, word);
      lastPending = Math.max(lastPending, word);
    }
  }
}
