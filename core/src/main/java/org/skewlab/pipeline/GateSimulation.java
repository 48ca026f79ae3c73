package org.skewlab.pipeline;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import org.skewlab.design.ClockPoints;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.Netlist;

/**
 * Simulates scheduled gates event by event, in exact time and with transport delays. A trimmed
 * register is a plain wire, so the waves of several cycles travel through the logic together, and
 * each register stores whatever its input holds at its edge.
 *
 * <p>Checks may have no slack at all. Events of one instant are therefore ordered as if the period
 * and each trimmed register were a moment longer. Everything starts settled, with inputs and
 * registers at 0.
 */
final class GateSimulation {
  private enum Action {
    SAMPLE,
    READ,
    EVALUATE,
    CHANGE
  }

  /** The subject is a net, or an output that is read. */
  private record Event(long time, int moment, Action action, int subject, boolean value)
      implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      if (time != other.time) {
        return Long.compare(time, other.time);
      }
      return moment != other.moment
          ? Integer.compare(moment, other.moment)
          : Long.compare(rank(), other.rank());
    }

    /** Registers and outputs look first, and then the nets change in topological order. */
    long rank() {
      return switch (action) {
        case SAMPLE, READ -> -1;
        case EVALUATE -> 2L * subject;
        case CHANGE -> 2L * subject + 1;
      };
    }
  }

  private static final int EVENTS_BETWEEN_DEADLINE_CHECKS = 1 << 14;

  private final Design design;
  private final Netlist netlist;
  private final BitSet[] vectors;
  private final Budget budget;
  private final Schedule schedule;
  private final long scale;
  private final long period;
  private final IntList[] readers;
  private final boolean[] values;
  private final boolean[] headingFor;
  private final BitSet[] outputs;
  private final Queue<Event> events = new PriorityQueue<>();

  /** The gates that are about to be evaluated. */
  private final boolean[] due;

  /** Applies each vector at the inputs' edge of its cycle. */
  GateSimulation(Design design, BitSet[] vectors, Budget budget) {
    this.design = design;
    this.vectors = vectors;
    this.budget = budget;
    netlist = (Netlist) design.circuit();
    schedule = design.schedule().orElseThrow();
    scale =
        Rational.commonDenominator(
            schedule.period(),
            Rational.of(1, schedule.scale()),
            Rational.of(1, netlist.ticksPerUnit()));
    period = schedule.period().scaledBy(scale);
    readers = new IntList[netlist.netCount()];
    Arrays.setAll(readers, net -> new IntArrayList(2));
    for (int net = netlist.firstLogicNet(); net < readers.length; net++) {
      for (int pin = 0; pin < netlist.faninCount(net); pin++) {
        readers[netlist.fanin(net, pin)].add(net);
      }
    }
    values = new boolean[readers.length];
    settle(netlist, values, true);
    headingFor = values.clone();
    due = new boolean[values.length];
    outputs = new BitSet[vectors.length];
    Arrays.setAll(outputs, cycle -> new BitSet());
  }

  static BitSet[] randomVectors(Netlist netlist, int cycles, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    BitSet[] vectors = new BitSet[cycles];
    Arrays.setAll(
        vectors,
        cycle -> BitSet.valueOf(random.longs(netlist.inputCount() / Long.SIZE + 1).toArray()));
    return vectors;
  }

  /**
   * The outputs of a netlist without delays, with its trimmed registers back in. Those, and the
   * registers on the nets of {@code settled}, start with the value at their inputs.
   */
  static BitSet[] cycleByCycle(Netlist netlist, BitSet settled, BitSet[] vectors) {
    boolean[] values = new boolean[netlist.netCount()];
    for (boolean changed = true; changed; ) {
      settle(netlist, values, true);
      changed = false;
      for (int net : settled.stream().toArray()) {
        changed |= values[net] != values[netlist.fanin(net, 0)];
        values[net] = values[netlist.fanin(net, 0)];
      }
    }
    BitSet[] outputs = new BitSet[vectors.length];
    for (int cycle = 0; cycle < vectors.length; cycle++) {
      outputs[cycle] = new BitSet();
      for (int output = 0; output < netlist.outputCount(); output++) {
        outputs[cycle].set(output, values[netlist.outputNet(output)]);
      }
      boolean[] before = values.clone();
      for (int net = 0; net < values.length; net++) {
        if (net < netlist.inputCount()) {
          values[net] = vectors[cycle].get(net);
        } else if (net < netlist.firstLogicNet() || netlist.isTrimmed(net)) {
          values[net] = before[netlist.fanin(net, 0)];
        }
      }
      settle(netlist, values, false);
    }
    return outputs;
  }

  /** The outputs that are 1 at their edge of each cycle. */
  BitSet[] outputs() {
    ClockPoints points = design.clockPoints();
    for (int net = 0; net < netlist.firstLogicNet(); net++) {
      events.add(new Event(timing(points.launching(net)), 0, Action.SAMPLE, net, false));
    }
    for (int output = 0; output < netlist.outputCount(); output++) {
      events.add(new Event(timing(points.ofOutput(output)), 0, Action.READ, output, false));
    }
    for (int count = 0; !events.isEmpty(); count++) {
      if (count % EVENTS_BETWEEN_DEADLINE_CHECKS == 0) {
        budget.checkDeadline();
      }
      happen(events.remove());
    }
    return outputs;
  }

  private void happen(Event event) {
    int net = event.subject();
    int moment = event.moment();
    switch (event.action()) {
      case SAMPLE -> {
        boolean input = net < netlist.inputCount();
        head(
            net,
            input ? vectors[moment].get(net) : values[netlist.fanin(net, 0)],
            event.time(),
            moment);
        repeat(event);
      }
      case READ -> {
        outputs[moment].set(event.subject(), values[netlist.outputNet(event.subject())]);
        repeat(event);
      }
      case EVALUATE -> {
        due[net] = false;
        long delay = Math.multiplyExact(design.gateDelay(net), scale / netlist.ticksPerUnit());
        head(
            net,
            evaluate(netlist, net, values),
            Math.addExact(event.time(), delay),
            moment + (netlist.isTrimmed(net) ? 1 : 0));
      }
      case CHANGE -> {
        values[net] = event.value();
        for (int i = 0; i < readers[net].size(); i++) {
          int reader = readers[net].getInt(i);
          if (!due[reader]) {
            due[reader] = true;
            events.add(new Event(event.time(), moment, Action.EVALUATE, reader, false));
          }
        }
      }
    }
  }

  private void repeat(Event edge) {
    if (edge.moment() + 1 < vectors.length) {
      events.add(
          new Event(
              Math.addExact(edge.time(), period),
              edge.moment() + 1,
              edge.action(),
              edge.subject(),
              false));
    }
  }

  private void head(int net, boolean value, long time, int moment) {
    if (headingFor[net] != value) {
      headingFor[net] = value;
      events.add(new Event(time, moment, Action.CHANGE, net, value));
    }
  }

  private long timing(int point) {
    return Math.multiplyExact(schedule.latency(point), scale / schedule.scale());
  }

  private static void settle(Netlist netlist, boolean[] values, boolean throughTrimmed) {
    for (int net = netlist.firstLogicNet(); net < values.length; net++) {
      if (throughTrimmed || !netlist.isTrimmed(net)) {
        values[net] = evaluate(netlist, net, values);
      }
    }
  }

  private static boolean evaluate(Netlist netlist, int net, boolean[] values) {
    Driver driver = netlist.driver(net);
    int pins = netlist.faninCount(net);
    int ones = 0;
    for (int pin = 0; pin < pins; pin++) {
      ones += values[netlist.fanin(net, pin)] ? 1 : 0;
    }
    return switch (driver) {
      case INPUT, REGISTER, UNDRIVEN, ZERO -> false;
      case ONE, WIRE, BUF, AND, NAND -> (ones == pins) != (driver == Driver.NAND);
      case NOT, NOR, OR -> (ones == 0) != (driver == Driver.OR);
      case XOR, XNOR -> (ones % 2 == 1) != (driver == Driver.XNOR);
      case COVER -> netlist.cover(net).evaluate(pin -> values[netlist.fanin(net, pin)]);
    };
  }
}
