package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The circuit with its registers as weights on edges (Leiserson and Saxe, "Retiming synchronous
 * circuitry", 1991).
 *
 * <p>The first nodes are the nets, and the rest are <em>sinks</em>: output ports and the pins of
 * what stays put. An edge runs from a root of the {@link Chains} to a pin that reads it. A node's
 * <em>lag</em> is how many registers have moved from its output to its inputs.
 */
final class RetimingGraph {
  final Nets nets;
  final Chains chains;
  final int nodes;

  /** The edges into a node are a range of numbers, from here to the next node's. */
  final int[] firstIn;

  /** Likewise, a node's range of {@link #outEdges}. */
  final int[] firstOut;

  final int[] outEdges;
  final int[] tail;
  final int[] head;
  final int[] weight;

  /** The net that the edge's pin read before any move. */
  final int[] read;

  /** Links in a ring the nodes that must have one lag. */
  final int[] twin;

  /** The nodes whose lag is 0. */
  final boolean[] fixed;

  /** The class of any register that comes to lie on a node's output. */
  final int[] kind;

  /** The nodes, each after those that it read without a register before any move. */
  final int[] order;

  RetimingGraph(Nets nets, Chains chains, IntList sinkNets) {
    this.nets = nets;
    this.chains = chains;
    nodes = nets.count + sinkNets.size();
    firstIn = new int[nodes + 1];
    twin = new int[nodes];
    fixed = new boolean[nodes];
    IntArrayList reads = new IntArrayList();
    IntArrayList heads = new IntArrayList();
    for (int node = 0; node < nodes; node++) {
      boolean sink = isSink(node);
      for (int net : sink ? new int[] {sinkNets.getInt(node - nets.count)} : nets.inputs[node]) {
        if (sink || nets.constant[net] == Nets.NONE) {
          reads.add(net);
          heads.add(node);
        }
      }
      firstIn[node + 1] = reads.size();
      twin[node] = sink ? node : nets.twin[node];
      fixed[node] = sink || nets.frozen.get(node) || firstIn[node] == firstIn[node + 1];
    }
    read = reads.toIntArray();
    head = heads.toIntArray();
    tail = Arrays.stream(read).map(net -> chains.root[net]).toArray();
    weight = Arrays.stream(read).map(net -> chains.depth[net]).toArray();
    firstOut = new int[nodes + 1];
    Arrays.stream(tail).forEach(node -> firstOut[node + 1]++);
    for (int node = 0; node < nodes; node++) {
      firstOut[node + 1] += firstOut[node];
    }
    outEdges = new int[tail.length];
    int[] next = firstOut.clone();
    for (int edge = 0; edge < tail.length; edge++) {
      outEdges[next[tail[edge]]++] = edge;
    }
    order = order(weight);
    kind = RegisterClasses.spread(this);
    for (int node = 0; node < nodes; node++) {
      fixed[node] |= !RegisterClasses.isUniform(this, kind, node);
    }
    for (int node = 0; node < nodes; node++) {
      for (int other = twin[node]; other != node; other = twin[other]) {
        fixed[other] |= fixed[node];
      }
    }
  }

  boolean isSink(int node) {
    return node >= nets.count;
  }

  int edges() {
    return tail.length;
  }

  /** The nodes, each after those that it reads over an edge of depth 0. */
  int[] order(int[] depth) {
    int[] waiting = new int[nodes];
    for (int edge = 0; edge < depth.length; edge++) {
      waiting[head[edge]] += depth[edge] == 0 ? 1 : 0;
    }
    IntArrayList ready = new IntArrayList(nodes);
    IntStream.range(0, nodes).filter(node -> waiting[node] == 0).forEach(ready::add);
    for (int i = 0; i < ready.size(); i++) {
      int node = ready.getInt(i);
      for (int out = firstOut[node]; out < firstOut[node + 1]; out++) {
        int edge = outEdges[out];
        if (depth[edge] == 0 && --waiting[head[edge]] == 0) {
          ready.add(head[edge]);
        }
      }
    }
    return ready.toIntArray();
  }

  /** Visits the nodes that share an edge or a cell with this one. */
  void forNeighbours(int node, IntConsumer action) {
    for (int edge = firstIn[node]; edge < firstIn[node + 1]; edge++) {
      action.accept(tail[edge]);
    }
    for (int out = firstOut[node]; out < firstOut[node + 1]; out++) {
      action.accept(head[outEdges[out]]);
    }
    action.accept(twin[node]);
  }
}
