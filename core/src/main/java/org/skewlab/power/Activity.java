package org.skewlab.power;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/**
 * How often each signal is 1, and how often it changes in a cycle.
 *
 * <p>Probabilities pass through each {@link Gate} as if its inputs were independent and it had no
 * delay, so glitches are not counted. Loops through registers are iterated. A register that feeds
 * itself, as one with an enable does, is far from independent of its own input: it is solved as a
 * two-state Markov chain, by propagating each of its states through the nearby logic. Asynchronous
 * sets and resets are taken to be idle.
 */
final class Activity {
  /** Enough for an estimate: the rest moves the public designs' power by under one percent. */
  private static final int MOST_ROUNDS = 30;

  private static final double SETTLED = 1e-3;
  private static final int GATES_NEAR_A_REGISTER = 40;

  final SignalGraph graph;
  final double[] ones;
  final double[] toggles;

  private final TimedCells timed;
  private final CellNetlist netlist;
  private final double[] scratch;

  /** The last round in which each signal moved. */
  private final int[] moved;

  Activity(TimedCells timed, Stimulus stimulus) {
    this.timed = timed;
    netlist = timed.netlist();
    graph = new SignalGraph(timed);
    ones = new double[graph.signalCount()];
    toggles = new double[ones.length];
    moved = new int[ones.length];
    scratch = new double[graph.gates.stream().mapToInt(Gate::rows).max().orElse(1)];
    Arrays.fill(ones, 0.5);
    Arrays.fill(toggles, stimulus.activity());
    for (int net = 0; net <= graph.open; net++) {
      int value = net == graph.open ? 0 : timed.constant(net);
      if (value != Logic.VARIES) {
        ones[net] = value;
        toggles[net] = 0;
      } else if (timed.carriesClock(net)) {
        toggles[net] = 2;
      }
    }
    if (stimulus.model() == Stimulus.Model.PROPAGATED) {
      iterate();
    }
  }

  private void iterate() {
    List<List<Gate>> loops = loops();
    boolean moving = true;
    for (int round = 0; ; round++) {
      for (Gate gate : graph.gates) {
        propagate(gate, round);
      }
      if (!moving || round == MOST_ROUNDS) {
        return;
      }
      moving = false;
      for (int register = 0; register < netlist.registerCount(); register++) {
        moving |= clock(register, loops.get(register), round + 1);
      }
    }
  }

  private void propagate(Gate gate, int round) {
    boolean stale = round == 0;
    for (int input : gate.inputs) {
      stale |= moved[input] == round;
    }
    if (!stale) {
      return;
    }
    int output = gate.output;
    double one = gate.probability(ones, scratch);
    double changes = carriesClock(output) ? pulses(gate) : gate.toggles(ones, toggles, scratch);
    set(output, one, changes, round);
  }

  private boolean set(int signal, double one, double changes, int round) {
    boolean moves =
        Math.abs(one - ones[signal]) > SETTLED * Math.min(one, 1 - one) + 1e-6
            || Math.abs(changes - toggles[signal]) > SETTLED * changes + 1e-6;
    if (moves) {
      ones[signal] = one;
      toggles[signal] = changes;
      moved[signal] = round;
    }
    return moves;
  }

  private boolean carriesClock(int signal) {
    return signal < graph.open && timed.carriesClock(signal);
  }

  /** A gate passes on the share of its clock's edges during which it is enabled. */
  private double pulses(Gate gate) {
    for (int input : gate.inputs) {
      if (carriesClock(input)) {
        return toggles[input]
            * Math.abs(given(input, 1, List.of(gate)) - given(input, 0, List.of(gate)));
      }
    }
    return toggles[gate.output];
  }

  private boolean clock(int register, List<Gate> loop, int round) {
    int state = graph.state(register);
    int next = graph.next(register);
    double clocked =
        Math.min(1, toggles[graph.signal(register, netlist.cell(register).storage().clock())] / 2);
    double sets = loop.isEmpty() ? ones[next] : given(state, 0, loop);
    double clears = 1 - (loop.isEmpty() ? ones[next] : given(state, 1, loop));
    double one = sets + clears > 0 ? sets / (sets + clears) : ones[state];
    double changes = 2 * clocked * one * clears;
    // The chain forgets that slow inputs repeat themselves, unless the register flips on its own.
    changes = sets + clears > 1 + SETTLED ? changes : Math.min(changes, toggles[next]);
    // Half steps keep registers that invert each other from swinging.
    double step = round > MOST_ROUNDS / 3 ? 0.5 : 1;
    return set(
        state,
        ones[state] + step * (one - ones[state]),
        toggles[state] + step * (changes - toggles[state]),
        round);
  }

  /** The probability at the last of these gates, if the signal had this value. */
  private double given(int signal, int value, List<Gate> gates) {
    double[] before = new double[gates.size()];
    double own = ones[signal];
    ones[signal] = value;
    double last = value;
    for (int i = 0; i < before.length; i++) {
      Gate gate = gates.get(i);
      before[i] = ones[gate.output];
      last = gate.probability(ones, scratch);
      ones[gate.output] = last;
    }
    for (int i = 0; i < before.length; i++) {
      ones[gates.get(i).output] = before[i];
    }
    ones[signal] = own;
    return last;
  }

  /** For each register, the nearby gates that lie between its state and its next state. */
  private List<List<Gate>> loops() {
    int[] drivers = new int[ones.length];
    Arrays.fill(drivers, -1);
    for (int gate = 0; gate < graph.gates.size(); gate++) {
      drivers[graph.gates.get(gate).output] = gate;
    }
    int[] seen = new int[ones.length];
    int[] depends = new int[ones.length];
    List<List<Gate>> loops = new ArrayList<>();
    for (int register = 0; register < netlist.registerCount(); register++) {
      List<Gate> loop = new ArrayList<>();
      int mark = register + 1;
      depends[graph.state(register)] = mark;
      for (int number : near(drivers[graph.next(register)], drivers, seen, mark)) {
        Gate gate = graph.gates.get(number);
        for (int input : gate.inputs) {
          depends[gate.output] = depends[input] == mark ? mark : depends[gate.output];
        }
        if (depends[gate.output] == mark) {
          loop.add(gate);
        }
      }
      loops.add(loop);
    }
    return loops;
  }

  /** The gates nearest before this one, and itself, in the graph's order. */
  private int[] near(int last, int[] drivers, int[] seen, int mark) {
    IntArrayList near = IntArrayList.of(last);
    for (int i = 0; i < near.size() && near.size() < GATES_NEAR_A_REGISTER; i++) {
      for (int input : graph.gates.get(near.getInt(i)).inputs) {
        if (drivers[input] >= 0 && seen[input] != mark) {
          seen[input] = mark;
          near.add(drivers[input]);
        }
      }
    }
    int[] sorted = near.toIntArray();
    Arrays.sort(sorted);
    return sorted;
  }
}
