package org.skewlab.delay;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * All paths that one kind of check applies to, as a graph without cycles between clock points.
 *
 * <p>The first nodes are the clock points, and the rest are arrivals at nets. An edge from a point
 * launches a path, and an edge to a point checks it. Every edge comes after all the edges into its
 * tail, so one loop over them propagates arrivals.
 *
 * <p>A path compares {@code launch + its delays} with {@code capture + phases * period /
 * phasesPerPeriod}. Setup needs the first to be no later, and hold needs it to be no earlier.
 */
public final class Paths {
  /** Collects edges in the order that {@link Paths} keeps them. */
  public static final class Builder {
    private final int points;
    private final IntArrayList tails = new IntArrayList();
    private final IntArrayList heads = new IntArrayList();
    private final IntArrayList phases = new IntArrayList();
    private final IntArrayList nets = new IntArrayList();
    private final LongArrayList delays = new LongArrayList();
    private int nodes;

    public Builder(int points) {
      this.points = points;
      nodes = points;
    }

    /** A new arrival node. Edges between arrivals must lead to later ones. */
    public int addNode() {
      return nodes++;
    }

    public int edgeCount() {
      return tails.size();
    }

    /** Adds an edge that reaches a net or, if its head is a point, checks that net. */
    public void addEdge(int tail, int head, long delay, int phaseCount, int net) {
      tails.add(tail);
      heads.add(head);
      delays.add(delay);
      phases.add(phaseCount);
      nets.add(net);
    }

    /** The graph without the nodes that lead to no check. */
    public Paths build() {
      return new Paths(this);
    }
  }

  private final int nodeCount;
  private final int[] tails;
  private final int[] heads;
  private final int[] phases;
  private final int[] nets;
  private final long[] delays;

  private Paths(Builder all) {
    boolean[] checked = new boolean[all.nodes];
    Arrays.fill(checked, 0, all.points, true);
    int edges = 0;
    for (int edge = all.edgeCount() - 1; edge >= 0; edge--) {
      if (checked[all.heads.getInt(edge)]) {
        checked[all.tails.getInt(edge)] = true;
        edges++;
      }
    }
    int[] renumbered = new int[all.nodes];
    int nodes = 0;
    for (int node = 0; node < checked.length; node++) {
      renumbered[node] = checked[node] ? nodes++ : -1;
    }
    nodeCount = nodes;
    tails = new int[edges];
    heads = new int[edges];
    phases = new int[edges];
    nets = new int[edges];
    delays = new long[edges];
    int kept = 0;
    for (int edge = 0; edge < all.edgeCount(); edge++) {
      if (checked[all.heads.getInt(edge)]) {
        tails[kept] = renumbered[all.tails.getInt(edge)];
        heads[kept] = renumbered[all.heads.getInt(edge)];
        phases[kept] = all.phases.getInt(edge);
        nets[kept] = all.nets.getInt(edge);
        delays[kept++] = all.delays.getLong(edge);
      }
    }
  }

  public int nodeCount() {
    return nodeCount;
  }

  public int edgeCount() {
    return tails.length;
  }

  public int tail(int edge) {
    return tails[edge];
  }

  public int head(int edge) {
    return heads[edge];
  }

  /** In ticks. A check's delay is its setup time, or minus its hold time. */
  public long delay(int edge) {
    return delays[edge];
  }

  /** How far a check's clock edge lies after the launching one; 0 on other edges. */
  public int phases(int edge) {
    return phases[edge];
  }

  /** The net that the edge reaches or checks. */
  public int net(int edge) {
    return nets[edge];
  }
}
