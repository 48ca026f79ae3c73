package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/** Where the registers are now: a lag for each node, which moves change in place. */
final class Retiming {
  /** The step in lag that takes registers from a gate's inputs to its output. */
  static final int FORWARD = -1;

  static final int BACKWARD = 1;

  final RetimingGraph graph;
  final int[] lag;

  /** How many registers each edge's pin reads its root through. */
  final int[] depth;

  /** The length of each node's chain, which is the greatest depth of its readers. */
  final int[] chain;

  /** The nodes that have a chain, in no order. */
  final IntArrayList holders = new IntArrayList();

  /** The nodes whose readers the last {@link #cost} or {@link #shift} affected. */
  final IntArrayList touched = new IntArrayList();

  private final int[] placeInHolders;
  private final int[] step;
  private final boolean[] marked;
  private int registers;

  Retiming(RetimingGraph graph, int[] lags) {
    this.graph = graph;
    lag = lags.clone();
    depth = new int[graph.edges()];
    Arrays.setAll(depth, e -> graph.weight[e] + lag[graph.head[e]] - lag[graph.tail[e]]);
    chain = new int[graph.nodes];
    placeInHolders = new int[graph.nodes];
    step = new int[graph.nodes];
    marked = new boolean[graph.nodes];
    for (int node = 0; node < graph.nodes; node++) {
      setChain(node, chainAfterSteps(node));
    }
  }

  /** How many registers the chains hold. */
  int registers() {
    return registers;
  }

  /**
   * Grows distinct nodes into the least set that can take a step together: their input cone
   * forwards, and their output cone backwards.
   *
   * @return false if the cone has a node that may not take the step
   */
  boolean growCone(IntArrayList cone, int direction, int[] ceiling) {
    cone.forEach((int node) -> marked[node] = true);
    boolean possible = true;
    for (int i = 0; possible && i < cone.size(); i++) {
      int node = cone.getInt(i);
      possible = !graph.fixed[node] && lag[node] + direction <= ceiling[node];
      if (possible) {
        addForced(cone, node, direction);
      }
    }
    unmark(cone);
    return possible;
  }

  /** How many registers a move would add. */
  int cost(IntArrayList nodes, IntUnaryOperator steps) {
    prepare(nodes, steps);
    int cost = 0;
    for (int i = 0; i < touched.size(); i++) {
      cost += chainAfterSteps(touched.getInt(i)) - chain[touched.getInt(i)];
    }
    clearSteps(nodes);
    return cost;
  }

  /** Adds each node's step to its lag. No depth may become negative. */
  void shift(IntArrayList nodes, IntUnaryOperator steps) {
    prepare(nodes, steps);
    for (int i = 0; i < touched.size(); i++) {
      int node = touched.getInt(i);
      setChain(node, chainAfterSteps(node));
      for (int out = graph.firstOut[node]; out < graph.firstOut[node + 1]; out++) {
        int edge = graph.outEdges[out];
        depth[edge] += step[graph.head[edge]] - step[node];
      }
      lag[node] += step[node];
    }
    clearSteps(nodes);
  }

  /**
   * Splits the way to other lags into moves that can each be made alone. A move's nodes all step in
   * one direction, and share no chain with another such move.
   */
  List<IntArrayList> movesTowards(int[] wish) {
    List<IntArrayList> moves = new ArrayList<>();
    BitSet taken = new BitSet();
    BitSet[] visitedChains = {new BitSet(), new BitSet()};
    for (int start = 0; start < graph.nodes; start++) {
      int direction = Integer.signum(wish[start] - lag[start]);
      if (direction == 0 || taken.get(start)) {
        continue;
      }
      IntArrayList move = new IntArrayList();
      IntConsumer join =
          node -> {
            if (Integer.signum(wish[node] - lag[node]) == direction && !taken.get(node)) {
              taken.set(node);
              move.add(node);
            }
          };
      BitSet visited = visitedChains[direction == FORWARD ? 0 : 1];
      join.accept(start);
      for (int i = 0; i < move.size(); i++) {
        int node = move.getInt(i);
        graph.forNeighbours(node, join);
        for (int edge = graph.firstIn[node]; edge < graph.firstIn[node + 1]; edge++) {
          joinReaders(graph.tail[edge], visited, join);
        }
      }
      moves.add(move);
    }
    return moves;
  }

  private void joinReaders(int node, BitSet visited, IntConsumer join) {
    if (!visited.get(node)) {
      visited.set(node);
      for (int out = graph.firstOut[node]; out < graph.firstOut[node + 1]; out++) {
        join.accept(graph.head[graph.outEdges[out]]);
      }
    }
  }

  private void addForced(IntArrayList cone, int node, int direction) {
    add(cone, graph.twin[node]);
    if (direction == FORWARD) {
      for (int edge = graph.firstIn[node]; edge < graph.firstIn[node + 1]; edge++) {
        if (depth[edge] == 0) {
          add(cone, graph.tail[edge]);
        }
      }
    } else {
      for (int out = graph.firstOut[node]; out < graph.firstOut[node + 1]; out++) {
        if (depth[graph.outEdges[out]] == 0) {
          add(cone, graph.head[graph.outEdges[out]]);
        }
      }
    }
  }

  private void prepare(IntArrayList nodes, IntUnaryOperator steps) {
    touched.clear();
    for (int i = 0; i < nodes.size(); i++) {
      int node = nodes.getInt(i);
      step[node] = steps.applyAsInt(node);
      add(touched, node);
      for (int edge = graph.firstIn[node]; edge < graph.firstIn[node + 1]; edge++) {
        add(touched, graph.tail[edge]);
      }
    }
    unmark(touched);
  }

  private void clearSteps(IntArrayList nodes) {
    for (int i = 0; i < nodes.size(); i++) {
      step[nodes.getInt(i)] = 0;
    }
  }

  private int chainAfterSteps(int node) {
    int length = 0;
    for (int out = graph.firstOut[node]; out < graph.firstOut[node + 1]; out++) {
      int edge = graph.outEdges[out];
      length = Math.max(length, depth[edge] + step[graph.head[edge]] - step[node]);
    }

    return length;
  }

  private void setChain(int node, int length) {
    if (chain[node] == 0 && length > 0) {
      placeInHolders[node] = holders.size();
      holders.add(node);
    } else if (chain[node] > 0 && length == 0) {
      int last = holders.popInt();
      if (last != node) {
        holders.set(placeInHolders[node], last);
        placeInHolders[last] = placeInHolders[node];
      }
    }
    registers += length - chain[node];
    chain[node] = length;
  }

  private void add(IntArrayList list, int node) {
    if (!marked[node]) {
      marked[node] = true;
      list.add(node);
    }
  }

  private void unmark(IntArrayList list) {
    for (int i = 0; i < list.size(); i++) {
      marked[list.getInt(i)] = false;
    }
  }
}
