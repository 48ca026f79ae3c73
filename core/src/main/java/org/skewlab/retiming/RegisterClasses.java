package org.skewlab.retiming;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Gives every net the one class of register that it may carry. Registers cross a gate only if its
 * inputs and outputs all have their class, so classes never meet.
 */
final class RegisterClasses {
  private RegisterClasses() {}

  /** Spreads the classes of the chains forwards, then backwards, and then over what is left. */
  static int[] spread(RetimingGraph graph) {
    int[] kind = Arrays.copyOf(graph.chains.kind, graph.nodes);
    Arrays.fill(kind, graph.nets.count, graph.nodes, Nets.NONE);
    int[] kinds = Arrays.stream(kind).filter(each -> each != Nets.NONE).distinct().toArray();
    if (kinds.length == 1) {
      Arrays.fill(kind, kinds[0]);
      return kind;
    }
    for (int node : graph.order) {
      if (kind[node] == Nets.NONE && !graph.fixed[node]) {
        int first = kind[graph.tail[graph.firstIn[node]]];
        kind[node] =
            inputs(graph, node).allMatch(input -> kind[input] == first) ? first : Nets.NONE;
      }
    }
    for (int i = graph.nodes - 1; i >= 0; i--) {
      claim(graph, kind, graph.order[i]);
    }
    for (int node : graph.order) {
      if (kind[node] == Nets.NONE && !graph.fixed[node]) {
        kind[node] = inputs(graph, node).map(input -> kind[input]).max().orElseThrow();
        claim(graph, kind, node);
      }
    }
    return kind;
  }

  /** Whether a node has a class, and the same one as its inputs. */
  static boolean isUniform(RetimingGraph graph, int[] kind, int node) {
    return kind[node] != Nets.NONE
        && inputs(graph, node).allMatch(input -> kind[input] == kind[node]);
  }

  /** Hands a gate's class to its inputs and its twins, unless an input has another. */
  private static void claim(RetimingGraph graph, int[] kind, int node) {
    if (!graph.fixed[node]
        && inputs(graph, node)
            .allMatch(input -> kind[input] == Nets.NONE || kind[input] == kind[node])) {
      inputs(graph, node).forEach(input -> kind[input] = kind[node]);
      for (int other = graph.twin[node]; other != node; other = graph.twin[other]) {
        kind[other] = kind[other] == Nets.NONE ? kind[node] : kind[other];
      }
    }
  }

  private static IntStream inputs(RetimingGraph graph, int node) {
    return Arrays.stream(graph.tail, graph.firstIn[node], graph.firstIn[node + 1]);
  }
}
