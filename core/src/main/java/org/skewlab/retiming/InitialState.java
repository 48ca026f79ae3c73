package org.skewlab.retiming;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;

/**
 * Works out initial values under which a relocated circuit gives the original's outputs from the
 * first cycle on, and learns which backward moves have none. Forward moves always have them.
 */
final class InitialState {
  /** The initial values of relocated registers. */
  interface Values {
    /** That of the register at a place of a node's chain: 0, 1 or {@link Nets#NONE}. */
    int at(int node, int place);
  }

  /** For each node, a lag that the searches do not exceed. */
  final int[] ceiling;

  private final RetimingGraph graph;
  private final IntFunction<GateFunction> functions;
  private final Budget budget;
  private final BitSet kindsWithValues = new BitSet();
  private final int[] noLags;
  private int restrictions;

  InitialState(RetimingGraph graph, IntFunction<GateFunction> functions, Budget budget) {
    this.graph = graph;
    this.functions = functions;
    this.budget = budget;
    noLags = new int[graph.nodes];
    ceiling = new int[graph.nodes];
    Arrays.fill(ceiling, LagSystem.FAR);
    List<Nets.Register> registers = graph.nets.registers;
    for (int register = 0; register < registers.size(); register++) {
      if (!graph.nets.staying.get(register) && registers.get(register).initial() != Nets.NONE) {
        kindsWithValues.set(registers.get(register).kind());
      }
    }
  }

  boolean hasValues(int node) {
    return graph.kind[node] != Nets.NONE && kindsWithValues.get(graph.kind[node]);
  }

  GateFunction function(int node) {
    return functions.apply(node);
  }

  /** How often the ceiling has been lowered. */
  int restrictions() {
    return restrictions;
  }

  /** Lifts the ceiling, which may hold back moves that failed only beside others. */
  void forget() {
    Arrays.fill(ceiling, LagSystem.FAR);
  }

  boolean exists(int[] lags) {
    return !exceeds(lags, noLags)
        || Arrays.equals(new Justification(this, graph, lags, noLags, budget).lags, lags);
  }

  /**
   * Takes back the fewest backward steps that leave initial values, and lowers the ceiling there.
   *
   * @param sure lags that have initial values, and whose steps are not taken back
   * @return empty if the lags have initial values as they are
   */
  Optional<int[]> clip(int[] lags, int[] sure) {
    int[] left =
        exceeds(lags, sure) ? new Justification(this, graph, lags, sure, budget).lags : lags;
    for (int node = 0; node < graph.nodes; node++) {
      if (left[node] < lags[node]) {
        ceiling[node] = Math.min(ceiling[node], left[node]);
        restrictions++;
      }
    }
    return Arrays.equals(left, lags) ? Optional.empty() : Optional.of(left);
  }

  /** Repeats a search under an ever lower ceiling, until what it finds has initial values. */
  Optional<int[]> insist(int[] sure, int[] start, Function<int[], Optional<int[]>> search) {
    Optional<int[]> found = search.apply(start);
    while (found.isPresent()) {
      Optional<int[]> clipped = clip(found.get(), sure);
      if (clipped.isEmpty()) {
        break;
      }
      found = search.apply(clipped.get());
    }
    return found;
  }

  /** The values for lags that have some. Those of cycle 0 and later come from simulation. */
  Values values(int[] lags) {
    LongOpenHashSet ones = exceeds(lags, noLags) ? past(lags) : new LongOpenHashSet();
    int[] ahead =
        Arrays.stream(graph.order).filter(node -> lags[node] < 0 && hasValues(node)).toArray();
    for (int cycle = 0; ahead.length > 0; cycle++) {
      budget.checkDeadline();
      int now = cycle;
      for (int node : ahead) {
        int[] inputs = graph.nets.inputs[node];
        if (function(node).evaluate(inputs.length, pin -> read(ones, inputs[pin], now))) {
          ones.add(Nets.pair(node, now));
        }
      }
      ahead = Arrays.stream(ahead).filter(node -> -lags[node] > now + 1).toArray();
    }
    return (node, place) ->
        !hasValues(node) ? Nets.NONE : value(ones, node, -place - lags[node]) ? 1 : 0;
  }

  private LongOpenHashSet past(int[] lags) {
    Justification justification = new Justification(this, graph, lags, lags, budget);
    if (!justification.solved) {
      throw new IllegalStateException("no initial values were found for moves that have some");
    }
    return justification.past;
  }

  private boolean read(LongOpenHashSet ones, int net, int cycle) {
    if (graph.nets.constant[net] != Nets.NONE) {
      return graph.nets.constant[net] == 1;
    }
    return value(ones, graph.chains.root[net], cycle - graph.chains.depth[net])
        ^ graph.chains.inverted.get(net);
  }

  private boolean value(LongOpenHashSet ones, int node, int cycle) {
    int register = graph.chains.register(node, -cycle);
    return register == Nets.NONE
        ? ones.contains(Nets.pair(node, cycle))
        : graph.chains.initial(register) == 1;
  }

  /** Whether the lags take a backward step that needs values, and that the others do not take. */
  private boolean exceeds(int[] lags, int[] others) {
    return IntStream.range(0, graph.nodes)
        .anyMatch(node -> lags[node] > Math.max(0, others[node]) && hasValues(node));
  }
}
